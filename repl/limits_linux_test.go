package repl_test

import (
	"fmt"
	"io"
	"os/exec"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"setlab/parser"
)

const mebibyte = 1 << 20

// endless reads as the same text again and again.
type endless string

func (e endless) Read(p []byte) (int, error) {
	for n := copy(p, e); n < len(p); n *= 2 {
		copy(p[n:], p[:n])
	}
	return len(p), nil
}

func filler(size int64) io.Reader { return io.LimitReader(endless("x"), size) }

func around(before string, middle io.Reader, after string) io.Reader {
	return io.MultiReader(strings.NewReader(before), middle, strings.NewReader(after))
}

// capped runs the program with a cap on its memory, and also returns its peak. Both are in MiB.
func capped(t *testing.T, limit int, stdin io.Reader, args ...string) (result, int64) {
	t.Helper()
	if testing.Short() || underRace {
		t.Skip("needs gigabytes and seconds")
	}
	var out, errs strings.Builder
	process := exec.CommandContext(t.Context(), "sh", append([]string{"-c", fmt.Sprintf(`ulimit -d %d && exec "$0" "$@"`, limit<<10), binary(t)}, args...)...)
	process.Stdin, process.Stdout, process.Stderr = stdin, &out, &errs
	_ = process.Run() // its status is part of the result
	return result{out.String(), errs.String(), process.ProcessState.ExitCode()}, peakMemory(process) / mebibyte
}

func peakMemory(process *exec.Cmd) int64 {
	usage, _ := process.ProcessState.SysUsage().(*syscall.Rusage)
	return usage.Maxrss << 10
}

func TestTheLargestValueFitsInFourTimesItsSize(t *testing.T) {
	const fourTimes = 4 * parser.MaxStringSize / mebibyte
	tooLarge := "(error) " + parser.TooLargeText + "\n"
	for _, c := range []struct {
		stdin      io.Reader
		args, want string
	}{
		{around("SET k ", filler(parser.MaxStringSize), "\nSTRLEN k\nAPPEND k x\n"), "", "OK\n(integer) 536870912\n" + tooLarge},
		{around(`SET k "\n`, filler(parser.MaxStringSize-1), "\"\nSTRLEN k\n"), "", "OK\n(integer) 536870912\n"},
		{around("SET k ", filler(parser.MaxStringSize+1), "\nEXISTS k\n"), "", tooLarge + "(integer) 0\n"},
		{filler(parser.MaxStringSize), "-x SET k", "OK\n"},
		{endless("x"), "-x SET k", tooLarge},
	} {
		got, peak := capped(t, fourTimes, c.stdin, strings.Fields(c.args)...)
		same(t, got, result{Out: c.want})
		t.Logf("peak: %d MiB", peak)
	}
}

func TestAnOverlongLineIsRefusedAndTheNextRuns(t *testing.T) {
	got, _ := capped(t, 1400, around("PING\nSET k ", filler(2<<30), "\nECHO next\n"))
	same(t, got.Out, "PONG\n\"next\"\n")
	contains(t, got.Err, "stdin:2: the line is longer")
}

func TestMemoryDoesNotGrowWithAScriptsLength(t *testing.T) {
	value := strings.Repeat("v", 1000)
	for name, line := range map[string]func(i int) string{
		"reused keys":   func(i int) string { return "SET k" + strconv.Itoa(i%100) + " " + value },
		"expiring keys": func(i int) string { return "SET k" + strconv.Itoa(i) + " " + value + " PX 1" },
	} {
		script, feed := io.Pipe()
		go func() {
			for i := range 400_000 {
				_, _ = io.WriteString(feed, line(i)+"\n")
			}
			_ = feed.Close()
		}()
		got, _ := capped(t, 200, script, "--raw", "-D", "")
		_ = script.Close()
		if got.Status != 0 || len(got.Out) != 2*400_000 {
			t.Errorf("%s: status %d: %.200s", name, got.Status, got.Err)
		}
	}
}

func TestScriptsThatEatMemoryEndInAnError(t *testing.T) {
	for _, script := range []string{
		"local s = 'x' while true do s = s .. s end",
		"local t = {} while true do t[#t + 1] = string.rep('x', 1e7) end",
		"local t = {} while true do pcall(function() t[#t + 1] = {[1e6] = 1} end) end",
		"local s = string.rep('x', 1e6) return (s:gsub('.', s))",
		"local t = {string.rep('x', 1e8)} for i = 1, 60 do t = {t, t} end return t",
	} {
		got, peak := capped(t, 3000, strings.NewReader(lines("SET k kept", eval(script), "GET k")))
		contains(t, got.Out+got.Err, "OK\n(error) ERR ", "\n\"kept\"\n")
		t.Logf("peak: %d MiB: %.90s", peak, got.Out[3:])
	}
}

func TestTheDefaultMemoryLimitKeepsTheKeyspace(t *testing.T) {
	var ten []string
	for i := range 10 {
		ten = append(ten, fmt.Sprintf("SETRANGE k%d 536870911 x", i))
	}
	for _, writes := range []string{lines(ten...), eval("for i = 1, 10 do redis.call('SETRANGE', i, 536870911, 'x') end")} {
		got, _ := capped(t, 3000, strings.NewReader(lines("SET k kept", writes, "GET k")))
		// A script's own limit may be the lower one.
		contains(t, strings.Replace(got.Out, "ERR setlab stopped the script: it needed more", "OOM", 1), "(error) OOM ", "\n\"kept\"\n")
	}
}
