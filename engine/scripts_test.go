package engine_test

import "testing"

func TestAScriptIsKnownUntilFlushed(t *testing.T) {
	play(t, "redis", `
		SCRIPT LOAD "return 1" -> "e0e1f9fabfc9d4800c877a703b823ac0578ff8db"
		SCRIPT EXISTS e0e1f9fabfc9d4800c877a703b823ac0578ff8db x -> [1 0]
		EVALSHA e0e1f9fabfc9d4800c877a703b823ac0578ff8db 0 -> 1
		SCRIPT FLUSH -> OK
		EVALSHA e0e1f9fabfc9d4800c877a703b823ac0578ff8db 0 -> NOSCRIPT...`)
}

func TestEvalSHALooksAtTheDigestsLengthFirst(t *testing.T) {
	play(t, "redis", `
		EVALSHA short x -> NOSCRIPT...
		EVALSHA e0e1f9fabfc9d4800c877a703b823ac0578ff8db x -> ERR value is not an integer...`)
}

func TestAScriptsSelectEndsWithIt(t *testing.T) {
	play(t, "redis", `
		EVAL "redis.call('select', 1) return redis.call('incr', KEYS[1])" 1 n -> 1
		GET n -> nil
		SELECT 1
		GET n -> "1"`)
}
