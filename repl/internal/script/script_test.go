package script_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"setlab/parser"
	"setlab/repl/internal/lab"
	"setlab/repl/internal/loop"
	"setlab/repl/internal/options"
	"setlab/repl/internal/printer"
	"setlab/repl/internal/script"
	"setlab/repl/internal/session"
	"setlab/repl/internal/text"
)

func newLoop() (l *loop.Loop, out, errs *strings.Builder) {
	out, errs = new(strings.Builder), new(strings.Builder)
	s := session.Local(lab.Scratch(parser.Default(), lab.Epoch), 1, session.Quiet(text.English))
	return loop.New(s, printer.New(out, errs, s.Settings)), out, errs
}

func TestAStreamGoesOnAfterAProblem(t *testing.T) {
	l, out, errs := newLoop()
	s := script.Stream(l, "pipe", strings.NewReader("SET k v\n:nonsense\nGET k\nQUIT\nPING\n"))
	defer s.Close()
	err := s.Run(t.Context())
	l.Printer.Flush()
	if !errors.Is(err, loop.ErrQuit) || out.String() != "OK\n\"v\"\n" || !strings.HasPrefix(errs.String(), "setlab: pipe:2: ") {
		t.Errorf("got %v, output %q, errors %q", err, out, errs)
	}
}

func TestAFileThatSourcesItselfIsStoppedOnce(t *testing.T) {
	path := filepath.Join(t.TempDir(), "self.redis")
	if err := os.WriteFile(path, []byte("PING\n:source self.redis\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	l, out, errs := newLoop()
	script.Serve(l)
	s, err := script.Open(l, path)
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	err = s.Run(t.Context())
	l.Printer.Flush()
	if err != nil || !l.Failed || out.String() != strings.Repeat("PONG\n", 17) || strings.Count(errs.String(), "16 deep") != 1 {
		t.Errorf("got %v, failed %t, output %q, errors %q", err, l.Failed, out, errs)
	}
}

func TestArgumentsRepeatAndTakeStandardInput(t *testing.T) {
	l, out, _ := newLoop()
	opts := &options.Options{Words: []string{"INCRBY", "n"}, Repeat: 2, LastFromStdin: true}
	err := script.RunArguments(t.Context(), l, opts, strings.NewReader("5"))
	l.Printer.Flush()
	if want := "(integer) 5\n(integer) 10\n"; err != nil || out.String() != want {
		t.Errorf("got %q, %v; want %q", out, err, want)
	}
}
