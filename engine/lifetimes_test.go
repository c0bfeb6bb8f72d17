package engine_test

import "testing"

func TestSecondsAreRoundedToTheNearest(t *testing.T) {
	play(t, "redis", `
		SET k v PX 1499
		TTL k -> 1
		EXPIRETIME k -> 1893456001
		PEXPIRE k 1500 -> 1
		TTL k -> 2
		PTTL k -> 1500
		PEXPIRETIME k -> 1893456001500`)
}

func TestNoTTLCountsAsTheLatest(t *testing.T) {
	play(t, "redis", `
		SET k v
		EXPIRE k 10 GT -> 0
		EXPIRE k 10 LT -> 1
		EXPIRE k 20 NX -> 0
		PERSIST k -> 1
		PERSIST k -> 0`)
}

func TestAPastDeadlineDeletesTheKey(t *testing.T) {
	play(t, "redis", `
		SET k v
		EXPIREAT k 1 -> 1
		TTL k -> -2
		PEXPIREAT k 1 -> 0`)
}
