package repl_test

import (
	"context"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"setlab/repl"
)

// A handClock is a real clock that the test winds.
type handClock struct{ elapsed atomic.Int64 }

func (c *handClock) now() time.Time { return epoch.Add(time.Duration(c.elapsed.Load())) }

func (c *handClock) pass(d time.Duration) { c.elapsed.Add(int64(d)) }

func TestADialogueInRealTime(t *testing.T) {
	var clock handClock
	d := converse(t, repl.Env{Now: clock.now})
	same(t, d.ask("SET k v EX 60"), "OK")
	clock.pass(10 * time.Second)
	same(t, d.ask("TTL k"), "(integer) 50")
	same(t, d.ask(":clock freeze\n:advance 5s\nTTL k"), "(integer) 45")
	clock.pass(time.Hour)
	same(t, d.ask(":clock run\nTTL k"), "(integer) 45")
	clock.pass(46 * time.Second)
	same(t, d.ask("GET k"), "(nil)")
	same(t, d.end(), 0)
}

func TestSettingTheClockBackRevivesNothing(t *testing.T) {
	var clock handClock
	d := converse(t, repl.Env{Now: clock.now})
	same(t, d.ask("SET k v EX 1"), "OK")
	clock.pass(time.Minute)
	same(t, d.ask(":clock 2020-01-01T00:00:00Z\nGET k"), "(nil)")
	same(t, d.ask(":clock"), "The clock is frozen at 2020-01-01T00:00:00Z.")
}

func TestAnIntervalPassesBetweenRepeats(t *testing.T) {
	var clock handClock
	env := repl.Env{Stdin: strings.NewReader("SET k v EX 9\n3 PTTL k"), Now: clock.now, Sleep: func(_ context.Context, d time.Duration) { clock.pass(d) }}
	same(t, runIn(t, env, "-i", "0.5").Out, lines("OK", "(integer) 9000", "(integer) 8500", "(integer) 8000"))
}

func TestResetForgetsAllButTheSettings(t *testing.T) {
	got := run(t, lines("SELECT 1", "SET k v", "MULTI", ":client b", ":node 1 down", ":reset", "SELECT 1", "GET k"), frozen, "--server=valkey", "--echo")
	contains(t, got.Out, ":reset\nsetlab(valkey-9.1, frozen)> SELECT 1\nOK\nsetlab(valkey-9.1, frozen)[1]> GET k\n(nil)\n")
}
