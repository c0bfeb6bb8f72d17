package race

import (
	"context"
	"io"
	"strconv"
	"strings"

	"setlab/engine"
	"setlab/parser"
	"setlab/repl/internal/input"
	"setlab/repl/internal/lab"
	"setlab/repl/internal/loop"
	"setlab/repl/internal/notes"
	"setlab/repl/internal/printer"
	"setlab/repl/internal/screen"
	"setlab/repl/internal/session"
	"setlab/repl/internal/text"
	"setlab/repl/internal/transcript"
)

func (t *trial) scratch(settings *session.Settings) *session.Session {
	return session.Local(lab.Scratch(t.server, t.start), 0, settings)
}

// replay runs the failing run in a loop, and tells of each move that no statement shows.
func (t *trial) replay(ctx context.Context, l *loop.Loop, tell func(text.Message)) error {
	source := new(loop.Source)
	for _, move := range t.Run {
		var lines []string
		switch move.Kind {
		case engine.Sends:
			if move.Client != l.Session.Lab.Client() {
				lines = append(lines, ":client "+move.Client)
			}
			lines = append(lines, spelling(move.Words))
		case engine.Crashes:
			tell(msgCrashes(move.Client))
		case engine.Waits:
			tell(msgAllWait)
			fallthrough
		case engine.Pauses:
			lines = append(lines, ":advance "+strconv.FormatInt(move.Millis, 10)+"ms")
		}
		for _, line := range lines {
			err := l.Run(ctx, source, input.Parse(line))
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// spelling writes a command so that it cannot be read as a : command, a comment or a repeat count.
func spelling(words [][]byte) string {
	var quoted []string
	for _, word := range words {
		quoted = append(quoted, parser.Quote(word))
	}
	isOdd := func(r rune) bool { return (r < 'a' || r > 'z') && (r < 'A' || r > 'Z') }
	if len(words) == 0 || strings.ContainsFunc(quoted[0], isOdd) {
		return strings.Join(append([]string{"1"}, quoted...), " ")
	}
	return strings.Join(quoted, " ")
}

// timeline draws the failing run.
func (t *trial) timeline(ctx context.Context) []string {
	if len(t.Run) == 0 {
		return nil
	}
	settings := *t.settings
	settings.Explain = true // or no history is kept
	l := loop.New(t.scratch(&settings), printer.New(io.Discard, io.Discard, session.Quiet(settings.Lang)))
	l.History.Whole = true
	err := t.replay(ctx, l, l.History.Mark)
	if err != nil {
		return nil // it was interrupted, which the caller sees
	}
	lines, _ := l.History.Timeline(l.Session) // it fails only with notes off
	return lines
}

// transcribe prints the failing run as a transcript, and all else as its comments.
func (t *trial) transcribe(ctx context.Context, out *printer.Printer) error {
	lang := t.settings.Lang
	paragraph := func(message text.Message) {
		for _, line := range lang.Wrap(message, screen.Columns-len(notes.Prefix)) {
			out.Print(notes.Prefix + line)
		}
	}
	// A line that began with a user's words could be a directive, so these are not wrapped.
	remark := func(message text.Message) { out.Print(notes.Prefix + lang.In(message)) }
	if t.isBuiltIn() {
		paragraph(t.about)
	}
	if !t.Failed {
		paragraph(t.conclusion())
		return nil
	}
	l := loop.New(t.scratch(t.settings), out)
	l.Echo = true
	l.Recorder = transcript.NewRecorder(l.Session, transcript.Setting{Server: named(t.server), Start: t.start}, out)
	err := t.replay(ctx, l, remark)
	if err == nil {
		remark(t.conclusion())
	}
	return err
}

// named returns the server that a directive can name, or nil. A real one's name ends in its patch level.
func named(server *parser.Server) *parser.Server {
	for _, known := range parser.Servers() {
		if strings.HasPrefix(server.Name()+".", known.Name()+".") {
			return known
		}
	}
	return nil
}
