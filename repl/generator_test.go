package repl_test

import (
	"math/rand/v2"
	"strconv"
	"strings"
	"time"
)

// A generator writes random commands over a few keys, right and wrong.
type generator struct {
	*rand.Rand
	now time.Time
}

func newGenerator(seed uint64, now time.Time) generator {
	return generator{rand.New(rand.NewPCG(seed, 7)), now}
}

// pick chooses one of some alternatives that "|" separates.
func (g generator) pick(alternatives string) string {
	all := strings.Split(alternatives, "|")
	return all[g.IntN(len(all))]
}

// In these, a word that begins with $ is replaced by generator.fill. Patterns
// match one key at most, and members are numbers, because a real server's order is its own.
var commandShapes = []string{
	"SET $key $value $setOptions", "SET $key $value $setOptions", "set $key $value $setOptions", "SET $key $value", "SET $key",
	"GET $key", "GET $key", "SETNX $key $value", "SETEX $key $EX $value", "PSETEX $key $PX $value", "GETSET $key $value",
	"GETEX $key $getexOptions", "GETDEL $key", "MSET $key $value $key $value", "MSETNX $key $value $key $value", "MSET $key $value $key",
	"MGET $key $key $key", "APPEND $key $value", "STRLEN $key", "GETRANGE $key $index $index", "SETRANGE $key $offset $value",
	"INCR $key", "DECR $key", "INCRBY $key $value", "DECRBY $key $value", "INCRBYFLOAT $key $value",
	"TTL $key", "TTL $key", "PTTL $key", "EXPIRETIME $key", "PEXPIRETIME $key", "PERSIST $key",
	"EXPIRE $key $EX $expireOptions", "PEXPIRE $key $PX $expireOptions", "EXPIREAT $key $EXAT $expireOptions", "PEXPIREAT $key $PXAT $expireOptions",
	"DEL $key $key", "UNLINK $key", "EXISTS $key $key", "TYPE $key", "RENAME $key $key", "RENAMENX $key $key", "COPY $key $key $copyOptions",
	"KEYS $pattern", "EXISTS a b c\nSCAN 0 MATCH $pattern COUNT 100 $scanOptions", "EXISTS a b c\nDBSIZE", "$rare",
	"LPUSH $key $value $value", "RPUSH $key $value", "LPOP $key", "RPOP $key $index", "LPOP $key $index", "LRANGE $key $index $index", "LLEN $key",
	"HSET $key $member $value", "HSET $key $member $value $member", "HGET $key $member", "HGETALL $key", "HDEL $key $member $member",
	"SADD $key $member $member", "SREM $key $member", "SMEMBERS $key", "SISMEMBER $key $member", "SCARD $key",
	"MULTI", "MULTI", "EXEC", "EXEC", "EXEC", "DISCARD", "WATCH $key $key", "WATCH $key", "UNWATCH",
	`EVAL "return redis.call(unpack(ARGV))" 0 SET $key $value $setOptions`,
	`EVAL "return {redis.pcall(ARGV[1], KEYS[1]), redis.call('type', KEYS[1])}" $numkeys $key $reader`,
}

var choices = map[string]string{
	"$key":         "a|b|c",
	"$value":       `x|y|""|0|1|-5|1.5|0.1|1e3|007|" 1"|9223372036854775807|-9223372036854775808|"\x00\xff\n"|café|NX`,
	"$index":       "0|1|2|-1|-2|-100|100|x|9223372036854775807|-9223372036854775808",
	"$offset":      "0|1|7|-1|x|536870912",
	"$member":      "1|2|-3|10",
	"$pattern":     `a|[a]|[^ab]|b*|*c|\a|[c-b]?|[a|z*`,
	"$numkeys":     "1|1|1|1|1|1|3|-1|x",
	"$reader":      "get|incr|llen|hgetall|ttl|getdel|nosuch|watch",
	"$scanOptions": "||TYPE string|TYPE LIST|TYPE nosuch|COUNT 0|MATCH",
	"$rare":        `FLUSHDB|FLUSHALL SYNC|FLUSHDB x|SELECT 0|SELECT 1|SELECT 16|PING|PING a b|ECHO x|NOSUCH a "b c"|EXEC x|SCRIPT FLUSH|EVALSHA x 0|GET|SET k "open|2 INCR a`,
}

var optionChoices = map[string]string{
	"$setOptions":    "NX|XX|GET|get|KEEPTTL|EX $EX|PX $PX|EXAT $EXAT|PXAT $PXAT|ex $EX|NX|XX|GET|EX|PERSIST|IFEQ x|0",
	"$getexOptions":  "PERSIST|EX $EX|PX $PX|EXAT $EXAT|PXAT $PXAT|KEEPTTL|EX",
	"$expireOptions": "NX|XX|GT|LT|gt|SOON",
	"$copyOptions":   "REPLACE|REPLACE|DB 1|DB 0|DB 16|DB x|DB",
}

// lifetime keeps good ones days apart, so that a running clock cannot change how two compare.
func (g generator) lifetime(unit string) string {
	if g.IntN(6) == 0 {
		if strings.HasSuffix(unit, "AT") {
			return g.pick("1|0|-1|x|9223372036854775807")
		}
		return g.pick("0|-1|1.5|x|9223372036854775807|-9223372036854775808")
	}
	n := (10 + g.Int64N(1_000_000)) * 100_000
	if strings.HasSuffix(unit, "AT") {
		n += g.now.Unix()
	}
	if unit[1] == 'P' {
		n *= 1000
	}
	return strconv.FormatInt(n, 10)
}

func (g generator) fill(shape string) string {
	words := strings.Split(shape, " ")
	for i, word := range words {
		switch {
		case choices[word] != "":
			words[i] = g.pick(choices[word])
		case optionChoices[word] != "":
			words[i] = ""
			for range g.IntN(3) + g.IntN(2)*g.IntN(2) {
				words[i] += " " + g.fill(g.pick(optionChoices[word]))
			}
		case strings.HasPrefix(word, "$"):
			words[i] = g.lifetime(word)
		}
	}
	return strings.Join(words, " ")
}

func (g generator) commands(count int) (all []string) {
	for range count {
		all = append(all, g.fill(commandShapes[g.IntN(len(commandShapes))]))
	}
	return all
}
