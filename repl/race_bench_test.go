package repl_test

import (
	"bytes"
	"os"
	"testing"
	"time"

	"setlab/engine"
	"setlab/parser"
)

// BenchmarkRaceSearch tries every order of four clients that compare and set.
func BenchmarkRaceSearch(b *testing.B) {
	source, err := os.ReadFile("../testdata/races/compare-and-set.lua")
	if err != nil {
		b.Fatal(err)
	}
	source = bytes.ReplaceAll(source, []byte("3"), []byte("4")) // the clients, and so the sum
	const states = 9372
	for b.Loop() {
		verdict, err := engine.Race(b.Context(), parser.Default(), time.Now(), source)
		if err != nil || verdict.Failed || verdict.Limit != 0 || verdict.States != states {
			b.Fatalf("got %+v and %v, want a pass in %d states", verdict, err, states)
		}
	}
	seconds := b.Elapsed().Seconds() / float64(b.N)
	b.ReportMetric(seconds, "seconds")
	b.ReportMetric(states/seconds, "states/s")
	if seconds >= 1 {
		b.Errorf("the search took %.2f s, and must take under one", seconds)
	}
}
