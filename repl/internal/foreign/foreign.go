// Package foreign knows which keys a command may write, even one that the engine lacks.
package foreign

import (
	"bytes"
	"slices"
	"strings"

	"setlab/parser"
)

// What real commands outside the parser's table do, after COMMAND INFO of
// Redis 8.6. One that is in no list may write the key that follows its name.
var (
	writesNoKey = strings.Fields(`ACL ASKING AUTH BGREWRITEAOF BGSAVE BITFIELD_RO BITPOS CLIENT CLUSTER COMMAND
		CONFIG DUMP FCALL_RO FUNCTION GEODIST GEOHASH GEOPOS GEORADIUSBYMEMBER_RO GEORADIUS_RO GEOSEARCH
		HELLO HEXPIRETIME HOTKEYS HPEXPIRETIME HPTTL HRANDFIELD HSCAN HSTRLEN HTTL INFO
		LASTSAVE LATENCY LOLWUT LPOS MEMORY MODULE MONITOR OBJECT PFCOUNT PSUBSCRIBE PUBSUB PUNSUBSCRIBE
		READONLY READWRITE RESET ROLE SAVE SCRIPT SDIFF SINTER SINTERCARD SLOWLOG SMISMEMBER SORT_RO SPUBLISH
		SRANDMEMBER SSCAN SSUBSCRIBE SUBSCRIBE SUNION SUNSUBSCRIBE UNSUBSCRIBE VCARD VDIM VEMB VGETATTR VINFO
		VISMEMBER VLINKS VRANDMEMBER VRANGE VSIM WAIT WAITAOF XINFO XLEN XPENDING XRANGE XREAD XREVRANGE ZCARD ZCOUNT ZDIFF
		ZINTER ZINTERCARD ZLEXCOUNT ZMSCORE ZRANDMEMBER ZRANGE ZRANGEBYLEX ZRANGEBYSCORE ZRANK ZREVRANGE ZREVRANGEBYLEX
		ZREVRANGEBYSCORE ZREVRANK ZSCAN ZSCORE ZUNION`)
	writesAnyArgument = strings.Fields(`BITOP BLMOVE BLMPOP BLPOP BRPOP BRPOPLPUSH BZMPOP BZPOPMAX BZPOPMIN DEBUG FCALL
		GEORADIUS GEORADIUSBYMEMBER JSON.MSET LMOVE LMPOP MIGRATE PFDEBUG RPOPLPUSH SMOVE SORT TS.MADD XGROUP XREADGROUP ZMPOP`)
)

// Keys returns the words that may name a key. Of a command outside the table, it gives only those that may be written.
func Keys(cmd *parser.Command) (keys [][]byte) {
	arguments := cmd.Words[1:]
	switch name := strings.ToUpper(string(cmd.Words[0].Text)); {
	case cmd.Spec.Is(parser.RunsScript), slices.Contains(writesAnyArgument, name):
	case cmd.Spec != nil && cmd.Err == nil:
		return cmd.Keys()
	case slices.Contains(writesNoKey, name):
		return nil
	default:
		arguments = arguments[:min(len(arguments), 1)]
	}
	for _, word := range arguments {
		keys = append(keys, word.Text)
	}
	if cmd.Spec.Is(parser.TakesScript) && len(keys) > 0 { // it may spell out its keys
		keys = append(keys, bytes.FieldsFunc(keys[0], func(r rune) bool { return r == '"' || r == '\'' })...)
	}
	return keys
}
