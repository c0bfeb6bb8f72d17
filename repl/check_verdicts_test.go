package repl_test

import (
	"fmt"
	"strings"
	"testing"

	"setlab/repl/internal/testbed"
)

func inFence(session ...string) string { return "```\n" + lines(session...) + "```\n" }

func TestCheckCountsEachFormOfPage(t *testing.T) {
	for _, c := range []struct {
		args, says string
		status     int
	}{
		{"shortcodes.md", "ok, 2 checked", 0},
		{"indented.md", "ok, 1 checked", 0},
		{"notes.rst", "ok, 3 checked", 0},
		{"four-wrong.md", "4 wrong, 1 right\n", 1},
		{"no-prompts.md", "ok, 3 checked", 0},
		{"remarks.md", "ok, 3 checked", 0},
		{"time-passed.md", "ok, 4 checked", 0},
		{"time-passed.md", ":4: TTL code\n  right, taking 3s to have passed", 0},
		{"time-passed.md --strict", "2 wrong, 2 right\n", 1},
		{"any-order.md --strict", "ok, 2 checked", 0},
		{"other-commands.md", "0 wrong, 2 right, 2 not checked", 0},
		{"other-commands.md --strict", ":6: TYPE scores\n  not checked: it hangs on what line 4", 1},
		{"connect-line.md", "ok, 1 checked", 0},
		{"explain-on.txt", "ok, 1 checked", 0},
		{"explain-on.txt --lang zh", "已核对 1 处", 0},
		{"waited.txt", "ok, 2 checked", 0},
	} {
		got := run(t, "", strings.Fields("--check ../testdata/pages/"+c.args)...)
		if got.Status != c.status || got.Err != "" || !strings.Contains(got.Out, c.says) {
			t.Errorf("%s: %+v", c.args, got)
		}
	}
	synopsis := run(t, "", "--check", "../testdata/pages/synopsis.md")
	same(t, synopsis.Out, "")
	contains(t, synopsis.Err, "nothing to check")
}

func TestCheckGivesEachReplyItsVerdict(t *testing.T) {
	const zadd, one = "> ZADD z 1 m|(integer) 1|", "|(integer) 1"
	for session, want := range map[string]string{
		zadd + "> GET m|(nil)|> SET z v|OK|> GET z|(nil)":                                 "1 wrong, 2 right, 1 not checked",
		zadd + "> DEL z" + one + "|> DBSIZE|(integer) 0":                                  "0 wrong, 1 right, 2 not checked",
		zadd + "> DBSIZE" + one + "|> FLUSHDB|OK|> TYPE z|zset":                           "1 wrong, 1 right, 2 not checked",
		zadd + "> RENAME z y|OK|> TYPE y|zset|> SELECT 1|OK|> TYPE z|none":                "0 wrong, 2 right, 3 not checked",
		zadd + `> EVAL "return redis.call('exists','z')" 0` + one + "|> PING|PONG":        "0 wrong, 1 right, 2 not checked",
		"> ZCARD k|(integer) 0|> EXISTS k" + one:                                          "1 wrong, 0 right, 1 not checked",
		"> SMOVE a b m" + one + "|> SCARD b" + one + "|> PING|PONG":                       "0 wrong, 1 right, 2 not checked",
		"> MULTI|OK|> INCR n|QUEUED|> ZCARD z|QUEUED|> EXEC|1) (integer) 1|> GET n|\"1\"": "0 wrong, 2 right, 3 not checked",
		`> EVAL "return cmsgpack.pack(1)" 0|"1"|> NOSUCH|OK`:                              "1 wrong, 0 right, 1 not checked",
		"> ZCARD z|(error) ERR setlab's engine [...]":                                     "ok, 1 checked",
		`> HSET h a 1 b 2|(integer) 2|> HGETALL h|1) "b"|2) "2"|3) "a"|4) "1"`:            "ok, 2 checked",
		`> HSET h a 1 b 2|(integer) 2|> HGETALL h|1) "b"|2) "1"|3) "a"|4) "2"`:            "1 wrong, 1 right",
		`> RPUSH l a b|(integer) 2|> LRANGE l 0 -1|1) "b"|2) "a"`:                         "1 wrong, 1 right",
		`> MSET a 1 b 2|OK|> SCAN 0|1) "0"|2) 1) "b"|   2) "a"`:                           "ok, 2 checked",
		`> MSET a 1 b 2|OK|> SCAN 0|1) "17"|2) 1) "b"`:                                    "0 wrong, 1 right, 1 not checked",
		`> TIME|1) "1400000000"|2) "7"|> TIME|(integer) 7`:                                "1 wrong, 1 right",
		"> SET k v EX 9|OK|> TTL k|(integer) -2|> GET k|(nil)":                            "ok, 3 checked",
		"> SET k v EX 9|OK|> TTL k|(integer) 7|> PTTL k|(integer) 7400":                   "ok, 3 checked",
		"> SET k v EX 9|OK|> TTL k|(integer) 7|> TTL k|(integer) 8|> TTL k|(integer) -1":  "2 wrong, 2 right",
		"> SET k v|OK|> TTL k|(integer) -2":                                               "1 wrong, 1 right",
		"setlab> SET k v EX 9|OK|setlab> TTL k|(integer) 7":                               "1 wrong, 1 right",
		"> SET k v|> GET k|\"v\"":                                                         "0 wrong, 1 right, 1 not checked",
	} {
		got := run(t, "", "--check", file(t, "page.md", inFence(strings.Split(session, "|")...)))
		if !strings.HasSuffix(got.Out, ": "+want+"\n") {
			t.Errorf("%s: want %s, got:\n%s", session, want, got.Out)
		}
	}
}

