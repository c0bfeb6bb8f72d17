package repl

import (
	"bytes"
	"context"
	"errors"
	"slices"
	"strings"

	"setlab/repl/internal/assist"
	"setlab/repl/internal/input"
	"setlab/repl/internal/lesson"
	"setlab/repl/internal/notes"
	"setlab/repl/internal/options"
	"setlab/repl/internal/screen"
	"setlab/repl/internal/spell"
	"setlab/repl/internal/text"
	"setlab/repl/internal/transcript"
)

// A meta is one of setlab's own commands, which begin with a colon.
type meta struct {
	assist.Meta
	help        text.Message
	least, most int // arguments
	run         func(*metaCall) error

	need         transcript.Need
	localOnly    bool // it makes no sense on a real server
	acts         bool // in a lesson it is an answer, not a look around
	nests        bool // it prints for itself, and a transcript holds what it ran
	inLessonOnly bool
}

func (m meta) syntax() string { return strings.TrimSpace(m.Name + " " + m.Usage) }

// A metaCall is one use of a meta: its arguments, and what it has to say.
type metaCall struct {
	ctx  context.Context
	args []string
	rest []byte // the line after the name

	lines []string
	notes []notes.Note
}

// note says what a setting became. It shows only while notes are on.
func (c *metaCall) note(message text.Message) { c.notes = append(c.notes, notes.Say(message)) }

// errUsage asks for the command's syntax to be shown.
var errUsage = errors.New("usage")

// firstFrom offers words for a command's first argument.
func firstFrom(words func() []string) func([]string) []string {
	return func(before []string) []string {
		if len(before) > 0 {
			return nil
		}
		return words()
	}
}

func firstOf(words ...string) func([]string) []string {
	return firstFrom(func() []string { return slices.Clone(words) })
}

func (s *session) metas() []meta {
	type typing = assist.Meta
	return []meta{
		{
			Meta: typing{Name: ":advance", Usage: "DURATION"}, least: 1, most: 1, run: s.advance, localOnly: true, acts: true,
			help: text.M("move the clock forward: 500ms, 90s, 2d", "把时钟向前拨：500ms、90s、2d"),
		}, {
			Meta: typing{Name: ":clock", Usage: "[freeze|run|TIME]", Arguments: firstOf("freeze", "run")}, most: 1, run: s.setClock,
			localOnly: true, need: transcript.Need{Date: true},
			help: text.M("show, stop, start or set the clock", "查看、冻结、恢复或设置时钟"),
		}, {
			Meta: typing{Name: ":server", Usage: "[NAME]", Arguments: firstFrom(options.ServerNames)}, most: 1, run: s.setServer,
			help: text.M("show or choose the server to imitate", "查看或选择要模拟的服务器"),
		}, {
			Meta: typing{Name: ":explain", Usage: "on|off", Arguments: firstOf("on", "off")}, most: 1, run: s.setExplain,
			help: text.M("turn the notes on or off", "开启或关闭说明"),
		}, {
			Meta: typing{Name: ":lang", Usage: "en|zh", Arguments: firstOf("en", "zh")}, most: 1, run: s.setLang,
			help: text.M("language of notes, help and lessons", "说明、帮助和课程使用的语言"),
		}, {
			Meta: typing{Name: ":keys", Usage: "[PATTERN]"}, most: 1, run: s.listKeys, localOnly: true,
			help: text.M("list keys with type, value and TTL", "列出键及其类型、值和 TTL"),
		}, {
			Meta: typing{Name: ":whatif", Usage: "SET ...", TakesRedis: true}, run: s.whatIf,
			help: text.M("try a command on four kinds of key; changes nothing", "在四种状态的键上试运行命令；不做任何改动"),
		}, {
			Meta: typing{Name: ":versions", Usage: "SET ...", TakesRedis: true}, run: s.versions,
			help: text.M("try a command on every server; changes nothing", "在每种服务器上试运行命令；不做任何改动"),
		}, {
			Meta: typing{Name: ":client", Usage: "NAME", Arguments: firstFrom(s.clientNames)}, most: 1, run: s.useClient, localOnly: true,
			help: text.M("become another client of the same keys", "切换为另一个客户端，键空间不变"),
		}, {
			Meta: typing{Name: ":node", Usage: "N [down|up|restart|advance DURATION]", Arguments: nodeWords}, most: 3, run: s.useNode, localOnly: true,
			help: text.M("talk to one of five nodes, or break it", "连接五个节点之一，或让它出故障"),
		}, {
			Meta:  typing{Name: ":redlock", Usage: "acquire|extend RESOURCE TTL, or release RESOURCE", Arguments: firstOf("acquire", "extend", "release")},
			least: 2, most: 3, run: s.runRedlock, localOnly: true, acts: true, need: transcript.Need{Lifetimes: true, Tokens: true},
			help: text.M("run Redlock over the five nodes", "在五个节点上运行 Redlock"),
		}, {
			Meta: typing{Name: ":source", Usage: "FILE", TakesFile: true}, least: 1, most: 1, run: s.sourceFile, nests: true,
			help: text.M("run a file", "执行一个文件"),
		}, {
			Meta: typing{Name: ":save", Usage: "FILE", TakesFile: true}, least: 1, most: 1, run: s.save, nests: true,
			help: text.M("write the session so far to a new file", "把到目前为止的会话写入一个新文件"),
		}, {
			Meta: typing{Name: ":reset"}, run: s.reset, localOnly: true, acts: true,
			help: text.M("start empty", "清空一切，从头开始"),
		}, {
			Meta: typing{Name: ":lesson", Usage: "[NAME|quit]", Arguments: firstFrom(func() []string { return append(lesson.Names(), "quit") })},
			most: 1, run: s.chooseLesson, nests: true,
			help: text.M("list the lessons, take one, or leave it", "列出课程、开始一课或退出课程"),
		}, {
			Meta: typing{Name: ":hint"}, run: s.hint, nests: true, inLessonOnly: true,
			help: text.M("in a lesson: a nudge", "课程中：给一点提示"),
		}, {
			Meta: typing{Name: ":solution"}, run: s.solution, nests: true, inLessonOnly: true,
			help: text.M("in a lesson: show an answer", "课程中：显示答案"),
		}, {
			Meta: typing{Name: ":skip"}, run: s.skip, nests: true, inLessonOnly: true,
			help: text.M("in a lesson: go to the next step", "课程中：跳到下一步"),
		}, {
			Meta: typing{Name: ":help"}, most: 1, run: func(c *metaCall) error { c.lines = s.metaHelp(); return nil },
			help: text.M("this list; HELP is for Redis commands", "本列表；Redis 命令请看 HELP"),
		},
	}
}

