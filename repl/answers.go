package repl

import (
	"context"

	"setlab/engine"
	"setlab/repl/internal/format"
	"setlab/repl/internal/input"
	"setlab/repl/internal/lesson"
	"setlab/repl/internal/screen"
	"setlab/repl/internal/text"
)

// answer runs a statement during a lesson, and judges it.
func (s *session) answer(ctx context.Context, statement *input.Statement) error {
	c, world := s.course, s.lab
	step := c.step()
	if step.IsPrediction() && isGuess(statement) {
		s.record(statement, s.prompt(), nil, false)
		s.judgeGuess(ctx, string(statement.Text))
		return nil
	}
	err := s.execute(ctx, statement)
	switch moved := s.course != c || s.lab != world; {
	case err != nil || moved || statement.Kind != input.Command && statement.Kind != input.Meta:
	case ctx.Err() != nil, step.IsPrediction() && s.acted():
		s.restartStep(context.WithoutCancel(ctx), false)
		s.say(screen.Plain, text.M("The keys are back at the step's start.", "键已恢复到这一步开始时的状态。"))
	case !step.IsPrediction():
		s.judgeAttempt(ctx, statement)
	}
	return err
}

// isGuess tells a predicted reply from a look around. "set" alone is what TYPE replies.
func isGuess(statement *input.Statement) bool {
	if statement.Kind != input.Command {
		return statement.Kind == input.Written
	}
	return input.IsReply(statement.Text) || !input.NamesCommand(statement.Text)
}

func (s *session) judgeGuess(ctx context.Context, guess string) {
	step := s.course.step()
	right := lesson.Foresees(guess, s.judge(ctx).Outcome(step))
	if !right || !s.course.revealed {
		s.restartStep(ctx, false)
		s.demonstrate(ctx, step.Predict.Text, s.explain)
		s.course.revealed = true
	}
	if right {
		s.pass(ctx)
		return
	}
	s.say(screen.Bad, text.M("Not quite: the real reply is above. Type it to go on.", "不对：真实的回复见上。输入它即可继续。"))
	s.restartStep(ctx, false)
}

func (s *session) judgeAttempt(ctx context.Context, statement *input.Statement) {
	c, judge := s.course, s.judge(ctx)
	if statement.Kind == input.Meta && s.last.problem != nil {
		return
	}
	c.attempt = append(c.attempt, string(statement.Text))
	off := judge.Shortfall(c.step(), c.attempt)
	refused := s.last.problem != nil || s.last.replied && s.last.reply.Kind == engine.Error && s.last.faulty
	if s.acted() && !refused {
		c.acts++
	}
	switch {
	case off.IsZero():
		s.pass(ctx)
	case refused && (s.last.problem != nil || s.last.spec == nil || s.last.spec.Writes || s.acted()):
		s.say(screen.Bad, text.M("Not yet: that was refused, and changed nothing. Try again.", "还不对：命令被拒绝了，没有任何改动。再试一次。"))
	case !s.acted():
	case c.acts < judge.Effort(c.step()):
		s.say(screen.Plain, text.M("Go on: this goal takes more than one command.", "请继续：这个目标需要不止一条命令。"))
	default:
		s.say(screen.Bad, text.M("Not yet.", "还不对。").Then(off))
		s.restartStep(ctx, false)
		s.say(screen.Plain, text.M("The keys are back at the step's start. Try again, or ask for a :hint.", "键已恢复到这一步开始时的状态。再试一次，或输入 :hint 查看提示。"))
	}
}

func (s *session) pass(ctx context.Context) {
	s.say(screen.Good, text.M("Right.", "正确。").Then(s.course.step().After.Message()))
	s.nextStep(ctx)
}

func (s *session) hint(*metaCall) error {
	hint := s.course.step().Hint.Message()
	if hint.IsZero() {
		hint = text.M("This step has no hint. :solution shows an answer.", "这一步没有提示。:solution 会显示答案。")
	}
	s.say(screen.Plain, hint)
	return nil
}

func (s *session) solution(c *metaCall) error {
	step := s.course.step()
	lines := lesson.Lines(step.Solution)
	if step.IsPrediction() {
		lines = []string{format.OneLine(s.judge(c.ctx).Outcome(step))}
	}
	s.restartStep(c.ctx, false)
	s.say(screen.Plain, text.M("Type this to go on:", "输入以下内容即可继续："))
	for _, line := range lines {
		s.print("  " + screen.Disarm(line))
	}
	return nil
}

func (s *session) skip(c *metaCall) error {
	s.nextStep(c.ctx)
	return nil
}
