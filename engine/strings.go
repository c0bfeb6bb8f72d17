package engine

import (
	"math"
	"math/big"
	"strconv"

	"setlab/engine/internal/longdouble"
	"setlab/engine/internal/store"
	"setlab/parser"
)

// writeRange is SETRANGE, and APPEND, which writes at the end.
func (c *Client) writeRange(cmd *parser.Command) Reply {
	key := cmd.Arg(0)
	entry, ok := c.findKind(key, store.String)
	if !ok {
		return c.wrongType()
	}
	size := len(valueOf(entry).Text)
	offset, text := int64(size), cmd.Arg(1)
	if cmd.Spec.Name == "SETRANGE" {
		if offset, text = cmd.Int(1), cmd.Arg(2); len(text) == 0 {
			return integer(size)
		}
	}
	if offset > int64(parser.MaxStringSize-len(text)) {
		return c.because(TooLong, failure(parser.TooLargeText))
	}
	if entry == nil {
		entry = c.db.Put(key, nil)
	}
	entry.Resize(int(offset) + len(text))
	copy(entry.Value()[offset:], text)
	c.engine.sweepDebt += max(len(entry.Value())-size, 0) / bytesPerSweptEntry
	c.wrote(c.db, key)
	return integer(len(entry.Value()))
}

func (c *Client) increment(cmd *parser.Command) Reply {
	step := int64(1)
	if len(cmd.Args()) > 1 {
		step = cmd.Int(1)
	}
	if name := cmd.Spec.Name; name == "DECR" || name == "DECRBY" {
		if step == math.MinInt64 {
			return c.because(Overflow, failure("ERR decrement would overflow"))
		}
		step = -step
	}
	entry, ok := c.findKind(cmd.Arg(0), store.String)
	if !ok {
		return c.wrongType()
	}
	var n int64
	if entry != nil {
		if n, ok = parser.Integer(entry.Value()); !ok {
			return c.because(ValueNotNumber, failure("ERR value is not an integer or out of range"))
		}
	}
	if step > 0 && n > math.MaxInt64-step || step < 0 && n < math.MinInt64-step {
		return c.because(Overflow, failure("ERR increment or decrement would overflow"))
	}
	var digits [20]byte
	c.update(cmd.Arg(0), entry, strconv.AppendInt(digits[:0], n+step, 10))
	return integer(n + step)
}

func (c *Client) incrementFloat(cmd *parser.Command) Reply {
	const notFloat = "ERR value is not a valid float"
	entry, ok := c.findKind(cmd.Arg(0), store.String)
	if !ok {
		return c.wrongType()
	}
	n := new(big.Float)
	if entry != nil {
		if n, ok = longdouble.Parse(entry.Value()); !ok {
			return c.because(ValueNotNumber, failure(notFloat))
		}
	}
	step, ok := longdouble.Parse(cmd.Arg(1))
	if !ok {
		return c.because(StepNotNumber, failure(notFloat))
	}
	sum, ok := longdouble.Sum(n, step)
	if !ok {
		return c.because(Overflow, failure("ERR increment would produce NaN or Infinity"))
	}
	return bulk(c.update(cmd.Arg(0), entry, []byte(sum)).Value())
}

// update changes a value in place, which unlike SET keeps its lifetime.
func (c *Client) update(key []byte, old *store.Entry, value []byte) *store.Entry {
	if old == nil {
		return c.put(key, value, 0)
	}
	return c.put(key, value, old.Deadline())
}
