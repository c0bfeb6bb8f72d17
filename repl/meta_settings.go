package repl

import (
	"strings"

	"setlab/engine"
	"setlab/repl/internal/lab"
	"setlab/repl/internal/options"
	"setlab/repl/internal/text"
)

func (s *session) advance(c *metaCall) error {
	span, expired, err := s.moveClock(s.lab.Clock, c.args[0])
	if err == nil {
		c.note(text.M("{1} later.", "{1}之后。", span).Then(expired))
	}
	return err
}

func (s *session) moveClock(clock *engine.Clock, duration string) (moved text.Part, expired text.Message, err error) {
	span, err := options.ParseDuration(duration)
	if err == nil && clock.Now().Add(span).After(options.LastTime) {
		err = text.M("that would take the clock past the year 9999", "这会使时钟超过 9999 年")
	}
	if err != nil {
		return nil, expired, err
	}
	if !s.explain {
		clock.Advance(span) // with nobody to tell, the keys can expire in their own time
		return text.Span(span.Milliseconds()), expired, nil
	}
	s.sweep() // keys that were dead already are not this move's doing
	clock.Advance(span)
	return text.Span(span.Milliseconds()), s.expire(), nil
}

// sweep removes the keys whose time has passed, and says nothing.
func (s *session) sweep() {
	for _, node := range s.lab.Started() {
		node.Engine.Expire(nil)
	}
}

// expire removes the keys whose time has passed, and names the first few.
func (s *session) expire() text.Message {
	const mostNames = 5
	var names []text.Part
	count := 0
	report := func(node *lab.Node, change engine.Change) {
		if count++; count > mostNames {
			return
		}
		name := text.Quoted(change.Key)
		if change.DB != s.lab.Conn().DB() {
			name = text.M("{1} in database {2}", "数据库 {2} 的 {1}", name, text.N(change.DB))
		}
		if len(s.lab.Started()) > 1 {
			name = text.M("{1} on node {2}", "节点 {2} 的 {1}", name, text.N(node.Number))
		}
		names = append(names, name)
	}
	for _, node := range s.lab.Started() {
		node.Engine.Expire(func(change engine.Change) { report(node, change) })
	}
	switch {
	case count == 0:
		return text.M("No key expired.", "没有键过期。")
	case count > mostNames:
		return text.M("Expired: {1}, and {2} more.", "已过期：{1}，另有 {2} 个。", text.List(names...), text.N(count-mostNames))
	}
	return text.M("Expired: {1}.", "已过期：{1}。", text.List(names...))
}

func (s *session) setClock(c *metaCall) error {
	clock := s.lab.Clock
	state := func() text.Message {
		now := text.S(s.lab.Current().Clock.Now().UTC().Format("2006-01-02T15:04:05.999Z"))
		if clock.Frozen() {
			return text.M("The clock is frozen at {1}.", "时钟冻结在 {1}。", now)
		}
		return text.M("The clock is running, and shows {1}.", "时钟正在走，现在是 {1}。", now)
	}
	if len(c.args) == 0 {
		c.lines = []string{s.lang.In(state())}
		return nil
	}
	expired := text.Message{}
	switch strings.ToLower(c.args[0]) {
	case "freeze":
		clock.Freeze(clock.Now())
	case "run":
		clock.Run()
	default:
		moment, err := options.ParseTime(c.args[0])
		if err != nil {
			return text.M("{1}, nor freeze or run", "{1}，也不是 freeze 或 run", text.Of(err))
		}
		s.sweep() // or setting the clock back would bring them to life
		clock.Freeze(moment)
		expired = s.expire()
	}
	c.note(state().Then(expired))
	return nil
}

func (s *session) setServer(c *metaCall) error {
	if len(c.args) == 0 {
		c.lines = []string{s.backend.Server().Name()}
		if s.lab != nil {
			c.note(text.M("Choose from {1}.", "可选：{1}。", text.S(strings.Join(options.ServerNames(), ", "))))
		}
		return nil
	}
	if s.lab == nil {
		return text.M("a real server is the version that it is; :versions compares them locally", "真实服务器的版本无法切换；:versions 可以在本地比较各版本")
	}
	server, err := options.ParseServer(c.args[0])
	if err == nil {
		s.lab.SetServer(server)
		c.note(text.M("Now imitating {1}. The keys stay.", "现在模拟 {1}。键保持不变。", text.S(server.Name())))
	}
	return err
}

func (s *session) setExplain(c *metaCall) error {
	switch strings.ToLower(strings.Join(c.args, "")) {
	case "":
		c.lines = []string{map[bool]string{true: "on", false: "off"}[s.explain]}
	case "on":
		s.explain = true
		c.note(text.M("Notes are on.", "说明已开启。"))
	case "off":
		s.explain = false
	default:
		return errUsage
	}
	return nil
}

func (s *session) setLang(c *metaCall) error {
	if len(c.args) == 0 {
		c.lines = []string{string(s.lang)}
		return nil
	}
	lang, err := options.ParseLang(c.args[0])
	if err == nil {
		s.lang = lang
		c.note(text.M("Notes, help and lessons are now in English.", "说明、帮助和课程已切换为中文。"))
	}
	return err
}

func (s *session) reset(c *metaCall) error {
	s.lab.Reset()
	s.world = localWorld(s.lab, s.seed+1)
	c.note(text.M("All keys, scripts, clients and outages are gone. The clock and the server stay.", "所有键、脚本、客户端和故障都已清除。时钟和服务器保持不变。"))
	return nil
}
