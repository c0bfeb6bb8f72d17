package format

import "strings"

// Matches reports whether a written line of a reply stands for the actual one.
// " [...]" at its end matches the rest, and "OK" in quotes, which the web
// console of the Redis documentation prints, matches OK.
func Matches(written, actual string) bool {
	written, actual = strings.TrimSpace(written), strings.TrimSpace(actual)
	if start, open := strings.CutSuffix(written, " [...]"); open && strings.HasPrefix(actual, start) || written == "[...]" {
		return true
	}
	number, quoted := strings.CutSuffix(written, `"OK"`)
	return written == actual || quoted && number+"OK" == actual
}
