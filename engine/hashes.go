package engine

import (
	"math"
	"strconv"

	"setlab/engine/internal/store"
	"setlab/parser"
)

var hashCommands = group{
	"HMSET":   on(store.Hash, putFieldsOK),
	"HMGET":   on(store.Hash, getFields),
	"HSETNX":  {run: (*Client).putNewField},
	"HEXISTS": on(store.Hash, hasMember),
	"HINCRBY": {run: (*Client).addToField},
	"HLEN":    on(store.Hash, countItems),
	"HKEYS":   on(store.Hash, fieldNames),
	"HVALS":   on(store.Hash, fieldValues),
}

func putFieldsOK(cmd *parser.Command, hash *store.Collection) (Reply, bool) {
	putFields(cmd, hash)
	return okReply, true
}

func getFields(cmd *parser.Command, hash *store.Collection) (Reply, bool) {
	fields := cmd.Args()[1:]
	values := make([]Reply, len(fields))
	for i, field := range fields {
		if value, ok := hash.Get(string(field.Text)); ok {
			values[i] = bulkString(value)
		}
	}
	return array(values...), false
}

func (c *Client) putNewField(cmd *parser.Command) Reply {
	return c.onCollection(cmd, store.Hash, func(cmd *parser.Command, hash *store.Collection) (Reply, bool) {
		if _, exists := hash.Get(string(cmd.Arg(1))); exists {
			return c.because(KeyExists, integer(0)), false
		}
		return putFields(cmd, hash)
	})
}

func (c *Client) addToField(cmd *parser.Command) Reply {
	return c.onCollection(cmd, store.Hash, func(cmd *parser.Command, hash *store.Collection) (Reply, bool) {
		field, step := string(cmd.Arg(1)), cmd.Int(2)
		value, exists := hash.Get(field)
		n, whole := parser.Integer([]byte(value))
		if exists && !whole {
			return c.because(ValueNotNumber, failure("ERR hash value is not an integer")), false
		}
		if step > 0 && n > math.MaxInt64-step || step < 0 && n < math.MinInt64-step {
			return c.because(Overflow, failure("ERR increment or decrement would overflow")), false
		}
		hash.Put(field, strconv.FormatInt(n+step, 10))
		return integer(n + step), true
	})
}

func fieldNames(_ *parser.Command, hash *store.Collection) (Reply, bool) {
	var names []Reply
	for _, field := range hash.Names() {
		names = append(names, bulkString(field))
	}
	return array(names...), false
}

func fieldValues(_ *parser.Command, hash *store.Collection) (Reply, bool) {
	var values []Reply
	for _, field := range hash.Names() {
		value, _ := hash.Get(field)
		values = append(values, bulkString(value))
	}
	return array(values...), false
}
