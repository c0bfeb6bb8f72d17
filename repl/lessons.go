package repl

import (
	"context"
	"errors"
	"strconv"
	"strings"

	"setlab/parser"
	"setlab/repl/internal/format"
	"setlab/repl/internal/input"
	"setlab/repl/internal/lab"
	"setlab/repl/internal/lesson"
	"setlab/repl/internal/screen"
	"setlab/repl/internal/text"
)

// A course is a lesson in progress.
type course struct {
	*lesson.Lesson
	number int // among the built-in lessons, or 0
	index  int // of the step
	home   world

	attempt  []string // the learner's lines since the step's starting state
	acts     int      // how many of them tried to change something
	revealed bool     // the reply to be predicted has been shown
}

func (c *course) step() *lesson.Step { return c.Steps[c.index] }

func (c *course) progress() string { return strconv.Itoa(c.index+1) + "/" + strconv.Itoa(len(c.Steps)) }

func lessonWorld() world { return localWorld(lab.Scratch(parser.Default(), lab.Epoch), 0) }

// sandboxIn runs a lesson's lines in a world, and prints nothing.
func (s *session) sandboxIn(ctx context.Context, w world) lesson.Sandbox {
	player := s.child(w)
	player.source = &source{}
	return func(line string) lesson.Result {
		statement := input.Parse(line)
		if statement == nil {
			return lesson.Result{Client: w.lab.Client()}
		}
		if name, _ := cutName(statement.Text); name == ":source" || name == ":save" {
			return lesson.Result{Refused: text.M("a lesson cannot read or write files", "课程不能读写文件")}
		}
		_ = player.execute(ctx, statement) // QUIT, which means nothing here, is its only error
		result := lesson.Result{Refused: player.last.problem, Acted: player.acted(), Client: w.lab.Client()}
		if reply := player.last.reply; player.last.replied {
			result.Reply = &reply
		}
		return result
	}
}

// acted reports whether the last statement tried to change something. A queued command has not yet.
func (s *session) acted() bool {
	spec := s.last.spec
	if !s.last.replied || spec == nil {
		return s.last.acted && s.last.problem == nil
	}
	_, _, inMulti := s.backend.Place()
	return !inMulti && (spec.Writes || spec.Name == "EXEC" || spec.Name == "EVAL" || spec.Name == "EVALSHA")
}

func (s *session) judge(ctx context.Context) lesson.Judge {
	return lesson.Judge{NewSandbox: func() lesson.Sandbox { return s.sandboxIn(ctx, lessonWorld()) }}
}

func (s *session) lessonList() []string {
	var rows [][]string
	for i, name := range lesson.Names() {
		if l, err := lesson.BuiltIn(i + 1); err == nil {
			rows = append(rows, []string{strconv.Itoa(i + 1), name, s.lang.In(l.Title.Message())})
		}
	}
	start := text.M("Begin with :lesson 1 at the prompt, or setlab --lesson 1.", "在提示符下输入 :lesson 1，或运行 setlab --lesson 1，即可开始。")
	return append(screen.Table(rows), "", s.lang.In(start))
}

func (s *session) chooseLesson(c *metaCall) error {
	switch {
	case len(c.args) == 0:
		c.lines = s.lessonList()
	case s.sandbox:
		return text.M("a lesson cannot be started from a lesson file or a checked page", "不能在课程文件或被核对的页面中开始课程")
	case !strings.EqualFold(c.args[0], "quit"):
		return s.startLesson(c.ctx, s.expandHome(c.args[0]))
	case s.course == nil:
		return text.M("no lesson is running", "当前没有进行中的课程")
	default:
		s.leaveLesson()
	}
	return nil
}

