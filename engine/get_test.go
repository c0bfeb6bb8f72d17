package engine_test

import "testing"

func TestReadingAString(t *testing.T) {
	play(t, "redis", `
		SET k hello
		STRLEN k -> 5
		GETRANGE k 1 -2 -> "ell"
		GETEX k EX 5 -> "hello"
		TTL k -> 5
		GETEX k PERSIST -> "hello"
		TTL k -> -1
		GETDEL k -> "hello"
		GET k -> nil`)
}

func TestReadingAMissingKey(t *testing.T) {
	play(t, "redis", `
		STRLEN k -> 0
		GETRANGE k 0 -1 -> ""
		DIGEST k -> nil
		GETDEL k -> nil
		GETEX k EX 5 -> nil`)
}

func TestReadingAnotherType(t *testing.T) {
	play(t, "redis", `
		RPUSH k a
		GET k -> WRONGTYPE...
		STRLEN k -> WRONGTYPE...
		GETRANGE k 0 1 -> WRONGTYPE...
		DIGEST k -> WRONGTYPE...
		GETDEL k -> WRONGTYPE...
		MGET k -> [nil]`)
}

func TestDelExLooksAtItsConditionOnlyIfThereIsAKey(t *testing.T) {
	play(t, "redis", `
		DELEX k WHAT v -> 0
		SET k v
		DELEX k WHAT v -> ERR Invalid condition...
		DELEX k IFEQ x -> 0
		DELEX k IFEQ v -> 1
		RPUSH k a
		DELEX k IFEQ a -> ERR Key should be of string type...
		DELEX k -> 1`)
}

func TestDelIfEq(t *testing.T) {
	play(t, "valkey", `
		DELIFEQ k v -> 0
		SET k v
		DELIFEQ k x -> 0
		DELIFEQ k v -> 1
		RPUSH k a
		DELIFEQ k a -> WRONGTYPE...`)
}
