package course

import (
	"bufio"
	"context"
	"strings"

	"setlab/repl/internal/format"
	"setlab/repl/internal/lesson"
	"setlab/repl/internal/printer"
	"setlab/repl/internal/screen"
	"setlab/repl/internal/session"
)

func (c *Course) pass(ctx context.Context) {
	c.out.Say(screen.Good, msgRight.Then(c.step().After.Message()))
	c.nextStep(ctx)
}

func (c *Course) hint(context.Context, []string, *session.Said) error {
	hint := msgNoHint
	if hints := c.step().Hints; len(hints) > 0 {
		hint = hints[0].Message()
	}
	c.out.Say(screen.Plain, hint)
	return nil
}

func (c *Course) solution(ctx context.Context, _ []string, _ *session.Said) error {
	step := c.step()
	lines := lesson.Lines(step.Solution)
	if step.IsPrediction() {
		lines = []string{format.OneLine(judge(ctx).Outcome(step))}
	}
	c.restartStep(ctx, false)
	c.out.Say(screen.Plain, msgTypeThis)
	for _, line := range lines {
		c.out.Print("  " + screen.Disarm(line))
	}
	return nil
}

func (c *Course) skip(ctx context.Context, _ []string, _ *session.Said) error {
	c.nextStep(ctx)
	return nil
}

// longOutput is half the rows of a small terminal.
const longOutput = 12

// remind shows the goal again after output that may have pushed it off the screen.
func (c *Course) remind(o *session.Outcome) {
	if c.lesson == nil {
		return
	}
	var shown strings.Builder
	out := c.out.Plain(bufio.NewWriter(&shown))
	out.Show(o, printer.AsTables)
	out.Flush()
	if strings.Count(shown.String(), "\n") >= longOutput {
		c.showGoal()
	}
}
