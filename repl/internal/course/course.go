// Package course takes a learner through a lesson, on a session of its own.
package course

import (
	"context"
	"errors"
	"io"
	"maps"
	"strconv"
	"strings"

	"setlab/repl/internal/files"
	"setlab/repl/internal/history"
	"setlab/repl/internal/input"
	"setlab/repl/internal/lesson"
	"setlab/repl/internal/loop"
	"setlab/repl/internal/printer"
	"setlab/repl/internal/screen"
	"setlab/repl/internal/session"
	"setlab/repl/internal/text"
)

// A Course offers the lessons in a loop. While one runs, it is the loop's guest.
type Course struct {
	loop *loop.Loop
	out  *printer.Printer

	lesson *lesson.Lesson // nil between lessons
	number int            // among the built-in lessons, or 0
	index  int            // of the step
	home   *session.Session
	past   *history.History // of home

	attempt  []string // the learner's lines since the step's starting state
	acts     int      // how many of them tried to change something
	revealed bool     // the reply to be predicted has been shown
}

// Serve makes :lesson work in a loop.
func Serve(l *loop.Loop) *Course {
	c := &Course{loop: l, out: l.Printer}
	l.Services[session.Lesson] = loop.Service{Do: c.choose, Words: func() []string { return append(lesson.Names(), "quit") }}
	return c
}

// ServeList makes :lesson list the lessons, and start none.
func ServeList(l *loop.Loop) {
	l.Services[session.Lesson] = loop.Service{Do: func(_ context.Context, args []string, said *session.Said) error {
		if len(args) > 0 {
			return msgCannotStartHere
		}
		said.Lines = List(l.Session.Room(), l.Session.Lang)
		return nil
	}}
}

// List returns the table of built-in lessons.
func List(room screen.Room, lang text.Lang) []string {
	var rows [][]string
	for i, name := range lesson.Names() {
		l, err := lesson.BuiltIn(i + 1)
		if err == nil {
			rows = append(rows, []string{screen.Pad(strconv.Itoa(i+1), 4) + name, lang.In(l.Title.Message())})
		}
	}
	lines := room.Table(new(screen.Palette), "", nil, rows)
	return append(lines, room.Fold("", lang.In(msgHowToBegin))...)
}

func (c *Course) step() *lesson.Step { return c.lesson.Steps[c.index] }

func (c *Course) progress() string {
	return strconv.Itoa(c.index+1) + "/" + strconv.Itoa(len(c.lesson.Steps))
}

func (c *Course) choose(ctx context.Context, args []string, said *session.Said) error {
	switch {
	case len(args) == 0:
		said.Lines = List(c.loop.Session.Room(), c.loop.Session.Lang)
	case !strings.EqualFold(args[0], "quit"):
		return c.Start(ctx, c.loop.ExpandHome(args[0]))
	case c.lesson == nil:
		return msgNoneRunning
	default:
		c.Leave()
	}
	return nil
}

func load(ctx context.Context, name string) (*lesson.Lesson, error) {
	if number := lesson.Number(name); number != 0 {
		return lesson.BuiltIn(number)
	}
	if !files.Exists(name) && !strings.ContainsAny(name, `./\`) {
		return nil, msgNoSuchLesson(name, lesson.Names())
	}
	file, err := files.Open(name)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	l, err := lesson.Parse(name, file)
	if err == nil {
		err = judge(ctx).Verify(l)
	}
	if fault, faulty := errors.AsType[lesson.Fault](err); faulty {
		return nil, msgFaultAt(name, fault.Line, fault.Message)
	}
	return l, err
}

// Start begins a built-in lesson or a file.
func (c *Course) Start(ctx context.Context, name string) error {
	l, err := load(ctx, name)
	if err != nil {
		return err
	}
	if c.lesson == nil {
		c.enter()
	}
	c.lesson, c.number, c.index = l, lesson.Number(name), 0
	title := l.Title.Message()
	if c.number != 0 {
		title = msgTitle(c.number, title)
	}
	c.out.Say(screen.Bold, title)
	c.out.Say(screen.Dim, msgStuck)
	c.presentStep(ctx)
	return nil
}

func (c *Course) services() map[session.Name]loop.Service {
	return map[session.Name]loop.Service{session.Hint: {Do: c.hint}, session.Solution: {Do: c.solution}, session.Skip: {Do: c.skip}}
}

func (c *Course) enter() {
	c.home, c.past, c.loop.Guest = c.loop.Session, c.loop.History, c
	c.out.SetAside(c.loop.Transcribing()) // a lesson's keys are not the transcript's
	maps.Copy(c.loop.Services, c.services())
}

func (c *Course) exit() {
	c.loop.Session, c.loop.History = c.home, c.past
	c.loop.Guest, c.lesson = nil, nil
	c.out.SetAside(false)
	for name := range c.services() {
		delete(c.loop.Services, name)
	}
}

// Leave ends the lesson, if one is running.
func (c *Course) Leave() {
	if c.lesson != nil {
		c.out.Say(screen.Plain, msgLeft(c.progress()))
		c.exit()
	}
}

// restartStep puts the learner into the step's starting state.
func (c *Course) restartStep(ctx context.Context, showSetup bool) {
	c.loop.Session, c.loop.History = newSession(c.home.Settings), new(history.History)
	c.attempt, c.acts = nil, 0
	for _, command := range c.step().Setup {
		c.demonstrate(ctx, command.Text, command.Shown && showSetup, false)
	}
	c.loop.Session.Lab.Label = "lesson " + c.progress()
}

// demonstrate runs a lesson's own command on the learner's keys, and into their history.
func (c *Course) demonstrate(ctx context.Context, line string, shown, explain bool) {
	settings := &session.Settings{Lang: c.home.Lang, Explain: true, Palette: c.home.Palette, Width: c.home.Width}
	s := c.loop.Session.With(settings)
	statement, speaker := input.Parse(line), ""
	if statement == nil {
		return
	}
	if len(s.Lab.Clients()) > 1 {
		speaker = s.Lab.Client()
	}
	out := printer.New(io.Discard, io.Discard, session.Quiet(c.home.Lang))
	if shown {
		c.out.Print(speaker + "> " + statement.Spelling())
		out = c.out.Human()
	}
	player := loop.New(s, out)
	player.History, player.Terse = c.loop.History, !explain
	_, _ = player.Execute(ctx, statement) // QUIT, which means nothing here, is its only error
}

func (c *Course) presentStep(ctx context.Context) {
	step := c.step()
	c.revealed = false
	c.out.Print("")
	c.out.Say(screen.Plain, msgStep(c.progress(), step.Say.Message()))
	c.restartStep(ctx, true)
	c.showGoal()
}

func (c *Course) showGoal() {
	if step := c.step(); step.IsPrediction() {
		c.out.Say(screen.Bold, msgPredict(step.Predict.Text))
	} else {
		c.out.Say(screen.Bold, msgGoal(step.Goal.Message()))
	}
}

func (c *Course) nextStep(ctx context.Context) {
	c.index++
	if c.index < len(c.lesson.Steps) {
		c.presentStep(ctx)
		return
	}
	defer c.exit()
	done := msgComplete
	next, err := lesson.BuiltIn(c.number%len(lesson.Names()) + 1)
	switch {
	case c.number == len(lesson.Names()):
		done = done.Then(msgLastLesson)
	case err == nil && c.number != 0:
		done = done.Then(msgNextLesson(next.Title.Message(), next.Name))
	}
	c.out.Print("")
	c.out.Say(screen.Bold, done)
}
