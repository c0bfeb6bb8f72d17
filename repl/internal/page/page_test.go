package page_test

import (
	"slices"
	"strings"
	"testing"

	"setlab/repl/internal/input"
	"setlab/repl/internal/page"
)

func blocksOf(t *testing.T, source string) []page.Block {
	t.Helper()
	lines, err := input.ReadLines(strings.NewReader(source))
	if err != nil {
		t.Fatal(err)
	}
	return page.Blocks(lines)
}

func TestAFencedBlockKnowsItsPlaceAndLosesItsMargin(t *testing.T) {
	blocks := blocksOf(t, "Before.\n> ```Redis\n> GET k\n> ```\nAfter.")
	if len(blocks) != 3 || !blocks[0].Prose || !blocks[2].Prose {
		t.Fatalf("got %+v", blocks)
	}
	if b := blocks[1]; b.FirstLine != 3 || b.Language != "redis" || !b.ForRedis() || len(b.Lines) != 1 || string(b.Lines[0]) != "GET k" {
		t.Errorf("got %+v", b)
	}
}

func TestWhichPagesShowASession(t *testing.T) {
	for source, want := range map[string]bool{
		"setlab> GET k":                   true,
		"```\n127.0.0.1:6379> GET k\n```": true,
		"```console\n> GET k\n```":        true,
		"```console\n> 1 + 1\n```":        false,
		"```python\nsetlab> GET k\n```":   false,
		"setlab> GET k\n```\nother\n```":  false,
	} {
		if got := slices.ContainsFunc(blocksOf(t, source), page.Block.IsSession); got != want {
			t.Errorf("%q: got %t", source, got)
		}
	}
}
