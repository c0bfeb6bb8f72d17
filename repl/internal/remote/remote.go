// Package remote sends commands to a real Redis or Valkey server.
package remote

import (
	"context"
	"crypto/tls"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/gomodule/redigo/redis"

	"setlab/engine"
	"setlab/parser"
	"setlab/repl/internal/text"
)

// A Server is a connection that is made again, to the same database, when it has dropped.
type Server struct {
	config  Config // its DB and password follow SELECT and AUTH
	tls     *tls.Config
	grammar *parser.Server
	conn    redis.Conn // nil after a drop

	inMulti, watching bool
	queued            [][]parser.Token // of each queued command, the words if they will matter
}

// A Refusal is the error for a command that was not sent.
type Refusal struct{ text.Message }

func (r Refusal) Unwrap() error { return r.Message }

// Server returns the grammar of the server's version.
func (s *Server) Server() *parser.Server { return s.grammar }

// Place describes the connection for the prompt, as redis-cli does.
func (s *Server) Place() (name string, db int, inMulti bool) {
	network, name := s.config.address()
	if network == "unix" {
		name = "redis " + name
	}
	return name, s.config.DB, s.inMulti
}

// Close ends the connection.
func (s *Server) Close() {
	if s.conn != nil {
		_ = s.conn.Close() // nothing is waiting to be sent
	}
	s.conn = nil
	s.endTransaction()
}

func (s *Server) endTransaction() { s.inMulti, s.watching, s.queued = false, false, nil }

// Run sends a command once, whatever the parser thought of it. There is a
// report only when the server's error is the one that the parser foresaw.
func (s *Server) Run(ctx context.Context, cmd *parser.Command, explain bool) (engine.Reply, *engine.Report, error) {
	if streams(cmd.Words) {
		return engine.Reply{}, nil, Refusal{msgStreams(keyword(cmd.Words, 0))}
	}
	if s.conn == nil {
		err := s.connect(ctx)
		if err != nil {
			return engine.Reply{}, nil, msgNotSent(err)
		}
	}
	reply, err := s.exchange(ctx, cmd.Words)
	if err != nil {
		return reply, nil, s.drop(ctx, err)
	}
	s.track(ctx, cmd.Words, reply)
	reply = reshape(cmd.Words, reply)
	if fault := cmd.Err; explain && fault != nil && reply.Kind == engine.Error && string(reply.Text) == fault.Text {
		return reply, &engine.Report{Command: cmd, Reply: reply, Fault: fault}, nil
	}
	return reply, nil, nil
}

func (s *Server) drop(ctx context.Context, cause error) error {
	message := msgDropped(cause)
	if ctx.Err() != nil {
		message = msgInterrupted
	}
	message = message.Then(msgMayHaveRun)
	if s.inMulti || s.watching {
		message = message.Then(msgTransactionGone)
	}
	s.Close()
	return message
}

// keyword returns a word in upper case, or "" if there is none or it is too long to be a keyword.
func keyword(words []parser.Token, i int) string {
	if i >= len(words) || len(words[i].Text) > 32 {
		return ""
	}
	return strings.ToUpper(string(words[i].Text))
}

func streams(words []parser.Token) bool {
	switch name, first := keyword(words, 0), keyword(words, 1); name {
	case "HELLO":
		return first == "3"
	case "CLIENT":
		return first == "REPLY" && keyword(words, 2) != "ON"
	case "SCRIPT":
		return first == "DEBUG" && keyword(words, 2) != "NO"
	default:
		return slices.Contains([]string{
			"SUBSCRIBE", "PSUBSCRIBE", "SSUBSCRIBE", "UNSUBSCRIBE", "PUNSUBSCRIBE", "SUNSUBSCRIBE", "MONITOR", "SYNC", "PSYNC", "REPLCONF",
		}, name)
	}
}

// track follows what a new connection would have to be told, and what the prompt shows.
func (s *Server) track(ctx context.Context, words []parser.Token, reply engine.Reply) {
	switch name := keyword(words, 0); {
	case name == "EXEC" && (s.inMulti || strings.HasPrefix(string(reply.Text), "EXECABORT")):
		queued := s.queued
		s.endTransaction()
		for i, result := range reply.Items[:min(len(reply.Items), len(queued))] {
			s.track(ctx, queued[i], result)
		}
	case reply.Kind == engine.Error:
	case name == "DISCARD":
		s.endTransaction()
	case name == "RESET":
		s.endTransaction()
		s.config.DB, s.config.User, s.config.Password = 0, "", ""
	case s.inMulti && (name == "SELECT" || name == "AUTH"):
		s.queued = append(s.queued, (&parser.Command{Words: words}).Clone().Words)
	case s.inMulti:
		s.queued = append(s.queued, nil)
	case name == "MULTI":
		s.inMulti = true
	case name == "WATCH" || name == "UNWATCH":
		s.watching = name == "WATCH"
	case name == "SELECT" && len(words) == 2:
		db, _ := parser.Integer(words[1].Text)
		s.config.DB = int(db)
	case name == "AUTH" && len(words) == 2:
		s.loggedIn(ctx, nil, words[1].Text)
	case name == "AUTH" && len(words) == 3:
		s.loggedIn(ctx, words[1].Text, words[2].Text)
	case name == "HELLO" && keyword(words, 2) == "AUTH" && len(words) > 4:
		s.loggedIn(ctx, words[3].Text, words[4].Text)
	}
}

func (s *Server) loggedIn(ctx context.Context, user, password []byte) {
	s.config.User, s.config.Password = string(user), string(password)
	err := s.learnVersion(ctx)
	if err != nil {
		s.Close()
	}
}

func (s *Server) exchange(ctx context.Context, words []parser.Token) (engine.Reply, error) {
	err := s.conn.Send(string(words[0].Text), redis.Args{}.AddFlat(arguments(words[1:]))...)
	if err == nil {
		err = s.conn.Flush()
	}
	if err != nil {
		return engine.Reply{}, err
	}
	value, err := redis.ReceiveContext(s.conn, ctx)
	if refusal, ok := errors.AsType[redis.Error](err); ok {
		return convert(refusal), nil
	}
	return convert(value), err
}

func arguments(words []parser.Token) [][]byte {
	texts := make([][]byte, len(words))
	for i, word := range words {
		texts[i] = word.Text
	}
	return texts
}

// Now returns this machine's time, which stands in for the server's.
func (s *Server) Now() time.Time { return time.Now() }
