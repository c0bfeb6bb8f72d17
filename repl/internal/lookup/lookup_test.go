package lookup_test

import (
	"strconv"
	"strings"
	"testing"

	"setlab/parser"
	"setlab/repl/internal/lab"
	"setlab/repl/internal/lookup"
	"setlab/repl/internal/screen"
	"setlab/repl/internal/text"
)

var view = lookup.View{Lang: text.English, Palette: new(screen.Palette)}

func trial(server *parser.Server, line string) lookup.Trial {
	return lookup.NewTrial(parser.Words(strings.Fields(line)...), server, lab.Epoch)
}

// expect looks for each text in the lines, whatever the width of their columns.
func expect(t *testing.T, lines []string, wanted ...string) {
	t.Helper()
	got := strings.Join(strings.Fields(strings.Join(lines, " ")), " ")
	for _, want := range wanted {
		if !strings.Contains(got, want) {
			t.Errorf("no %q in:\n%s", want, strings.Join(lines, "\n"))
		}
	}
}

func TestKeysMeasuresEachTTLAgainstTheLongest(t *testing.T) {
	world := lab.Scratch(parser.Default(), lab.Epoch)
	expect(t, (&lookup.Listing{View: view, World: world, Pattern: "*"}).Lines(), "No keys.")
	world.Send(t.Context(), world.Current(), "SET", "a", "1", "EX", "10")
	world.Send(t.Context(), world.Current(), "SET", "b", "2", "EX", "5")
	expect(t, (&lookup.Listing{View: view, World: world, Pattern: "*"}).Lines(), "key type value TTL", `"a" string "1" 10s [##########]`, `"b" string "2" 5s [#####.....]`)
	expect(t, (&lookup.Listing{View: view, World: world, Pattern: "x*"}).Lines(), `No key matches "x*".`)
}

func TestKeysCountsWhatItLeavesOut(t *testing.T) {
	world := lab.Scratch(parser.Default(), lab.Epoch)
	for i := range 103 {
		world.Send(t.Context(), world.Current(), "SET", strconv.Itoa(i), "v")
	}
	expect(t, (&lookup.Listing{View: view, World: world, Pattern: "*"}).Lines(), "and 3 more.")
}

func TestWhatIf(t *testing.T) {
	valkey, _ := parser.ServerNamed("valkey")
	for line, want := range map[string]string{
		"SET k v KEEPTTL":   `"old", TTL 1m40s OK "v" 1m40s`,
		"SET k v IFEQ mine": `"mine" OK "v" none`,
		"DELIFEQ k mine":    `"mine" (integer) 1 (no key)`,
		"SET k v NX XX":     "Whatever the key holds, the reply is: (error) ERR syntax error",
	} {
		lines, err := view.WhatIf(t.Context(), trial(valkey, line))
		if err != nil {
			t.Fatalf("%s: %v", line, err)
		}
		expect(t, lines, want)
	}
	_, err := view.WhatIf(t.Context(), trial(valkey, "PING"))
	if err == nil {
		t.Error("PING names no key, but was tried")
	}
}

func TestVersionsPutsLikeOutcomesTogether(t *testing.T) {
	lines := view.Versions(t.Context(), trial(parser.Default(), "SET k v GET"))
	expect(t, lines, "redis-2.6, redis-6.0 (error) ERR syntax error", `if missing: (nil) leaves "v"`)
}
