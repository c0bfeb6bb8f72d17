package text

import (
	"math"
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
	two := func(large, small int64, both func(a, b int64) Message, one func(int64) Message) Part {
		rounded := (millis + small/2) / small * small
		if rounded%large == 0 {
			return one(rounded / large)
		}
		return both(rounded/large, rounded%large/small)
	}
	switch {
	case millis < second:
		return msgMillis(millis)
	case millis < 10*second:
		return msgSeconds(float64(millis) / second)
	case millis < minute-50:
		return msgSeconds(math.Round(float64(millis)/100) / 10)
	case millis < hour-second/2:
		return two(minute, second, msgMinutesSeconds, msgMinutes)
	case millis < day-minute/2:
		return two(hour, minute, msgHoursMinutes, msgHours)
	case millis < 2*year:
		return two(day, hour, msgDaysHours, msgDays)
	}
	return msgYears(int64(math.Round(float64(millis) / year)))
}

// Moment gives a Unix millisecond as a date and time.
func Moment(millis int64) Part {
	return Code(time.UnixMilli(millis).UTC().Format("2006-01-02 15:04:05.999 UTC"))
}
