package repl

import (
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"setlab/repl/internal/lab"
	"setlab/repl/internal/options"
	"setlab/repl/internal/redlock"
	"setlab/repl/internal/screen"
	"setlab/repl/internal/text"
)

func (s *session) clientNames() []string {
	if s.lab == nil {
		return nil
	}
	return s.lab.Clients()
}

func (s *session) useClient(c *metaCall) error {
	if len(c.args) == 0 {
		c.lines = s.lang.Wrap(text.M("You are {1}. The clients are: {2}", "当前客户端是 {1}。所有客户端：{2}", text.S(s.lab.Client()), text.S(strings.Join(s.lab.Clients(), ", "))), screen.CommentColumns)
		return nil
	}
	// The name goes into the prompt, which must be known again in a transcript.
	const widest = 24
	name := c.args[0]
	odd := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("-_.:@", r)
	}
	if name == "" || screen.Width(name) > widest || strings.ContainsFunc(name, odd) {
		return text.M("a name is up to 24 letters, digits and - _ . : @", "名称最多 24 个字符，只能包含文字、数字和 - _ . : @")
	}
	if s.lab.UseClient(name) {
		c.note(text.M("{1} is a new client: the same keys, but its own database, MULTI and WATCH.", "{1} 是新的客户端：键空间相同，但有自己的数据库选择、MULTI 和 WATCH。", text.S(name)))
	}
	return nil
}

func nodeWords(before []string) []string {
	switch len(before) {
	case 0:
		return []string{"1", "2", "3", "4", "5"}
	case 1:
		return []string{"down", "up", "restart", "advance"}
	}
	return nil
}

func (s *session) useNode(c *metaCall) error {
	if len(c.args) == 0 {
		return errUsage
	}
	number, err := strconv.Atoi(c.args[0])
	if err != nil || number < 1 || number > lab.Nodes {
		return text.M("{1} is not a node; they are numbered from 1 to 5", "{1} 不是节点；节点的编号是 1 到 5", text.Quoted([]byte(c.args[0])))
	}
	node, name, action := s.lab.Node(number), text.N(number), strings.ToLower(append(c.args, "")[1])
	switch {
	case action == "advance" && len(c.args) == 3:
		span, expired, err := s.moveClock(node.Clock, c.args[2])
		if err == nil {
			c.note(text.M("The clock of node {1} alone jumped by {2}.", "只有节点 {1} 的时钟向前跳了 {2}。", name, span).Then(expired))
		}
		return err
	case len(c.args) == 3:
		return errUsage
	case len(c.args) == 1:
		s.lab.UseNode(number)
		c.note(text.M("Commands now go to node {1}, which has keys of its own.", "之后的命令会发往节点 {1}，它有自己独立的键。", name))
	case action == "down":
		node.Down = true
		c.note(text.M("Node {1} is cut off. It keeps its keys, and its clock runs on.", "节点 {1} 已断开。它的键还在，时钟也照常走。", name))
	case action == "up":
		node.Down = false
		c.note(text.M("Node {1} can be reached.", "节点 {1} 可以访问了。", name))
	case action == "restart":
		s.lab.Restart(number)
		c.note(text.M("Node {1} is up again, and has lost all its keys.", "节点 {1} 已重启，所有的键都丢失了。", name))
	default:
		return errUsage
	}
	return nil
}

func (s *session) runRedlock(c *metaCall) error {
	action := redlock.Action(strings.ToLower(c.args[0]))
	timed := slices.Contains([]redlock.Action{redlock.Acquire, redlock.Extend}, action)
	if !timed && action != redlock.Release || timed != (len(c.args) == 3) {
		return errUsage
	}
	var ttl time.Duration
	if timed {
		duration := c.args[2]
		if strings.Trim(duration, "0123456789") == "" {
			duration += "ms" // as SET's PX, which is what it becomes
		}
		var err error
		if ttl, err = options.ParseDuration(duration); err != nil {
			return err
		}
		if ttl < time.Millisecond {
			return text.M("the TTL must be 1ms or more", "TTL 至少为 1ms")
		}
	}
	c.lines = s.locks.Run(c.ctx, s.lab, action, c.args[1], ttl).Lines(s.lang, s.palette)
	return nil
}
