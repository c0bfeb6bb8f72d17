package engine_test

import "testing"

func TestExistsCountsARepeatedKeyAndDelDoesNot(t *testing.T) {
	play(t, "redis", `
		MSET b 1 a 2
		KEYS * -> ["a" "b"]
		EXISTS a a c -> 2
		DEL a a c -> 1
		TYPE b -> string
		UNLINK b -> 1
		TYPE b -> none`)
}

func TestRenameAndCopyCarryTheTTL(t *testing.T) {
	play(t, "redis", `
		RENAME a b -> ERR no such key
		SET a v EX 9
		RENAME a a -> OK
		RENAMENX a a -> 0
		RENAME a b -> OK
		COPY b c -> 1
		COPY b c -> 0
		RENAMENX b c -> 0
		RENAMENX c d -> 1
		TTL d -> 9
		EXISTS a c -> 0`)
}
