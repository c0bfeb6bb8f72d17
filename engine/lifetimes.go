package engine

import (
	"setlab/engine/internal/store"
	"setlab/parser"
)

func (c *Client) readLifetime(cmd *parser.Command) Reply {
	entry := c.find(cmd.Arg(0))
	switch {
	case entry == nil:
		return integer(c.engine.traits.MissingKeyTTL)
	case entry.Deadline() == 0:
		return integer(-1)
	}
	name, millis := cmd.Spec.Name, entry.Deadline()
	if name == "TTL" || name == "PTTL" {
		millis -= c.engine.now
	}
	if name == "PTTL" || name == "PEXPIRETIME" {
		return integer(millis)
	}
	return integer(millis/1000 + millis%1000/500) // to the nearest second
}

func (c *Client) expire(cmd *parser.Command) Reply {
	deadline, ok := c.deadlineOf(cmd.Lifetime)
	if !ok {
		return c.fault(cmd.LifetimeError())
	}
	entry := c.find(cmd.Arg(0))
	if entry == nil {
		return c.because(KeyMissing, integer(0))
	}
	if reason := expireRefusal(cmd, entry.Deadline(), deadline); reason != 0 {
		return c.because(reason, integer(0))
	}
	c.setDeadline(entry, deadline)
	return integer(1)
}

// expireRefusal applies NX, XX, GT and LT, for which no deadline counts as the latest of all.
func expireRefusal(cmd *parser.Command, current, wanted int64) Reason {
	switch {
	case current == 0 && (cmd.Has(parser.XX) || cmd.Has(parser.GT)):
		return NoTTL
	case current == 0:
		return 0
	case cmd.Has(parser.NX):
		return HasTTL
	case cmd.Has(parser.GT) && wanted <= current:
		return NotLater
	case cmd.Has(parser.LT) && wanted >= current:
		return NotSooner
	}
	return 0
}

// setDeadline deletes the key if the deadline is not in the future.
func (c *Client) setDeadline(entry *store.Entry, deadline int64) {
	if deadline <= c.engine.now {
		c.decided(PastDeadline)
		c.remove(entry)
		return
	}
	c.db.SetDeadline(entry, deadline)
	c.wrote(c.db, entry.Key())
}

// persist reports whether there was a lifetime to remove.
func (c *Client) persist(entry *store.Entry) bool {
	switch {
	case entry == nil:
		c.decided(KeyMissing)
		return false
	case entry.Deadline() == 0:
		c.decided(NoTTL)
		return false
	}
	c.db.SetDeadline(entry, 0)
	c.wrote(c.db, entry.Key())
	return true
}
