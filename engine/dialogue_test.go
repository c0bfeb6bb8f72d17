package engine_test

import (
	"strconv"
	"strings"
	"testing"

	"setlab/engine"
	"setlab/parser"
)

// play runs lines of the form "command -> reply" on an empty engine. A reply
// that ends in "..." is a prefix, and a line with no reply only sets the scene.
func play(t *testing.T, serverName, dialogue string) {
	t.Helper()
	server, ok := parser.ServerNamed(serverName)
	if !ok {
		t.Fatalf("no server %q", serverName)
	}
	e, _ := frozenEngine(server)
	client := e.Connect("a")
	for line := range strings.SplitSeq(strings.TrimSpace(dialogue), "\n") {
		command, want, judged := strings.Cut(strings.TrimSpace(line), " -> ")
		words, err := parser.Split(nil, []byte(command))
		if err != nil {
			t.Fatalf("%s: %v", command, err)
		}
		var cmd parser.Command
		server.Check(&cmd, nil, words)
		reply := client.Do(t.Context(), &cmd)
		got := spell(reply)
		prefix, open := strings.CutSuffix(want, "...")
		switch {
		case !judged && reply.Kind == engine.Error:
			t.Fatalf("%s: %s", command, got)
		case !judged, got == want, open && strings.HasPrefix(got, prefix):
		default:
			t.Errorf("%s: got %s, want %s", command, got, want)
		}
	}
}

func spell(reply engine.Reply) string {
	switch reply.Kind {
	case engine.Nil:
		return "nil"
	case engine.Integer:
		return strconv.FormatInt(reply.Int, 10)
	case engine.Bulk:
		return strconv.Quote(string(reply.Text))
	case engine.Array, engine.Map, engine.Set:
		var items []string
		for _, item := range reply.Items {
			items = append(items, spell(item))
		}
		return "[" + strings.Join(items, " ") + "]"
	default:
		return string(reply.Text)
	}
}
