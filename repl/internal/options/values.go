package options

import (
	"math"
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
	server, ok := parser.ServerNamed(strings.ToLower(name))
	if !ok {
		return nil, msgUnknownServer(name, ServerNames())
	}
	return server, nil
}

// ParseLang reads the value of --lang or :lang.
func ParseLang(name string) (text.Lang, error) {
	lang, ok := text.ParseLang(name)
	if !ok {
		return lang, msgUnknownLang(name)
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
		return moment, msgNotTime(value)
	case moment.Unix() < 0 || moment.After(LastTime):
		return moment, msgTimeOutOfRange(value)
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
		return 0, msgNegativeDuration(value)
	case badDays != nil || badRest != nil || !(count*float64(day)+float64(span) < math.MaxInt64):
		return 0, msgNotDuration(value)
	}
	return time.Duration(count*float64(day)) + span, nil
}

// parseSize reads a number of bytes with the units of a server's configuration.
func parseSize(value string) (int, error) {
	units := map[string]int{"": 1, "b": 1, "k": 1e3, "kb": 1 << 10, "m": 1e6, "mb": 1 << 20, "g": 1e9, "gb": 1 << 30}
	unit := strings.TrimLeft(value, "0123456789")
	count, err := strconv.Atoi(strings.TrimSuffix(value, unit))
	scale, known := units[strings.ToLower(unit)]
	if err != nil || !known || count > math.MaxInt/scale {
		return 0, msgNotSize(value)
	}
	return count * scale, nil
}

func parseWhole(value string) (int, error) {
	n, err := strconv.Atoi(value)
	if err != nil {
		return 0, msgNotWhole(value)
	}
	return n, nil
}
