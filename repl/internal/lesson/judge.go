package lesson

import (
	"strings"

	"setlab/engine"
	"setlab/parser"
	"setlab/repl/internal/format"
	"setlab/repl/internal/input"
	"setlab/repl/internal/text"
)

// A Result is what one line did in a sandbox.
type Result struct {
	Reply   *engine.Reply // nil if the line has none
	Refused error         // why the line could not be run at all
	Client  string        // the current one, after the line
	Acted   bool          // it tried to change something, and was not just a look around
}

// A Sandbox runs lines on a keyspace of its own.
type Sandbox func(line string) Result

// A Judge decides on answers by playing them again in new sandboxes.
type Judge struct{ NewSandbox func() Sandbox }

func (j Judge) start(step *Step) Sandbox {
	run := j.NewSandbox()
	for _, command := range step.Setup {
		run(command.Text)
	}
	return run
}

// Shortfall says what is still off after the lines of an answer. It is zero if the goal is met.
func (j Judge) Shortfall(step *Step, answer []string) text.Message {
	for _, c := range step.cases {
		off := c.play(j.start(step), answer)
		switch {
		case off.IsZero():
		case c.first.Text != "":
			return msgNotAfter(c.first.Text).Then(msgThen(off))
		case c.meanwhile.Text != "":
			return msgNotMeanwhile(c.meanwhile.Text).Then(msgThen(off))
		default:
			return off
		}
	}
	return text.Message{}
}

// These clients stay clear of whatever MULTI or SELECT the learner's is in.
const rival, checker = ":client lesson-rival", ":client lesson-checker"

func (c *scenario) play(run Sandbox, answer []string) (off text.Message) {
	if c.first.Text != "" {
		run(c.first.Text)
	}
	interruption := c.meanwhile.Text
	var last *engine.Reply
	for _, line := range answer {
		if interruption != "" && writes(line) {
			learner := run("").Client
			run(rival)
			run(interruption)
			run(":client " + learner)
			interruption = ""
		}
		last = run(line).Reply
	}
	run(checker)
	var where text.Message
	for _, check := range c.checks {
		got := last
		if check.Text != "" {
			got = run(check.Text).Reply
		}
		switch missed := check.shortfall(got); {
		case check.want == "" && !off.IsZero():
			return off // one node's worth is enough to go on
		case check.want == "":
			where = msgAfter(check.Text)
		case !missed.IsZero():
			off = off.Then(where).Then(missed)
			where = text.Message{}
		}
	}
	return off
}

func writes(line string) bool {
	statement := input.Parse(line)
	if statement == nil || len(statement.Words) == 0 {
		return false
	}
	spec := parser.Lookup(string(statement.Words[0].Text))
	return spec != nil && (spec.Writes || spec.Is(parser.RunsScript))
}

// matches lets a bare number stand for an integer reply.
func matches(want, got string) bool {
	return format.Matches(want, got) || got == "(integer) "+want
}

func (c check) shortfall(reply *engine.Reply) text.Message {
	got := ""
	if reply != nil {
		got = format.OneLine(*reply)
	}
	switch {
	case c.want == "" || matches(c.want, got) != c.differs:
		return text.Message{}
	case c.Text == "":
		return msgReplyShouldBe(c.want)
	case c.differs:
		return msgShouldNotGive(c.Text, c.want)
	case reply != nil:
		got = format.Brief(*reply, 40)
	}
	return msgShouldGive(c.Text, got, c.want)
}

// Effort returns how many lines of the solution change something. An answer is
// not called wrong until it has had as many.
func (j Judge) Effort(step *Step) (acts int) {
	run := j.start(step)
	for _, command := range step.Solution {
		result := run(command.Text)
		if result.Acted {
			acts++
		}
	}
	return acts
}

// Outcome returns the reply that a prediction is about.
func (j Judge) Outcome(step *Step) engine.Reply {
	run := j.start(step)
	return *run(step.Predict.Text).Reply
}

// Foresees reports whether a guess is the reply, in any usual way of writing it.
func Foresees(guess string, reply engine.Reply) bool {
	guess = strings.TrimSpace(guess)
	printed := format.OneLine(reply)
	bare := strings.ToLower(strings.Trim(guess, `()"' （）`))
	switch reply.Kind {
	case engine.Nil:
		return bare == "nil" || bare == "null"
	case engine.Status:
		return bare == strings.ToLower(printed)
	case engine.Integer:
		return strings.Join(strings.Fields(guess), " ") == printed || "(integer) "+strings.TrimPrefix(bare, "integer ") == printed
	case engine.Error:
		words := " " + strings.ToLower(string(reply.Text)) + " "
		rest := strings.TrimSpace(strings.TrimLeft(strings.TrimPrefix(bare, "error"), "):"))
		return bare != "" && (rest == "" || rest == "err" || rest == "错误" || rest == "报错" || strings.HasPrefix(words, " "+rest+" ") || strings.HasPrefix(words, " err "+rest+" "))
	case engine.Bulk:
		words, err := parser.Split(nil, []byte(guess))
		return guess == string(reply.Text) || `"`+guess+`"` == printed || err == nil && len(words) == 1 && string(words[0].Text) == string(reply.Text)
	default:
		return strings.Join(strings.Fields(guess), " ") == strings.Join(strings.Fields(printed), " ")
	}
}

// Lines returns the texts of some commands.
func Lines(commands []Command) (lines []string) {
	for _, command := range commands {
		lines = append(lines, command.Text)
	}
	return lines
}

// Verify plays a lesson, to refuse one that could not be finished. Its error is a [Fault].
func (j Judge) Verify(l *Lesson) error {
	for _, step := range l.Steps {
		if err := j.verifyCommands(step); err != nil {
			return err
		}
		if step.IsPrediction() || step.IsText() {
			continue
		}
		if off := j.Shortfall(step, Lines(step.Solution)); !off.IsZero() {
			return Fault{step.Solution[0].Line, msgSolutionFails(off)}
		}
		if j.Shortfall(step, nil).IsZero() {
			return Fault{step.Line, msgNothingToDo}
		}
		if len(step.Mistake) > 0 && j.Shortfall(step, Lines(step.Mistake)).IsZero() {
			return Fault{step.Mistake[0].Line, msgMistakeWorks}
		}
	}
	return nil
}

func (j Judge) verifyCommands(step *Step) error {
	commands := append(append([]Command{}, step.Setup...), step.Predict)
	for _, c := range step.cases {
		commands = append(commands, c.first, c.meanwhile)
		for _, check := range c.checks {
			commands = append(commands, check.Command)
		}
	}
	run := j.NewSandbox()
	for i, command := range commands {
		if command.Text == "" {
			continue
		}
		result := run(command.Text)
		switch {
		case result.Refused != nil:
			return Fault{command.Line, text.Of(result.Refused)}
		case command == step.Predict && result.Reply == nil:
			return Fault{command.Line, msgNothingToPredict}
		case i < len(step.Setup) && !command.Shown && result.Reply != nil && result.Reply.Kind == engine.Error:
			return Fault{command.Line, msgSetupFails(result.Reply.Text)}
		}
	}
	return nil
}