func TestAWrongReplyInATranscriptIsWrongWhateverItSays(t *testing.T) {
	for _, value := range []string{"FLUSHALL", `"> FLUSHALL"`, `"# note"`, `"a\nFLUSHALL"`} {
		echoed := run(t, lines("SET k "+value, "GET k", "DBSIZE"), "--raw", "--echo").Out
		got := run(t, strings.Replace(echoed, "SET k "+value, "SET k other", 1), "--check", "-")
		contains(t, got.Out, "1 wrong, 2 right\n")
	}
}

func TestCheckSaysWhatWouldBeRightFromAnEmptyKeyspace(t *testing.T) {
	block := inFence("> INCR n", "(integer) 1", "> GET k", `"v"`)
	got := run(t, "", "--check", file(t, "page.md", block+block))
	contains(t, got.Out, "  actual:  (integer) 2\n  It would be right if this block started from an empty keyspace.", "3 wrong, 1 right")
	same(t, strings.Count(got.Out, "empty keyspace"), 1)
}

func TestCheckNamesBareLinesAndSendsNoneToARealServer(t *testing.T) {
	t.Parallel()
	mixed := file(t, "notes.txt", lines("Del cart when the order is paid.", "> PING", "PONG"))
	contains(t, run(t, "", "--check", mixed).Out, ":1: Del cart when the order is paid.\n  run as a command")
	server := testbed.StartRedis(t)
	server.CLI("SET cart 1\n")
	contains(t, run(t, "", "-s", server.Socket, "--check", mixed).Out, "not sent to the server", "1 right, 1 not checked")
	contains(t, run(t, "", "-s", server.Socket, "--check", "../testdata/pages/prose-is-a-command.md").Out, "ok, 1 checked")
	same(t, run(t, "", "-s", server.Socket, "GET", "cart").Out, "\"1\"\n")
	contains(t, run(t, "", "-s", server.Socket, "--check", file(t, "page", "> RANDOMKEY\n\"any\"")).Out, "ok, 1 checked")
	contains(t, run(t, "", "-s", server.Socket, "--check", "../testdata/pages/time-passed.md").Out, "clock cannot be moved")
}

// The time for a block is to be the same at both sizes.
func BenchmarkCheck(b *testing.B) {
	for _, blocks := range []int{1000, 16000} {
		var page strings.Builder
		for i := range blocks {
			page.WriteString("Prose.\n" + inFence(fmt.Sprintf("> ZADD z%d 1 m", i), "(integer) 1", "> INCR n", "(integer) 1"))
		}
		path := file(b, "page.md", page.String())
		b.Run(fmt.Sprint(blocks), func(b *testing.B) {
			for b.Loop() {
				run(b, "", "--check", path)
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*blocks), "ns/block")
		})
	}
}
