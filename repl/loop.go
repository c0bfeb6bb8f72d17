package repl

import (
	"context"
	"errors"
	"fmt"
	"io"

	"setlab/repl/internal/editor"
	"setlab/repl/internal/input"
	"setlab/repl/internal/notes"
	"setlab/repl/internal/text"
)

// A source is somewhere that statements come from.
type source struct {
	name   string // for messages
	line   int    // of the statement being run
	reader interface {
		Next() (*input.Statement, error)
	}
	ahead *input.Ahead // the reader, if it is one that reads ahead
	file  io.Closer
	typed bool // a person is typing them
	echo  bool // print each before its reply
	depth int  // of :source within :source
}

func (src *source) close() {
	if src.ahead != nil {
		src.ahead.Close()
	}
	if src.file != nil {
		_ = src.file.Close() // it was only read
	}
}

func (s *session) streamSource(name string, r io.Reader) *source {
	ahead := input.NewAhead(r, s.backend.Server(), input.Hooks{
		// The replies go out before any wait, so that another program can hold a dialogue.
		BeforeWait: func() {
			_ = s.out.Flush() // the sink keeps the error
			s.waited = true
		},
		Coming: func(keys [][]byte) {
			if s.lab != nil {
				s.lab.Conn().Expect(keys)
			}
		},
	})
	return &source{name: name, reader: ahead, ahead: ahead}
}

func (s *session) openSource(path string) (*source, error) {
	if path == "-" {
		return s.standardInput(), nil
	}
	file, err := openFile(path)
	if err != nil {
		return nil, err
	}
	src := s.streamSource(path, file)
	src.file = file
	return src, nil
}

func (s *session) standardInput() *source {
	switch {
	case s.stdin != nil:
	case s.tty.in != nil:
		s.stdin = s.typedSource(&typedLines{session: s})
	default:
		s.stdin = s.streamSource("stdin", s.env.Stdin)
	}
	return s.stdin
}

// runSource is the loop.
func (s *session) runSource(ctx context.Context, src *source) error {
	outer := s.source
	defer func() { s.source = outer }()
	for s.source = src; ; {
		statement, err := src.reader.Next()
		switch {
		case err != nil:
			return readFailure(src.name, err)
		case src.typed:
			err = s.runTyped(ctx, statement)
		default:
			err = s.run(ctx, statement)
		}
		if err != nil {
			return err
		}
	}
}

// readFailure returns nil for the end of input.
func readFailure(name string, err error) error {
	switch {
	case errors.Is(err, io.EOF):
		return nil
	case errors.Is(err, editor.ErrAccepted):
		return err
	}
	return text.M("cannot read {1}: {2}", "无法读取 {1}：{2}", text.S(name), cause(err))
}

// run takes one statement from the current source. An error ends the source.
func (s *session) run(ctx context.Context, statement *input.Statement) error {
	s.source.line = statement.Line
	s.readClock(s.options.Echo)
	var err error
	if s.course != nil {
		err = s.answer(ctx, statement)
	} else {
		err = s.execute(ctx, statement)
	}
	if s.sink.err != nil {
		return s.sink.err
	}
	if err == nil {
		return ctx.Err()
	}
	return err
}

// runTyped is run for a person at a terminal, whose session outlives both Ctrl-C and our own bugs.
func (s *session) runTyped(ctx context.Context, statement *input.Statement) (err error) {
	s.remember(statement)
	interruptible, stop := s.terminal.Interruptible(ctx)
	defer stop()
	defer func() {
		if bug := recover(); bug != nil {
			s.complain(text.M("setlab has a bug here: {1}. Your keys are still there.", "setlab 在这里有缺陷：{1}。你的键都还在。", text.S(fmt.Sprint(bug))))
		}
	}()
	if err = s.run(interruptible, statement); errors.Is(err, context.Canceled) {
		return ctx.Err()
	}
	return err
}

func (s *session) execute(ctx context.Context, statement *input.Statement) error {
	s.last, s.hushed = outcome{}, false
	asNotes := s.source.typed && s.explain
	if !asNotes {
		s.warn(statement.Warnings...)
	}
	var err error
	switch statement.Kind {
	case input.Command:
		err = s.runCommand(ctx, statement)
	case input.Meta:
		err = s.runMeta(ctx, statement)
	case input.Refused:
		err = s.problem(statement.Problem, statement.Broken)
	case input.Comment:
		if s.source.typed && s.logging() && !statement.FromShell {
			writeLines(s.log.Writer, statement.Spelling())
		}
	case input.Written:
	}
	for _, warning := range statement.Warnings {
		if asNotes {
			s.printNotes(notes.Say(warning))
		}
	}
	return err
}

// problem reports a statement that could not be carried out. In a script,
// one that fails the run makes the exit status 1.
func (s *session) problem(problem error, failsRun bool) error {
	s.last.problem = problem
	s.complain(text.Of(problem))
	switch {
	case s.source.typed:
	case s.options.StopAtError:
		return errStopped
	case failsRun:
		s.status = statusFailed
	}
	return nil
}

// stopFor ends a script at an error reply or a refused line, if -e asks for that.
func (s *session) stopFor(words []byte) error {
	if !s.options.StopAtError || s.source.typed {
		return nil
	}
	s.complain(text.M("stopped at an error: {1}", "遇到错误，已停止：{1}", text.S(words)))
	return errStopped
}
