package engine

import (
	"bytes"
	"context"
	"slices"
	"strings"

	"setlab/parser"
)

// transaction is a client's MULTI and WATCH state.
type transaction struct {
	inMulti    bool
	queue      []*parser.Command
	spoiledBy  []byte // the name of a command that was refused instead of queued
	watched    []watch
	watchAbort abort
}

type watch struct {
	db  *database
	key string
}

// abort is why EXEC will not run. Its reason is 0 while it will.
type abort struct {
	reason Reason
	key    []byte
	by     string
}

// InMulti reports whether commands are being queued for EXEC.
func (c *Client) InMulti() bool { return c.inMulti }

func controlsTransaction(cmd *parser.Command) bool {
	name := cmd.Spec.Name
	return name == "EXEC" || name == "DISCARD" || name == "MULTI" || name == "WATCH"
}

// reject answers a command that a server refuses on arrival.
func (c *Client) reject(cmd *parser.Command) Reply {
	refusal := c.fault(cmd.Err)
	if cmd.Spec != nil && cmd.Spec.Name == "EXEC" {
		c.endTransaction()
		return failure("EXECABORT Transaction discarded because of: " + strings.TrimPrefix(cmd.Err.Text, "ERR "))
	}
	c.spoil(cmd)
	return refusal
}

func (c *Client) spoil(cmd *parser.Command) {
	if !c.inMulti {
		return
	}
	if name := cmd.Words[0].Text; c.spoiledBy == nil {
		c.spoiledBy = append([]byte{}, name[:min(len(name), previewSize)]...)
	}
	if c.report != nil {
		c.report.Spoils = true
	}
}

func (c *Client) enqueue(cmd *parser.Command) Reply {
	c.queue = append(c.queue, cmd.Clone())
	return c.because(Queued, queuedReply)
}

func (c *Client) transact(ctx context.Context, cmd *parser.Command) Reply {
	switch name := cmd.Spec.Name; {
	case c.inMulti && (name == "MULTI" || name == "WATCH"):
		return c.because(InsideMulti, c.notInMulti(cmd))
	case !c.inMulti && (name == "EXEC" || name == "DISCARD"):
		return c.because(OutsideMulti, failure("ERR "+string(name)+" without MULTI"))
	case name == "EXEC":
		return c.exec(ctx)
	case name == "MULTI":
		c.inMulti = true
	case name == "DISCARD":
		c.endTransaction()
	case name == "UNWATCH":
		c.unwatch()
	default:
		for _, key := range cmd.Args() {
			c.watch(key.Text)
		}
	}
	return okReply
}

func (c *Client) notInMulti(cmd *parser.Command) Reply {
	if text := c.engine.traits.NotInMulti; text != "" {
		c.spoil(cmd)
		return failure(strings.Replace(text, "{}", strings.ToLower(string(cmd.Spec.Name)), 1))
	}
	if cmd.Spec.Name == "MULTI" {
		return failure("ERR MULTI calls can not be nested")
	}
	return failure("ERR WATCH inside MULTI is not allowed")
}

func (c *Client) exec(ctx context.Context) Reply {
	for _, w := range c.watched {
		w.db.Find([]byte(w.key), c.engine.now) // a key that has expired unread must be noticed now
	}
	was := c.transaction
	c.endTransaction()
	if was.spoiledBy != nil {
		c.blame(was.spoiledBy)
		return c.because(Spoiled, failure("EXECABORT Transaction discarded because of previous errors."))
	}
	if why := was.watchAbort; why.reason != 0 {
		if c.report != nil {
			c.report.Culprit, c.report.By = why.key, why.by
		}
		return c.because(why.reason, nilReply)
	}
	replies := make([]Reply, len(was.queue))
	for i, cmd := range was.queue {
		replies[i] = c.step(ctx, cmd)
	}
	return array(replies...)
}

// detach copies a reply's values out of the keyspace, where SETRANGE could change them.
func detach(r Reply) Reply {
	if r.Kind == Bulk {
		r.Text = bytes.Clone(r.Text)
	}
	for i, item := range r.Items {
		r.Items[i] = detach(item)
	}
	return r
}

func (c *Client) endTransaction() {
	c.unwatch()
	c.transaction = transaction{}
}

func (c *Client) watch(key []byte) {
	c.find(key) // a key that has already expired is simply missing
	db, name := c.db, string(key)
	if slices.Contains(db.watchers[name], c) {
		return
	}
	if db.watchers == nil {
		db.watchers = map[string][]*Client{}
	}
	db.watchers[name] = append(db.watchers[name], c)
	c.watched = append(c.watched, watch{db, name})
}

func (c *Client) unwatch() {
	for _, w := range c.watched {
		others := slices.DeleteFunc(w.db.watchers[w.key], func(other *Client) bool { return other == c })
		if w.db.watchers[w.key] = others; len(others) == 0 {
			delete(w.db.watchers, w.key)
		}
	}
	c.watched, c.watchAbort = nil, abort{}
}
