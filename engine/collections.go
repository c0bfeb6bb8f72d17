package engine

import (
	"cmp"
	"slices"

	"setlab/engine/internal/store"
	"setlab/parser"
)

// A collectionCommand works on a key's items, and reports whether it changed them.
type collectionCommand func(cmd *parser.Command, items *store.Collection) (Reply, bool)

// onCollection holds the rules that lists, hashes and sets share: a missing key
// is an empty collection, and an empty collection is a missing key.
func (c *Client) onCollection(cmd *parser.Command, kind store.Kind, apply collectionCommand) Reply {
	key := cmd.Arg(0)
	entry, ok := c.findKind(key, kind)
	if !ok {
		return c.wrongType()
	}
	items := c.db.Collection(entry)
	if entry == nil {
		items = new(store.Collection)
	}
	result, changed := apply(cmd, items)
	if !changed {
		return result
	}
	c.wrote(c.db, key)
	if entry == nil {
		c.db.PutCollection(key, kind, items)
	} else if items.Len() == 0 {
		c.db.Delete(entry)
	}
	return result
}

func listCommand(cmd *parser.Command, list *store.Collection) (Reply, bool) {
	end := store.End(cmd.Spec.Name[0] == 'L')
	size := int64(list.Len())
	var elements []Reply
	switch cmd.Spec.Name {
	case "LPUSH", "RPUSH":
		for _, element := range cmd.Args()[1:] {
			list.Push(end, string(element.Text))
		}
		return integer(list.Len()), true
	case "LPOP", "RPOP":
		if size == 0 {
			return nilReply, false
		}
		if len(cmd.Args()) == 1 {
			return bulkString(list.Pop(end)), true
		}
		for range min(cmd.Int(1), size) {
			elements = append(elements, bulkString(list.Pop(end)))
		}
		return array(elements...), len(elements) > 0
	case "LRANGE":
		for i := max(fromEnd(cmd.Int(1), size), 0); i <= min(fromEnd(cmd.Int(2), size), size-1); i++ {
			elements = append(elements, bulkString(list.At(int(i))))
		}
		return array(elements...), false
	}
	return integer(size), false
}

func hashCommand(cmd *parser.Command, hash *store.Collection) (Reply, bool) {
	switch cmd.Spec.Name {
	case "HSET":
		before := hash.Len()
		for pair := range slices.Chunk(cmd.Args()[1:], 2) {
			hash.Put(string(pair[0].Text), string(pair[1].Text))
		}
		return integer(hash.Len() - before), true
	case "HGET":
		if value, ok := hash.Get(string(cmd.Arg(1))); ok {
			return bulkString(value), false
		}
		return nilReply, false
	case "HDEL":
		return countChanges(cmd, hash.Remove)
	}
	all := Reply{Kind: Map}
	for _, field := range hash.Names() {
		value, _ := hash.Get(field)
		all.Items = append(all.Items, bulkString(field), bulkString(value))
	}
	return all, false
}

func setTypeCommand(cmd *parser.Command, set *store.Collection) (Reply, bool) {
	switch cmd.Spec.Name {
	case "SADD":
		return countChanges(cmd, func(member string) bool { return set.Put(member, "") })
	case "SREM":
		return countChanges(cmd, set.Remove)
	case "SISMEMBER":
		_, ok := set.Get(string(cmd.Arg(1)))
		return oneIf(ok), false
	case "SCARD":
		return integer(set.Len()), false
	}
	all := Reply{Kind: Set}
	for _, member := range set.Names() {
		all.Items = append(all.Items, bulkString(member))
	}
	sortIfNumbers(all.Items)
	return all, false
}

func countChanges(cmd *parser.Command, change func(name string) bool) (Reply, bool) {
	count := 0
	for _, name := range cmd.Args()[1:] {
		if change(string(name.Text)) {
			count++
		}
	}
	return integer(count), count > 0
}

// sortIfNumbers follows the servers, which keep a small set of integers sorted.
func sortIfNumbers(members []Reply) {
	for _, member := range members {
		if _, ok := parser.Integer(member.Text); !ok {
			return
		}
	}
	slices.SortFunc(members, func(a, b Reply) int {
		x, _ := parser.Integer(a.Text)
		y, _ := parser.Integer(b.Text)
		return cmp.Compare(x, y)
	})
}
