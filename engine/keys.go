package engine

import (
	"bytes"
	"slices"
	"strconv"

	"setlab/engine/internal/glob"
	"setlab/engine/internal/store"
	"setlab/parser"
)

// countKeys is EXISTS, and DEL and UNLINK, which remove what they count.
func (c *Client) countKeys(cmd *parser.Command) Reply {
	count := 0
	for _, key := range cmd.Args() {
		if entry := c.find(key.Text); entry != nil {
			count++
			if cmd.Spec.Writes {
				c.remove(entry)
			}
		}
	}
	return integer(count)
}

func (c *Client) rename(cmd *parser.Command) Reply {
	from, to := c.find(cmd.Arg(0)), cmd.Arg(1)
	onlyIfFree := cmd.Spec.Name == "RENAMENX"
	switch {
	case from == nil:
		return c.because(KeyMissing, failure("ERR no such key"))
	case c.find(to) != nil && onlyIfFree:
		c.blame(to)
		return c.because(KeyExists, integer(0))
	case bytes.Equal(from.Key(), to):
		return c.because(SameKey, okReply)
	}
	c.duplicate(from, c.db.Collection(from), c.db, to)
	c.remove(from)
	if onlyIfFree {
		return integer(1)
	}
	return okReply
}

func (c *Client) copyKey(cmd *parser.Command) Reply {
	target, to := c.copyTarget(cmd), cmd.Arg(1)
	if target == c.db && bytes.Equal(cmd.Arg(0), to) {
		return c.because(SameKey, failure("ERR source and destination objects are the same"))
	}
	from := c.find(cmd.Arg(0))
	if from == nil {
		return c.because(KeyMissing, integer(0))
	}
	if target.Find(to, c.engine.now) != nil && !cmd.Has(parser.REPLACE) {
		c.blame(to)
		return c.because(KeyExists, integer(0))
	}
	items := c.db.Collection(from)
	if items != nil {
		items = items.Clone()
	}
	c.duplicate(from, items, target, to)
	return integer(1)
}

// copyTarget returns the database that COPY's DB option names, or else the client's.
func (c *Client) copyTarget(cmd *parser.Command) *database {
	if number, ok := parser.Integer(cmd.Value(parser.DB)); ok && cmd.Err == nil {
		return &c.engine.dbs[number]
	}
	return c.db
}

// duplicate gives a key the value and the lifetime of another.
func (c *Client) duplicate(from *store.Entry, items *store.Collection, db *database, key []byte) {
	var entry *store.Entry
	if from.Kind == store.String {
		entry = db.Put(key, from.Value())
	} else {
		entry = db.PutCollection(key, from.Kind, items)
	}
	db.SetDeadline(entry, from.Deadline())
	c.engine.sweepDebt += len(from.Value()) / bytesPerSweptEntry
	c.wrote(db, key)
}

// matching returns the entries whose keys fit the pattern, sorted by key.
func (c *Client) matching(pattern []byte) []*store.Entry {
	var entries []*store.Entry
	for _, entry := range c.db.From(0, c.engine.now) {
		if glob.Match(pattern, entry.Key()) {
			entries = append(entries, entry)
		}
	}
	slices.SortFunc(entries, func(a, b *store.Entry) int { return bytes.Compare(a.Key(), b.Key()) })
	return entries
}

func (c *Client) keys(pattern []byte) Reply {
	entries := c.matching(pattern)
	keys := make([]Reply, len(entries))
	for i, entry := range entries {
		keys[i] = bulk(entry.Key())
	}
	return array(keys...)
}

// scan takes COUNT keys and then filters them, as the servers do, so a page can be empty.
func (c *Client) scan(cmd *parser.Command) Reply {
	count, given := parser.Integer(cmd.Value(parser.COUNT))
	if !given {
		count = 10
	}
	var keys []Reply
	var next uint64
	for number, entry := range c.db.From(uint64(cmd.Int(0)), c.engine.now) {
		if count == 0 {
			next = number
			break
		}
		count--
		fitsPattern := !cmd.Has(parser.MATCH) || glob.Match(cmd.Value(parser.MATCH), entry.Key())
		fitsType := !cmd.Has(parser.TYPE) || bytes.EqualFold(cmd.Value(parser.TYPE), []byte(typeOf(entry).String()))
		if fitsPattern && fitsType {
			keys = append(keys, bulk(entry.Key()))
		}
	}
	return array(bulk(strconv.AppendUint(nil, next, 10)), array(keys...))
}
