package repl

import (
	"context"
	"errors"
	"slices"
	"strings"

	"setlab/repl/internal/demo"
	"setlab/repl/internal/editor"
	"setlab/repl/internal/input"
	"setlab/repl/internal/screen"
	"setlab/repl/internal/text"
)

func (s *session) demoLines(name string) ([][]byte, error) {
	builtIn := demo.BuiltIn(name)
	switch {
	case builtIn == nil && !exists(name) && !strings.ContainsAny(name, "./-"):
		return nil, text.M("{1} is no file, and none of the demos tour, lock-race and redlock", "{1} 不是文件，也不是内置演示 tour、lock-race、redlock 之一", text.S(name))
	case builtIn == nil:
		return s.readWhole(name)
	case s.lab == nil:
		return nil, text.M("the built-in demos move the clock and write keys, so they do not run on a real server", "内置演示会拨动时钟并写入键，所以不能在真实服务器上运行")
	}
	defer func() { _ = builtIn.Close() }()
	return input.ReadLines(builtIn)
}

// playDemo is --demo. At a terminal each command waits for Enter.
func (s *session) playDemo(ctx context.Context, name string) error {
	lines, err := s.demoLines(name)
	if err != nil {
		return usageError{text.Of(err)}
	}
	beats := demo.Beats(lines, s.lang)
	if !demo.HasCommands(beats) {
		return text.M("{1} has no command to play", "{1} 中没有可演示的命令", text.S(name))
	}
	s.warnOfEncoding(name, lines)
	s.explain = s.options.Explain.Or(true)
	live := s.tty.in != nil && s.tty.out != nil
	if live {
		s.openTerminal()
		s.say(screen.Dim, text.M("Enter runs the next command. Or type one of your own. Ctrl-D leaves.", "按回车执行下一条命令，也可以输入自己的命令。Ctrl-D 退出。"))
	}
	script, narrating := &source{name: name, echo: true}, false
	for _, beat := range beats {
		if beat.Statement == nil {
			// A saved session has its notes as comments, and they have just been printed anew.
			if !slices.Contains(s.last.said, strings.TrimSpace(beat.Narration)) {
				s.narrate(beat, !narrating)
				narrating = true
			}
			continue
		}
		narrating = false
		if s.source = script; live {
			err = s.offer(ctx, beat.Statement)
		} else {
			err = s.run(ctx, beat.Statement)
		}
		if err != nil {
			return err
		}
	}
	if live {
		s.say(screen.Dim, text.M("That was the last command. The prompt is yours.", "演示结束。现在可以自由输入命令了。"))
	}
	return nil
}

func (s *session) narrate(beat demo.Beat, opens bool) {
	if opens && beat.Narration != "" {
		s.print("")
	}
	if beat.Verbatim {
		s.print(screen.Safe(beat.Narration))
	} else {
		s.say(screen.Bold, text.S(screen.Prose(beat.Narration)))
	}
}

// offer runs what the presenter types until Enter on an empty line, and then the demo's statement.
func (s *session) offer(ctx context.Context, statement *input.Statement) error {
	typed := s.typedSource(&typedLines{s, statement.PublicSpelling()})
	switch err := s.runSource(ctx, typed); {
	case err == nil:
		return errQuit
	case !errors.Is(err, editor.ErrAccepted):
		return err
	}
	s.source = typed
	return s.runTyped(ctx, statement)
}
