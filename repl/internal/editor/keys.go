package editor

import (
	"bufio"
	"bytes"
	"io"
	"strings"
	"unicode/utf8"

	"setlab/repl/internal/input"
)

// A key is an editing key, as the bytes that readline knows it by.
type key string

const (
	keyHome      key = "\x01"
	keyLeft      key = "\x02"
	keyInterrupt key = "\x03"
	keyEOF       key = "\x04"
	keyEnd       key = "\x05"
	keyRight     key = "\x06"
	keyCancel    key = "\x07"
	keyTab       key = "\t"
	keyRedraw    key = "\x0c"
	keyEnter     key = "\r"
	keyDown      key = "\x0e"
	keyUp        key = "\x10"
	keySearch    key = "\x12"
	keySuspend   key = "\x1a"
	keyBackspace key = "\x7f"
	keyWordLeft  key = "\x1bb"
	keyWordRight key = "\x1bf"
	keyDelete    key = "\x1b[3~"
	keyEscape    key = "\x1b"
)

// passedOn are the other keys that readline edits with: Ctrl-K, T, U, W and Y, Alt-D and Alt-Backspace.
var passedOn = []key{"\x0b", "\x14", "\x15", "\x17", "\x19", "\x1bd", "\x1b\x7f"}

// aliases gives one name to each key that terminals send in several ways.
var aliases = map[key]key{
	"\n": keyEnter, "\x08": keyBackspace, "\x1b\x08": "\x1b\x7f",
	"\x1b[A": keyUp, "\x1b[B": keyDown, "\x1b[C": keyRight, "\x1b[D": keyLeft,
	"\x1b[H": keyHome, "\x1b[1~": keyHome, "\x1b[7~": keyHome,
	"\x1b[F": keyEnd, "\x1b[4~": keyEnd, "\x1b[8~": keyEnd,
	"\x1b[1;5D": keyWordLeft, "\x1b[1;3D": keyWordLeft, "\x1b[1;5C": keyWordRight, "\x1b[1;3C": keyWordRight,
}

const (
	pasteOn, pasteOff    = "\x1b[?2004h", "\x1b[?2004l"
	pasteStart, pasteEnd = "\x1b[200~", "\x1b[201~"
)

// An event is one key, or else a run of typed or pasted text.
type event struct {
	key  key
	text string
}

// decode sends what is typed to events, and closes it when the input ends.
func decode(source io.Reader, events chan<- event) {
	defer close(events)
	in := bufio.NewReaderSize(source, 1<<16)
	afterCR := false
	for {
		next, err := in.Peek(1)
		if err != nil {
			return
		}
		if first := next[0]; first >= ' ' && first != keyBackspace[0] {
			afterCR = false
			events <- event{text: readText(in)}
			continue
		}
		k := readKey(in)
		switch {
		case k == pasteStart:
			events <- event{text: readPaste(in)}
		case k == "\n" && afterCR:
		case aliases[k] != "":
			events <- event{key: aliases[k]}
		default:
			events <- event{key: k}
		}
		afterCR = k == keyEnter
	}
}

// readText takes all the ordinary text that has arrived, so that a paste
// without brackets is drawn once and not once for each character.
func readText(in *bufio.Reader) string {
	var run []byte
	for in.Buffered() > 0 || endsInsideRune(run) {
		b, err := in.ReadByte()
		if err != nil {
			break
		}
		if b < ' ' || b == keyBackspace[0] {
			_ = in.UnreadByte() // one was just read
			break
		}
		run = append(run, b)
	}
	return input.Protect(run)
}

func endsInsideRune(text []byte) bool {
	for i := len(text) - 1; i >= max(len(text)-utf8.UTFMax, 0); i-- {
		if utf8.RuneStart(text[i]) {
			return !utf8.FullRune(text[i:])
		}
	}
	return false
}

func readKey(in *bufio.Reader) key {
	first, _ := in.ReadByte()
	if first != keyEscape[0] {
		return key(rune(first))
	}
	second, err := in.ReadByte()
	switch {
	case err != nil:
		return keyEscape
	case strings.IndexByte("bfd\x7f\x08", second) >= 0:
		return keyEscape + key(rune(second))
	case second != '[' && second != 'O':
		_ = in.UnreadByte() // one was just read
		return keyEscape
	}
	sequence := []byte("\x1b[")
	for {
		b, err := in.ReadByte()
		sequence = append(sequence, b)
		if err != nil || b >= '@' || b < ' ' {
			return key(sequence)
		}
	}
}

func readPaste(in *bufio.Reader) string {
	var pasted []byte
	for !bytes.HasSuffix(pasted, []byte(pasteEnd)) {
		piece, err := in.ReadBytes('~')
		pasted = append(pasted, piece...)
		if err != nil {
			break
		}
	}
	text := input.Protect(bytes.TrimSuffix(pasted, []byte(pasteEnd)))
	return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
}
