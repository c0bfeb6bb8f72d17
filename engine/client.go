package engine

import (
	"context"
	"strconv"

	"setlab/engine/internal/store"
	"setlab/parser"
)

// A Client is one connection to an engine, with its own database, MULTI and WATCH.
type Client struct {
	engine *Engine
	name   string
	id     uint16
	db     *database
	transaction
	report *Report // of the command that is running, if one is wanted
}

// DB returns the number of the selected database.
func (c *Client) DB() int { return c.db.number }

// Do runs a command, or queues it inside MULTI. Cancelling ctx stops a script.
// The reply may share memory with the command and the keyspace, so it holds
// only until the engine's next command.
func (c *Client) Do(ctx context.Context, cmd *parser.Command) Reply {
	c.engine.readClock()
	c.engine.reclaim(cmd)
	switch {
	case cmd.Err != nil && cmd.Err.Stage == parser.WhenReceived:
		return c.reject(cmd)
	case c.inMulti && !controlsTransaction(cmd):
		return c.enqueue(cmd)
	}
	return c.run(ctx, cmd)
}

// Expect says that commands on these keys are about to follow. It changes
// nothing but the speed of a long run of commands on a large keyspace.
func (c *Client) Expect(keys [][]byte) { c.db.Warm(keys) }

// run carries out a command whose turn has come.
func (c *Client) run(ctx context.Context, cmd *parser.Command) Reply {
	if c.report != nil {
		c.recordKeys(cmd)
		defer c.settleKeys(c.report)
	}
	// EVALSHA looks at its digest's length before anything else.
	if cmd.Err != nil && cmd.Err.Stage != parser.WhenKeyFound && !impossibleSHA(cmd) {
		return c.fault(cmd.Err)
	}
	switch cmd.Spec.Name {
	case "SET", "GETSET", "SETEX", "PSETEX", "SETNX":
		return c.setCommand(cmd)
	case "MSET", "MSETNX", "MSETEX":
		return c.setMany(cmd)
	case "GET", "GETDEL", "STRLEN", "DIGEST", "GETRANGE":
		return c.readString(cmd)
	case "GETEX":
		return c.getEx(cmd)
	case "MGET":
		return c.getMany(cmd)
	case "DELEX", "DELIFEQ":
		return c.deleteIf(cmd)
	case "APPEND", "SETRANGE":
		return c.writeRange(cmd)
	case "INCR", "DECR", "INCRBY", "DECRBY":
		return c.increment(cmd)
	case "INCRBYFLOAT":
		return c.incrementFloat(cmd)
	case "TTL", "PTTL", "EXPIRETIME", "PEXPIRETIME":
		return c.readLifetime(cmd)
	case "EXPIRE", "PEXPIRE", "EXPIREAT", "PEXPIREAT":
		return c.expire(cmd)
	case "PERSIST":
		return oneIf(c.persist(c.find(cmd.Arg(0))))
	case "DEL", "UNLINK", "EXISTS":
		return c.countKeys(cmd)
	case "TYPE":
		return status(typeOf(c.find(cmd.Arg(0))).String())
	case "RENAME", "RENAMENX":
		return c.rename(cmd)
	case "COPY":
		return c.copyKey(cmd)
	case "KEYS":
		return c.keys(cmd.Arg(0))
	case "SCAN":
		return c.scan(cmd)
	case "LPUSH", "RPUSH", "LPOP", "RPOP", "LRANGE", "LLEN":
		return c.onCollection(cmd, store.List, listCommand)
	case "HSET", "HGET", "HGETALL", "HDEL":
		return c.onCollection(cmd, store.Hash, hashCommand)
	case "SADD", "SREM", "SMEMBERS", "SISMEMBER", "SCARD":
		return c.onCollection(cmd, store.Set, setTypeCommand)
	case "MULTI", "EXEC", "DISCARD", "WATCH", "UNWATCH":
		return c.transact(ctx, cmd)
	case "EVAL", "EVALSHA":
		return c.eval(ctx, cmd)
	case "SCRIPT LOAD", "SCRIPT EXISTS", "SCRIPT FLUSH":
		return c.manageScripts(cmd)
	}
	return c.serverCommand(cmd)
}

func (c *Client) serverCommand(cmd *parser.Command) Reply {
	e := c.engine
	switch cmd.Spec.Name {
	case "DBSIZE":
		return integer(c.db.Len(e.now))
	case "FLUSHDB":
		return c.flush(e.dbs[c.db.number:][:1])
	case "FLUSHALL":
		return c.flush(e.dbs[:])
	case "SELECT":
		c.db = &e.dbs[cmd.Int(0)]
		return okReply
	case "PING", "ECHO":
		if len(cmd.Args()) == 0 {
			return status("PONG")
		}
		return bulk(cmd.Arg(0))
	case "TIME":
		return array(bulk(strconv.AppendInt(nil, e.micros/1e6, 10)), bulk(strconv.AppendInt(nil, e.micros%1e6, 10)))
	}
	return failure("ERR setlab's engine does not have '" + string(cmd.Spec.Name) + "'")
}
