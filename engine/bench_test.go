package engine_test

import (
	"strings"
	"testing"

	"setlab/parser"
)

// BenchmarkDo runs commands that are already checked, so finding the handler is a large part of the time.
func BenchmarkDo(b *testing.B) {
	for _, line := range []string{"SET k 1", "GET k", "INCR k", "TTL k", "SCARD s", "PING"} {
		b.Run(line, func(b *testing.B) {
			e, _ := frozenEngine(parser.Default())
			client, ctx := e.Connect("a"), b.Context()
			client.Do(ctx, checked(parser.Default(), "SET", "k", "1"))
			cmd := checked(parser.Default(), strings.Fields(line)...)
			b.ReportAllocs()
			for b.Loop() {
				client.Do(ctx, cmd)
			}
		})
	}
}
