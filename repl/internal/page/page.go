// Package page finds the Redis examples in a document.
package page

// A Document is a page or a command file, cut into blocks.
type Document struct {
	IsPage bool
	Blocks []Block // a command file is one block of [Commands]
}

// A Kind says what a block holds.
type Kind int

// The kinds of block.
const (
	Prose    Kind = iota
	Code          // not for Redis
	Session       // commands at a prompt, and their replies
	Commands      // commands without prompts, and perhaps their replies
)

// A Block is a stretch of a document.
type Block struct {
	Kind      Kind
	FirstLine int
	Lines     [][]byte // Lines[i] is the source's line FirstLine+i, less its margin
	Margins   []int    // how many bytes were cut from the start of each line
	Escaped   bool     // HTML entities were resolved

	Prose    bool
	Fenced   bool
	Language string
}

// Read cuts a document into blocks.
func Read(_ string, lines [][]byte) Document {
	blocks := Blocks(lines)
	for i := range blocks {
		b := &blocks[i]
		for j, line := range b.Lines {
			b.Margins = append(b.Margins, len(lines[b.FirstLine-1+j])-len(line))
		}
		switch {
		case b.Prose:
		case b.Fenced && b.IsSession():
			b.Kind = Session
		case b.ForRedis():
			b.Kind = Commands
		default:
			b.Kind = Code
		}
	}
	return Document{IsPage: len(blocks) > 1, Blocks: blocks}
}
