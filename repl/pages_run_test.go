package repl_test

import (
	"strings"
	"testing"

	"setlab/repl/internal/testbed"
)

func TestOnlyTheExamplesOfAPageRun(t *testing.T) {
	for name, want := range map[string]string{
		"prose-and-code.md":     lines("(nil)"),
		"prose-is-a-command.md": lines("PONG"),
		"shortcodes.md":         lines("OK", `"red"`),
		"no-prompts.md":         lines("OK", `"red"`, `"red"`),
		"notes.rst":             lines("OK", `"v"`, `"v"`),
		"remarks.md":            lines("OK", "(integer) 1", "(integer) 0"),
		"connect-line.md":       lines("OK"),
	} {
		path := "../testdata/pages/" + name
		same(t, run(t, "", "-f", path), result{Out: want})
		same(t, run(t, ":source "+path), result{Out: want})
		same(t, strings.Count(run(t, "", "--demo", path).Out, "setlab> "), strings.Count(want, "\n"))
	}
}

func TestADemoShowsSyntaxAndDoesNotRunIt(t *testing.T) {
	got := run(t, "", "--demo", "../testdata/pages/synopsis.md")
	contains(t, got.Out, "SET key value", "[NX | XX]", "EXPIRE KEY_NAME SECONDS")
	lacks(t, got.Out, "OK", "(error)")
	same(t, got.Status, 0)
}

func TestALateFenceStopsACommandFile(t *testing.T) {
	got := run(t, "", "-f", file(t, "long.txt", strings.Repeat("# padding\n", 7000)+lines("PING", "```", "```", "Echo prose")))
	same(t, got.Out, "PONG\n")
	contains(t, got.Err, "line 7002 has a page's markup")
	same(t, got.Status, 1)
}

func TestADemoNamesTheBareLinesAmongPrompts(t *testing.T) {
	got := run(t, "", "--demo", file(t, "mixed.txt", lines("Del cart now", "redis> PING", "PONG")))
	contains(t, got.Err, "mixed.txt:1", "no prompt", "Del cart now")
	lacks(t, got.Err, "PONG")
}

func TestADemoSendsNoBareLineToARealServer(t *testing.T) {
	t.Parallel()
	server := testbed.StartRedis(t)
	server.CLI("SET cart full\n")
	got := run(t, "", "-s", server.Socket, "--demo", file(t, "mixed.txt", lines("Del cart now", "redis> GET cart")))
	contains(t, got.Out, `"full"`)
	contains(t, got.Err, "not sent", "Del cart now")
}
