package text

import (
	"math"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"setlab/repl/internal/screen"
)

// Quoted shows a key or value in double quotes, escaped and cut to a few words.
func Quoted(value []byte) Part { return Code(QuoteWithin(value, 26)) }

// QuoteWithin is [Quoted] for a given number of cells.
func QuoteWithin(value []byte, width int) string {
	const mostBytesPerCell = 8
	value = value[:min(len(value), mostBytesPerCell*width)]
	escaped := strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(string(value))
	return `"` + screen.Shorten(screen.Safe(escaped), width-2) + `"`
}

// Readable reports whether bytes that a reply shows as \x escapes are really UTF-8 text.
func Readable(value []byte) bool {
	return utf8.Valid(value) && strings.ContainsFunc(string(value), func(r rune) bool { return r >= utf8.RuneSelf && screen.Visible(r) })
}

// Span gives milliseconds in their two largest units, as in "1m40s".
func Span(millis int64) Part {
	const second, minute, hour, day = 1000, 60_000, 3_600_000, 86_400_000
	const year = 365*day + day/4
	two := func(large, small int64, both func(a, b Part) Message, one func(Part) Message) Part {
		rounded := (millis + small/2) / small * small
		if rounded%large == 0 {
			return one(N(rounded / large))
		}
		return both(N(rounded/large), N(rounded%large/small))
	}
	switch {
	case millis < second:
		return M("{1}ms", "{1}毫秒", N(millis))
	case millis < 10*second:
		return M("{1}s", "{1}秒", S(strconv.FormatFloat(float64(millis)/second, 'f', -1, 64)))
	case millis < minute-50:
		return M("{1}s", "{1}秒", S(strconv.FormatFloat(math.Round(float64(millis)/100)/10, 'f', -1, 64)))
	case millis < hour-second/2:
		return two(minute, second,
			func(a, b Part) Message { return M("{1}m{2}s", "{1}分{2}秒", a, b) },
			func(a Part) Message { return M("{1}m", "{1}分钟", a) })
	case millis < day-minute/2:
		return two(hour, minute,
			func(a, b Part) Message { return M("{1}h{2}m", "{1}小时{2}分", a, b) },
			func(a Part) Message { return M("{1}h", "{1}小时", a) })
	case millis < 2*year:
		return two(day, hour,
			func(a, b Part) Message { return M("{1}d{2}h", "{1}天{2}小时", a, b) },
			func(a Part) Message { return M("{1}d", "{1}天", a) })
	}
	return M("{1} years", "{1}年", N(int64(math.Round(float64(millis)/year))))
}

// Moment gives a Unix millisecond as a date and time.
func Moment(millis int64) Part {
	return Code(time.UnixMilli(millis).UTC().Format("2006-01-02 15:04:05.999 UTC"))
}