func (s *session) loadLesson(ctx context.Context, name string) (*lesson.Lesson, error) {
	if number := lesson.Number(name); number != 0 {
		return lesson.BuiltIn(number)
	}
	if !exists(name) && !strings.ContainsAny(name, `./\`) {
		return nil, text.M("there is no lesson {1}; they are numbered 1 to {2}, and named {3}", "没有 {1} 这一课；课程编号为 1 到 {2}，名称为 {3}",
			text.Quoted([]byte(name)), text.N(len(lesson.Names())), text.S(strings.Join(lesson.Names(), ", ")))
	}
	file, err := openFile(name)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	l, err := lesson.Parse(name, file)
	if err == nil {
		err = s.judge(ctx).Verify(l)
	}
	if fault := (lesson.Fault{}); errors.As(err, &fault) {
		return nil, text.M("{1}:{2}: {3}", "{1}:{2}: {3}", text.S(name), text.N(fault.Line), fault.Message)
	}
	return l, err
}

func (s *session) startLesson(ctx context.Context, name string) error {
	l, err := s.loadLesson(ctx, name)
	if err != nil {
		return err
	}
	if s.course != nil {
		s.world = s.course.home
	}
	s.course = &course{Lesson: l, number: lesson.Number(name), home: s.world}
	title := l.Title.Message()
	if s.course.number != 0 {
		title = text.M("Lesson {1}: {2}", "第 {1} 课：{2}", text.N(s.course.number), title)
	}
	s.say(screen.Bold, title)
	s.say(screen.Dim, text.M("Looking around is never wrong. Stuck? :hint, :solution, :skip, :lesson quit", "随便查看不算答错。卡住了？:hint、:solution、:skip、:lesson quit"))
	s.presentStep(ctx)
	return nil
}

// restartStep puts the learner into the step's starting state.
func (s *session) restartStep(ctx context.Context, showSetup bool) {
	s.world = lessonWorld()
	s.course.attempt, s.course.acts = nil, 0
	for _, command := range s.course.step().Setup {
		if command.Shown && showSetup {
			s.demonstrate(ctx, command.Text, false)
		} else {
			s.sandboxIn(ctx, s.world)(command.Text)
		}
	}
	s.lab.Label = "lesson " + s.course.progress()
}

// demonstrate runs a lesson's own command in front of the learner.
func (s *session) demonstrate(ctx context.Context, line string, explain bool) {
	player := s.child(s.world)
	player.output, player.source, player.explain = output{out: s.out, palette: s.palette}, &source{}, explain
	player.printer, player.tty = format.Printer{Out: s.out, Palette: s.palette}, s.tty
	statement, speaker := input.Parse(line), ""
	if len(s.lab.Clients()) > 1 {
		speaker = s.lab.Client()
	}
	s.print(speaker + "> " + statement.Spelling())
	_ = player.execute(ctx, statement) // as in sandboxIn
}

func (s *session) presentStep(ctx context.Context) {
	step := s.course.step()
	s.course.revealed = false
	s.print("")
	s.say(screen.Plain, text.M("[{1}] {2}", "[{1}] {2}", text.S(s.course.progress()), step.Say.Message()))
	s.restartStep(ctx, true)
	if step.IsPrediction() {
		s.say(screen.Bold, text.M("Predict: type the reply that {1} will get.", "预测：输入 {1} 将得到的回复。", text.Code(step.Predict.Text)))
	} else {
		s.say(screen.Bold, text.M("Goal: {1}", "目标：{1}", step.Goal.Message()))
	}
}

func (s *session) nextStep(ctx context.Context) {
	c := s.course
	if c.index++; c.index < len(c.Steps) {
		s.presentStep(ctx)
		return
	}
	s.world, s.course = c.home, nil
	done := text.M("Lesson complete.", "本课结束。")
	if names := lesson.Names(); c.number == len(names) {
		done = done.Then(text.M("It was the last one. Your own keys are back.", "这是最后一课。你自己的键已恢复。"))
	} else if next, err := lesson.BuiltIn(c.number + 1); err == nil && c.number != 0 {
		done = done.Then(text.M("Next: {1}. Type {2}", "下一课：{1}。请输入 {2}", next.Title.Message(), text.Code(":lesson "+next.Name)))
	}
	s.print("")
	s.say(screen.Bold, done)
}

func (s *session) leaveLesson() {
	if s.course != nil {
		s.say(screen.Plain, text.M("Left the lesson at step {1}. Your own keys are as they were.", "已在第 {1} 步退出课程。你自己的键没有任何变化。", text.S(s.course.progress())))
		s.world, s.course = s.course.home, nil
	}
}
