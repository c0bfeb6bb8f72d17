// Package glob matches the patterns of KEYS and SCAN, byte by byte.
package glob

// Match reports whether the whole text fits the pattern. Only the latest star
// is ever retried, so the work is at most the product of the two lengths.
func Match(pattern, text []byte) bool {
	if len(text) == 0 {
		// The servers' matcher never looks at a pattern for empty text, but a lone star skips it.
		return len(pattern) == 0 || string(pattern) == "*"
	}
	p, t := 0, 0
	afterStar, starTook := -1, 0
	for t < len(text) {
		if p < len(pattern) && pattern[p] == '*' {
			p++
			afterStar, starTook = p, t
			continue
		}
		if width, ok := matchByte(pattern[p:], text[t]); ok {
			p, t = p+width, t+1
			continue
		}
		if afterStar < 0 {
			return false
		}
		starTook++
		p, t = afterStar, starTook
	}
	for p < len(pattern) && pattern[p] == '*' {
		p++
	}
	return p == len(pattern)
}

// matchByte holds one byte against the pattern's first element, and gives that element's length.
func matchByte(pattern []byte, b byte) (width int, ok bool) {
	switch {
	case len(pattern) == 0:
		return 0, false
	case pattern[0] == '?':
		return 1, true
	case pattern[0] == '[':
		return matchClass(pattern, b)
	case pattern[0] == '\\' && len(pattern) > 1:
		return 2, pattern[1] == b
	}
	return 1, pattern[0] == b
}

// matchClass lets the end of the pattern close the class, as the servers do.
func matchClass(pattern []byte, b byte) (width int, ok bool) {
	i := 1
	negated := i < len(pattern) && pattern[i] == '^'
	if negated {
		i++
	}
	for ; i < len(pattern) && pattern[i] != ']'; i++ {
		switch {
		case pattern[i] == '\\' && i+1 < len(pattern):
			i++
			ok = ok || pattern[i] == b
		case i+2 < len(pattern) && pattern[i+1] == '-':
			// C's char is signed on x86.
			from, to := int8(pattern[i]), int8(pattern[i+2])
			ok = ok || min(from, to) <= int8(b) && int8(b) <= max(from, to)
			i += 2
		default:
			ok = ok || pattern[i] == b
		}
	}
	return min(i+1, len(pattern)), ok != negated
}
