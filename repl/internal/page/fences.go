package page

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"sync"

	"setlab/repl/internal/input"
)

// A fence may be inside a quotation, or the first thing in a list item.
var openingShape = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile("^((?:[ \t]*>)*[ \t]*(?:[-*+] +|\\d+[.)] +)?)(`{3,}|~{3,})[ \t]*[{.]*([\\w+#-]*)([^`]*)$")
})

// Blocks cuts a Markdown page into prose and fenced code. A file with no fence
// is not Markdown, and is one block of commands.
func Blocks(lines [][]byte) []Block {
	blocks := []Block{{FirstLine: 1, Prose: true}}
	var margin, fence []byte
	for i, line := range lines {
		current := &blocks[len(blocks)-1]
		if current.Fenced {
			line = cutMargin(line, margin)
		}
		bare := bytes.TrimSpace(line)
		if current.Fenced && bytes.HasPrefix(bare, fence) && len(bytes.Trim(bare, string(fence[:1]))) == 0 {
			blocks = append(blocks, Block{FirstLine: i + 2, Prose: true})
		} else if opening := openingShape().FindSubmatch(line[:min(len(line), 256)]); current.Prose && opening != nil {
			margin, fence = opening[1], opening[2]
			blocks = append(blocks, Block{FirstLine: i + 2, Fenced: true, Language: strings.ToLower(string(opening[3]))})
		} else {
			current.Lines = append(current.Lines, line)
		}
	}
	blocks[0].Prose = len(blocks) > 1
	return blocks
}

// cutMargin removes the indentation and quotation marks that the fence had.
func cutMargin(line, margin []byte) []byte {
	for _, b := range margin {
		if len(line) > 0 && (line[0] == b && (b == '>' || b == '\t') || line[0] == ' ' && b != '>') {
			line = line[1:]
		}
	}
	return line
}

var (
	redisLanguages   = []string{"redis", "redis-cli", "valkey", "valkey-cli", "setlab"}
	neutralLanguages = []string{"", "text", "txt", "plain", "plaintext", "none", "console", "terminal", "cli", "shell-session", "shellsession", "shell", "sh", "bash", "zsh"}
)

// ForRedis reports whether the block is marked as holding Redis commands.
func (b Block) ForRedis() bool {
	return !b.Prose && (!b.Fenced || slices.Contains(redisLanguages, b.Language))
}

// IsSession reports whether the block shows commands at a Redis prompt.
func (b Block) IsSession() bool {
	if b.Prose || !b.ForRedis() && !slices.Contains(neutralLanguages, b.Language) {
		return false
	}
	return slices.ContainsFunc(b.Lines, func(line []byte) bool {
		line = bytes.TrimLeft(input.Uncolour(line), " \t\n\v\f\r")
		prompt, rest := input.CutPrompt(line)
		if len(prompt) == 0 {
			return input.StartsCommand(line) && (line[0] == '$' || line[0] == '%' || !b.Fenced)
		}
		// Many programs prompt with a bare ">".
		return prompt[0] != '>' || b.ForRedis() || input.NamesCommand(rest)
	})
}
