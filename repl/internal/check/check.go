// Package check plays the examples of a page, and compares the replies with the written ones.
package check

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"setlab/parser"
	"setlab/repl/internal/format"
	"setlab/repl/internal/input"
	"setlab/repl/internal/lab"
	"setlab/repl/internal/loop"
	"setlab/repl/internal/options"
	"setlab/repl/internal/page"
	"setlab/repl/internal/printer"
	"setlab/repl/internal/screen"
	"setlab/repl/internal/session"
	"setlab/repl/internal/text"
	"setlab/repl/internal/transcript"
)

// A Job is what all the pages of one run share.
type Job struct {
	Options *options.Options
	Host    *session.Session // its server is used if that is a real one
	Out     *printer.Printer
	Equip   func(player *loop.Loop) // gives a page's loop its services
}

// A checker plays one page in a session of its own.
type checker struct {
	Job
	source loop.Source
	reader *input.Reader // of the block being checked
	player *loop.Loop
	last   session.Outcome
	actual []string // what the statement being checked gave

	compared, failures int
}

// Page checks the lines of one file, and prints what it finds.
func (j Job) Page(ctx context.Context, name string, lines [][]byte) (passed bool) {
	c := &checker{Job: j}
	c.source.Name = name
	blocks := slices.DeleteFunc(page.Blocks(lines), func(b page.Block) bool { return !b.IsSession() })
	c.startPlayer(ctx, blocks)
	for _, block := range blocks {
		c.checkBlock(ctx, block)
	}
	switch {
	case c.failures > 0:
		c.Out.Say(screen.Bad, msgWrong(name, c.failures, c.compared))
	case c.compared == 0:
		c.Out.Complain(printer.Place{}, msgNothingToCheck(name))
	default:
		c.Out.Say(screen.Good, msgOK(name, c.compared))
	}
	return c.failures == 0 && c.compared > 0
}

func (c *checker) startPlayer(ctx context.Context, blocks []page.Block) {
	setting := transcript.Setting{Start: cmp.Or(c.Options.Clock, c.Host.Now().Truncate(time.Second))}
	for _, block := range blocks {
		for _, line := range block.Lines {
			_, _ = setting.Read(line) // a faulty one is reported when its line is reached
		}
	}
	settings := session.Quiet(c.Host.Lang)
	settings.Format = c.Options.Format
	s := c.Host.With(settings)
	if s.IsLocal() {
		server := cmp.Or(c.Options.Server, setting.Server, parser.Default())
		s = session.Local(lab.Scratch(server, setting.Start), setting.Seed, settings)
	}
	_ = s.Select(ctx, cmp.Or(c.Options.DB, setting.DB)) // the page then plays in database 0
	c.player = loop.New(s, printer.New(io.Discard, io.Discard, settings))
	c.player.Watch = c.hear
	c.Equip(c.player)
}

// hear keeps the lines of an outcome that a page would show.
func (c *checker) hear(o session.Outcome) {
	lines := slices.DeleteFunc(slices.Clone(o.Lines), func(line string) bool { return input.IsComment([]byte(line)) })
	if o.Replied {
		lines = format.Lines(o.Reply, c.Options.Format)
	}
	lines = append(lines, o.Refusal)
	c.actual = append(c.actual, slices.DeleteFunc(lines, func(line string) bool { return strings.TrimSpace(line) == "" })...)
	if !o.Sequel || o.Replied || o.Problem != nil {
		c.last = o
	}
}

func (c *checker) checkBlock(ctx context.Context, block page.Block) {
	cursor := &input.Cursor{Rest: block.Lines}
	for c.reader = input.NewReader(cursor, block.FirstLine); ctx.Err() == nil; {
		statement, err := c.reader.Next()
		if err != nil {
			return
		}
		c.source.Line = statement.Line
		switch {
		case statement.Kind == input.Comment:
			c.follow(statement.Text)
		case statement.Kind == input.Written: // under a line such as "$ redis-cli", which ran nothing
		case isOtherProgram(statement.Text) && !statement.Prompted:
			for len(cursor.Rest) > 0 && !input.StartsCommand(input.Uncolour(cursor.Rest[0])) {
				c.reader.Skip()
			}
		default:
			c.checkStatement(ctx, statement, cursor)
		}
	}
}

