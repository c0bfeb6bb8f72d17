package input

import (
	"bytes"
	"encoding/binary"
	"slices"
	"unicode"
	"unicode/utf8"

	"setlab/parser"
	"setlab/repl/internal/text"
)

// An oddity is something that can be data, and so stays data, but is more often a slip.
type oddity uint16

const (
	semicolon oddity = 1 << iota
	remark
	curlyQuote
	strangeSpace
	notUTF8
	nulByte
	undecodable
	shellVariable
	shellFormat
)

func (r *Reader) warn(kind oddity, message text.Message) {
	if r.warned&kind == 0 {
		r.warned |= kind
		r.statement.Warnings = append(r.statement.Warnings, message)
	}
}

func (r *Reader) noteOddities() {
	s := &r.statement
	for i := range s.Words {
		if word := &s.Words[i]; i > 0 && isComment(word.Text) && startsRemark(s.Words, i) {
			r.warn(remark, text.M("{1} starts no comment here: it and the words after it are arguments. Give a comment a line of its own.",
				"此处的 {1} 不是注释的开头：它和后面的词都会被当作参数。注释请单独占一行。", text.Quoted(word.Text)))
		}
	}
	if last := len(s.Words) - 1; last >= 0 && s.QuoteError == nil && s.Text[s.Words[last].End-1] == ';' {
		r.warn(semicolon, text.M("The final ; is part of the last word: Redis commands end at the end of the line.",
			"行尾的 ; 会成为最后一个词的一部分：Redis 命令不需要分号，到行尾即结束。"))
	}
	if isPlainASCII(s.Text) {
		return
	}
	r.noteEncoding()
	for _, word := range s.Words {
		if word.Quoted() {
			continue
		}
		if bytes.ContainsAny(head(word.Text), "“”‘’＂＇") {
			r.warn(curlyQuote, text.M(`Curly quotes are ordinary characters, and quote nothing. Use straight ones: " or '.`,
				`弯引号只是普通字符，起不到引号的作用。请改用英文直引号 " 或 '。`))
		}
		if bytes.ContainsFunc(head(word.Text), isStrangeSpace) {
			r.warn(strangeSpace, text.M("A full-width, no-break or zero-width space does not separate words: it is part of {1}. Use a plain space.",
				"全角空格、不换行空格和零宽空格不能分隔单词：它成了 {1} 的一部分。请改用半角空格。", text.Quoted(word.Text)))
		}
	}
}

// startsRemark tells "SET k v #why" from "SET colour #fff" and "SET url //host".
func startsRemark(words []parser.Token, i int) bool {
	word := words[i]
	marker := string(word.Text) == "#" || len(word.Text) == 2 && word.Text[0] != '#'
	return !word.Quoted() && (marker || i > 2 && words[0].Is("SET") && !words[i-1].Is("IFEQ") && !words[i-1].Is("IFNE"))
}

func isStrangeSpace(r rune) bool {
	return r >= utf8.RuneSelf && unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff'
}

var notUTF8Warning = text.M("The line is not UTF-8. Its bytes stay as they are; if it is text in another encoding, save it as UTF-8.",
	"此行不是 UTF-8，字节已原样保留；如果它是其他编码（如 GBK）的文本，请另存为 UTF-8。")

// FirstNotUTF8 returns the number of the first line that is not UTF-8, with a warning about it, or 0.
func FirstNotUTF8(lines [][]byte) (int, text.Message) {
	return 1 + slices.IndexFunc(lines, func(line []byte) bool { return !utf8.Valid(line) }), notUTF8Warning
}

func (r *Reader) noteEncoding() {
	line := r.statement.Text
	stream, isStream := r.lines.(interface{ transcoded() bool })
	switch {
	case bytes.IndexByte(line, 0) >= 0:
		r.warn(nulByte, text.M("The line holds NUL bytes, which stay as they are. If this is UTF-16 without a byte order mark, save it as UTF-8.",
			"此行含有 NUL 字节，已原样保留。如果这是不带 BOM 的 UTF-16 文件，请另存为 UTF-8。"))
	case !utf8.Valid(line):
		r.warn(notUTF8, notUTF8Warning)
	case isStream && stream.transcoded() && bytes.ContainsRune(line, utf8.RuneError):
		r.warn(undecodable, text.M("The line has a damaged UTF-16 or UTF-32 character, which became U+FFFD.",
			"此行有损坏的 UTF-16 或 UTF-32 字符，已变成 U+FFFD。"))
	}
}

// isPlainASCII reports whether every byte is from 1 to 127. Every line passes
// through here, so it takes eight bytes at a time.
func isPlainASCII(line []byte) bool {
	const ones, highBits = 0x0101010101010101, 0x8080808080808080
	for ; len(line) >= 8; line = line[8:] {
		if eight := binary.LittleEndian.Uint64(line); (eight|(eight-ones))&highBits != 0 {
			return false
		}
	}
	for _, b := range line {
		if b == 0 || b >= utf8.RuneSelf {
			return false
		}
	}
	return true
}
