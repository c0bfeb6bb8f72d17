package engine_test

import "testing"

func TestExecRunsTheQueueAndDiscardDropsIt(t *testing.T) {
	play(t, "redis", `
		EXEC -> ERR EXEC without MULTI
		DISCARD -> ERR DISCARD without MULTI
		MULTI
		INCR n -> QUEUED
		DISCARD -> OK
		MULTI
		INCR n -> QUEUED
		UNWATCH -> QUEUED
		EXEC -> [1 OK]`)
}

func TestAWriteToAWatchedKeyStopsExec(t *testing.T) {
	play(t, "redis", `
		WATCH k
		SET k v
		MULTI
		EXEC -> nil
		WATCH k
		SET k v
		UNWATCH
		MULTI
		EXEC -> []`)
}

func TestRedisForgivesANestedMulti(t *testing.T) {
	play(t, "redis", `
		MULTI
		MULTI -> ERR MULTI calls can not be nested
		WATCH k -> ERR WATCH inside MULTI is not allowed
		EXEC -> []`)
}

func TestValkeyDoesNotForgiveANestedMulti(t *testing.T) {
	play(t, "valkey", `
		MULTI
		MULTI -> ERR Command 'multi' not allowed inside a transaction
		EXEC -> EXECABORT...`)
}
