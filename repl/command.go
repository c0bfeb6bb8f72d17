package repl

import (
	"context"
	"errors"
	"strconv"
	"strings"

	"setlab/engine"
	"setlab/parser"
	"setlab/repl/internal/format"
	"setlab/repl/internal/help"
	"setlab/repl/internal/input"
	"setlab/repl/internal/notes"
	"setlab/repl/internal/remote"
	"setlab/repl/internal/text"
	"setlab/repl/internal/transcript"
)

// runCommand runs a line that redis-cli would take.
func (s *session) runCommand(ctx context.Context, statement *input.Statement) error {
	if err := statement.QuoteError; err != nil {
		return s.refuse(statement, err.Text, notes.ForQuote(statement.Text, statement.Words, err))
	}
	words, line, count := statement.Words, statement.Text, int64(1)
	if statement.FromShell {
		line = nil
	} else if n, isCount := repeatCount(words); isCount {
		if words, count = words[1:], n; count < 1 {
			return s.refuse(statement, "Invalid redis-cli repeat command option value.",
				notes.Say(text.M("A number before a command repeats it, and must be 1 or more.", "命令前的数字表示重复次数，至少为 1。")))
		}
	}
	cmd, server := statement.Checked, s.backend.Server()
	if statement.CheckedBy != server || len(words) < len(statement.Words) {
		cmd = new(parser.Command)
		if server.Check(cmd, line, words); s.source.ahead != nil {
			s.source.ahead.CheckAgainst(server)
		}
	}
	s.last.spec, s.last.faulty = cmd.Spec, cmd.Err != nil
	if s.recording() {
		// A replay would end at QUIT, and what a transcript says after it would go unchecked.
		s.record(statement, s.prompt(), s.directives(transcript.NeedOf(cmd)), !isQuit(words))
	}
	if cmd.Spec == nil {
		if handled, err := s.runClientCommand(ctx, words); handled {
			return err
		}
	}
	return s.repeat(ctx, cmd, count)
}

// repeatCount reads a leading number as redis-cli does. One too large comes out as 0.
func repeatCount(words []parser.Token) (count int64, isCount bool) {
	first := words[0].Text
	if len(words) < 2 || len(first) > 0 && first[0] > '9' || len(first) > 100 {
		return 0, false
	}
	count, err := strconv.ParseInt(string(first), 10, 32)
	if len(first) == 0 || errors.Is(err, strconv.ErrRange) {
		return 0, true
	}
	return count, err == nil
}

func (s *session) refuse(statement *input.Statement, words string, note notes.Note) error {
	s.record(statement, s.prompt(), s.directives(transcript.Need{}), true)
	s.printRefusal(words)
	s.printNotes(note)
	s.last.problem = text.Plain(text.S(words))
	return s.stopFor([]byte(words))
}

func isQuit(words []parser.Token) bool { return words[0].Is("QUIT") || words[0].Is("EXIT") }

func (s *session) runClientCommand(ctx context.Context, words []parser.Token) (handled bool, err error) {
	switch {
	case isQuit(words):
		return true, errQuit
	case words[0].Is("CLEAR") && len(words) == 1:
		if s.terminal != nil && s.out.Flush() == nil {
			s.terminal.Clear()
		}
	case words[0].Is("HELP") || words[0].Is("?"):
		var topic []string
		for _, word := range words[1:] {
			topic = append(topic, string(word.Text))
		}
		if len(topic) > 0 && strings.HasPrefix(topic[0], ":") {
			s.display(s.metaHelp())
			break
		}
		s.display(help.Manual{Server: s.backend.Server(), Lang: s.lang, Palette: s.palette}.Answer(ctx, strings.Join(topic, " ")))
	default:
		return false, nil
	}
	return true, nil
}

func (s *session) repeat(ctx context.Context, cmd *parser.Command, count int64) error {
	const fewRepeats = 5
	for i := range count {
		if i > 0 {
			if err := s.pause(ctx); err != nil {
				return err
			}
		}
		err := s.send(ctx, cmd, s.explain && (count <= fewRepeats || i == 0 || i == count-1))
		if err != nil || s.last.problem != nil {
			return err
		}
	}
	return nil
}

// pause comes between two runs of a repeated command.
func (s *session) pause(ctx context.Context) error {
	if s.options.Interval > 0 && s.out.Flush() == nil {
		s.env.Sleep(ctx, s.options.Interval)
		s.waited = true
	}
	if s.readClock(true); s.sink.err != nil {
		return s.sink.err
	}
	return ctx.Err()
}

// send runs a checked command once, and prints its reply.
func (s *session) send(ctx context.Context, cmd *parser.Command, explain bool) error {
	reply, report, err := s.backend.Run(ctx, cmd, explain)
	if err != nil {
		return s.problem(err, !errors.As(err, new(remote.Refusal)))
	}
	buffered := s.out.Buffered()
	s.printReply(reply)
	s.last.reply, s.last.replied = reply, true
	s.last.quick = s.lab != nil && isSmall(cmd) && len(reply.Text) < small && s.out.Buffered() > buffered
	if report != nil {
		s.printNotes(s.explanation(report)...)
	}
	if explain && s.printer.Mode == format.Human {
		s.printNotes(notes.ForEscapes(reply)...)
	}
	if reply.Kind == engine.Error {
		return s.stopFor(reply.Text)
	}
	return nil
}

func (s *session) explanation(report *engine.Report) []notes.Note {
	all := notes.For(report, s.backend.Server())
	if fault := report.Fault; fault != nil && fault.Cause == parser.UnknownCommand {
		for _, m := range s.metas() {
			if report.Command.Words[0].Is(strings.ToUpper(m.Name[1:])) {
				all[0].Message = text.M("That is one of setlab's own commands, which begin with a colon: {1}", "这是 setlab 自己的命令，要以冒号开头：{1}", text.S(m.Name))
			}
		}
	}
	return all
}

const small = 1 << 10 // bytes

// isSmall reports whether a command's work is in proportion to a short line.
func isSmall(cmd *parser.Command) bool {
	if cmd.Spec == nil || cmd.Line == nil || len(cmd.Line) >= small {
		return false
	}
	name := cmd.Spec.Name
	return name == "SET" || name == "GET" || name == "TTL" || name == "DEL" || name == "INCR" || name == "EXPIRE"
}
