package parser

import (
	"math"
	"strconv"
	"strings"
)

// Integer reads text as the servers read a 64-bit integer: digits with an
// optional minus sign, and no plus sign, leading zero or white space.
func Integer(text []byte) (int64, bool) {
	negative := len(text) > 0 && text[0] == '-'
	digits := text
	if negative {
		digits = text[1:]
	}
	const maxDigits = 19
	if len(digits) == 0 || len(digits) > maxDigits || digits[0] == '0' && len(text) > 1 {
		return 0, false
	}
	var n uint64
	for _, b := range digits {
		if b < '0' || b > '9' {
			return 0, false
		}
		n = n*10 + uint64(b-'0')
	}
	if negative {
		return -int64(n), n <= 1<<63
	}
	return int64(n), n <= math.MaxInt64
}

// cursor reads a SCAN cursor. The servers leave that to C's strtoul, which
// takes a sign and leading zeros.
func (s *Server) cursor(word []byte) (uint64, bool) {
	text := string(cString(word))
	if s.unsignedCursor {
		if n, ok := Integer([]byte(text)); ok && n < 0 {
			return 0, false
		}
		text = strings.TrimLeft(text, " \t\n\v\f\r")
	} else if text == "" {
		return 0, true
	}
	digits, negative := strings.CutPrefix(text, "-")
	if !negative {
		digits = strings.TrimPrefix(text, "+")
	}
	n, err := strconv.ParseUint(digits, 10, 64)
	if negative {
		n = -n
	}
	return n, err == nil
}
