package repl_test

import (
	"context"
	"strings"
	"testing"

	"setlab/repl"
)

func TestCheckAndAScriptRunTheSameLinesOfAPage(t *testing.T) {
	for _, c := range []struct{ name, page, counts, replies string }{
		{"p.md", "> SET a 1|OK||Del a when you finish||> GET a|\"1\"", "0 wrong, 1 right, 2 not checked", `OK|"1"`},
		{"p.md", "> SET a 1|OK|FLUSHALL|> GET a|(nil)", "0 wrong, 1 right, 2 not checked", `OK|"1"`},
		{"p.md", "> SET a 1|OK|RENAME a b|> GET c|(nil)", "0 wrong, 2 right, 1 not checked", "OK|(nil)"},
		{"p.md", "user@box:~$ redis-cli GET a|\"x\"|user@box:~$ ls|dump.rdb", "1 wrong, 0 right", "(nil)"},
		{"p.md", "[root@box ~]# redis-cli PING|PONG", "ok, 1 checked", "PONG"},
		{"p.md", "redis-cli> PING|PONG|❯ GET a|(nil)|>>> GET a|\"x\"", "1 wrong, 2 right", "PONG|(nil)|(nil)"},
		{"p.md", ">>> del a|>>> keys|>>> get = 1|```|```|> PING|PONG", "ok, 1 checked", "PONG"},
		{"p.md", `> MSET x 1 \|  y \|  "2"|OK|> GET y|"2"`, "ok, 2 checked", `OK|"2"`},
		{"p.md", `> SET x \|OK`, "ok, 1 checked", "OK"},
		{"p.md", "> PING <- ask|PONG <- it is up|> GET a|(nil) ← none", "ok, 2 checked", "PONG|(nil)"},
		{"p.adoc", "redis> SET a 1 <1>|OK|redis> PING # <2>|PONG <3> <4>", "ok, 2 checked", "OK|PONG"},
		{"p.html", `<pre>redis&gt; SET a 1<br><b>OK</b></pre>|<pre>redis&gt; GET a|"1"</pre>`, "0 wrong, 0 right, 2 not checked", "(nil)"},
	} {
		page := strings.Split(c.page, "|")
		content := inFence(page...)
		if c.name == "p.html" {
			content = lines(page...)
		}
		path := file(t, c.name, content)
		contains(t, run(t, "", "--check", path).Out, ": "+c.counts+"\n")
		same(t, run(t, "", "-f", path).Out, lines(strings.Split(c.replies, "|")...))
	}
}

func TestUpdateKeepsWhatIsNotTheReply(t *testing.T) {
	for before, after := range map[string]string{
		"> PING|OK <- up":    "> PING|PONG <- up",
		"> PING <1>|OK <2>":  "> PING <1>|PONG <2>",
		`> SET a \|  1 EX x`: `> SET a \|  1 EX x|(error) ERR value is not an integer or out of range`,
	} {
		path := file(t, "p.adoc", inFence(strings.Split(before, "|")...))
		run(t, "", "--check", "--update", path)
		same(t, readFile(t, path), inFence(strings.Split(after, "|")...))
	}
	for _, line := range []string{"OK (it is up)", "(integer) 1 -- one", "(error) ERR no <- why", "This shows that it is up."} {
		path := file(t, "notes.txt", lines("> PING", line))
		contains(t, run(t, "", "--check", "--update", path).Err, "by hand")
		same(t, readFile(t, path), lines("> PING", line))
	}
}

func TestUnusualTranscriptsPassTheirCheck(t *testing.T) {
	for _, session := range []string{
		`ECHO "a\rb"`, `ECHO "a\r\nFLUSHALL\r"`, `ECHO "\x1b[31mred\x1b[0m"`, `ECHO "\x1b[0m"` + "\nPING",
		":lesson 1", ":lesson 1\nSET name Ada\n:lesson quit",
	} {
		echoed := run(t, lines(session), "--raw", "--echo").Out
		if got := run(t, echoed, "--check", "-"); got.Status != 0 {
			t.Errorf("%q: %+v", echoed, got)
		}
	}
	same(t, run(t, "# a comment\n", "--check", "-").Status, 1)
}

type cancelOnWrite context.CancelFunc

func (cancel cancelOnWrite) Write(p []byte) (int, error) {
	cancel()
	return len(p), nil
}

func TestAnInterruptedCheckJudgesAndUpdatesNothing(t *testing.T) {
	page := inFence("> PING", "OK", `$ redis-cli --raw EVAL "while true do end" 0`, "(nil)")
	path := file(t, "page.md", page)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var out strings.Builder
	// The warning about --raw comes just before the script starts.
	status := repl.Run(ctx, []string{"--check", "--update", path}, repl.Env{Stdout: &out, Stderr: cancelOnWrite(cancel)})
	same(t, status == 0, false)
	lacks(t, out.String(), "EVAL", "wrong")
	same(t, readFile(t, path), page)
}
