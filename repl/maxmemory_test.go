package repl_test

import (
	"strings"
	"testing"
)

const (
	oomText  = "OOM command not allowed when used memory > 'maxmemory'."
	oomReply = "(error) " + oomText
	// Under --maxmemory 1mb, one of these fits and two do not.
	fillA, fillB, filled = "SETRANGE a 599999 x", "SETRANGE b 599999 x", "(integer) 600000"
)

func TestMaxMemoryRefusesAWriteUntilThereIsRoom(t *testing.T) {
	large := strings.Repeat("v", 600_000)
	for _, write := range []string{
		fillB, "SET b " + large, "APPEND b " + large, "MSET c 1 b " + large,
		"RPUSH b " + large, "HSET b f " + large, "SADD b " + large,
	} {
		got := run(t, lines(fillA, write, "DBSIZE", "DEL a", write, fillA, "DEL b", fillA), "--maxmemory", "1mb")
		replies := strings.Split(got.Out, "\n")
		lacks(t, replies[4], "error")
		same(t, got.Out, lines(filled, oomReply, "(integer) 1", "(integer) 1", replies[4], oomReply, "(integer) 1", filled))
	}
}

func TestMaxMemoryCountsWhatIsHeldNow(t *testing.T) {
	for _, c := range []struct{ between, last, want string }{
		{"", "COPY a b", oomReply},
		{"", fillA, filled},
		{"", "RENAME a b", "OK"},
		{"", "SET b v", "OK"},
		{"", "SETRANGE b 536870912 x", "(error) ERR string exceeds maximum allowed size (proto-max-bulk-len)"},
		{"", eval("return redis.pcall('SETRANGE', 'b', 599999, 'x')"), oomReply},
		{"SELECT 1", fillB, oomReply},
		{":node 2", fillB, oomReply},
		{"PEXPIRE a 5\n:advance 1s\n:node 2", fillB, filled},
		{"SET a v", fillB, filled},
		{"FLUSHALL", fillB, filled},
		{":reset", fillB, filled},
		{":reset\n" + fillA, fillB, oomReply},
	} {
		got := run(t, lines(fillA, c.between, c.last), "--maxmemory", "1MB")
		if !strings.HasSuffix(got.Out, "\n"+c.want+"\n") || got.Err != "" {
			t.Errorf("%q, then %q: got %v, want %s", c.between, c.last, got, c.want)
		}
	}
}

func TestMaxMemoryInATransaction(t *testing.T) {
	got := run(t, lines(fillA, "MULTI", fillB, "EXEC"), "--maxmemory", "1mb")
	same(t, got.Out, lines(filled, "OK", oomReply, "(error) EXECABORT Transaction discarded because of previous errors."))

	got = run(t, lines("MULTI", fillA, fillB, "EXEC", "DBSIZE"), "--maxmemory", "1mb")
	same(t, got.Out, lines("OK", "QUEUED", "QUEUED", "(error) EXECABORT Transaction discarded because of: "+oomText, "(integer) 0"))

	set := "SET k " + strings.Repeat("v", 600_000)
	got = run(t, lines("MULTI", set, set, "DISCARD", "MULTI", set, "EXEC"), "--maxmemory", "1mb")
	same(t, got.Out, lines("OK", "QUEUED", oomReply, "OK", "OK", "QUEUED", "1) OK"))

	for server, want := range map[string]string{"redis-2.6": "QUEUED", "redis-7.2": oomReply, "redis-7.4": "QUEUED", "valkey": "QUEUED"} {
		got = run(t, lines("MULTI", "GET k"), "--maxmemory", "1", "--server", server)
		same(t, got.Out, lines("OK", want))
	}
}

func TestMaxMemoryFlag(t *testing.T) {
	same(t, run(t, lines(fillA, fillB), "--maxmemory", "0").Out, lines(filled, filled))
	contains(t, run(t, "SET k v", "--maxmemory", "1", "--explain").Out, oomReply, "--maxmemory")
	same(t, run(t, lines("setlab> SET k v", oomReply), "--maxmemory", "1", "--strict", "--check", "-").Status, 0)
	for _, bad := range []string{"", "-1", "1.5gb", "mb", "1tb", "99999999999gb"} {
		got := run(t, "", "--maxmemory", bad)
		same(t, got.Status, 2)
		contains(t, got.Err, "is not a size")
	}
}
