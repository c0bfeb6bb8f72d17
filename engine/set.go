package engine

import (
	"bytes"
	"math"

	"setlab/engine/internal/store"
	"setlab/parser"
)

// setRequest is what SET is asked to do. Its older relatives are SET with some
// of this filled in for them.
type setRequest struct {
	key, value []byte
	condition  condition
	get        bool // reply with the old value
	keepTTL    bool
}

func (c *Client) setCommand(cmd *parser.Command) Reply {
	request := setRequest{key: cmd.Arg(0), value: cmd.Arg(1)}
	switch cmd.Spec.Name {
	case "SET":
		request.condition = conditionOf(cmd)
		request.get, request.keepTTL = cmd.Has(parser.GET), cmd.Has(parser.KEEPTTL)
	case "GETSET":
		request.get = true
	case "SETEX", "PSETEX":
		request.value = cmd.Arg(2)
	case "SETNX":
		request.condition.missing = true
		return oneIf(c.set(cmd, &request).Kind == Status)
	}
	return c.set(cmd, &request)
}

// set is SET. The parser has checked the syntax. Then come the lifetime, the
// old value's type and the condition, and only when all have passed, the write.
func (c *Client) set(cmd *parser.Command, request *setRequest) Reply {
	deadline, ok := c.deadlineOf(cmd.Lifetime)
	if !ok {
		return c.fault(cmd.LifetimeError())
	}

	// SET replaces a value of any type, unless it has to read that value.
	old := c.find(request.key)
	if old != nil && old.Kind != store.String && (request.get || request.condition.compares()) {
		return c.wrongType()
	}
	// A malformed digest is noticed only when there is a value to compare it with.
	if old != nil && cmd.Err != nil {
		return c.fault(cmd.Err)
	}

	// With GET the reply is the old value, and no longer tells whether SET wrote.
	ifWritten, ifRefused := okReply, nilReply
	if request.get {
		ifWritten = valueOf(old)
		ifRefused = ifWritten
	}
	if reason := request.condition.refusal(old); reason != 0 {
		return c.because(reason, ifRefused)
	}

	// A new value is a fresh start: the old lifetime goes, unless KEEPTTL holds on to it.
	if request.keepTTL && old != nil {
		deadline = old.Deadline()
	}
	if !request.keepTTL && c.alreadyOver(deadline) {
		c.writeExpired(request.key, old)
		return ifWritten
	}
	entry := c.put(request.key, request.value, deadline)
	if request.condition.missing {
		entry.Owner = c.id
	}
	return ifWritten
}

// deadlineOf turns a lifetime into a Unix millisecond, which is 0 for no
// lifetime. It reports false if that does not fit 64 bits.
func (c *Client) deadlineOf(lifetime parser.Lifetime) (int64, bool) {
	if lifetime.Unit == 0 || lifetime.Absolute() {
		return lifetime.Millis, true
	}
	return c.engine.now + lifetime.Millis, lifetime.Millis <= math.MaxInt64-c.engine.now
}

// alreadyOver reports whether a key written with this deadline would be dead on arrival.
func (c *Client) alreadyOver(deadline int64) bool {
	now := c.engine.now
	return deadline != 0 && (deadline < now || deadline == now && c.engine.traits.SetDropsDueKey)
}

// writeExpired is a write whose deadline has passed. It succeeds, and leaves no key.
func (c *Client) writeExpired(key []byte, old *store.Entry) {
	c.decided(PastDeadline)
	if old != nil {
		c.remove(old)
	} else if !c.engine.traits.SetDropsDueKey {
		c.wrote(c.db, key) // older servers store the key for a moment, and WATCH sees that
	}
}

// setMany is MSET, MSETNX and MSETEX. They write every pair or none.
func (c *Client) setMany(cmd *parser.Command) Reply {
	deadline, ok := c.deadlineOf(cmd.Lifetime)
	if !ok {
		return c.fault(cmd.LifetimeError())
	}
	pairs, condition, done := cmd.Args(), conditionOf(cmd), integer(1)
	switch cmd.Spec.Name {
	case "MSET":
		done = okReply
	case "MSETNX":
		condition.missing = true
	case "MSETEX":
		pairs = pairs[1:]
	}
	for i := 0; i < len(pairs); i += 2 {
		if reason := condition.refusal(c.find(pairs[i].Text)); reason != 0 {
			c.blame(pairs[i].Text)
			return c.because(reason, integer(0))
		}
	}
	for i := 0; i < len(pairs); i += 2 {
		key, value := pairs[i].Text, pairs[i+1].Text
		switch old := c.find(key); {
		case c.alreadyOver(deadline):
			c.writeExpired(key, old)
		case cmd.Has(parser.KEEPTTL) && old != nil:
			c.put(key, value, old.Deadline())
		default:
			c.put(key, value, deadline)
		}
	}
	return done
}

// A condition is what must be true of a key for a command to go ahead.
type condition struct {
	missing, present bool          // NX and XX; Redis 2.6 takes both at once
	comparison       parser.Option // IFEQ, IFNE, IFDEQ, IFDNE or none
	operand          []byte
}

func conditionOf(cmd *parser.Command) condition {
	c := condition{missing: cmd.Has(parser.NX), present: cmd.Has(parser.XX)}
	for _, option := range [...]parser.Option{parser.IFEQ, parser.IFNE, parser.IFDEQ, parser.IFDNE} {
		if cmd.Has(option) {
			c.comparison, c.operand = option, cmd.Value(option)
		}
	}
	return c
}

func (c *condition) compares() bool { return c.comparison != 0 }

// refusal says why the key, which is nil if missing, fails the condition. It is 0 if the key passes.
func (c *condition) refusal(key *store.Entry) Reason {
	wantsEqual := c.comparison == parser.IFEQ || c.comparison == parser.IFDEQ
	switch {
	case key == nil && (c.present || wantsEqual):
		return KeyMissing
	case key == nil:
		return 0 // a missing key differs from everything, so IFNE creates it
	case c.missing:
		return KeyExists
	case !c.compares() || c.matches(key.Value()) == wantsEqual:
		return 0
	case wantsEqual:
		return ValueDiffers
	}
	return ValueMatches
}

func (c *condition) matches(value []byte) bool {
	if c.comparison == parser.IFDEQ || c.comparison == parser.IFDNE {
		return bytes.EqualFold(digest(value), c.operand)
	}
	return bytes.Equal(value, c.operand)
}
