package engine_test

import "testing"

func TestRandomKeyLeavesLuasRandomNumbersAlone(t *testing.T) {
	play(t, "redis-8.6", `
		EVAL "math.randomseed(7) redis.call('set', 'first', math.random(1e9)) math.randomseed(7) return 1" 0 -> 1
		RANDOMKEY
		EVAL "return tonumber(redis.call('get', 'first')) - math.random(1e9)" 0 -> 0`)
}
