package text_test

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode"

	"setlab/repl/internal/text"
)

// messageCalls finds every call of M in the program's source.
func messageCalls(t *testing.T, files *token.FileSet) (calls []*ast.CallExpr) {
	t.Helper()
	err := filepath.WalkDir("../..", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(files, path, nil, 0)
		for node := range ast.Preorder(file) {
			if call, ok := node.(*ast.CallExpr); ok {
				name := call.Fun
				if qualified, ok := name.(*ast.SelectorExpr); ok {
					name = qualified.Sel
				}
				if ident, ok := name.(*ast.Ident); ok && ident.Name == "M" {
					calls = append(calls, call)
				}
			}
		}
		return err
	})
	if err != nil || len(calls) < 100 {
		t.Fatalf("found %d messages: %v", len(calls), err)
	}
	return calls
}

func TestEveryMessageIsTranslatedWithTheSameArguments(t *testing.T) {
	files := token.NewFileSet()
	placeholder, word := regexp.MustCompile(`\{\d\}`), regexp.MustCompile(`[a-z]{2}`)
	for _, call := range messageCalls(t, files) {
		where := files.Position(call.Pos())
		var want []string
		for i := range call.Args[2:] {
			want = append(want, "{"+strconv.Itoa(i+1)+"}")
		}
		var wordings [2]string
		for i := range wordings {
			literal, ok := call.Args[i].(*ast.BasicLit)
			if !ok {
				t.Fatalf("%s: a wording must be a literal", where)
			}
			wordings[i] = literal.Value
			if got := slices.Compact(slices.Sorted(slices.Values(placeholder.FindAllString(literal.Value, -1)))); !slices.Equal(got, want) {
				t.Errorf("%s: %s has %v, want %v", where, literal.Value, got, want)
			}
		}
		isChinese := func(r rune) bool { return unicode.Is(unicode.Han, r) }
		if word.MatchString(wordings[0]) && !strings.ContainsFunc(wordings[1], isChinese) || strings.ContainsFunc(wordings[0], isChinese) {
			t.Errorf("%s: not English and then Chinese: %v", where, wordings)
		}
	}
}

func TestSpan(t *testing.T) {
	for millis, want := range map[int64]string{
		999: "999ms", 1500: "1.5s", 29_999: "30s", 59_990: "1m", 100_000: "1m40s", 3_599_900: "1h",
		7_170_000: "1h59m30s", 172_740_000: "1d23h59m", 30_000_000: "8h20m", 90_000_000: "1d1h", 1<<63 - 1: "292271023 years",
	} {
		if got := text.English.In(text.Span(millis)); got != want {
			t.Errorf("Span(%d) = %s, want %s", millis, got, want)
		}
	}
}

func TestPartsAreNeitherEscapesNorPlaceholders(t *testing.T) {
	got := text.English.In(text.M("{1} and {2}", "{1} 和 {2}", text.S("{2}\x1b\u202e"), text.S("b")))
	if want := `{2}\x1b\xe2\x80\xae and b`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestPartsInBothLanguages(t *testing.T) {
	stop := text.M("Stop.", "停。")
	for _, c := range []struct {
		part             text.Part
		english, chinese string
	}{
		{stop.Then(stop), "Stop. Stop.", "停。停。"},
		{text.Message{}.Then(stop).Then(text.Message{}), "Stop.", "停。"},
		{text.List(text.Items(1), text.Items(2)), "1 item, 2 items", "1 项、2 项"},
		{text.Span(100_000), "1m40s", "1分40秒"},
		{text.Span(172_800_000), "2d", "2天"},
		{text.Of(fmt.Errorf("wrapped: %w", stop)), "Stop.", "停。"},
		{text.Of(fs.ErrClosed), "file already closed", "file already closed"},
		{text.Quoted([]byte("a \"é\"\n")), `"a \"é\"\n"`, `"a \"é\"\n"`},
		{text.Moment(1500), "1970-01-01 00:00:01.5 UTC", "1970-01-01 00:00:01.5 UTC"},
	} {
		english, chinese := text.English.In(c.part), text.Chinese.In(c.part)
		if english != c.english || chinese != c.chinese {
			t.Errorf("got %s and %s, want %s and %s", english, chinese, c.english, c.chinese)
		}
	}
}

func TestWrappingKeepsSentencesAndCodeWhole(t *testing.T) {
	for want, part := range map[string]text.Part{
		"One. Two.":          text.S("One. Two."),
		"One.|Two and more.": text.S("One. Two and more."),
		"Now try|SET k v NX": text.M("Now try {1}", "试试 {1}", text.Code("SET k v NX")),
	} {
		if got := strings.Join(text.English.WrapSentences(part, 14), "|"); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
