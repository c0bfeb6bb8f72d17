package parser_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"
	"unicode"

	"setlab/parser"
)

func TestSplit(t *testing.T) {
	for line, want := range map[string][]string{
		``:                         nil,
		"  SET\tk  v \r":           {"SET", "k", "v"},
		`"a b" '' ""`:              {"a b", "", ""},
		`"\x41\x4\n\q\\\""`:        {"Ax4\nq\\\""},
		`'a\nb' 'it\'s' 'a\\b'`:    {`a\nb`, "it's", `a\\b`},
		`pre"x y" C:\new a|b;`:     {"prex y", `C:\new`, "a|b;"},
		"\va\vb \"c\"\vd \xff\x00": {"a\vb", "c", "d", "\xff\x00"},
	} {
		tokens, err := parser.Split(nil, []byte(line))
		var got []string
		for _, token := range tokens {
			got = append(got, string(token.Text))
		}
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("Split(%q) = %q, %v; want %q", line, got, err, want)
		}
	}
}

func TestSplitNamesTheFaultyQuote(t *testing.T) {
	for _, test := range []struct {
		line         string
		cause        parser.Cause
		word, offset int
	}{
		{`SET k it's`, parser.OpenQuote, 2, 8},
		{`SET k 'dir\'`, parser.OpenQuote, 2, 6},
		{`SET "k\`, parser.OpenQuote, 1, 4},
		{`SET k {"n":1}`, parser.TextAfterQuote, 2, 9},
	} {
		_, err := parser.Split(nil, []byte(test.line))
		if err == nil || err.Cause != test.cause || err.Word != test.word || err.Offset != test.offset {
			t.Errorf("Split(%q): error %+v, want %+v", test.line, err, test)
		}
	}
}

func FuzzSplit(f *testing.F) {
	for _, seed := range []string{`SET k "a\x41\n" 'b\'c'`, `{"n":1}`, "\xff\x00\x1b[2J", `'\`, "键 \u00a0", ""} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		tokens, _ := parser.Split(nil, text)
		for _, token := range tokens {
			alone, err := parser.Split(nil, text[token.Start:token.End])
			if err != nil || len(alone) != 1 || !bytes.Equal(alone[0].Text, token.Text) {
				t.Fatalf("offsets %d:%d of %q do not hold the word %q", token.Start, token.End, text, token.Text)
			}
		}
		for _, quoted := range []string{parser.Quote(text), `"` + string(parser.AppendEscaped(nil, text)) + `"`} {
			back, err := parser.Split(nil, []byte(quoted))
			if err != nil || len(back) != 1 || !bytes.Equal(back[0].Text, text) {
				t.Fatalf("%q was quoted as %s, which splits into %v, %v", text, quoted, back, err)
			}
			if strings.ContainsFunc(quoted, unicode.IsControl) {
				t.Fatalf("quoting left a control character in %q", quoted)
			}
		}
	})
}
