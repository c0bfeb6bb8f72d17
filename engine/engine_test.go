package engine_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"setlab/engine"
	"setlab/parser"
)

func frozenEngine(server *parser.Server) (*engine.Engine, *engine.Clock) {
	clock := engine.NewClock(time.Now)
	clock.Freeze(time.Unix(1893456000, 0))
	return engine.New(server, clock), clock
}

func checked(server *parser.Server, words ...string) *parser.Command {
	cmd := new(parser.Command)
	server.Check(cmd, nil, parser.Words(words...))
	return cmd
}

func snapshot(client *engine.Client) (keys []string) {
	for key, state := range client.Keys([]byte("*")) {
		keys = append(keys, fmt.Sprint(string(key), state))
	}
	return keys
}

// randomCommand mostly follows the table, and fills in words that often do not fit.
func randomCommand(random *rand.Rand) []string {
	values := strings.Fields("a b c a b c 0 1 2 -1 100 1.5 x 9223372036854775807 536870912000 0123456789abcdef")
	value := func() string { return values[random.IntN(len(values))] }
	specs := parser.Commands()
	spec := specs[random.IntN(len(specs))*random.IntN(2)] // half of them are SET
	words := strings.Fields(string(spec.Name))
	for _, param := range spec.Params {
		if param.Role == parser.RoleKey {
			words = append(words, values[random.IntN(3)])
		} else {
			words = append(words, value())
		}
	}
	for options, n := slices.Concat(spec.Options...), random.IntN(3); n > 0; n-- {
		if len(options) == 0 {
			words = append(words, value())
		} else if option := options[random.IntN(len(options))]; option.Value == nil {
			words = append(words, option.Option.String())
		} else {
			words = append(words, option.Option.String(), value())
		}
	}
	return words
}

func TestARefusedCommandChangesNothing(t *testing.T) {
	refusals := 0
	for seed, server := range parser.Servers() {
		random := rand.New(rand.NewPCG(uint64(seed), 1))
		e, clock := frozenEngine(server)
		client, watcher := e.Connect("a"), e.Connect("watcher")
		for range 5000 {
			words := randomCommand(random)
			if words[0] == "SELECT" || words[0] == "MULTI" {
				continue
			}
			clock.Advance(time.Duration(random.IntN(3)) * time.Second)
			watcher.Do(t.Context(), checked(server, "WATCH", "a", "b", "c"))
			before := snapshot(client)
			report := client.Explain(t.Context(), checked(server, words...))
			watcher.Do(t.Context(), checked(server, "MULTI"))
			noticed := watcher.Do(t.Context(), checked(server, "EXEC")).Kind == engine.Nil
			if report.Reply.Kind != engine.Error && (report.Reason == 0 || report.Reason == engine.PastDeadline) {
				continue
			}
			if refusals++; noticed || !slices.Equal(before, snapshot(client)) {
				t.Fatalf("%s refused %q, but changed %q to %q (WATCH noticed: %t)", server.Name(), words, before, snapshot(client), noticed)
			}
		}
	}
	if refusals < 10_000 {
		t.Errorf("only %d refusals were tried", refusals)
	}
}

func TestEveryCommandOfTheTableIsRun(t *testing.T) {
	for _, server := range parser.Servers() {
		for _, spec := range parser.Commands() {
			e, _ := frozenEngine(server)
			words := append(strings.Fields(string(spec.Name)), slices.Repeat([]string{"1"}, len(spec.Params))...)
			reply := e.Connect("a").Do(t.Context(), checked(server, words...))
			if strings.Contains(string(reply.Text), "setlab") {
				t.Errorf("%s: %s", spec.Name, reply.Text)
			}
		}
	}
}

func TestScanReturnsEveryKeyThatStaysWhileOthersComeAndGo(t *testing.T) {
	server := parser.Default()
	e, _ := frozenEngine(server)
	client := e.Connect("a")
	for i := range 500 {
		client.Do(t.Context(), checked(server, "MSET", fmt.Sprint("stays", i), "v", fmt.Sprint("goes", i), "v"))
	}
	seen := map[string]bool{}
	for i, cursor := 0, "0"; i == 0 || cursor != "0"; i++ {
		page := client.Do(t.Context(), checked(server, "SCAN", cursor, "MATCH", "stays*"))
		for _, key := range page.Items[1].Items {
			seen[string(key.Text)] = true
		}
		cursor = string(page.Items[0].Text)
		client.Do(t.Context(), checked(server, "DEL", fmt.Sprint("goes", i)))
		client.Do(t.Context(), checked(server, "MSET", fmt.Sprint("comes", i), "v", fmt.Sprint("also", i), "v"))
	}
	if len(seen) != 500 {
		t.Errorf("saw %d of 500 keys", len(seen))
	}
}

func TestAReplyInsideExecIsNotChangedByALaterCommand(t *testing.T) {
	server := parser.Default()
	e, _ := frozenEngine(server)
	client := e.Connect("a")
	var reply engine.Reply
	for _, line := range []string{"SET k abc", "MULTI", "GET k", "SETRANGE k 0 x", "EXEC"} {
		reply = client.Do(t.Context(), checked(server, strings.Fields(line)...))
	}
	if got := string(reply.Items[0].Text); got != "abc" {
		t.Errorf("GET gave %q", got)
	}
}

func TestSetAllocatesOnlyItsKeyAndValue(t *testing.T) {
	server := parser.Default()
	e, _ := frozenEngine(server)
	client, line := e.Connect("a"), []byte("SET key value XX EX 60 GET")
	client.Do(t.Context(), checked(server, "SET", "key", "old"))
	var cmd parser.Command
	var words []parser.Token
	if allocations := testing.AllocsPerRun(100, func() {
		words, _ = parser.Split(words[:0], line)
		server.Check(&cmd, line, words)
		client.Do(t.Context(), &cmd)
	}); allocations != 1 {
		t.Errorf("%v allocations", allocations)
	}
}
