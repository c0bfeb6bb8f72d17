package glob

import (
	"strings"
	"testing"
)

func TestMatch(t *testing.T) {
	for _, c := range []struct {
		pattern, text string
		want          bool
	}{
		{"*", "", true},
		{"**", "", false},
		{"a*c*", "abbc", true},
		{"a?", "a", false},
		{"[z-a]", "m", true},
		{"[^a-c]x", "bx", false},
		{"[ab", "b", true},
		{`[\]]`, "]", true},
		{`a\`, `a\`, true},
		{`\*`, "a", false},
		{strings.Repeat("a*", 200) + "b", strings.Repeat("a", 5000), false},
	} {
		if got := Match([]byte(c.pattern), []byte(c.text)); got != c.want {
			t.Errorf("Match(%.20q, %.20q) = %t", c.pattern, c.text, got)
		}
	}
}
