package repl

import (
	"cmp"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/term"

	"setlab/repl/internal/assist"
	"setlab/repl/internal/editor"
	"setlab/repl/internal/input"
	"setlab/repl/internal/notes"
	"setlab/repl/internal/screen"
	"setlab/repl/internal/text"
)

// ttys holds the file of each standard stream that is a terminal, and nil for any other.
type ttys struct{ in, out, errs *os.File }

func ttysOf(env Env) ttys {
	ifTerminal := func(file *os.File) *os.File {
		if file == nil || !term.IsTerminal(int(file.Fd())) {
			return nil
		}
		return file
	}
	in, _ := env.Stdin.(*os.File)
	out, _ := env.Stdout.(*os.File)
	errs, _ := env.Stderr.(*os.File)
	return ttys{ifTerminal(in), ifTerminal(out), ifTerminal(errs)}
}

// canDraw reports whether standard output understands escape sequences.
func (s *session) canDraw() bool {
	return s.tty.out != nil && s.env.getenv("TERM") != "dumb"
}

// typedLines reads from the terminal, which it takes over when the first line is needed.
type typedLines struct {
	*session
	offer string
}

func (s *session) typedSource(lines *typedLines) *source {
	reader := input.NewReader(lines, 1)
	reader.Forget = true
	return &source{name: "stdin", reader: reader, typed: true}
}

func (t *typedLines) Next(continued bool) ([]byte, error) {
	if t.openTerminal(); t.out.Flush() != nil {
		return nil, t.sink.err
	}
	t.waited = true
	request := editor.Request{Prompt: t.prompt(), Assistant: t.assistant(), Offer: t.offer}
	switch {
	case continued:
		request = editor.Request{Prompt: input.ContinuationPrompt}
	case t.course != nil && t.course.step().IsPrediction():
		request.Assistant = nil
	}
	return t.terminal.ReadLine(request)
}

func (s *session) openTerminal() {
	if s.terminal != nil {
		return
	}
	config := editor.Config{In: s.tty.in, Out: s.tty.out, Palette: s.palette, HistoryFile: s.historyFile()}
	open := editor.Open
	if !s.canDraw() {
		// With the replies going elsewhere, the prompt still belongs on the screen.
		open, config.Out = editor.OpenPlain, cmp.Or(config.Out, s.tty.errs, config.In)
	}
	s.log.Limit = typedLogLimit
	var err error
	s.terminal, err = open(config)
	s.warnOfHistory(err)
}

func (s *session) historyFile() string {
	if path, set := s.env.LookupEnv("SETLAB_HISTFILE"); set {
		return path
	}
	if home := cmp.Or(s.env.getenv("HOME"), s.env.getenv("USERPROFILE")); home != "" {
		return filepath.Join(home, ".setlab_history")
	}
	return ""
}

func (s *session) warnOfHistory(err error) {
	if err != nil {
		s.complain(text.M("History will not be kept in {1}: {2}", "无法把历史记录保存到 {1}：{2}", text.S(s.historyFile()), cause(err)))
	}
}

func (s *session) remember(statement *input.Statement) {
	if statement.Kind != input.Written && !statement.Secret() {
		s.warnOfHistory(s.terminal.Remember(input.Protect(statement.Text)))
	}
}

func (s *session) greet() {
	if s.tty.in == nil || s.tty.out == nil {
		return
	}
	server := text.S(s.backend.Server().Name())
	first := text.M("setlab imitates {1}, with no server and nothing saved.", "setlab 正在模拟 {1}：不需要服务器，也不会保存数据。", server)
	second := text.M("Try SET greeting hello EX 60. For more: HELP SET, :lesson, :help.", "试试 SET greeting hello EX 60。更多：HELP SET、:lesson、:help。")
	if s.lab == nil {
		first = text.M("setlab is connected to a real server. Hints follow {1}.", "setlab 已连接到真实服务器。提示以 {1} 为准。", server)
		second = text.M("What you write here stays written. Try PING, or :help.", "在这里写入的内容会真正生效。试试 PING 或 :help。")
	}
	for _, line := range []text.Message{first, second} {
		s.print(s.palette.Paint(screen.Dim, notes.Prefix+s.lang.In(line)))
	}
}

func (s *session) assistant() assist.Assistant {
	a := assist.Assistant{Server: s.backend.Server(), Remote: s.lab == nil}
	for _, meta := range s.metas() {
		if !meta.inLessonOnly || s.course != nil {
			a.Metas = append(a.Metas, meta.Meta)
		}
	}
	if s.lab != nil {
		a.Keys = s.keysFrom
	}
	return a
}

func (s *session) keysFrom(prefix []byte) (keys [][]byte) {
	const most, longest = 1000, 1024
	s.readClock(false)
	pattern := strings.NewReplacer(`\`, `\\`, "*", `\*`, "?", `\?`, "[", `\[`).Replace(string(prefix)) + "*"
	for key := range s.lab.Conn().Keys([]byte(pattern)) {
		if len(keys) == most {
			keys = keys[:most-1] // the last key stays, so that the start they share is the true one
		}
		if len(key) <= longest {
			keys = append(keys, key)
		}
	}
	return keys
}
