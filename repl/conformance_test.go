package repl_test

import (
	"path/filepath"
	"strings"
	"testing"
)

// A recording is one case of testdata/conformance, whose README gives the format.
type recording struct {
	title          string
	servers, flags []string
	typed, printed []string
}

func recordings(t *testing.T, path string) (all []recording) {
	t.Helper()
	for _, block := range strings.Split("\n"+strings.TrimSuffix(readFile(t, path), "\n"), "\n=== ")[1:] {
		rows := strings.Split(block, "\n")
		r := recording{title: rows[0], servers: strings.Fields(rows[1])[1:], flags: []string{"--no-raw"}}
		for i, row := range rows[2:] {
			if flags, ok := strings.CutPrefix(row, "flags: "); ok && i == 0 {
				r.flags = strings.Fields(flags)
			} else if typed, ok := strings.CutPrefix(row, "> "); ok {
				r.typed = append(r.typed, typed)
			} else {
				r.printed = append(r.printed, row)
			}
		}
		all = append(all, r)
	}
	return all
}

func TestRecordingsOfRealServers(t *testing.T) {
	for _, path := range glob(t, "../testdata/conformance/*.txt") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			for _, r := range recordings(t, path) {
				for _, server := range r.servers {
					got := run(t, lines(r.typed...), append(r.flags, frozen, "--server", server)...)
					rows := strings.Split(got.Out, "\n")
					for i, want := range r.printed[:min(len(r.printed), len(rows))] {
						if start, open := strings.CutSuffix(want, " [...]"); open && strings.HasPrefix(rows[i], start) {
							rows[i] = want
						}
					}
					if printed := strings.Join(rows, "\n"); printed != lines(r.printed...) || got.Status != 0 {
						t.Errorf("%s, on %s: status %d", r.title, server, got.Status)
						same(t, printed, lines(r.printed...))
					}
				}
			}
		})
	}
}

func TestTheDefaultServerRunsBothProjectsUnlockScripts(t *testing.T) {
	for _, library := range []string{"redis", "server"} {
		got := run(t, lines(
			"SET resource-name token NX EX 30",
			`EVAL 'if `+library+`.call("get",KEYS[1]) == ARGV[1]`,
			"then",
			`    return `+library+`.call("del",KEYS[1])`,
			"else",
			"    return 0",
			"end' 1 resource-name token",
		))
		same(t, got, result{Out: lines("OK", "(integer) 1")})
	}
}
