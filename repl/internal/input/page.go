package input

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"

	"setlab/parser"
	"setlab/repl/internal/text"
)

// A Block is a stretch of a page.
type Block struct {
	FirstLine int
	Lines     [][]byte
	Prose     bool
	Fenced    bool
	Language  string // of a fenced block, in lower case
}

// ReadLines reads a whole file.
func ReadLines(r io.Reader) ([][]byte, error) {
	var lines [][]byte
	for stream := NewStream(r); ; {
		line, err := stream.Next(false)
		switch {
		case errors.Is(err, io.EOF):
			return lines, nil
		case errors.Is(err, errTooLong):
			return nil, text.M("line {1} is longer than 1 GiB and 1 MiB", "第 {1} 行超过了 1 GiB 加 1 MiB 的长度上限", text.N(len(lines)+1))
		case err != nil:
			return nil, err
		}
		lines = append(lines, bytes.Clone(bytes.TrimPrefix(line, []byte(utf8Mark))))
	}
}

// A fence may be inside a quotation, or the first thing in a list item.
var fenceShape = lazily("^((?:[ \t]*>)*[ \t]*(?:[-*+] +|\\d+[.)] +)?)(`{3,}|~{3,})[ \t]*[{.]*([\\w+#-]*)([^`]*)$")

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
		} else if opening := fenceShape().FindSubmatch(head(line)); current.Prose && opening != nil {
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
		line = trimIndent(Uncolour(line))
		prompt, rest := CutPrompt(line)
		if len(prompt) == 0 {
			return isShellLine(line) && (line[0] == '$' || line[0] == '%' || !b.Fenced)
		}
		// Many programs prompt with a bare ">".
		return prompt[0] != '>' || b.ForRedis() || NamesCommand(rest)
	})
}

// NamesCommand reports whether a line begins with the name of a real command, or with a colon.
func NamesCommand(line []byte) bool {
	words, _ := parser.Split(nil, head(line))
	if len(words) > 1 {
		if _, isCount := parser.Integer(words[0].Text); isCount {
			words = words[1:]
		}
	}
	if len(words) == 0 || words[0].Quoted() {
		return false
	}
	var cmd parser.Command
	parser.Default().Check(&cmd, nil, words)
	return words[0].Text[0] == ':' || words[0].Is("HELP") || cmd.Err == nil || cmd.Err.Cause != parser.UnknownCommand
}

// A Cursor walks through lines in memory. It serves as [Lines].
type Cursor struct{ Rest [][]byte }

// Next returns the next line.
func (c *Cursor) Next(bool) ([]byte, error) {
	if len(c.Rest) == 0 {
		return nil, io.EOF
	}
	line := c.Rest[0]
	c.Rest = c.Rest[1:]
	return line, nil
}
