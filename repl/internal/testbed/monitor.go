package testbed

import (
	"strings"
	"testing"
	"time"
)

// Monitor returns what redis-cli's MONITOR would print while some work is done.
func (r *Redis) Monitor(work func()) string {
	r.t.Helper()
	const last = "end-of-the-capture"
	watcher := connect(r.t, r.Socket)
	var log strings.Builder
	log.WriteString(watcher.ask([]string{"MONITOR"})[0])
	work()
	r.CLI("", "ECHO", last)
	check(r.t, watcher.conn.SetDeadline(time.Now().Add(time.Minute)))
	for {
		line, err := watcher.read("")
		check(r.t, err)
		if strings.Contains(line, last) {
			check(r.t, watcher.conn.Close())
			return log.String()
		}
		log.WriteString(line)
	}
}

// A Client is a connection over TCP, which gives it an address of its own in MONITOR's lines.
type Client struct{ commands *pipeline }

// StartRedisWithClients starts a server that also listens on a loopback port, and connects to it that many times.
func StartRedisWithClients(t testing.TB, count int) (*Redis, []*Client) {
	t.Helper()
	port := FreePort(t)
	r := StartRedis(t, "--port", port)
	clients := make([]*Client, count)
	for i := range clients {
		clients[i] = &Client{dial(t, "tcp", "127.0.0.1:"+port)}
	}
	return r, clients
}

// Ask sends all the commands at once, and returns each reply as redis-cli prints it.
func (c *Client) Ask(commands ...string) []string { return c.commands.ask(commands) }
