package engine_test

import "testing"

func TestFlushDBLeavesTheOtherDatabases(t *testing.T) {
	play(t, "redis", `
		SET k v
		SELECT 1 -> OK
		SET k v
		FLUSHDB -> OK
		DBSIZE -> 0
		SELECT 0
		DBSIZE -> 1
		SELECT 1
		FLUSHALL -> OK
		SELECT 0
		DBSIZE -> 0`)
}

func TestCommandsThatNameNoKey(t *testing.T) {
	play(t, "redis", `
		PING -> PONG
		PING a -> "a"
		ECHO b -> "b"
		TIME -> ["1893456000" "0"]`)
}
