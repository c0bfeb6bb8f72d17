package input

import (
	"bytes"
	"slices"
	"strings"

	"setlab/parser"
	"setlab/repl/internal/screen"
	"setlab/repl/internal/spell"
)

// IsPlain reports whether the statement is one of the engine's commands, all in printable ASCII.
func (s *Statement) IsPlain() bool {
	return s.Checked != nil && !s.FromShell && s.Checked.Spec != nil && !slices.ContainsFunc(s.Text, func(b byte) bool { return b < ' ' || b > '~' })
}

// Size returns about how many bytes it takes to write the statement.
func (s *Statement) Size() (size int) {
	for i := 0; s.FromShell && i < len(s.Words); i++ {
		size += len(s.Words[i].Text)
	}
	return max(size, len(s.Text))
}

// Spelling returns text that is safe to show, and means what the statement means.
func (s *Statement) Spelling() string {
	written := string(bytes.TrimRight(s.Text, " \t"))
	safe := screen.Disarm(written)
	if s.Kind != Command || s.QuoteError != nil || !s.FromShell && safe == written && !hasFence(written) {
		return safe
	}
	return spellWords(s.Words, s.FromShell && (s.Text != nil || s.Checked != nil))
}

// spellWords writes words as a line. If they are literal, the first must not come to mean anything but a command's name.
func spellWords(tokens []parser.Token, literal bool) string {
	words := make([]string, len(tokens))
	for i, word := range tokens {
		words[i] = parser.Quote(word.Text)
	}
	line := strings.Join(words, " ")
	start := []byte(line[:min(len(line), lookAhead)])
	_, command := CutCount(tokens)
	if literal && (len(command) < len(tokens) || bytes.IndexAny(start, ":*`~") == 0 || Misleads(start)) {
		return "1 " + line // a repeat count, after which every word is the command's
	}
	return line
}

// hasFence reports whether a script's line could make a transcript look like Markdown.
func hasFence(text string) bool {
	return strings.Contains(text, "\n") && (strings.Contains(text, "```") || strings.Contains(text, "~~~"))
}

// Secret reports whether the statement may hold a password. It looks at the
// text, so that a line which could not be split is caught as well.
func (s *Statement) Secret() bool {
	if s.isHarmless() {
		return false
	}
	const mostBytes, mostWords = 1 << 16, 1000
	written := [][]byte{s.Text[:min(len(s.Text), mostBytes)]}
	for _, word := range s.Words[:min(len(s.Words), mostWords)] {
		written = append(written, head(word.Text))
	}
	words := strings.FieldsFunc(string(bytes.ToUpper(bytes.Join(written, []byte(" ")))), func(r rune) bool { return r <= ' ' || r == '"' || r == '\'' })
	mistyped := len(words) > 1 && spell.Nearest(words[0], []string{"AUTH"}) != ""
	return mistyped || slices.ContainsFunc(words, func(word string) bool {
		word, _, _ = strings.Cut(word, "=")
		return slices.Contains(secretWords, word)
	})
}

var secretWords = strings.Fields(`AUTH AUTH2 SETUSER REQUIREPASS MASTERAUTH PRIMARYAUTH AUTH-PASS SENTINEL-PASS
	TLS-KEY-FILE-PASS TLS-CLIENT-KEY-FILE-PASS -A -U --PASS`)

// isHarmless knows the statements that take no password, even if a key is called "auth".
func (s *Statement) isHarmless() bool {
	switch {
	case s.Kind == Comment:
		return !s.FromShell
	case s.Kind == Meta:
		lower := bytes.ToLower(head(s.Text))
		return !bytes.HasPrefix(lower, []byte(":whatif")) && !bytes.HasPrefix(lower, []byte(":versions"))
	case len(s.Words) == 0:
		return false
	}
	takesOne := slices.ContainsFunc([]string{"AUTH", "HELLO", "ACL", "CONFIG", "MIGRATE", "SENTINEL"}, s.Words[0].Is)
	return !takesOne && NamesCommand(s.Words[0].Text)
}

// PublicSpelling is [Statement.Spelling], or "..." for a statement that is [Statement.Secret].
func (s *Statement) PublicSpelling() string {
	if s.Secret() {
		return "..."
	}
	return s.Spelling()
}
