package course

import (
	"context"
	"errors"

	"setlab/parser"
	"setlab/repl/internal/input"
	"setlab/repl/internal/lab"
	"setlab/repl/internal/lesson"
	"setlab/repl/internal/session"
	"setlab/repl/internal/text"
)

// newSession returns the empty world that every step starts from.
func newSession(settings *session.Settings) *session.Session {
	return session.Local(lab.Scratch(parser.Default(), lab.Epoch), 0, settings)
}

func judge(ctx context.Context) lesson.Judge {
	return lesson.Judge{NewSandbox: func() lesson.Sandbox { return sandbox(ctx, newSession(session.Quiet(text.English))) }}
}

// sandbox runs a lesson's lines on a session, and prints nothing.
func sandbox(ctx context.Context, s *session.Session) lesson.Sandbox {
	return func(line string) lesson.Result {
		statement := input.Parse(line)
		if statement == nil {
			return lesson.Result{Client: s.Lab.Client()}
		}
		o := s.Do(ctx, statement)
		for o.Repeats() && ctx.Err() == nil {
			o = s.Again(ctx, &o)
		}
		result := lesson.Result{Refused: errors.Join(o.NotRun(), unserved(&o)), Acted: s.Acted(&o), Client: s.Lab.Client()}
		if o.Replied {
			result.Reply = &o.Reply
		}
		return result
	}
}

// unserved says why a sandbox does not do what an outcome asks of it.
func unserved(o *session.Outcome) error {
	switch {
	case o.Request == session.Source, o.Request == session.Save:
		return msgNoFiles
	case o.Request == session.Lesson && len(o.Args) > 0:
		return o.Meta.Failure(msgCannotStartHere)
	case o.Request != "" && o.Meta != nil && !o.Meta.Unserved.IsZero():
		return o.Meta.Failure(o.Meta.Unserved)
	}
	return nil
}
