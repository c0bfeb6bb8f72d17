package remote

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"net"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/gomodule/redigo/redis"

	"setlab/engine"
	"setlab/parser"
	"setlab/repl/internal/text"
)

// Config says how to reach a server.
type Config struct {
	Host           string
	Port           int
	Socket         string // if set, Host and Port are not used
	User, Password string
	DB             int
	TLS            bool
	CAFile         string
}

func (c Config) address() (network, address string) {
	if c.Socket != "" {
		return "unix", c.Socket
	}
	return "tcp", net.JoinHostPort(c.Host, strconv.Itoa(c.Port))
}

// connectTimeout covers dialling, TLS, logging in and asking for the version.
const connectTimeout = 5 * time.Second

// Dial connects to a server. It sends AUTH, SELECT and INFO, and nothing that writes.
func Dial(ctx context.Context, config Config) (*Server, error) {
	s := &Server{config: config, grammar: parser.Default()}
	if config.TLS {
		s.tls = &tls.Config{ServerName: config.Host, MinVersion: tls.VersionTLS12}
	}
	if config.CAFile != "" {
		certificates, err := os.ReadFile(config.CAFile)
		if err != nil {
			return nil, msgUnreadableCA(err)
		}
		s.tls.RootCAs = x509.NewCertPool()
		found := s.tls.RootCAs.AppendCertsFromPEM(certificates)
		if !found {
			return nil, msgNoCertificate(config.CAFile)
		}
	}
	return s, s.connect(ctx)
}

func (s *Server) connect(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, connectTimeout)
	defer cancel()
	network, address := s.config.address()
	var err error
	s.conn, err = redis.DialContext(ctx, network, address,
		redis.DialUseTLS(s.tls != nil), redis.DialTLSConfig(s.tls), redis.DialTLSHandshakeTimeout(connectTimeout))
	if err == nil {
		err = s.greet(ctx)
	}
	if err == nil {
		return nil
	}
	s.Close()
	return msgCannotConnect(address, s.diagnose(ctx, err))
}

func (s *Server) diagnose(ctx context.Context, err error) text.Message {
	var certificate *tls.CertificateVerificationError
	var own text.Message
	var network *net.OpError
	switch {
	case errors.As(err, &own):
		return own
	case errors.As(err, &certificate):
		return msgUntrusted(certificate.Err)
	case errors.Is(ctx.Err(), context.DeadlineExceeded), errors.Is(err, os.ErrDeadlineExceeded):
		return msgTimedOut(connectTimeout)
	case errors.As(err, &network) && network.Op == "dial":
		return text.Of(network.Err)
	case s.tls == nil && s.config.Socket == "":
		return msgTryTLS(err)
	}
	return text.Of(err)
}

func (s *Server) greet(ctx context.Context) error {
	var steps [][]string
	switch c := s.config; {
	case c.User != "":
		steps = append(steps, []string{"AUTH", c.User, c.Password})
	case c.Password != "":
		steps = append(steps, []string{"AUTH", c.Password})
	}
	if s.config.DB != 0 {
		steps = append(steps, []string{"SELECT", strconv.Itoa(s.config.DB)})
	}
	for _, words := range steps {
		reply, err := s.exchange(ctx, parser.Words(words...))
		if err != nil {
			return err
		}
		if reply.Kind == engine.Error {
			return msgGreetingFailed(words[0], reply.Text)
		}
	}
	return s.learnVersion(ctx)
}

// learnVersion keeps the grammar as it is if INFO is refused, as it is before AUTH.
func (s *Server) learnVersion(ctx context.Context) error {
	reply, err := s.exchange(ctx, parser.Words("INFO", "server"))
	// Valkey also reports the Redis version that it began from, so it comes last.
	for _, product := range []string{"redis", "valkey"} {
		_, rest, found := strings.Cut(string(reply.Text), "\n"+product+"_version:")
		release, _, _ := strings.Cut(rest, "\r")
		if grammar, ok := parser.ServerAt(product, release); found && ok {
			s.grammar = grammar
		}
	}
	return err
}
