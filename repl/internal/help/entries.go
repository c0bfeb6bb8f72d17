package help

import (
	"setlab/parser"
	"setlab/repl/internal/text"
)

// An entry is what the command table does not say of a command.
type entry struct {
	summary text.Message
	example string // commands, separated by "; ", that are run to show their replies
}

// A group begins at a command of the table, and runs up to the next group.
type group struct {
	first parser.Name
	title text.Message
}

func groups() []group {
	return []group{
		{"SET", text.M("SET and its kin", "SET 及相关命令")},
		{"APPEND", text.M("Strings", "字符串")},
		{"TTL", text.M("Lifetimes", "存活时间")},
		{"DEL", text.M("Keys", "键")},
		{"LPUSH", text.M("Other types", "其他类型")},
		{"MULTI", text.M("Transactions", "事务")},
		{"EVAL", text.M("Scripts", "脚本")},
		{"PING", text.M("Other", "其他")},
	}
}

const sampleSHA = "e0e1f9fabfc9d4800c877a703b823ac0578ff8db"

func entries() map[parser.Name]entry {
	return map[parser.Name]entry{
		"SET": {text.M("Stores a string under a key. It replaces a value of any type, and drops any TTL, unless an option says otherwise.",
			"把字符串存入一个键。除非选项另有要求，它会覆盖任何类型的旧值，并清除原有的 TTL。"),
			"SET cart apple EX 100; SET cart pear NX; SET cart fig KEEPTTL GET; TTL cart"},
		"GET":    {text.M("Replies with a key's string, or nil if the key is missing.", "返回键的字符串值；键不存在时返回 nil。"), "SET k v; GET k; GET other"},
		"SETNX":  {text.M("Writes only a missing key, and replies 1 if it did. SET with NX replaces it.", "仅当键不存在时写入，写入则返回 1。已由 SET 加 NX 取代。"), "SETNX k a; SETNX k b"},
		"SETEX":  {text.M("Writes a value that lives for some seconds. SET with EX replaces it.", "写入一个存活若干秒的值。已由 SET 加 EX 取代。"), "SETEX k 60 v; TTL k"},
		"PSETEX": {text.M("Writes a value that lives for some milliseconds. SET with PX replaces it.", "写入一个存活若干毫秒的值。已由 SET 加 PX 取代。"), "PSETEX k 1500 v; PTTL k"},
		"GETSET": {text.M("Writes a value, drops the TTL, and replies with the old value. SET with GET replaces it.", "写入新值、清除 TTL，并返回旧值。已由 SET 加 GET 取代。"), "SET k a; GETSET k b"},
		"GETEX":  {text.M("Replies with a key's string, and can change its TTL in the same step.", "返回键的字符串值，并可同时修改它的 TTL。"), "SET k v; GETEX k EX 60; TTL k"},
		"GETDEL": {text.M("Replies with a key's string, and deletes the key.", "返回键的字符串值，并删除该键。"), "SET k v; GETDEL k; GET k"},
		"MSET":   {text.M("Writes several keys at once, dropping their TTLs.", "一次写入多个键，并清除它们的 TTL。"), "MSET a 1 b 2; MGET a b"},
		"MSETNX": {text.M("Writes all the keys if none of them exists, and otherwise none. Replies 1 or 0.", "所有键都不存在时全部写入，否则一个也不写。返回 1 或 0。"), "MSETNX a 1 b 2; MSETNX b 3 c 4"},
		"MSETEX": {text.M("Writes all the keys or none, with one condition and one lifetime for all. Replies 1 or 0.", "按同一个条件和存活时间写入多个键，要么全写，要么全不写。返回 1 或 0。"), "MSETEX 2 a 1 b 2 NX EX 60; TTL b"},
		"MGET":   {text.M("Replies with several keys' strings, and nil for any that is missing or of another type.", "返回多个键的字符串值；不存在或不是字符串的键对应 nil。"), "SET a 1; MGET a b"},
		"DELEX":  {text.M("Deletes a key if its value passes a comparison. Replies 1 or 0.", "当值满足比较条件时删除键。返回 1 或 0。"), "SET lock mine; DELEX lock IFEQ yours; DELEX lock IFEQ mine"},
		"DELIFEQ": {text.M("Deletes a key if it holds the given value. Replies 1 or 0.", "当键的值等于给定值时删除它。返回 1 或 0。"),
			"SET lock mine; DELIFEQ lock yours; DELIFEQ lock mine"},
		"DIGEST": {text.M("Replies with the XXH3 hash of a key's string, for IFDEQ and IFDNE.", "返回字符串值的 XXH3 摘要，供 IFDEQ 和 IFDNE 使用。"), "SET k hello; DIGEST k"},

		"APPEND":   {text.M("Adds to the end of a string, keeps its TTL, and replies with the new length.", "在字符串末尾追加内容，保留 TTL，并返回新的长度。"), "SET k ab; APPEND k cd; GET k"},
		"STRLEN":   {text.M("Replies with a string's length in bytes.", "返回字符串的字节数。"), "SET k hello; STRLEN k"},
		"GETRANGE": {text.M("Replies with the bytes from start to end, both included. -1 is the last byte.", "返回从 start 到 end（含两端）的字节。-1 表示最后一个字节。"), "SET k hello; GETRANGE k 1 -2"},
		"SETRANGE": {text.M("Overwrites a string from an offset, filling any gap with zero bytes. Keeps the TTL.", "从指定偏移开始覆盖字符串，空缺处补零字节。保留 TTL。"), "SET k hello; SETRANGE k 0 j; GET k"},
		"INCR":     {text.M("Adds 1 to a whole number, and keeps its TTL. A missing key counts as 0.", "把整数加 1，并保留 TTL。不存在的键视为 0。"), "INCR n; INCR n"},
		"DECR":     {text.M("Takes 1 from a whole number, and keeps its TTL. A missing key counts as 0.", "把整数减 1，并保留 TTL。不存在的键视为 0。"), "DECR n"},
		"INCRBY":   {text.M("Adds to a whole number of 64 bits, and keeps its TTL.", "给 64 位整数加上一个数，并保留 TTL。"), "INCRBY n 10"},
		"DECRBY":   {text.M("Takes from a whole number of 64 bits, and keeps its TTL.", "从 64 位整数中减去一个数，并保留 TTL。"), "DECRBY n 10"},
		"INCRBYFLOAT": {text.M("Adds a number that may have a fraction, and keeps the TTL.", "加上一个可以带小数的数，并保留 TTL。"),
			"SET price 10.5; INCRBYFLOAT price 0.25"},

		"TTL":         {text.M("Replies with the seconds left, rounded: -1 if the key never expires, -2 if it is missing.", "返回剩余秒数（四舍五入）：永不过期为 -1，键不存在为 -2。"), "SET k v EX 60; TTL k; TTL other"},
		"PTTL":        {text.M("Replies with the milliseconds left, or -1 or -2 as TTL does.", "返回剩余毫秒数；-1 和 -2 的含义同 TTL。"), "SET k v EX 60; PTTL k"},
		"EXPIRE":      {text.M("Gives a key some seconds to live, and replies 1 if it did. Zero or less deletes the key.", "让键再存活若干秒，成功则返回 1。不大于 0 的值会删除键。"), "SET k v; EXPIRE k 60; EXPIRE k 30 GT"},
		"PEXPIRE":     {text.M("EXPIRE in milliseconds.", "同 EXPIRE，但以毫秒计。"), "SET k v; PEXPIRE k 1500; PTTL k"},
		"EXPIREAT":    {text.M("Gives a key a deadline in Unix seconds. One in the past deletes the key.", "以 Unix 秒设置过期时刻。已过去的时刻会删除键。"), "SET k v; EXPIREAT k 4102444800"},
		"PEXPIREAT":   {text.M("EXPIREAT in Unix milliseconds.", "同 EXPIREAT，但以 Unix 毫秒计。"), "SET k v; PEXPIREAT k 4102444800000"},
		"EXPIRETIME":  {text.M("Replies with a key's deadline in Unix seconds, or -1 or -2 as TTL does.", "返回过期时刻（Unix 秒）；-1 和 -2 的含义同 TTL。"), "SET k v EXAT 4102444800; EXPIRETIME k"},
		"PEXPIRETIME": {text.M("EXPIRETIME in Unix milliseconds.", "同 EXPIRETIME，但以 Unix 毫秒计。"), "SET k v EXAT 4102444800; PEXPIRETIME k"},
		"PERSIST":     {text.M("Removes a key's TTL, and replies 1 if it had one.", "移除键的 TTL；原本有 TTL 则返回 1。"), "SET k v EX 60; PERSIST k; TTL k"},

		"DEL":      {text.M("Deletes keys of any type, and replies with how many there were.", "删除任意类型的键，并返回删除的个数。"), "SET a 1; DEL a b"},
		"UNLINK":   {text.M("DEL, except that a real server frees the memory in the background.", "同 DEL，只是真实服务器会在后台释放内存。"), "SET a 1; UNLINK a"},
		"EXISTS":   {text.M("Replies with how many of the named keys exist.", "返回给定的键中存在的个数。"), "SET a 1; EXISTS a b"},
		"TYPE":     {text.M("Replies with a key's type, or none.", "返回键的类型；不存在则为 none。"), "SET k v; TYPE k"},
		"RENAME":   {text.M("Moves a value and its TTL to another name, replacing what was there.", "把值连同 TTL 移到另一个键名下，并覆盖原有内容。"), "SET a 1; RENAME a b; GET b"},
		"RENAMENX": {text.M("RENAME, but only to a name that is free. Replies 1 or 0.", "同 RENAME，但仅当新键名未被占用。返回 1 或 0。"), "MSET a 1 b 2; RENAMENX a b"},
		"COPY":     {text.M("Copies a value and its TTL to a name that is free. Replies 1 or 0.", "把值连同 TTL 复制到未被占用的键名下。返回 1 或 0。"), "SET a 1; COPY a b; GET b"},
		"KEYS":     {text.M("Lists the keys that fit a pattern: * is any text, ? one byte, [ab] one of those.", "列出匹配模式的键：* 匹配任意文本，? 匹配一个字节，[ab] 匹配其中之一。"), "MSET user:1 a cart b; KEYS user:*"},
		"SCAN":     {text.M("Lists keys a page at a time. Start with cursor 0, and go on until it replies 0 again.", "分页列出键。游标从 0 开始，直到再次返回 0 为止。"), "SET k v; SCAN 0"},
		"DBSIZE":   {text.M("Replies with the number of keys in this database.", "返回当前数据库中键的个数。"), "SET k v; DBSIZE"},
		"FLUSHDB":  {text.M("Deletes every key of this database.", "删除当前数据库的所有键。"), "SET k v; FLUSHDB; DBSIZE"},
		"FLUSHALL": {text.M("Deletes every key of every database.", "删除所有数据库的所有键。"), "SET k v; FLUSHALL; DBSIZE"},
		"SELECT":   {text.M("Switches to another of the databases 0 to 15, each with keys of its own.", "切换到 0 到 15 号数据库之一；各库的键互不相干。"), "SET k v; SELECT 1; GET k; SELECT 0"},

		"LPUSH":     {text.M("Adds elements at a list's left end, and replies with its length.", "在列表左端加入元素，并返回列表长度。"), "LPUSH list a b; LRANGE list 0 -1"},
		"RPUSH":     {text.M("Adds elements at a list's right end, and replies with its length.", "在列表右端加入元素，并返回列表长度。"), "RPUSH list a b; LRANGE list 0 -1"},
		"LPOP":      {text.M("Takes elements from a list's left end. An emptied list is deleted.", "从列表左端取出元素。列表取空后即被删除。"), "RPUSH list a b; LPOP list"},
		"RPOP":      {text.M("Takes elements from a list's right end. An emptied list is deleted.", "从列表右端取出元素。列表取空后即被删除。"), "RPUSH list a b; RPOP list"},
		"LRANGE":    {text.M("Replies with a list's elements from start to stop. -1 is the last.", "返回列表中从 start 到 stop 的元素。-1 表示最后一个。"), "RPUSH list a b c; LRANGE list 1 -1"},
		"LLEN":      {text.M("Replies with a list's length.", "返回列表的长度。"), "RPUSH list a b; LLEN list"},
		"HSET":      {text.M("Writes fields of a hash, and replies with how many are new.", "写入哈希的字段，并返回新增字段的个数。"), "HSET user name Ada age 36"},
		"HGET":      {text.M("Replies with one field of a hash, or nil.", "返回哈希中一个字段的值，或 nil。"), "HSET user name Ada; HGET user name"},
		"HGETALL":   {text.M("Replies with a hash's fields and values in turn.", "依次返回哈希的所有字段和值。"), "HSET user name Ada; HGETALL user"},
		"HDEL":      {text.M("Deletes fields of a hash, and replies with how many there were.", "删除哈希的字段，并返回删除的个数。"), "HSET user name Ada; HDEL user name"},
		"SADD":      {text.M("Adds members to a set (the type, which has nothing to do with SET), and replies with how many are new.", "向集合（一种类型，与 SET 命令无关）加入成员，并返回新增的个数。"), "SADD tags a b a"},
		"SREM":      {text.M("Removes members from a set, and replies with how many there were.", "从集合中移除成员，并返回移除的个数。"), "SADD tags a; SREM tags a b"},
		"SMEMBERS":  {text.M("Replies with a set's members. A real server promises no order.", "返回集合的所有成员。真实服务器不保证顺序。"), "SADD tags a; SMEMBERS tags"},
		"SISMEMBER": {text.M("Replies 1 if a set has the member, and otherwise 0.", "集合含有该成员则返回 1，否则返回 0。"), "SADD tags a; SISMEMBER tags a"},
		"SCARD":     {text.M("Replies with the number of a set's members.", "返回集合的成员个数。"), "SADD tags a b; SCARD tags"},

		"MULTI":   {text.M("Begins a transaction: commands are queued until EXEC.", "开始一个事务：之后的命令先入队，到 EXEC 时才执行。"), "MULTI; INCR n; EXEC"},
		"EXEC":    {text.M("Runs the queued commands with nothing in between. It replies nil if a watched key has changed, and never rolls back.", "连续执行队列中的命令，中间不会插入其他命令。被监视的键变动过则返回 nil；出错也不会回滚。"), "MULTI; SET k v; GET k; EXEC"},
		"DISCARD": {text.M("Throws the queued commands away, and ends every WATCH.", "丢弃队列中的命令，并取消所有 WATCH。"), "MULTI; SET k v; DISCARD; GET k"},
		"WATCH":   {text.M("Makes the next EXEC run nothing if one of these keys is written or expires first.", "如果这些键在下一次 EXEC 之前被写入或过期，EXEC 就不执行任何命令。"), "WATCH k; SET k a; MULTI; SET k b; EXEC"},
		"UNWATCH": {text.M("Ends every WATCH.", "取消所有 WATCH。"), "WATCH k; UNWATCH"},

		"EVAL": {text.M("Runs a Lua script with nothing in between. The numkeys words after numkeys are KEYS, and the rest ARGV.", "原子地执行一段 Lua 脚本。numkeys 之后的 numkeys 个词是 KEYS，其余是 ARGV。"),
			`EVAL 'return redis.call("set", KEYS[1], ARGV[1])' 1 k v; GET k`},
		"EVALSHA":       {text.M("EVAL for a script that the server already knows, by its SHA-1.", "同 EVAL，但用 SHA-1 指定服务器已知的脚本。"), `SCRIPT LOAD "return 1"; EVALSHA ` + sampleSHA + " 0"},
		"SCRIPT LOAD":   {text.M("Stores a script without running it, and replies with its SHA-1.", "保存脚本但不执行，并返回它的 SHA-1。"), `SCRIPT LOAD "return 1"`},
		"SCRIPT EXISTS": {text.M("Replies 1 or 0 for each SHA-1: whether the server knows that script.", "对每个 SHA-1 返回 1 或 0，表示服务器是否已知该脚本。"), "SCRIPT EXISTS " + sampleSHA},
		"SCRIPT FLUSH":  {text.M("Forgets every stored script.", "清除所有已保存的脚本。"), "SCRIPT FLUSH"},

		"PING": {text.M("Replies PONG, or with the message.", "返回 PONG，或原样返回给定的消息。"), "PING"},
		"ECHO": {text.M("Replies with the message, which shows how quotes and escapes were read.", "原样返回消息，可用来查看引号和转义是如何解析的。"), `ECHO "two words"`},
		"TIME": {text.M("Replies with the server's clock: Unix seconds, and microseconds.", "返回服务器的时钟：Unix 秒数和微秒数。"), "TIME"},
	}
}
