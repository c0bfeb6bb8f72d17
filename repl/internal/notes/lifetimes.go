package notes

import (
	"math"
	"strconv"
	"strings"
	"time"

	"setlab/parser"
	"setlab/repl/internal/text"
)

// lifetimeBeforeValue reports whether the command is spelled as SETEX is.
func (e explanation) lifetimeBeforeValue() bool {
	return e.is(parser.Replaces) && e.Command.Lifetime.Word == 2
}

// withLifetime spells a lifetime in the way of the command at hand, as "PX 1500" or "PEXPIRE k 1500".
func (e explanation) withLifetime(unit parser.Option, n int64) text.Part {
	number := strconv.FormatInt(n, 10)
	key := shown(e.word(1))
	switch {
	case e.is(parser.TakesLifetime):
		names := map[parser.Option]string{parser.EX: "EXPIRE", parser.PX: "PEXPIRE", parser.EXAT: "EXPIREAT", parser.PXAT: "PEXPIREAT"}
		return text.Code(names[unit] + " " + key + " " + number)
	case e.lifetimeBeforeValue():
		return text.Code("SET " + key + " " + shown(e.word(3)) + " " + unit.String() + " " + number)
	}
	return text.Code(unit.String() + " " + number)
}

// unitName is the word that decides how the command's lifetime is read.
func (e explanation) unitName() text.Part {
	if e.Command.Lifetime.Word == 2 {
		return e.namePart()
	}
	return text.S(e.Command.Lifetime.Unit.String())
}

func inSeconds(unit parser.Option) bool { return unit == parser.EX || unit == parser.EXAT }

func (e explanation) badNumber() text.Message {
	err, life := e.Fault, e.Command.Lifetime
	switch {
	case life.Unit == 0 || life.Word != err.Word:
		return e.badParameter()
	case err.Cause == parser.NotInteger:
		return e.unreadableLifetime()
	case err.Cause == parser.OutOfRange:
		return text.M("That is too far off: the deadline must fit 64 bits, in milliseconds. A key that should never expire needs no lifetime.",
			"这个时间太远了：过期时刻（毫秒）必须能用 64 位整数表示。永不过期的键不需要设置存活时间。")
	}
	message := text.M("A lifetime must be positive.", "存活时间必须是正数。")
	switch {
	case e.name() == "GETEX":
		return message.Then(text.M("For no expiry use PERSIST; to delete the key, GETDEL.",
			"要永不过期请用 PERSIST；要删除键请用 GETDEL。"))
	case e.lifetimeBeforeValue():
		return message.Then(text.M("For no expiry use a plain SET.", "要永不过期，请直接用 SET。"))
	}
	return message.Then(text.M("For no expiry, leave {1} out.", "要永不过期，去掉 {1} 即可。", e.unitName()))
}

func (e explanation) badParameter() text.Message {
	switch name := e.Fault.Param.Name; {
	case name == "index":
		return text.M("The databases are numbered from 0 to 15.", "数据库的编号是 0 到 15。")
	case name == "cursor":
		return text.M("The cursor is 0 at first, and then the number that the last SCAN replied with.",
			"游标最初是 0，之后用上一次 SCAN 返回的数字。")
	case name == "type":
		return text.M("The types are string, list, set, zset, hash and stream.",
			"类型有 string、list、set、zset、hash 和 stream。")
	case e.Fault.Cause == parser.OutOfRange && e.name() == "SCAN":
		return text.M("The count must be 1 or more.", "count 至少为 1。")
	case e.Fault.Cause == parser.OutOfRange:
		return text.M("The {1} must be a whole number, 0 or more.", "{1} 必须是不小于 0 的整数。", text.S(name))
	case name == "increment" || name == "decrement":
		return text.M("The {1} must be a whole number that fits 64 bits. INCRBYFLOAT takes fractions.",
			"{1} 必须是 64 位整数。小数请用 INCRBYFLOAT。", text.S(name))
	default:
		return text.M("The {1} must be a whole number that fits 64 bits.", "{1} 必须是 64 位整数。", text.S(name))
	}
}

func (e explanation) unreadableLifetime() text.Message {
	life := e.Command.Lifetime
	if e.lifetimeBeforeValue() {
		if _, swapped := parser.Integer(e.word(3)); swapped {
			return text.M("In {1} the lifetime comes before the value: {2}",
				"{1} 的存活时间要写在值的前面：{2}", e.namePart(), e.respell(2, 4, shown(e.word(3)), shown(e.word(2))))
		}
	}
	if e.optionAt(life.Word) != nil {
		return text.M("{1} needs a number after it, and took {2} for that number.",
			"{1} 后面要跟一个数字，而 {2} 被当成了这个数字。", e.unitName(), e.wordPart(life.Word))
	}
	rule := text.M("{1} takes a whole number of milliseconds, in plain digits.",
		"{1} 只接受整数毫秒，且只能写数字。", e.unitName())
	if inSeconds(life.Unit) {
		rule = text.M("{1} takes a whole number of seconds, in plain digits.", "{1} 只接受整数秒，且只能写数字。", e.unitName())
	}
	millis, ok := meantMillis(strings.ToLower(e.keyword(life.Word)), life)
	if !ok {
		return rule
	}
	seconds, finer := parser.EX, parser.PX
	if life.Absolute() {
		seconds, finer = parser.EXAT, parser.PXAT
	}
	spelling := e.withLifetime(finer, millis)
	if millis%1000 == 0 && inSeconds(life.Unit) {
		spelling = e.withLifetime(seconds, millis/1000)
	}
	return rule.Then(text.M("Write {1}", "请写成 {1}", spelling))
}

