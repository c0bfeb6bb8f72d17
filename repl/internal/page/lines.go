package page

import (
	"bytes"
	"regexp"
	"sync"

	"setlab/repl/internal/input"
)

// Patterns are compiled on first use, which a one-command run never reaches.
func lazily(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

var (
	clientShape = lazily(`^\s*(?:[$%>]\s+)?(?:\S*/)?(?:redis|valkey)-cli(?:\.exe)?(?:\s+(?:-[hpsuan]\s+\S+|--(?:user|pass|cacert|cert|key)\s+\S+|-\S+))*\s*$`)
	syntaxShape = lazily(`(?:^|\s)\[[A-Za-z]|\s\|\s|\sKEY_NAME\b`)
)

// CutRemark gives a command or reply line without its unquoted " # remark" or " // remark".
func CutRemark(line []byte) []byte {
	var quote byte
	for i := 0; i < len(line); i++ {
		switch b := line[i]; {
		case quote != 0 && b == '\\':
			i++
		case quote != 0 && b == quote:
			quote = 0
		case quote != 0:
		case b == '"' || b == '\'':
			quote = b
		case (b == ' ' || b == '\t') && (bytes.HasPrefix(line[i+1:], []byte("# ")) || bytes.HasPrefix(line[i+1:], []byte("// "))):
			return bytes.TrimRight(line[:i], " \t")
		}
	}
	return line
}

// IsSyntax reports whether a command is a synopsis, which is shown and never run.
func IsSyntax(command []byte) bool { return syntaxShape().Match(command) }

// StartsClient reports whether a line only starts redis-cli or valkey-cli.
func StartsClient(line []byte) bool { return clientShape().Match(input.Uncolour(CutRemark(line))) }
