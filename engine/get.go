package engine

import (
	"fmt"

	"github.com/zeebo/xxh3"

	"setlab/engine/internal/store"
	"setlab/parser"
)

// valueOf is GET's reply for a string, or for a missing key.
func valueOf(entry *store.Entry) Reply {
	if entry == nil {
		return nilReply
	}
	return bulk(entry.Value())
}

func digest(value []byte) []byte { return fmt.Appendf(nil, "%016x", xxh3.Hash(value)) }

func (c *Client) readString(cmd *parser.Command) Reply {
	entry, ok := c.findKind(cmd.Arg(0), store.String)
	if !ok {
		return c.wrongType()
	}
	value := valueOf(entry)
	switch name := cmd.Spec.Name; {
	case name == "STRLEN":
		return integer(len(value.Text))
	case name == "GETRANGE":
		return bulk(substring(value.Text, cmd.Int(1), cmd.Int(2)))
	case name == "DIGEST" && entry != nil:
		return bulk(digest(value.Text))
	case name == "GETDEL" && entry != nil:
		c.remove(entry)
	}
	return value
}

// substring differs from LRANGE in one way: an end before the first byte means the first byte.
func substring(text []byte, start, end int64) []byte {
	size := int64(len(text))
	if start < 0 && end < 0 && start > end {
		return nil
	}
	start, end = max(fromEnd(start, size), 0), min(max(fromEnd(end, size), 0), size-1)
	if start > end {
		return nil
	}
	return text[start : end+1]
}

// fromEnd resolves a negative index, which counts back from the end.
func fromEnd(index, size int64) int64 {
	if index < 0 {
		return index + size
	}
	return index
}

func (c *Client) getMany(cmd *parser.Command) Reply {
	values := make([]Reply, len(cmd.Args()))
	for i, key := range cmd.Args() {
		if entry, ok := c.findKind(key.Text, store.String); ok {
			values[i] = valueOf(entry)
		}
	}
	return array(values...)
}

func (c *Client) getEx(cmd *parser.Command) Reply {
	deadline, fits := c.deadlineOf(cmd.Lifetime)
	if !fits && cmd.LifetimeStage() != parser.WhenKeyFound {
		return c.fault(cmd.LifetimeError())
	}
	entry, ok := c.findKind(cmd.Arg(0), store.String)
	switch {
	case !ok:
		return c.wrongType()
	case entry == nil:
		return c.because(KeyMissing, nilReply)
	case cmd.Err != nil:
		return c.fault(cmd.Err)
	case !fits:
		return c.fault(cmd.LifetimeError())
	}
	value := valueOf(entry)
	if cmd.Has(parser.PERSIST) {
		c.persist(entry)
	} else if deadline != 0 {
		c.setDeadline(entry, deadline)
	}
	return value
}

// deleteIf is Redis's DELEX and Valkey's DELIFEQ.
func (c *Client) deleteIf(cmd *parser.Command) Reply {
	condition := conditionOf(cmd)
	if cmd.Spec.Name == "DELIFEQ" {
		condition.comparison, condition.operand = parser.IFEQ, cmd.Arg(1)
	}
	entry, isString := c.findKind(cmd.Arg(0), store.String)
	switch {
	case entry == nil:
		return c.because(KeyMissing, integer(0))
	case !isString && cmd.Spec.Name == "DELIFEQ":
		return c.wrongType()
	case !isString && (condition.compares() || cmd.Err != nil):
		return c.because(WrongType, failure("ERR Key should be of string type if conditions are specified"))
	case cmd.Err != nil:
		return c.fault(cmd.Err)
	}
	if reason := condition.refusal(entry); reason != 0 {
		return c.because(reason, integer(0))
	}
	c.remove(entry)
	return integer(1)
}
