package engine_test

import "testing"

func TestLists(t *testing.T) {
	play(t, "redis", `
		RPUSH k b c -> 2
		LPUSH k a -> 3
		LRANGE k 0 -1 -> ["a" "b" "c"]
		RPOP k -> "c"
		LLEN k -> 2
		LPOP k 5 -> ["a" "b"]
		EXISTS k -> 0
		LPOP k -> nil`)
}

func TestHashes(t *testing.T) {
	play(t, "redis", `
		HSET k f 1 g 2 f 3 -> 2
		HGET k f -> "3"
		HGET k x -> nil
		HGETALL k -> ["f" "3" "g" "2"]
		SCARD k -> WRONGTYPE...
		HDEL k f f g -> 2
		EXISTS k -> 0`)
}

func TestSets(t *testing.T) {
	play(t, "redis", `
		SADD k 10 9 10 -> 2
		SMEMBERS k -> ["9" "10"]
		SISMEMBER k 9 -> 1
		SREM k 9 8 -> 1
		SCARD k -> 1`)
}