// isOtherProgram recognises a shell line, which with its output is none of --check's business.
func isOtherProgram(line []byte) bool { return bytes.HasPrefix(line, []byte("$ ")) }

// follow obeys a comment that is a directive.
func (c *checker) follow(comment []byte) {
	var setting transcript.Setting
	_, err := setting.Read(comment)
	if err != nil {
		c.failures++
		c.Out.Complain(c.source.Place, text.Of(err))
	} else if c.player.Session.IsLocal() {
		c.player.Session.Lab.Clock.Advance(setting.Waited)
	}
}

func (c *checker) checkStatement(ctx context.Context, statement *input.Statement, cursor *input.Cursor) {
	c.Out.Warn(c.source.Place, statement.Warnings...)
	c.actual, c.player.Failed = nil, false
	err := c.player.Run(ctx, &c.source, statement)
	last, actual := c.last, c.actual
	written := c.writtenReply(cursor, statement.Prompted, actual)
	failed := last.NotRun() != nil || last.IsError()
	switch {
	case errors.Is(err, loop.ErrQuit):
	case last.Problem != nil && len(actual) == 0:
		c.mismatch(statement, written, []string{c.Host.Lang.In(text.Of(last.Problem))})
	case c.player.Failed:
		c.mismatch(statement, written, []string{c.Host.Lang.In(msgSourcedLineFailed)})
	case len(written) > 0 && slices.EqualFunc(written, actual, format.Matches):
		c.compared++
	case len(written) > 0, failed && statement.Prompted:
		c.mismatch(statement, written, actual)
	case failed:
		c.Out.Warn(c.source.Place, msgBareLineFailed(screen.Shorten(strings.Join(actual, " "), 100)))
	case statement.Prompted && last.Replied && len(actual) > 0:
		c.Out.Warn(c.source.Place, msgNoReplyWritten)
	}
}

// writtenReply takes the lines under a command that are its reply. A script can
// reply with any status, so a line that is the actual reply counts whatever its shape.
func (c *checker) writtenReply(cursor *input.Cursor, prompted bool, actual []string) (written []string) {
	for ; len(cursor.Rest) > 0; c.reader.Skip() {
		line := bytes.TrimRight(input.Uncolour(cursor.Rest[0]), " \t")
		isDirective, _ := new(transcript.Setting).Read(line)
		switch expected := len(written) < len(actual) && format.Matches(string(line), actual[len(written)]); {
		case expected:
			written = append(written, string(line))
		case isDirective || input.StartsCommand(line) || isOtherProgram(line):
			return written
		case len(line) == 0 || input.IsComment(line) || input.IsTiming(line):
		case input.IsReply(line), prompted && !input.NamesCommand(line):
			written = append(written, string(line))
		default:
			return written
		}
	}
	return written
}

func (c *checker) mismatch(statement *input.Statement, written, actual []string) {
	const mostLines, widest = 20, 400
	c.failures++
	command, _, _ := strings.Cut(statement.PublicSpelling(), "\n")
	c.Out.Paint(screen.Bold, screen.Safe(c.source.Name)+":"+strconv.Itoa(statement.Line)+": "+screen.Shorten(command, widest))
	// Of a long reply, show the part from the first difference on.
	same := 0
	for max(len(written), len(actual))-same > mostLines && same < min(len(written), len(actual)) && format.Matches(written[same], actual[same]) {
		same++
	}
	for i, lines := range [][]string{written[same:], actual[same:]} {
		shown := []string{c.Host.Lang.In(msgNothing)}
		for n, line := range lines[:min(len(lines), mostLines)] {
			shown = append(shown[:n], screen.Shorten(screen.Safe(line[:min(len(line), 8*widest)]), widest))
		}
		label := []text.Message{msgWritten, msgActual}[i]
		c.Out.Print(screen.Hang(c.Host.Lang.In(label), shown)...)
	}
}
