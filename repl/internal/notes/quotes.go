package notes

import (
	"bytes"
	"slices"

	"setlab/parser"
	"setlab/repl/internal/text"
)

// ForQuote explains a line that cannot be split. The words are those before the fault.
func ForQuote(line []byte, words []parser.Token, err *parser.Error) Note {
	start := 0
	if len(words) > 0 {
		start = words[len(words)-1].End
	}
	start = len(line) - len(bytes.TrimLeft(line[start:], " \t\r\n\v\f"))
	quote := text.S(line[err.Offset : err.Offset+1])
	message := text.M("This {1} opens a quote that never closes.", "这个 {1} 开始了一段引文，却没有闭合。", quote)
	if err.Cause == parser.TextAfterQuote {
		message = text.M("This {1} ends the quoted text, so a space must follow it.",
			"这个 {1} 结束了引文，后面必须是空格。", quote)
	}
	const longestSuggestion = 200
	if mended := mend(line, start, err); mended != nil && len(mended) <= longestSuggestion {
		message = message.Then(text.M("Try: {1}", "试试：{1}", text.Code(mended)))
	} else {
		message = message.Then(text.M(`Put text that holds " in single quotes, and text that holds ' in double quotes.`,
			`含有 " 的文本请放在单引号里，含有 ' 的文本请放在双引号里。`))
	}
	return Note{Message: message, marked: markByte(line, err.Offset)}
}

// mend guesses what the word at start was meant to hold, and returns the line
// with that properly quoted. It gives nil unless the result can be split.
func mend(line []byte, start int, err *parser.Error) []byte {
	const longest = 4096
	if len(line) > longest {
		return nil
	}
	rest := bytes.TrimRight(line[start:], " \t")
	var meant, after []byte
	switch first := rest[0]; {
	case (first == '"' || first == '\'') && bytes.Count(rest, rest[:1]) == 1:
		meant = rest[1:]
	case first == '"' || first == '\'':
		end := bytes.LastIndexByte(rest, first)
		meant, after = rest[1:end], bytes.TrimSuffix(rest[end+1:], []byte(";"))
		// What sticks to the quote is an option that lacks its space, or more of the value.
		stuck, _, _ := bytes.Cut(after, []byte(" "))
		if findOption(parser.Lookup("SET"), string(bytes.ToUpper(stuck))) != nil {
			after = slices.Concat([]byte(" "), after)
		} else {
			meant, after = slices.Concat(meant, stuck), after[len(stuck):]
		}
	case (first == '{' || first == '[') && bytes.LastIndexAny(rest, "}]") >= err.Offset-start:
		end := bytes.LastIndexAny(rest, "}]") + 1
		meant, after = rest[:end], rest[end:]
	default:
		end := len(rest)
		if gap := bytes.IndexAny(rest[err.Offset-start:], " \t"); gap >= 0 {
			end = err.Offset - start + gap
		}
		meant, after = rest[:end], rest[end:]
	}
	mended := bytes.Join([][]byte{line[:start], []byte(parser.Quote(meant)), after}, nil)
	if _, err := parser.Split(nil, mended); err != nil || bytes.ContainsAny(mended, "\n\t") {
		return nil
	}
	return mended
}
