package engine

import (
	"fmt"

	"setlab/engine/internal/store"
	"setlab/parser"
)

var encodingCommands = group{"OBJECT ENCODING": {run: (*Client).objectEncoding}}

// An entry's flags hold as much of a string's history as its encoding depends on.
const (
	editedInPlace uint8 = iota + 1 // by APPEND, SETRANGE or SETBIT, or pushed out by a deadline
	keptAsText                     // the server did not look whether it is a whole number, as after INCRBYFLOAT
)

// putArgument is put for a value that is a word of the command.
func (c *Client) putArgument(key, value []byte, deadline int64) *store.Entry {
	timed := false
	if c.engine.traits.EmbeddedDeadline != 0 {
		old := c.find(key)
		timed = old != nil && old.Deadline() != 0 // the new value first takes over the old deadline
	}
	entry := c.put(key, value, deadline)
	fromScript := c.engine.scripts.called.Spec != nil
	if fromScript && c.engine.traits.ScriptsStoreText {
		entry.Flags = keptAsText
	}
	if timed {
		c.embedDeadline(entry)
	}
	return entry
}

// embedDeadline makes a string raw for good if it no longer fits beside a deadline.
func (c *Client) embedDeadline(entry *store.Entry) {
	taken := c.engine.traits.EmbeddedDeadline
	_, whole := parser.Integer(entry.Value())
	isText := !whole || entry.Flags == keptAsText
	if isText && len(entry.Value())+taken > c.engine.server.LongestEmbedded(len(entry.Key())) {
		entry.Flags = editedInPlace
	}
}

func (c *Client) objectEncoding(cmd *parser.Command) Reply {
	entry := c.find(cmd.Arg(0))
	if entry == nil {
		return nilReply
	}
	if entry.Kind != store.String {
		text := fmt.Sprintf("ERR setlab's engine does not have 'OBJECT ENCODING' for a %s (the real server does)", typeOf(entry))
		return c.fault(&parser.Error{Text: text, Cause: parser.NotImplemented})
	}
	_, whole := parser.Integer(entry.Value())
	switch {
	case entry.Flags == editedInPlace:
		return bulkString("raw")
	case whole && entry.Flags != keptAsText:
		return bulkString("int")
	case len(entry.Value()) <= c.engine.server.LongestEmbedded(len(entry.Key())):
		return bulkString("embstr")
	}
	return bulkString("raw")
}