// meantMillis reads what people write for a lifetime: 1.5, +5, 10s, 2d, 1,000 or a date.
func meantMillis(word string, life parser.Lifetime) (int64, bool) {
	word = strings.TrimSuffix(strings.NewReplacer("_", "", " ", "").Replace(word), ";")
	if before, after, _ := strings.Cut(word, ","); len(after)%4 == 3 {
		word = before + strings.ReplaceAll(after, ",", "")
	}
	millis, err := strconv.ParseFloat(word, 64)
	days, inDays := strings.CutSuffix(word, "d")
	switch {
	case err == nil && inSeconds(life.Unit):
		millis *= 1000
	case err == nil:
	case life.Absolute():
		moment, _ := time.Parse(time.RFC3339, strings.ToUpper(word))
		millis = float64(moment.UnixMilli())
	case inDays:
		millis, _ = strconv.ParseFloat(days, 64)
		millis *= float64(24 * time.Hour / time.Millisecond)
	default:
		span, _ := time.ParseDuration(word)
		millis = float64(span.Milliseconds())
	}
	return int64(math.Round(millis)), millis >= 1 && millis < 1e15
}

// Numbers from these up to ten times as much are Unix times of the years 2001 to 2286.
const unixSeconds, unixMillis = 1_000_000_000, 1_000_000_000_000

// misreadLifetime speaks up when a valid lifetime was probably meant in another unit.
func (e explanation) misreadLifetime() text.Message {
	life := e.Command.Lifetime
	if life.Unit == 0 {
		return text.Message{}
	}
	n, _ := parser.Integer(e.word(life.Word))
	const year, decade = 365 * 86400, 3650 * 86400
	secondsStamp, millisStamp := n >= unixSeconds && n < 10*unixSeconds, n >= unixMillis && n < 10*unixMillis
	nearNow := n > e.Now/1000-year && n < e.Now/1000+year
	notDuration := func(unit parser.Option) text.Message {
		return text.M("{1} takes a duration, but this looks like a Unix time: {2}",
			"{1} 接受的是时长，而这个数像是 Unix 时间戳：{2}", e.unitName(), e.withLifetime(unit, n))
	}
	notMoment := func(unit parser.Option) text.Message {
		return text.M("{1} takes a Unix time; for a duration, write {2}",
			"{1} 接受的是 Unix 时间戳；要表示时长，请写 {2}", e.unitName(), e.withLifetime(unit, n))
	}
	countsMillis := func(unit parser.Option) text.Message {
		return text.M("{1} counts milliseconds; for seconds, write {2}",
			"{1} 以毫秒计；要按秒计，请写 {2}", e.unitName(), e.withLifetime(unit, n))
	}
	countsSeconds := func(unit parser.Option) text.Message {
		return text.M("{1} counts seconds; for milliseconds, write {2}",
			"{1} 以秒计；要按毫秒计，请写 {2}", e.unitName(), e.withLifetime(unit, n))
	}
	switch unit := life.Unit; {
	case n <= 0:
	case !life.Absolute() && millisStamp:
		return notDuration(parser.PXAT)
	case unit == parser.EX && secondsStamp && n%86400 != 0, unit == parser.EX && n > decade && n >= e.Now/1000-decade && secondsStamp, unit == parser.PX && secondsStamp && nearNow:
		return notDuration(parser.EXAT)
	case unit == parser.EX && n >= 10_000 && n%1000 == 0 && n%3600 != 0:
		return countsSeconds(parser.PX)
	case unit == parser.PX && n <= 60:
		return countsMillis(parser.EX)
	case unit == parser.EXAT && millisStamp:
		return countsSeconds(parser.PXAT)
	case unit == parser.PXAT && secondsStamp:
		return countsMillis(parser.EXAT)
	case unit == parser.EXAT && n < decade && life.Millis <= e.Now:
		return notMoment(parser.EX)
	case unit == parser.PXAT && n < unixSeconds && life.Millis <= e.Now:
		return notMoment(parser.PX)
	}
	return text.Message{}
}

func (e explanation) pastDeadline() text.Message {
	life, key := e.Command.Lifetime, text.Quoted(e.Keys[0].Key)
	if !life.Absolute() || life.Millis <= 0 {
		return text.M("A lifetime of zero or less deletes the key: {1} is gone. To remove a TTL and keep the key, use PERSIST.",
			"存活时间不大于 0 会删除键：{1} 已不存在。要移除 TTL 并保留键，请用 PERSIST。", key)
	}
	moment := text.Moment(life.Millis)
	message := text.M("{1} is past, so {2} was deleted.", "{1} 已经过去，所以 {2} 被删除了。", moment, key)
	if !e.is(parser.Retimes) {
		message = text.M("{1} is past: the write succeeded, but left no {2}.",
			"{1} 已经过去：写入虽然成功，却没有留下 {2}。", moment, key)
	}
	return message.Then(e.misreadLifetime())
}
