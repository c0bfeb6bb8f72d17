package repl

import (
	"bufio"
	"cmp"
	"context"
	"math/rand/v2"
	"strconv"
	"time"

	"setlab/engine"
	"setlab/parser"
	"setlab/repl/internal/editor"
	"setlab/repl/internal/format"
	"setlab/repl/internal/lab"
	"setlab/repl/internal/options"
	"setlab/repl/internal/redlock"
	"setlab/repl/internal/remote"
	"setlab/repl/internal/screen"
	"setlab/repl/internal/text"
	"setlab/repl/internal/transcript"
)

// A backend is where commands go: the local engines, or a real server.
type backend interface {
	// Run returns an error only when there is no reply. The report may be nil.
	Run(ctx context.Context, cmd *parser.Command, explain bool) (engine.Reply, *engine.Report, error)
	// Server returns the grammar that commands are checked against.
	Server() *parser.Server
	// Place describes the connection for the prompt.
	Place() (name string, db int, inMulti bool)
}

// A world is the keys that a session works on. A lesson swaps in its own.
type world struct {
	backend backend
	lab     *lab.Lab // the backend, unless that is a real server
	locks   *redlock.Locks
	seed    uint64
}

func localWorld(l *lab.Lab, seed uint64) world { return world{l, l, redlock.New(seed), seed} }

// A session is the state of one run.
type session struct {
	env     Env
	tty     ttys
	options *options.Options
	world
	output

	lang    text.Lang
	explain bool
	status  int // the exit status so far

	tick     time.Time // the real time, as the engines see it
	quickRun uint8     // counts statements, so that quick ones can share a tick
	waited   bool      // input has been awaited since the tick was taken

	source   *source // being run
	stdin    *source
	terminal editor.Terminal
	server   *remote.Server
	course   *course // the lesson in progress
	sandbox  bool    // the lines come from a lesson or a checked page, and may start nothing

	last outcome
}

// An outcome is what the last statement came to.
type outcome struct {
	spec    *parser.Spec // of a Redis command that the server has
	faulty  bool         // the parser found fault with it
	reply   engine.Reply
	replied bool
	problem error
	said    []string // its notes and tables, line by line
	quick   bool     // it took no time to speak of
	acted   bool     // it tried to change something
}

func newSession(env Env, opts *options.Options) *session {
	s := &session{env: env, options: opts, lang: opts.Lang, tick: env.Now(), tty: ttysOf(env)}
	typing := s.tty.in != nil && (opts.Interactive || opts.Job == options.Commands && !opts.HasCommand() && len(opts.Files) == 0)
	s.explain = opts.Explain.Or(typing)

	s.sink.Writer, s.palette = env.Stdout, new(screen.Palette)
	if opts.Colour.Or(s.canDraw() && env.getenv("NO_COLOR") == "") {
		s.palette = screen.Colours()
	}
	s.out = bufio.NewWriterSize(&s.sink, 64<<10)
	s.printer = format.Printer{Options: opts.Format, Out: s.out, Palette: s.palette}

	clock := engine.NewClock(func() time.Time { return s.tick })
	if !opts.Clock.IsZero() {
		clock.Freeze(opts.Clock)
	}
	s.world = localWorld(lab.New(cmp.Or(opts.Server, parser.Default()), clock), rand.Uint64())
	return s
}

// child returns a quiet session in another world, for lessons and --check.
func (s *session) child(w world) *session {
	c := &session{env: Env{Now: s.env.Now}.withDefaults(), options: &options.Options{}, world: w, lang: s.lang, tick: s.tick, sandbox: true}
	c.sink.Writer, c.palette = c.env.Stdout, new(screen.Palette)
	c.out = bufio.NewWriter(&c.sink)
	c.printer = format.Printer{Out: c.out, Palette: c.palette}
	return c
}

// connect reaches the server if one was named, and selects the database of -n.
func (s *session) connect(ctx context.Context) error {
	setting := transcript.Setting{Server: s.options.Server, Seed: s.seed, Start: s.lab.Clock.Now()}
	if config := s.options.Remote; config != nil {
		server, err := remote.Dial(ctx, *config)
		if err != nil {
			return err
		}
		s.world, s.server = world{backend: server}, server
	} else if s.options.DB != 0 {
		s.selectDB(ctx, s.options.DB)
		setting.DB = s.lab.Conn().DB()
	}
	s.startRecording(setting)
	return nil
}

// selectDB goes on in database 0 if it fails, as redis-cli does.
func (s *session) selectDB(ctx context.Context, db int) {
	if reply := s.lab.Try(ctx, parser.Words("SELECT", strconv.Itoa(db))).Reply; reply.Kind == engine.Error {
		s.complain(text.M("SELECT {1} failed: {2}", "SELECT {1} 失败：{2}", text.N(db), text.S(reply.Text)))
	}
}

func (s *session) close() {
	if s.stdin != nil {
		s.stdin.close()
	}
	if s.terminal != nil {
		s.terminal.Close()
	}
	if s.server != nil {
		s.server.Close()
	}
}

// readClock takes the time for the next command. A transcript must say whenever
// the clock has run, so while one is printed, commands that come in one go share a reading.
func (s *session) readClock(share bool) {
	const longestShare, longestQuickRun = 100 * time.Millisecond, 16
	// A reading costs as much as a lookup, and a few quick commands take microseconds.
	if s.quickRun++; s.last.quick && !s.waited && s.quickRun%longestQuickRun != 0 {
		return
	}
	if now := s.env.Now(); !share || s.waited || now.Sub(s.tick) >= longestShare {
		s.tick, s.waited = now, false
	}
}

func (s *session) prompt() string {
	prompt, db, inMulti := s.backend.Place()
	if prompt == "setlab" && db == 0 && !inMulti {
		return "setlab> " // without an allocation, as each logged line needs it
	}
	if db != 0 {
		prompt += "[" + strconv.Itoa(db) + "]"
	}
	if inMulti {
		prompt += "(TX)"
	}
	return screen.Disarm(prompt) + "> "
}
