package repl_test

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"setlab/repl"
)

func TestOrdinaryFilesGiveWhatACleanOneDoes(t *testing.T) {
	t.Parallel()
	clean := lines(`SET k "café 苹果"`, `EVAL 'return`, `redis.call("get", "k")' 0`, `SET k it's`, ":advance 1s", "STRLEN k")
	want := result{Out: lines("OK", `"caf\xc3\xa9 \xe8\x8b\xb9\xe6\x9e\x9c"`, "Invalid argument(s)", "(integer) 12")}
	encoded := func(e encoding.Encoding) string {
		text, err := e.NewEncoder().String(strings.ReplaceAll(clean, "\n", "\r\n"))
		must(t, err)
		return text
	}
	for name, content := range map[string]string{
		"clean":            clean,
		"CRLF":             strings.ReplaceAll(clean, "\n", "\r\n"),
		"CR":               strings.ReplaceAll(clean, "\n", "\r"),
		"no final newline": strings.TrimSpace(clean),
		"UTF-8 BOM":        "\ufeff" + clean,
		"joined files":     strings.Replace(clean, "STRLEN", "\ufeffSTRLEN", 1),
		"UTF-16 LE":        encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16 BE":        encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"UTF-32":           encoded(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
		"indented":         " \t" + strings.ReplaceAll(clean, "\n", "  \n\n\t "),
		"comments":         "# it's one\n// two\n  -- three\n" + clean,
	} {
		t.Run(name, func(t *testing.T) {
			path := file(t, "my script.redis", content)
			same(t, run(t, content), want)
			same(t, runIn(t, repl.Env{Stdin: iotest.OneByteReader(strings.NewReader(content))}), want)
			same(t, run(t, "", "-f", path), want)
			same(t, run(t, ":source '"+path+"'"), want)
		})
	}
}

func TestPastedPromptsAreDroppedWithTheirReplies(t *testing.T) {
	for _, prompt := range []string{
		"> ", ">", "redis> ", "valkey> ", "127.0.0.1:6379> ", "redis 127.0.0.1:6379> ", "my-host.example:6380[1](TX)> ", "[::1]:6379> ",
		"redis /run/redis.sock> ", "setlab> ", "setlab(bob, node2 down, redis-7.0, frozen)[3](TX)> ", "$ redis-cli ", "valkey-cli ",
	} {
		got := run(t, lines(prompt+"SET k a", "OK", "(0.51s)", prompt+"MGET k j", `1) "a"`, "2) (nil)", "", prompt+"TYPE k", "string", "ECHO a>b", "OK"))
		same(t, got, result{Out: lines("OK", `1) "a"`, "2) (nil)", "string", `"a>b"`, "(error) ERR unknown command 'OK'")})
	}
}

func TestPastedShellLines(t *testing.T) {
	for line, want := range map[string]string{
		`redis-cli ECHO "a b"`:                   `"a b"`,
		`redis-cli ECHO a\ b # why`:              `"a b"`,
		`redis-cli ECHO "C:\new\x41"`:            `"C:\\new\\x41"`,
		`redis-cli --no-raw ECHO 'it'"'"'s|'`:    `"it's|"`,
		`redis-cli ECHO ""`:                      `""`,
		"redis-cli ECHO \\\n  a":                 `"a"`,
		"$ redis-cli EVAL 'return\n1 + 1' 0":     "(integer) 2",
		"/usr/bin/redis-cli ECHO \xff\U0010ff41": `"\xff\xf4\x8f\xbd\x81"`,
	} {
		same(t, run(t, line).Out, want+"\n")
	}
	for line, why := range map[string]string{
		"redis-cli GET k | wc":       "pipes",
		"redis-cli SET k v > out":    "redirection",
		"redis-cli -h prod FLUSHALL": "-h chooses a connection",
		"redis-cli --scan":           "--scan",
		`redis-cli SET k "open`:      "not closed",
		"redis-cli SET k (v)":        "quotes",
	} {
		got := run(t, lines("PING", line, "DBSIZE"))
		same(t, got.Out, lines("PONG", "(integer) 0"))
		contains(t, got.Err, "stdin:2:", why)
	}
}

func TestAmbiguousTextStaysDataAndIsNamedOnce(t *testing.T) {
	for word, c := range map[string]struct{ value, warning string }{
		"v;":       {`"v;"`, "final ;"},
		"“v”":      {`"\xe2\x80\x9cv\xe2\x80\x9d"`, "Curly quotes"},
		"a\u00a0b": {`"a\xc2\xa0b"`, "no-break"},
		"a\u3000b": {`"a\xe3\x80\x80b"`, "full-width"},
		"caf\xe9":  {`"caf\xe9"`, "not UTF-8"},
		"a\x00b":   {`"a\x00b"`, "NUL"},
		"v # why":  {"(nil)", "no comment"},
	} {
		got := run(t, lines("", "SET k "+word, "SET k "+word, "GET k"))
		contains(t, got.Out, "\n"+c.value+"\n")
		contains(t, got.Err, "stdin:2: warning:", c.warning)
		same(t, strings.Count(got.Err, "\n"), 1)
	}
	same(t, run(t, lines("SET k #fff", `SET k "a; # “b”"`, "SET k //host", "ECHO \"a\rb\"")), result{Out: lines("OK", "OK", "OK", `"a\rb"`)})
}

