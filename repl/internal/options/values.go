package options

import (
	"math"
	"net/url"
	"strconv"
	"strings"
	"time"

	"setlab/parser"
	"setlab/repl/internal/text"
)

// ServerNames returns every name that --server takes.
func ServerNames() (names []string) {
	for _, server := range parser.Servers() {
		names = append(names, server.Name())
	}
	return append(names, "redis", "valkey")
}

// ParseServer reads the value of --server or :server.
func ParseServer(name string) (*parser.Server, error) {
	if server, ok := parser.ServerNamed(strings.ToLower(name)); ok {
		return server, nil
	}
	return nil, text.M("there is no server {1}; choose from {2}", "没有 {1} 这个服务器；可选：{2}", text.Quoted([]byte(name)), text.S(strings.Join(ServerNames(), ", ")))
}

// ParseLang reads the value of --lang or :lang.
func ParseLang(name string) (text.Lang, error) {
	lang, ok := text.ParseLang(name)
	if !ok {
		return lang, text.M("there is no language {1}; choose en or zh", "没有 {1} 这种语言；请选 en 或 zh", text.Quoted([]byte(name)))
	}
	return lang, nil
}

// LastTime is as far as a clock may go: the end of the years that RFC 3339 can write.
var LastTime = time.Date(9999, 12, 31, 23, 59, 59, 0, time.UTC)

// ParseTime reads the value of --clock or :clock.
func ParseTime(value string) (time.Time, error) {
	moment, err := time.Parse(time.RFC3339, value)
	if seconds, notNumber := strconv.ParseInt(value, 10, 64); notNumber == nil {
		moment, err = time.Unix(min(seconds, LastTime.Unix()+1), 0), nil
	}
	switch {
	case err != nil:
		return moment, text.M("{1} is not a time such as 2030-01-01T00:00:00Z or 1893456000", "{1} 不是 2030-01-01T00:00:00Z 或 1893456000 这样的时刻", text.Quoted([]byte(value)))
	case moment.Unix() < 0 || moment.After(LastTime):
		return moment, text.M("{1} is outside the years 1970 to 9999 (a number counts seconds)", "{1} 不在 1970 年到 9999 年之间（数字以秒计）", text.Quoted([]byte(value)))
	}
	return moment, nil
}

// ParseDuration reads a Go duration that is not negative, and may begin with days.
func ParseDuration(value string) (time.Duration, error) {
	const day = 24 * time.Hour
	days, rest, hasDays := strings.Cut(value, "d")
	if !hasDays {
		days, rest = "0", value
	} else if rest == "" {
		rest = "0s"
	}
	count, badDays := strconv.ParseFloat(days, 64)
	span, badRest := time.ParseDuration(rest)
	switch {
	case strings.Contains(value, "-"):
		return 0, text.M("{1} is negative, and time only goes forward", "{1} 是负数，而时间只能向前", text.Quoted([]byte(value)))
	case badDays != nil || badRest != nil || !(count*float64(day)+float64(span) < math.MaxInt64):
		return 0, text.M("{1} is not a duration such as 500ms, 90s, 1h30m or 2d (of 292 years at most)", "{1} 不是 500ms、90s、1h30m 或 2d 这样的时长（最长 292 年）", text.Quoted([]byte(value)))
	}
	return time.Duration(count*float64(day)) + span, nil
}

func parseWhole(value string) (int, error) {
	n, err := strconv.Atoi(value)
	if err != nil {
		return 0, text.M("{1} is not a whole number", "{1} 不是整数", text.Quoted([]byte(value)))
	}
	return n, nil
}

// setURL never repeats the address in an error, as it may hold a password.
func setURL(o *Options, value string) error {
	malformed := text.M("the address must look like redis://user:password@host:port/db, or begin with rediss://",
		"地址的格式应为 redis://用户:密码@主机:端口/库，或以 rediss:// 开头")
	address, err := url.Parse(value)
	if err != nil || address.Opaque != "" || address.Fragment != "" || address.RawQuery != "" {
		return malformed
	}
	c := o.connection()
	switch address.Scheme {
	case "redis", "valkey":
	case "rediss", "valkeys":
		c.TLS = true
	default:
		return malformed
	}
	if address.Hostname() != "" {
		c.Host = address.Hostname()
	}
	if password, both := address.User.Password(); both {
		c.User, c.Password = address.User.Username(), password
	} else if address.User != nil {
		c.Password = address.User.Username() // as redis-cli reads it
	}
	if address.Port() != "" && setPort(o, address.Port()) != nil {
		return malformed
	}
	if db := strings.Trim(address.Path, "/"); db != "" {
		if o.DB, err = strconv.Atoi(db); err != nil {
			return malformed
		}
	}
	return nil
}
