package repl_test

import (
	"flag"
	"fmt"
	"strconv"
	"strings"
	"testing"
	"time"

	"setlab/parser"
	"setlab/repl/internal/testbed"
)

var rounds = flag.Uint64("rounds", 40, "how many seeds the differential tests try")

func startRedis70(t *testing.T) *testbed.Redis {
	t.Helper()
	server := testbed.StartRedis(t)
	server.NeedRelease("7.0")
	return server
}

// closeInTime reports whether two lines are the same but for the time that a real clock has run.
func closeInTime(ours, theirs string) bool {
	ourStart, ourNumber, _ := strings.Cut(ours, "(integer) ")
	theirStart, theirNumber, _ := strings.Cut(theirs, "(integer) ")
	a, _ := strconv.ParseInt(ourNumber, 10, 64)
	b, _ := strconv.ParseInt(theirNumber, 10, 64)
	const minute = 60_000
	return ours == theirs || ourStart == theirStart && min(a, b) > 900_000 && max(a, b)-min(a, b) < minute && a != 1<<63-1 && b != 1<<63-1
}

// compareWith runs commands on both, and reports the first whose replies differ.
func compareWith(t *testing.T, server *testbed.Redis, now time.Time, commands []string) {
	t.Helper()
	// Inside MULTI a marker's reply comes with EXEC's, so a refused line marks the places.
	const marker, marked = "\n'\n", "Invalid argument(s)\n"
	script := "FLUSHALL\n" + strings.Join(commands, marker) + "\n"
	theirs := strings.Split(server.CLI(script, "--no-raw"), marked)
	ours := strings.Split(run(t, script, "--server=redis-7.0", "--clock="+now.Format(time.RFC3339Nano)).Out, marked)
	at := 0
	for i := range min(len(ours), len(theirs)) {
		a, b := strings.Split(ours[i], "\n"), strings.Split(theirs[i], "\n")
		for n := range max(len(a), len(b)) {
			if len(a) != len(b) || !closeInTime(a[n], b[n]) {
				t.Fatalf("after:\n%s\nsetlab:\n%s\nredis:\n%s", lines(commands[max(at-3, 0):min(at+1, len(commands))]...), ours[i], theirs[i])
			}
		}
		if ours[i] != "" || at >= len(commands) || !strings.Contains(commands[at], `"open`) {
			at++
		}
	}
	same(t, len(ours), len(theirs))
}

func TestRandomCommandsMatchARealServer(t *testing.T) {
	t.Parallel()
	server := startRedis70(t)
	for seed := range seeds(*rounds) {
		now := time.Now()
		compareWith(t, server, now, newGenerator(seed, now).commands(500))
	}
}

func eval(script string, args ...string) string {
	command := "EVAL " + parser.Quote([]byte(script)) + " 0"
	for _, arg := range args {
		command += " " + parser.Quote([]byte(arg))
	}
	return command
}

func TestScriptsMatchARealServer(t *testing.T) {
	if testing.Short() {
		t.Skip("starts a redis-cli for each script")
	}
	t.Parallel()
	server := startRedis70(t)
	for script := range strings.Lines(readFile(t, "../testdata/scripts.lua")) {
		if script = strings.TrimSpace(script); script != "" && !strings.HasPrefix(script, "--") {
			command := eval(strings.ReplaceAll(script, "⏎", "\n"), "3", "text")
			ours := run(t, command, "--server=redis-7.0").Out
			theirs := server.CLI("FLUSHALL\n"+command, "--no-raw")
			if "OK\n"+ours != theirs {
				t.Errorf("%s\nsetlab:\n%sredis:\n%s", script, ours, strings.TrimPrefix(theirs, "OK\n"))
			}
		}
	}
}

func (g generator) join(most int, alternatives string) (text string) {
	for range g.IntN(most + 1) {
		text += g.pick(alternatives)
	}
	return text
}

func (g generator) luaNumber() string {
	return g.pick("0|1|-1|2|7|10|0.1|0.5|-2.5|1e15|1e14|123456789012345678|1e-5|2^31|2^53|1e100|255|'12'|'0x10'|' 1e2 '|'010'")
}

