package repl_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

// traffic is correct, and never uses a key again once it has moved on, so only some 100,000 are alive at a time.
func traffic() func(i int) string {
	random := rand.New(rand.NewPCG(1, 1))
	shapes := []string{"SET %s value-0123456789 EX 10", "SET %s value-0123456789 NX EX 10", "SET %s value-0123456789 XX KEEPTTL", "GET %s", "TTL %s", "DEL %s"}
	return func(i int) string {
		return fmt.Sprintf(shapes[random.IntN(len(shapes))], fmt.Sprintf("key:%07d", i/10+random.IntN(100_000)))
	}
}

func newLog(b *testing.B, commands int) race {
	b.Helper()
	command := traffic()
	return newRace(b, commands, func(i int) string {
		return fmt.Sprintf(`%d.%06d [0 10.0.0.5:%d] "%s"`, 1893456000+i/50_000, i%50_000*20, 50000+i%16, strings.ReplaceAll(command(i), " ", `" "`))
	})
}

func BenchmarkAudit(b *testing.B) {
	commands, log := newRace(b, million, traffic()), newLog(b, million)
	_, longPeak := newLog(b, 4*million).setlab("--audit", "-")
	medians(b, 3, func() map[string]float64 {
		ours, peak := log.setlab("--audit", "-")
		theirs, _ := commands.redis("--pipe")
		return map[string]float64{"seconds": ours, "x-pipe-time": ours / theirs, "MiB": peak / mebibyte, "x-memory-for-fourfold-log": longPeak / peak}
	})
}
