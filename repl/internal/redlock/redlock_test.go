package redlock_test

import (
	"math/rand/v2"
	"testing"
	"time"

	"setlab/parser"
	"setlab/repl/internal/lab"
	"setlab/repl/internal/redlock"
)

// overlaps plays random clients against random trouble. It keeps its own account
// of whose lock is valid, and counts the times that two were.
func overlaps(t *testing.T, seed uint64, sabotage func(world *lab.Lab, node int)) (overlaps, grants int) {
	t.Helper()
	random := rand.New(rand.NewPCG(seed, 1))
	world, locks := lab.Scratch(parser.Default(), lab.Epoch), redlock.New(seed)
	validUntil := map[string]time.Time{}
	for range 200 {
		node, client := 1+random.IntN(lab.Nodes), string(rune('a'+random.IntN(3)))
		switch random.IntN(8) {
		case 0, 1:
			world.Node(node).Down = random.IntN(3) == 0
			continue
		case 2:
			world.Clock.Advance(time.Duration(random.IntN(400_000)) * time.Microsecond)
			continue
		case 3:
			sabotage(world, node)
			continue
		}
		world.UseClient(client)
		action := []redlock.Action{redlock.Acquire, redlock.Acquire, redlock.Extend, redlock.Release}[random.IntN(4)]
		result := locks.Run(t.Context(), world, action, "resource", time.Duration(1+random.IntN(2000))*time.Millisecond)
		now := world.Clock.Now()
		if !result.Held() {
			if action != redlock.Acquire {
				delete(validUntil, client)
			}
			continue
		}
		grants++
		validUntil[client] = now.Add(time.Duration(result.Validity()) * time.Millisecond)
		for other, until := range validUntil {
			if other != client && until.After(now) {
				overlaps++
			}
		}
	}
	return overlaps, grants
}

func TestNeverTwoHoldersUnlessANodeRestartsOrItsClockJumps(t *testing.T) {
	if testing.Short() {
		t.Skip("runs thousands of scripts")
	}
	for name, c := range map[string]struct {
		sabotage func(world *lab.Lab, node int)
		breaks   bool
	}{
		"outages only": {func(*lab.Lab, int) {}, false},
		"restarts":     {(*lab.Lab).Restart, true},
		"clock jumps":  {func(world *lab.Lab, node int) { world.Node(node).Clock.Advance(time.Minute) }, true},
	} {
		found, granted := 0, 0
		for seed := range uint64(12) {
			overlaps, grants := overlaps(t, seed, c.sabotage)
			found, granted = found+overlaps, granted+grants
		}
		if (found > 0) != c.breaks || granted < 100 {
			t.Errorf("%s: two holders %d times in %d grants", name, found, granted)
		}
	}
}

func TestWhatFollowsALockOfClientA(t *testing.T) {
	nothing := func(*lab.Lab, int) {}
	down := func(world *lab.Lab, node int) { world.Node(node).Down = true }
	for _, c := range []struct {
		name           string
		trouble        func(world *lab.Lab, node int) // for three of the nodes
		client         string
		action         redlock.Action
		agreed, rivals int
		held           bool
		lastHolder     string
	}{
		{"a rival is refused", nothing, "b", redlock.Acquire, 0, 1, false, "a"},
		{"a rival releases nothing", nothing, "b", redlock.Release, 0, 1, false, "a"},
		{"the holder extends", nothing, "a", redlock.Extend, 5, 0, true, "a"},
		{"the holder releases", nothing, "a", redlock.Release, 5, 0, false, ""},
		{"a minority is given back", down, "a", redlock.Extend, 2, 0, false, ""},
		{"restarts let a rival in", (*lab.Lab).Restart, "b", redlock.Acquire, 3, 1, true, "a"},
	} {
		world, locks := lab.Scratch(parser.Default(), lab.Epoch), redlock.New(1)
		world.UseClient("a")
		locks.Run(t.Context(), world, redlock.Acquire, "resource", time.Second)
		for node := 1; node <= 3; node++ {
			c.trouble(world, node)
		}
		world.UseClient(c.client)
		r := locks.Run(t.Context(), world, c.action, "resource", time.Second)
		holder := r.Nodes[lab.Nodes-1].Holder
		if r.Agreed != c.agreed || len(r.Rivals) != c.rivals || r.Held() != c.held || holder != c.lastHolder {
			t.Errorf("%s: %d agreed, rivals %q, held %t, and the last node's holder is %q", c.name, r.Agreed, r.Rivals, r.Held(), holder)
		}
	}
}