func (g generator) scripts(count int) (all []string) {
	const show = "local function show(...) local t = {...} for i = 1, select('#', ...) do t[i] = tostring(t[i]) end return t end "
	for range count {
		subject := g.join(8, "a|b|ab|1|23| |(|)|.|A|\xe9")
		pattern := g.join(5, "a|b|.|%a|%d|%s|%w|%A|%p|[ab]|[^a]|[%d.]|[a-b]|*|+|-|?|(|)|()|(a)|(.)|%1|^|$|%b()|%f[%w]|%.|%|[")
		directive := "%" + g.join(2, "-|+| |#|0") + g.pick("||5|12") + g.pick("||.0|.2|.10") + g.pick("d|i|x|X|o|u|e|E|f|g|G|s|q")
		sum := fmt.Sprintf("(%s %s %s)", g.luaNumber(), g.pick("+|-|*|/|%"), g.luaNumber())
		all = append(all,
			eval(show+"return show(pcall(string.find, ARGV[1], ARGV[2], "+g.pick("1|2|-2|20")+"))", subject, pattern),
			eval(show+"return show(pcall(string.gsub, ARGV[1], ARGV[2], ARGV[3]))", subject, pattern, g.join(2, "x|%0|%1|%2|%%")),
			eval("local t = {} pcall(function() for a in ARGV[1]:gmatch(ARGV[2]) do t[#t + 1] = a end end) return t", subject, pattern),
			eval("return string.format(ARGV[1], "+g.luaNumber()+")", directive),
			eval("local n = "+sum+" if n ~= n then return 'NaN' end redis.call('set', 'n', n) return {n, n .. '', redis.call('get', 'n')}"),
			eval("return tostring(tonumber(ARGV[1]))", g.join(4, "0|1|9|.|e|-|+|x| |f|_")),
			"SET f "+g.join(4, "0|1|9|.|e|-|x|p")+"1\nINCRBYFLOAT f "+g.pick("0.1|1e-3|-7|1e17|3.3333333333333333333"),
		)
	}
	return all
}

func TestRandomScriptsMatchARealServer(t *testing.T) {
	t.Parallel()
	server := startRedis70(t)
	for seed := range seeds(*rounds) {
		compareWith(t, server, time.Now(), newGenerator(seed, epoch).scripts(15))
	}
}

func TestFlagsMatchRedisCLI(t *testing.T) {
	t.Parallel()
	server := startRedis70(t)
	script := file(t, "args.lua", "return {KEYS, ARGV}")
	session := lines(`SET k "a\"b\x00\xff/\x7f\b"`, "GET k", "MGET k none k", "HSET h f v g w", "HGETALL h", "HGETALL none", "SADD s 1", "SMEMBERS s",
		"INCR k", "LRANGE none 0 1", `EVAL "return {1,{2,{}},{err='E x'},{ok='y'},false}" 0`, `EVAL "return {map={a=1}}" 0`, `EVAL "return {double=0.5}" 0`,
		"2 PING", "-1 PING", `"" PING`, "+2 PING", "2x PING", "quit", "PING")
	for _, c := range []struct {
		stdin string
		args  []string
	}{
		{session, nil},
		{session, []string{"--raw"}},
		{session, []string{"--csv"}},
		{session, []string{"--json"}},
		{session, []string{"--raw", "-d", ",", "-D", ";"}},
		{session, []string{"--raw", "-D", ""}},
		{session, []string{"-d", ",", "-D", ";"}},
		{"two\nlines\n", []string{"-x", "ECHO"}},
		{"", []string{"-x", "ECHO"}},
		{"", []string{"-r", "3", "INCR", "n"}},
		{"", []string{"-r", "0", "PING"}},
		{"PING\n", []string{"-r", "3"}},
		{"SET k v\nCOPY k k DB 3\n", []string{"-n", "3"}},
		{"", []string{"-n", "99", "PING"}},
		{"", []string{"--eval", script, "k1", "k2", ",", "a1", ",", "a2"}},
		{"", []string{"--eval", script}},
		{"", []string{"--quoted-input", "ECHO", `"a\x41\n"`}},
		{"", []string{"--quoted-input", "ECHO", `"open`}},
		{"", []string{"ECHO", `"a\x41"`}},
		{"", []string{"ECHO", "--raw"}},
		{"", []string{"3", "PING"}},
		{"", []string{"quit"}},
	} {
		server.CLI("", "FLUSHALL")
		theirs := server.CLI(c.stdin, append([]string{"--no-raw"}, c.args...)...)
		ours := run(t, c.stdin, append([]string{"--server=redis-7.0"}, c.args...)...).Out
		if ours != theirs {
			t.Errorf("with %q:", c.args)
			same(t, ours, theirs)
		}
	}
}

func TestRandomLuaProgramsMatchARealServer(t *testing.T) {
	t.Parallel()
	server := startRedis70(t)
	for seed := range seeds(*rounds) {
		p, programs := programmer{generator: newGenerator(seed, epoch)}, make([]string, 50)
		for i := range programs {
			programs[i] = eval(p.program())
		}
		compareWith(t, server, time.Now(), programs)
	}
}
