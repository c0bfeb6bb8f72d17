package parser_test

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"setlab/parser"
)

func split(t *testing.T, server, line string) (*parser.Server, []parser.Token) {
	t.Helper()
	named, ok := parser.ServerNamed(server)
	words, err := parser.Split(nil, []byte(line))
	if !ok || err != nil {
		t.Fatalf("bad test input %q on %s", line, server)
	}
	return named, words
}

func TestErrorsCarryCausePositionsAndStage(t *testing.T) {
	for _, test := range []struct {
		server, line string
		cause        parser.Cause
		word, other  int
		stage        parser.Stage
	}{
		{"redis", "SET k v NX GET xx", parser.Clash, 5, 3, parser.WhenRun},
		{"redis", "SET k v IFEQ a NX", parser.Clash, 5, 3, parser.WhenRun},
		{"redis", "SET k v EX 9 KEEPTTL", parser.Clash, 5, 3, parser.WhenRun},
		{"redis-6.2", "SET k v GET NX", parser.Clash, 4, 3, parser.WhenRun},
		{"valkey", "SET k v IFEQ a IFEQ a", parser.Clash, 5, 3, parser.WhenRun},
		{"redis", "EXPIRE k 1 GT LT NX", parser.Clash, 5, 3, parser.WhenRun},
		{"redis", "SET k v EX", parser.MissingValue, 3, 0, parser.WhenRun},
		{"redis", "SET k v 60", parser.UnknownOption, 3, 0, parser.WhenRun},
		{"redis-6.0", "SET k v GET", parser.TooNew, 3, 0, parser.WhenRun},
		{"redis-6.2", "EXPIRE k 1 NX", parser.TooNew, 3, 0, parser.WhenReceived},
		{"redis-2.6", "HSET h a 1 b 2", parser.TooNew, 4, 0, parser.WhenReceived},
		{"redis-7.0", "HEXPIRE h 1", parser.TooNew, 0, 0, parser.WhenReceived},
		{"redis", "zadd z 1 a", parser.NotImplemented, 0, 0, parser.WhenReceived},
		{"redis", "JSON.GET j", parser.NotImplemented, 0, 0, parser.WhenReceived},
		{"redis", `"SCRIPT LOAD" x`, parser.UnknownCommand, 0, 0, parser.WhenReceived},
		{"redis", "SET k", parser.MissingWord, 2, 0, parser.WhenReceived},
		{"redis", "MSET a 1 b", parser.MissingWord, 4, 0, parser.WhenRun},
		{"redis", "SETEX k v 60", parser.NotInteger, 2, 0, parser.WhenRun},
		{"redis", "GETEX k EX 0", parser.NotPositive, 3, 0, parser.WhenKeyFound},
		{"valkey", "GETEX k EX 0", parser.NotPositive, 3, 0, parser.WhenRun},
		{"redis", "SET k v IFDEQ abc", parser.BadDigest, 4, 3, parser.WhenKeyFound},
		{"redis", "EVAL s 2 a", parser.BadKeyCount, 2, 0, parser.WhenRun},
	} {
		server, words := split(t, test.server, test.line)
		var cmd parser.Command
		server.Check(&cmd, nil, words)
		if err := cmd.Err; err == nil || err.Cause != test.cause || err.Word != test.word || err.Other != test.other || err.Stage != test.stage {
			t.Errorf("got %#v, want %+v", err, test)
		}
	}
}

