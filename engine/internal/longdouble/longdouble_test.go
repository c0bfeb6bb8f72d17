package longdouble

import (
	"math/big"
	"testing"
)

// Each result is what Redis 7.0 replies to INCRBYFLOAT on a missing key.
func TestIncrementsAtTheEdges(t *testing.T) {
	const invalid, infinite = "not a valid float", "NaN or Infinity"
	for text, want := range map[string]string{
		"0x10": "16", "0x1p-2": "0.25", ".5": "0.5", "5.": "5", "+010": "10", "1e-4940": "0", "-1e-20": "0",
		"1e-5000": invalid, "1e5000": invalid, "": invalid, "1\x00": invalid, "1e": invalid, "0b1": invalid, "1/2": invalid,
		"-Infinity": infinite,
	} {
		got := invalid
		if number, ok := Parse([]byte(text)); ok {
			if got, ok = Sum(new(big.Float), number); !ok {
				got = infinite
			}
		}
		if got != want {
			t.Errorf("%q gives %s, want %s", text, got, want)
		}
	}
}
