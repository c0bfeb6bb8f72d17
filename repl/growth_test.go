package repl_test

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"time"
)

func numberedLines(count int, pattern string) string {
	var script strings.Builder
	for i := range count {
		fmt.Fprintf(&script, pattern+"\n", i+1)
	}
	return script.String()
}

// BenchmarkGrowth reports how many times as long ten times the work takes, which should be about ten.
func BenchmarkGrowth(b *testing.B) {
	const expiring = "SET k%d v PX %[1]d"
	for name, script := range map[string]func(n int) string{
		"DBSIZE": func(n int) string {
			return numberedLines(n, expiring) + strings.Repeat(":advance 1ms\nDBSIZE\n", n)
		},
		"advance": func(n int) string {
			return numberedLines(n, expiring) + ":explain on\n" + strings.Repeat(":advance 1ms\n", n)
		},
		"clients": func(n int) string { return numberedLines(n, ":client c%d") },
		"RENAME": func(n int) string {
			return "SET a " + strings.Repeat("v", 20*n) + "\n" + strings.Repeat("RENAME a longer\nRENAME longer a\n", n)
		},
		"KEYS": func(n int) string {
			return numberedLines(n, "SET k%d v") + "SET last v\n" + numberedLines(n, "DEL k%d") + strings.Repeat("KEYS *\n", n)
		},
	} {
		b.Run(name, func(b *testing.B) {
			const small = 5000
			for b.Loop() {
				ratio := bestSeconds(b, script(10*small)) / bestSeconds(b, script(small))
				b.ReportMetric(ratio, "x-time/10x-work")
			}
		})
	}
}

func bestSeconds(b *testing.B, script string) float64 {
	best := math.Inf(1)
	for range 3 {
		start := time.Now()
		got := run(b, script, "--clock", "1893456000")
		best = min(best, time.Since(start).Seconds())
		same(b, got.Err, "")
	}
	return best
}
