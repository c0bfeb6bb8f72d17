// Package demo turns a command file or a Markdown page into a talk: narration,
// and commands to run one at a time.
package demo

import (
	"embed"
	"io"
	"slices"
	"strings"

	"setlab/repl/internal/input"
	"setlab/repl/internal/page"
	"setlab/repl/internal/text"
)

//go:embed demos/*.redis
var builtIn embed.FS

// BuiltIn opens one of the demos that setlab ships, or gives nil.
func BuiltIn(name string) io.ReadCloser {
	file, err := builtIn.Open("demos/" + name + ".redis")
	if err != nil {
		return nil
	}
	return file
}

// A Beat is one line of narration, which may be empty, or else a statement to run.
type Beat struct {
	Narration string
	Verbatim  bool // the narration is code, and is not to be wrapped
	Statement *input.Statement
}

// Beats reads a demo. Of comments that begin "#en" or "#zh", only those in the language count.
func Beats(lines [][]byte, lang text.Lang) []Beat {
	var beats []Beat
	for _, block := range page.Blocks(lines) {
		if block.ForRedis() || block.IsSession() || isBareCommands(block) {
			beats = append(beats, commandBeats(block, lang)...)
			continue
		}
		for _, line := range block.Lines {
			narration := strings.ReplaceAll(string(line), "\t", "    ")
			last := len(beats) - 1
			switch {
			case block.Fenced:
				beats = append(beats, Beat{Narration: "    " + narration, Verbatim: true})
			case last >= 0 && goesOn(beats[last], narration):
				beats[last].Narration += " " + narration
			default:
				beats = append(beats, Beat{Narration: strings.TrimSpace(narration)})
			}
		}
	}
	return beats
}

// goesOn reports whether a line of prose belongs to the paragraph before it.
func goesOn(before Beat, line string) bool {
	return before.Narration != "" && !before.Verbatim && !strings.ContainsAny(before.Narration[:1], "#|") &&
		line != "" && !strings.ContainsAny(line[:1], "#|-*> 0123456789")
}

// isBareCommands recognises an unmarked block of commands without prompts.
func isBareCommands(block page.Block) bool {
	return block.Fenced && block.Language == "" && len(block.Lines) > 0 && input.NamesCommand(block.Lines[0])
}

func commandBeats(block page.Block, lang text.Lang) (beats []Beat) {
	underTable := false // a pasted session has the table of :keys or :redlock under that command
	for reader := input.NewReader(&input.Cursor{Rest: block.Lines}, block.FirstLine); ; {
		statement, err := reader.Next()
		if err != nil {
			return beats
		}
		switch {
		case statement.Kind == input.Written:
		case underTable && statement.Kind == input.Command && !statement.Prompted && !input.NamesCommand(statement.Text):
		case statement.Kind != input.Comment || statement.FromShell:
			underTable = statement.Prompted && statement.Kind == input.Meta
			beats = append(beats, Beat{Statement: statement.Clone()})
		default:
			marker, narration, _ := strings.Cut(string(statement.Text), " ")
			if marker != "#en" && marker != "#zh" {
				narration = strings.TrimPrefix(strings.TrimLeft(string(statement.Text), "#/-"), " ")
			} else if marker[1:] != string(lang) {
				continue
			}
			if !strings.HasPrefix(narration, "check: ") {
				beats = append(beats, Beat{Narration: narration})
			}
		}
	}
}

// HasCommands reports whether there is anything but narration.
func HasCommands(beats []Beat) bool {
	return slices.ContainsFunc(beats, func(beat Beat) bool { return beat.Statement != nil })
}
