package testbed

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"setlab/parser"
)

// A Frozen is a server whose clock stands still until the test sets it.
type Frozen struct {
	Name      string // such as "valkey-8.0"
	t         testing.TB
	clockFile string
	commands  *pipeline
	clock     *pipeline // a connection that is never inside MULTI
}

// StartFrozen starts the program that SETLAB_TEST_SERVER names, or else redis-server, under libfaketime.
func StartFrozen(t testing.TB, now time.Time) *Frozen {
	t.Helper()
	Need(t, "faketime")
	library, err := exec.CommandContext(t.Context(), "faketime", "-m", "-f", "+0", "printenv", "LD_PRELOAD").Output()
	check(t, err)
	program := os.Getenv("SETLAB_TEST_SERVER")
	if program == "" {
		program = "redis-server"
		Need(t, program)
	}
	name := identify(t, program)
	clockFile := filepath.Join(t.TempDir(), "clock")
	writeClock(t, clockFile, now)
	redis := start(t, program, []string{
		// jemalloc and libfaketime call each other without end, so libc's malloc must come first.
		"LD_PRELOAD=" + strings.TrimSpace(string(library)) + " libc.so.6",
		"FAKETIME_TIMESTAMP_FILE=" + clockFile, "FAKETIME_NO_CACHE=1", "DONT_FAKE_MONOTONIC=1", "TZ=UTC",
	}, []string{"--enable-debug-command", "local"})
	// Removal in the background runs on real time, so replies would depend on the machine's speed.
	reply := redis.CLI("", "DEBUG", "SET-ACTIVE-EXPIRE", "0")
	if reply != "OK\n" {
		t.Fatal(reply)
	}
	return &Frozen{name, t, clockFile, connect(t, redis.Socket), connect(t, redis.Socket)}
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func writeClock(t testing.TB, path string, now time.Time) {
	t.Helper()
	// libfaketime may round down, and Valkey 9.1 adds up to 999 µs of real time.
	const margin = 500 * time.Nanosecond
	stamp := now.Add(margin).UTC().Format("2006-01-02 15:04:05.000000000\n")
	check(t, os.WriteFile(path+".new", []byte(stamp), 0o600))
	check(t, os.Rename(path+".new", path))
}

// identify returns a server's product and release, such as "valkey-8.0". It skips the test for one before 7.0.
func identify(t testing.TB, program string) string {
	t.Helper()
	version, err := exec.CommandContext(t.Context(), program, "--version").Output()
	check(t, err)
	var product string
	var major, minor int
	_, err = fmt.Sscanf(string(version), "%s server v=%d.%d", &product, &major, &minor)
	check(t, err)
	if major < 7 {
		t.Skipf("%s is older than 7.0", program)
	}
	return fmt.Sprintf("%s-%d.%d", strings.ToLower(product), major, minor)
}

// SetClock moves the clock to a whole millisecond, and waits until the server has seen that.
func (f *Frozen) SetClock(now time.Time) {
	t := f.t
	t.Helper()
	writeClock(t, f.clockFile, now)
	seen := Await(func() bool {
		var seconds, micros int64
		reply := f.clock.ask([]string{"TIME"})[0]
		_, err := fmt.Sscanf(reply, "1) \"%d\"\n2) \"%d\"", &seconds, &micros)
		check(t, err)
		return seconds*1000+micros/1000 == now.UnixMilli()
	})
	if !seen {
		t.Fatal("the server's clock did not move")
	}
}

// Ask sends all the commands at once, and returns each reply as redis-cli prints it.
func (f *Frozen) Ask(commands []string) []string { return f.commands.ask(commands) }

type pipeline struct {
	t    testing.TB
	conn net.Conn
	in   *bufio.Reader
}

func connect(t testing.TB, socket string) *pipeline {
	t.Helper()
	return dial(t, "unix", socket)
}

func dial(t testing.TB, network, address string) *pipeline {
	t.Helper()
	conn, err := new(net.Dialer).DialContext(t.Context(), network, address)
	check(t, err)
	t.Cleanup(func() { _ = conn.Close() })
	return &pipeline{t, conn, bufio.NewReader(conn)}
}

func (p *pipeline) ask(commands []string) []string {
	var request []byte
	for _, command := range commands {
		words, fault := parser.Split(nil, []byte(command))
		if fault != nil {
			p.t.Fatalf("%s: %v", command, fault)
		}
		request = fmt.Appendf(request, "*%d\r\n", len(words))
		for _, word := range words {
			request = fmt.Appendf(request, "$%d\r\n%s\r\n", len(word.Text), word.Text)
		}
	}
	check(p.t, p.conn.SetDeadline(time.Now().Add(time.Minute)))
	_, err := p.conn.Write(request)
	check(p.t, err)
	replies := make([]string, len(commands))
	for i, command := range commands {
		replies[i], err = p.read("")
		if err != nil {
			p.t.Fatalf("no reply to %s: %v", command, err)
		}
	}
	return replies
}

// read reads one reply. The indent goes before each of its lines but the first.
func (p *pipeline) read(indent string) (string, error) {
	line, err := p.in.ReadString('\n')
	if err != nil {
		return "", err
	}
	kind, text := line[0], strings.TrimSuffix(line[1:], "\r\n")
	size, _ := strconv.Atoi(text)
	switch {
	case kind == '+':
		return text + "\n", nil
	case kind == '-':
		return "(error) " + text + "\n", nil
	case kind == ':':
		return "(integer) " + text + "\n", nil
	case size < 0:
		return "(nil)\n", nil
	case kind == '$':
		value := make([]byte, size+len("\r\n"))
		_, err = io.ReadFull(p.in, value)
		return `"` + string(parser.AppendEscaped(nil, value[:size])) + "\"\n", err
	case size == 0:
		return "(empty array)\n", nil
	}
	items := make([]string, size)
	for i := range items {
		label := fmt.Sprintf("%*d) ", len(text), i+1)
		item, err := p.read(indent + strings.Repeat(" ", len(label)))
		if err != nil {
			return "", err
		}
		items[i] = label + item
	}
	return strings.Join(items, indent), nil
}
