// Package longdouble does INCRBYFLOAT's arithmetic as an x86 server does: in
// C's long double, whose mantissa has 64 bits.
package longdouble

import (
	"math/big"
	"strconv"
	"strings"
)

const (
	mantissaBits = 64
	maxExponent  = 16384  // of two, as big.Float.MantExp gives it
	minExponent  = -16445 // below this a number rounds to zero, which strtold calls an error
	maxText      = 5 * 1024
)

// Parse reads a number as the servers do: what strtold takes, apart from NaN,
// surrounding space, and numbers too large or small to hold.
func Parse(text []byte) (*big.Float, bool) {
	if len(text) >= maxText {
		return nil, false
	}
	unsigned, negative := strings.CutPrefix(strings.ToLower(string(text)), "-")
	if !negative {
		unsigned = strings.TrimPrefix(unsigned, "+")
	}
	if unsigned == "inf" || unsigned == "infinity" {
		return new(big.Float).SetInf(negative), true
	}
	exact, ok := parseUnsigned(unsigned)
	if !ok {
		return nil, false
	}
	if negative {
		exact.Neg(exact)
	}
	number := new(big.Float).SetPrec(mantissaBits).SetRat(exact)
	exponent := number.MantExp(nil)
	return number, minExponent <= exponent && exponent <= maxExponent
}

func parseUnsigned(text string) (*big.Rat, bool) {
	digits, marker := "0123456789", "e"
	body, isHex := strings.CutPrefix(text, "0x")
	if isHex {
		digits, marker = "0123456789abcdef", "p"
	}
	mantissa, exponent, hasExponent := strings.Cut(body, marker)
	mantissa = strings.Replace(mantissa, ".", "", 1)
	if mantissa == "" || strings.Trim(mantissa, digits) != "" {
		return nil, false
	}
	if !hasExponent {
		// With an exponent, big.Rat takes no leading zero for a sign of octal.
		text, exponent = text+marker+"0", "0"
	}
	power, err := strconv.Atoi(exponent)
	if err == nil && strings.Trim(mantissa, "0") == "" {
		return new(big.Rat), true
	}
	const beyondAnyMantissa = 8 * maxExponent
	if err != nil || power < -beyondAnyMantissa || power > beyondAnyMantissa {
		return nil, false
	}
	return new(big.Rat).SetString(text)
}

// Sum adds two numbers and writes the result as the servers do. It reports
// false if the result is not finite.
func Sum(a, b *big.Float) (string, bool) {
	if a.IsInf() || b.IsInf() {
		return "", false
	}
	sum := new(big.Float).SetPrec(mantissaBits).Add(a, b)
	if sum.MantExp(nil) > maxExponent {
		return "", false
	}
	text := strings.TrimSuffix(strings.TrimRight(sum.Text('f', 17), "0"), ".")
	if text == "-0" {
		text = "0"
	}
	return text, true
}