func TestOutlineSaysWhatMayStillCome(t *testing.T) {
	const lifetimes = "[EX seconds|PX ms|EXAT unix-seconds|PXAT unix-ms|KEEPTTL]"
	for _, test := range [][3]string{
		{"redis", "SET k v NX", "[GET] " + lifetimes},
		{"redis-6.2", "SET k v nx", lifetimes},
		{"redis-2.6", "SET k", "value [NX|XX] [EX seconds|PX ms]"},
		{"valkey", "SET k v GET EX", "seconds [NX|XX|IFEQ value]"},
		{"redis", "EXPIRE k 1 GT", "[XX]"},
		{"redis", "MSET a 1 b", "value [key value ...]"},
		{"redis", "MSETEX 2 a 1", "key value [NX|XX] " + lifetimes},
		{"redis", "EVAL", "script numkeys [key ...] [arg ...]"},
		{"redis", "EVAL s 2 a", "key [arg ...]"},
		{"redis-6.0", "LPOP k", ""},
	} {
		server, words := split(t, test[0], test[1])
		if got := server.Outline(words).String(); got != test[2] {
			t.Errorf("%s on %s: got %q, want %q", test[1], test[0], got, test[2])
		}
	}
}

func TestServerAtHasThatReleasesOptions(t *testing.T) {
	words := parser.Words("SET", "k", "v", "IFEQ", "old")
	for release, want := range map[[2]string]bool{
		{"redis", "8.2.1"}: false, {"redis", "8.4.0"}: true, {"valkey", "7.2.9"}: false, {"valkey", "8.1.3"}: true,
	} {
		server, _ := parser.ServerAt(release[0], release[1])
		var cmd parser.Command
		if server.Check(&cmd, nil, words); (cmd.Err == nil) != want {
			t.Errorf("%v: IFEQ gave %v", release, cmd.Err)
		}
	}
}

func TestAGoodLineCostsNoAllocation(t *testing.T) {
	line := []byte(`SET key "a value" NX GET EX 60`)
	words := make([]parser.Token, 0, 8)
	var cmd parser.Command
	allocations := testing.AllocsPerRun(100, func() {
		words, _ = parser.Split(words[:0], line)
		parser.Default().Check(&cmd, line, words)
	})
	if allocations != 0 || cmd.Err != nil {
		t.Errorf("%v allocations, error %v", allocations, cmd.Err)
	}
}

func FuzzCheck(f *testing.F) {
	for _, spec := range parser.Commands() {
		f.Add(string(spec.Name)+" 1 2 3", uint8(6))
	}
	f.Add("SET k v nx GET EX 10 IFDEQ 0123456789abcdef", uint8(8))
	f.Add("MSETEX 2 a 1 b 2 XX KEEPTTL", uint8(6))
	f.Fuzz(func(t *testing.T, line string, pick uint8) {
		words, _ := parser.Split(nil, []byte(line))
		if len(words) == 0 {
			return
		}
		servers := parser.Servers()
		server := servers[int(pick)%len(servers)]
		var cmd parser.Command
		server.Check(&cmd, []byte(line), words)
		cmd.Clone().Keys()
		outline := server.Outline(words)
		if err := cmd.Err; err != nil {
			if !strings.HasPrefix(err.Text, "ERR ") || strings.ContainsAny(err.Text, "\r\n") || err.Word > len(words) || err.Other >= len(words) {
				t.Fatalf("%q: malformed error %#v", line, err)
			}
			return
		}
		if len(outline.Needed) > 0 {
			t.Fatalf("%q was accepted, but its outline needs %v", line, outline.Needed)
		}
		// A bad lifetime is forgiven if a later one overrides it.
		if slices.Contains(outline.Roles, parser.RoleFault) && cmd.Lifetime.Unit == 0 {
			t.Fatalf("%q was accepted, but its outline has a fault", line)
		}
	})
}

func FuzzInteger(f *testing.F) {
	for _, seed := range []string{"0", "-0", "+5", "05", "-9223372036854775808", "9223372036854775808", "9999999999999999999"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		want, err := strconv.ParseInt(text, 10, 64)
		canonical := err == nil && strconv.FormatInt(want, 10) == text
		if got, ok := parser.Integer([]byte(text)); ok != canonical || ok && got != want {
			t.Fatalf("Integer(%q) = %d, %t", text, got, ok)
		}
	})
}
