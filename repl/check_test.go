package repl_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"setlab/repl"
)

func TestCheckPassesWhatIsTrue(t *testing.T) {
	for name, page := range map[string]string{
		"web console": lines("redis> SET k v", `"OK"`, "redis> MULTI", `"OK"`, "redis(TX)> SET k w", "QUEUED", "redis> EXEC", `1) "OK"`, "redis> "),
		"notes":       lines("> SET k v EX 9", "OK", "# Anything at all.", "", "> :advance 2s", "> TTL k", "(integer) 7"),
		"colour":      lines("\x1b[1m> \x1b[0mSET k v", "\x1b[32mOK\x1b[0m", "\x1b[2m# note\x1b[0m"),
		"open end":    lines("> SET k", "(error) ERR wrong number [...]", "> TIME", "1) [...]", "2) [...]"),
		"trimmed":     lines("> NOSUCH a", "(error) ERR unknown command 'NOSUCH', with args beginning with: 'a'"),
		"own status":  lines(`> EVAL "return {ok='GET it'}" 0`, "GET it"),
		"slow reply":  lines("> PING", "PONG", "(1.25s)"),
		"setup":       lines("SET k v", "> GET k", `"v"`),
		"a table":     lines("> SET k v", "OK", "> :keys", "key  type    value  TTL", `"k"  string  "v"    none`, "> HELP"),
		"Markdown": lines("# Notes", "> A quotation.", "```redis", "> SET k v", "OK", "```", "```python", ">>> get(k)", "wrong", "```", "```", "> 1 + 1", "2", "```",
			"1. In a list:", "   ~~~~ text", "   127.0.0.1:6379> EVAL 'return", "   ...> 1' 0", "   (integer) 1", "   ~~~~",
			"> ```sh", "> $ redis-cli GET k", `> "v"`, "> $ ls", "> notes.md", "> ```"),
	} {
		got := run(t, "", "--check", file(t, "page.txt", page))
		if got.Status != 0 || got.Err != "" {
			t.Errorf("%s: %+v", name, got)
		}
	}
}

func TestCheckShowsEachMismatch(t *testing.T) {
	path := file(t, "page.md", lines("Text.", "```", "> SET k v", "OK", "> GET k", `"w"`, "> MGET k k", `1) "v"`, "> INCR k", "> :advance x", "```"))
	got := run(t, "", "--check", path)
	same(t, got.Status, 1)
	contains(t, got.Out,
		path+":5: GET k\n  written: \"w\"\n  actual:  \"v\"\n",
		path+":7: MGET k k\n  written: 1) \"v\"\n  actual:  1) \"v\"\n           2) \"v\"\n",
		path+":9: INCR k\n  written: (nothing)\n  actual:  (error) ERR value",
		path+":10: :advance x")
}

func TestCheckStartsEachFileEmptyAndWritesNothing(t *testing.T) {
	target := filepath.Join(t.TempDir(), "saved")
	sourced := file(t, "sourced", ":save "+target)
	path := file(t, "page", lines("> INCR n", "(integer) 1", "> :save "+target, "> :source "+sourced))
	same(t, run(t, "", "--check", path, path).Status, 0)
	if _, err := os.Stat(target); err == nil {
		t.Error("a file was written")
	}
}

func TestCheckOfNothingIsNoPass(t *testing.T) {
	for _, page := range []string{"", "SET k v\n", "> SET k v\n", "```js\n> get(k)\nnull\n```\n"} {
		got := run(t, "", "--check", file(t, "page", page))
		same(t, got.Status, 1)
		contains(t, got.Err, "nothing to check")
	}
	same(t, run(t, "", "--check", "nowhere", file(t, "page", "> PING\nPONG")).Status, 2)
}

// mixedSession is random commands with all that makes a transcript hard to play again.
func mixedSession(t *testing.T, g generator) []string {
	t.Helper()
	commands := g.commands(150)
	sourced := file(t, "sourced", "INCR n\n:advance 1s\n")
	for i := 0; i < len(commands); i += 1 + g.IntN(4) {
		commands[i] = g.pick("TIME|SET t v PX 70|PTTL t|PTTL t|PEXPIRETIME t|:advance 30ms|:clock freeze|:clock run|:clock|:keys|HELP GET|:nosuch|:node 9|:client b|:node 2|:node 1|" +
			":redlock acquire r 1s|GET r|:node 3 down|:server valkey|:lang zh|:whatif SET k v NX XX|:explain on|:reset|:source " + sourced + "|# why|" +
			"EVAL 'return\n```\n' 0|EVAL 'return\n1' 0|EVAL \"return {ok='# odd'}\" 0|ECHO \"\x1b[31m\"|$ redis-cli ECHO 'a b'|\x1b 'open")
	}
	return commands
}

func TestEchoAndSaveWriteTranscriptsThatPassCheck(t *testing.T) {
	t.Parallel()
	for seed := range seeds(30) {
		g := newGenerator(seed, epoch)
		now := epoch.Add(-time.Duration(g.Int64N(1e15)))
		wobbly := func() time.Time {
			now = now.Add(time.Duration(g.Int64N(3e7)))
			return now
		}
		script := lines(append([]string{"PING"}, mixedSession(t, g)...)...)
		args := strings.Fields(g.pick("|--server redis-6.2|-n 3 --explain|--color always --explain|" + frozen))
		saved := filepath.Join(t.TempDir(), "saved")
		echoed := runIn(t, repl.Env{Stdin: strings.NewReader(script), Now: wobbly}, append(args, "--echo")...).Out
		runIn(t, repl.Env{Stdin: strings.NewReader(script + ":save " + saved), Now: wobbly}, args...)
		lacks(t, readFile(t, saved), "\x1b")
		for _, path := range []string{file(t, "echoed", echoed), saved} {
			got := run(t, "", "--check", path)
			if got.Status != 0 {
				t.Fatalf("seed %d, %s: %s%s", seed, filepath.Base(path), got.Out, got.Err)
			}
		}
	}
}

func TestASavedSessionRunsAgain(t *testing.T) {
	saved := filepath.Join(t.TempDir(), "saved")
	session := lines("SET k v EX 9", "SET k v NX XX", ":advance 1s", "MGET k j", "TTL k")
	run(t, session+":keys\nHELP SET\n:save "+saved, frozen, "--explain")
	same(t, run(t, "", frozen, "-f", saved).Out, run(t, session+":keys\nHELP SET", frozen).Out)
}

func TestSaveLosesNothing(t *testing.T) {
	existing := file(t, "existing", "precious")
	got := run(t, lines(":save "+existing, "SET big "+strings.Repeat("x", 5<<20), ":save "+existing+"2"))
	contains(t, got.Err, "never replaces a file", "outgrown")
	same(t, readFile(t, existing), "precious")
	same(t, got.Status, 1)
}

func TestOnlyAPasswordIsLeftOutOfATranscript(t *testing.T) {
	got := run(t, lines("SET auth 1", "LINDEX auth 0", ":client auth", "HELP auth", "2 auth pw1", `AUTH "pw2`, "$ redis-cli ACL SETUSER u '>pw3'", ":whatif AUTH pw4"), "--echo").Out
	contains(t, got, "> SET auth 1", "> LINDEX auth 0", "> :client auth", "> HELP auth")
	lacks(t, got, "pw1", "pw2", "pw3", "pw4")
}