func TestOnlyAScriptGoesOnOverLines(t *testing.T) {
	same(t, run(t, lines(`SET k "open`, "PING", `EVAL "return 1" 0 "open`, "PING")).Out, strings.Repeat("Invalid argument(s)\nPONG\n", 2))
	same(t, run(t, lines(`script load "return`, "", "-- why", `# \"x\"`, `"`)).Status, 0)
	got := run(t, lines("PING", "EVAL 'return 1", "PING"))
	same(t, got.Out, "PONG\n")
	same(t, got.Status, 1)
	contains(t, got.Err, "stdin:2:", "never closed")
}

func TestSourceNestsSixteenDeep(t *testing.T) {
	loop := file(t, "loop.redis", lines("INCR n", ":source loop.redis", ":source loop.redis"))
	got := run(t, lines(":source "+loop, "GET n"))
	contains(t, got.Out, "(integer) 16\n\"16\"\n")
	contains(t, got.Err, "loop.redis is nested more than 16 deep")
	same(t, got.Status, 1)
}

func TestExitStatuses(t *testing.T) {
	good := file(t, "good", "PING\n")
	for _, c := range []struct {
		stdin, args string
		want        result // of Err, a part
	}{
		{"INCR\nPING", "", result{Out: "(error) ERR wrong number of arguments for 'incr' command\nPONG\n"}},
		{"PING\nSET k v NX XX\nPING", "-e", result{"PONG\n(error) ERR syntax error\n", "stdin:2: stopped", 1}},
		{"'\nPING", "-e", result{"Invalid argument(s)\n", "stdin:1: stopped", 1}},
		{"redis-cli -p 1 PING\nPING", "-e", result{"", "stdin:1:", 1}},
		{":advance soon\nPING", "", result{"PONG\n", `stdin:1: :advance: "soon" is not a duration`, 1}},
		{":advance 1s; PING", "", result{"", "no shell", 1}},
		{":advence 1s", "", result{"", "did you mean :advance?", 1}},
		{":source nowhere", "", result{"", "cannot open nowhere", 1}},
		{":server redis-7.0\n:clock freeze\n:client a\n:node 2\n:reset\n:lang en\n:advance 1d12h", "", result{}},
		{"ECHO in", "-f " + good + " -f - ECHO last", result{Out: "PONG\n\"in\"\n\"last\"\n"}},
		{"ECHO in", "-f " + good, result{Out: "PONG\n"}},
		{"ECHO in", "-f " + good + " --interactive", result{Out: "PONG\n\"in\"\n"}},
		{"", "-f " + good + " -f nowhere", result{"", "cannot open nowhere", 2}},
		{"", "-f " + filepath.Dir(good), result{"", "directory", 2}},
		{"", "--eval nowhere", result{"", "cannot open", 2}},
		{"", "--sever x", result{"", "did you mean --server?", 2}},
		{"", "--server redis-5", result{"", "redis-2.6, redis-6.0", 2}},
		{"", "--clock noon", result{"", "not a time", 2}},
		{"", "--color", result{"", "needs a value", 2}},
		{"", "-x", result{"", "needs a command", 2}},
		{"", "--check", result{"", "at least one file", 2}},
		{"", "--clock 1893456000 TIME", result{Out: "1) \"1893456000\"\n2) \"0\"\n"}},
		{"", "--color always PING", result{Out: "\x1b[32mPONG\x1b[0m\n"}},
	} {
		got := run(t, c.stdin, strings.Fields(c.args)...)
		contains(t, got.Err, c.want.Err)
		if c.want.Err != "" {
			got.Err = c.want.Err
		}
		same(t, got, c.want)
	}
}

type failingWriter struct{ err error }

func (w failingWriter) Write([]byte) (int, error) { return 0, w.err }

func TestBrokenStreams(t *testing.T) {
	for failure, want := range map[syscall.Errno]result{
		syscall.ENOSPC: {Err: "setlab: cannot write the output: no space left on device\n", Status: 1},
		syscall.EPIPE:  {},
	} {
		var errs strings.Builder
		status := repl.Run(t.Context(), []string{"-r", "-1", "PING"}, repl.Env{Stdout: failingWriter{&os.PathError{Err: failure}}, Stderr: &errs})
		same(t, result{Err: errs.String(), Status: status}, want)
	}
	cutOff := io.MultiReader(strings.NewReader("PING\nSET k half"), iotest.ErrReader(errors.New("cable pulled")))
	same(t, runIn(t, repl.Env{Stdin: cutOff}), result{"PONG\n", "setlab: cannot read stdin: cable pulled\n", 1})
}
