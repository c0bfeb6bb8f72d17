package engine_test

import "testing"

func TestChangingAStringKeepsItsTTL(t *testing.T) {
	play(t, "redis", `
		SET k 1 EX 9
		APPEND k 0 -> 2
		SETRANGE k 0 2 -> 2
		INCR k -> 21
		DECR k -> 20
		INCRBY k 5 -> 25
		DECRBY k 30 -> -5
		INCRBYFLOAT k 0.5 -> "-4.5"
		TTL k -> 9`)
}

func TestOnlyAppendCreatesAnEmptyString(t *testing.T) {
	play(t, "redis", `
		SETRANGE k 5 "" -> 0
		EXISTS k -> 0
		APPEND k "" -> 0
		EXISTS k -> 1`)
}

func TestCountersRefuseToOverflow(t *testing.T) {
	play(t, "redis", `
		SET k 9223372036854775807
		INCR k -> ERR increment or decrement would overflow
		DECRBY k -9223372036854775808 -> ERR decrement would overflow`)
}