func (s *session) metaHelp() (lines []string) {
	const column = 26
	for _, m := range s.metas() {
		syntax := m.syntax()
		if len(syntax) > column-2 {
			lines, syntax = append(lines, syntax), ""
		}
		lines = append(lines, screen.Pad(syntax, column)+s.lang.In(m.help))
	}
	return lines
}

func (s *session) runMeta(ctx context.Context, statement *input.Statement) error {
	call := &metaCall{ctx: ctx}
	m, err := s.parseMeta(statement.Text, call)
	prompt, directives := s.prompt(), s.directives(m.need)
	if m.nests {
		s.record(statement, prompt, directives, false)
	}
	if err == nil {
		err = s.callMeta(m, call)
	}
	if !m.nests {
		s.record(statement, prompt, directives, err == nil)
	}
	s.display(call.lines)
	s.printNotes(call.notes...)
	switch {
	case errors.Is(err, errUsage):
		err = text.M("usage: {1}", "用法：{1}", text.S(m.syntax()))
	case err == nil, s.endsSource(err):
		return err
	case m.Name != "":
		err = text.M("{1}: {2}", "{1}：{2}", text.S(m.Name), text.Of(err))
	}
	return s.problem(err, true)
}

// endsSource reports whether an error from inside a :source must end the sources around it too.
func (s *session) endsSource(err error) bool {
	return errors.Is(err, errQuit) || errors.Is(err, errStopped) || errors.Is(err, context.Canceled) || s.sink.err != nil ||
		errors.As(err, new(tooDeep)) && s.source.depth > 0
}

// cutName splits a statement's text into its first word, in lower case, and the rest.
func cutName(line []byte) (name string, rest []byte) {
	end := bytes.IndexAny(line, " \t")
	if end < 0 {
		end = len(line)
	}
	return strings.ToLower(string(line[:min(end, 100)])), bytes.TrimSpace(line[end:])
}

func (s *session) parseMeta(line []byte, call *metaCall) (meta, error) {
	name, rest := cutName(line)
	call.rest = rest
	metas := s.metas()
	i := slices.IndexFunc(metas, func(m meta) bool { return m.Name == name })
	if i < 0 {
		return meta{}, unknownMeta(name, metas)
	}
	m := metas[i]
	switch {
	case m.localOnly && s.lab == nil:
		return m, errLocalOnly
	case m.inLessonOnly && s.course == nil:
		return m, text.M("no lesson is running; :lesson lists them", "当前没有进行中的课程；:lesson 会列出所有课程")
	case m.TakesRedis:
		return m, nil
	}
	var err error
	if call.args, err = input.ShellWords(call.rest); err == nil && (len(call.args) < m.least || len(call.args) > m.most) {
		err = errUsage
	}
	return m, err
}

var errLocalOnly = text.M("this works on the local engine only. setlab does not control a real server's clock or nodes, and never reads or flushes its keys unasked",
	"只能用于本地引擎。setlab 无法控制真实服务器的时钟和节点，也绝不会擅自读取或清空它的键")

func unknownMeta(name string, metas []meta) error {
	var names []string
	for _, m := range metas {
		names = append(names, m.Name)
	}
	if slices.Contains([]string{":q", ":quit", ":exit"}, name) {
		return text.M("there is no command {1}; QUIT or Ctrl-D leaves setlab", "没有 {1} 这个命令；退出请用 QUIT 或 Ctrl-D", text.S(name))
	}
	if nearest := spell.Nearest(name, names); nearest != "" {
		return text.M("there is no command {1}; did you mean {2}?", "没有 {1} 这个命令；你想输入的是 {2} 吗？", text.S(name), text.S(nearest))
	}
	return text.M("there is no command {1}; :help lists them", "没有 {1} 这个命令；:help 会列出所有命令", text.S(name))
}

func (s *session) callMeta(m meta, call *metaCall) error {
	if m.nests || s.director == nil || s.course != nil {
		s.last.acted = m.acts
		return m.run(call)
	}
	before := s.lab.Clock.Now()
	err := m.run(call)
	s.director.Moved(before, s.lab.Clock.Now())
	return err
}
