package text

import "strconv"

var msgOneItem = M("1 item", "1 项")

func msgItems(n int) Message { return M("{1} items", "{1} 项", N(n)) }

func msgMillis(n int64) Message { return M("{1}ms", "{1}毫秒", N(n)) }

func msgSeconds(n float64) Message {
	return M("{1}s", "{1}秒", S(strconv.FormatFloat(n, 'f', -1, 64)))
}

func msgMinutesAlone(n int64) Message { return M("{1}m", "{1}分钟", N(n)) }

func msgMinutes(n int64) Message { return M("{1}m", "{1}分", N(n)) }

func msgHours(n int64) Message { return M("{1}h", "{1}小时", N(n)) }

func msgDays(n int64) Message { return M("{1}d", "{1}天", N(n)) }

func msgYears(n int64) Message { return M("{1} years", "{1}年", N(n)) }
