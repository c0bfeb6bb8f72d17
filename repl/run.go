// Package repl is setlab's loop, its : commands, and everything a person sees.
//
// [Run] is the whole program. It takes its streams and its clock as arguments,
// so that tests drive the real thing.
package repl

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"runtime/debug"
	"syscall"
	"time"

	"setlab/repl/internal/options"
	"setlab/repl/internal/text"
)

// Env is the world outside the program. Any field may be left nil.
type Env struct {
	Stdin          io.Reader // the line editor is used if this and Stdout are a terminal
	Stdout, Stderr io.Writer
	LookupEnv      func(name string) (value string, set bool)
	Now            func() time.Time // the real clock if nil

	// Sleep waits between repeats, for -i. It returns early when ctx ends.
	Sleep func(ctx context.Context, d time.Duration)
}

func (e Env) withDefaults() Env {
	if e.Stdin == nil {
		e.Stdin = io.MultiReader()
	}
	if e.Stdout == nil {
		e.Stdout = io.Discard
	}
	if e.Stderr == nil {
		e.Stderr = io.Discard
	}
	if e.LookupEnv == nil {
		e.LookupEnv = func(string) (string, bool) { return "", false }
	}
	if e.Now == nil {
		e.Now = time.Now
	}
	if e.Sleep == nil {
		e.Sleep = sleep
	}
	return e
}

func (e Env) getenv(name string) string {
	value, _ := e.LookupEnv(name)
	return value
}

func sleep(ctx context.Context, d time.Duration) {
	select {
	case <-ctx.Done():
	case <-time.After(d):
	}
}

// The exit statuses.
const (
	statusOK = iota
	statusFailed
	statusUsage
)

// These end a session early. Whoever returns one has already said why.
var (
	errQuit    = errors.New("quit")
	errStopped = errors.New("stopped")
)

// A usageError is wrong usage, or a file that cannot be opened.
type usageError struct{ text.Message }

func (e usageError) Unwrap() error { return e.Message }

// Run runs setlab with the arguments that follow the program's name, and
// returns its exit status.
func Run(ctx context.Context, args []string, env Env) int {
	env = env.withDefaults()
	opts, err := options.Parse(args, env.getenv)
	s := newSession(env, opts)
	defer s.close()
	if err != nil {
		err = usageError{text.M("{1} (see setlab --help)", "{1}（参见 setlab --help）", text.Of(err))}
	} else {
		err = s.runJob(ctx)
	}
	return s.exitStatus(err)
}

func (s *session) runJob(ctx context.Context) error {
	switch job := s.options.Job; {
	case job == options.Help:
		s.print(options.Usage(s.lang)...)
		return nil
	case job == options.Version:
		s.print("setlab " + version())
		return nil
	case job == options.Lesson && len(s.options.Words) == 0:
		s.print(s.lessonList()...)
		return nil
	}
	// Every file is opened first, so that a mistyped name stops the run before it has done anything.
	var files []*source
	for _, name := range s.options.Files {
		file, err := s.openSource(name)
		if err != nil {
			return usageError{text.Of(err)}
		}
		if file != s.stdin {
			defer file.close()
		}
		files = append(files, file)
	}
	if err := s.connect(ctx); err != nil {
		return err
	}
	if s.options.Job == options.Check {
		return s.checkFiles(ctx)
	}
	for _, file := range files {
		if err := s.runSource(ctx, file); err != nil {
			return err
		}
	}
	return s.runRest(ctx)
}

// runRest does what the command line asks for after its files.
func (s *session) runRest(ctx context.Context) error {
	var err error
	goOn := s.options.Interactive
	switch {
	case s.options.Job == options.Demo:
		err = s.playDemo(ctx, s.options.Words[0])
		goOn = goOn || s.terminal != nil
	case s.options.Job == options.Lesson:
		s.explain, goOn = s.options.Explain.Or(true), true
		if err = s.startLesson(ctx, s.options.Words[0]); err != nil {
			err = usageError{text.Of(err)}
		}
	case s.options.HasCommand():
		err = s.runArguments(ctx)
		goOn = goOn || s.course != nil
	case len(s.options.Files) == 0:
		goOn = true
		s.greet()
	}
	if err != nil || !goOn {
		return err
	}
	defer s.leaveLesson()
	return s.runSource(ctx, s.standardInput())
}

func (s *session) exitStatus(err error) int {
	_ = s.out.Flush() // the sink keeps the error
	switch {
	case errors.Is(s.sink.err, syscall.EPIPE):
		return s.status // whoever was reading has seen enough
	case s.sink.err != nil:
		err = text.M("cannot write the output: {1}", "无法写入输出：{1}", cause(s.sink.err))
	case err == nil, errors.Is(err, errQuit):
		return s.status
	case errors.Is(err, errStopped):
		return statusFailed
	}
	s.source = nil
	s.complain(text.Of(err))
	if errors.As(err, new(usageError)) {
		return statusUsage
	}
	return statusFailed
}

// cause leaves out the operation and the path, which a message gives in its own words.
func cause(err error) text.Message {
	var failure *fs.PathError
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return text.M("no such file or directory", "文件或目录不存在")
	case errors.Is(err, fs.ErrPermission):
		return text.M("permission denied", "没有权限")
	case errors.As(err, &failure):
		return text.Of(failure.Err)
	}
	return text.Of(err)
}

func openFile(path string) (*os.File, error) {
	file, err := os.Open(path)
	if err == nil {
		if info, _ := file.Stat(); info != nil && info.IsDir() {
			_ = file.Close() // it was only read
			err = text.M("it is a directory", "这是一个目录")
		}
	}
	if err != nil {
		return nil, text.M("cannot open {1}: {2}", "无法打开 {1}：{2}", text.S(path), cause(err))
	}
	return file, nil
}

// version is what Go recorded at build time: a tag, a pseudo-version, or "(devel)".
func version() string {
	info, ok := debug.ReadBuildInfo()
	if !ok || info.Main.Version == "" {
		return "(devel)"
	}
	return info.Main.Version + " (" + info.GoVersion + ")"
}
