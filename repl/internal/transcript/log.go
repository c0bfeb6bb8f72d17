// Package transcript keeps a session in a form that --check can play again.
package transcript

import (
	"bufio"
	"errors"
	"io/fs"
	"os"
)

// A Log is the transcript that :save writes. Past its limit it gives up and
// frees its memory, so that a long script's does not grow.
type Log struct {
	*bufio.Writer
	Limit int // in bytes

	kept []byte
	full bool
}

// NewLog returns an empty log.
func NewLog(limit int) *Log {
	l := &Log{Limit: limit}
	l.Writer = bufio.NewWriter(logSink{l})
	return l
}

type logSink struct{ log *Log }

func (s logSink) Write(p []byte) (int, error) {
	if s.log.Admits(len(p)) {
		s.log.kept = append(s.log.kept, p...)
	}
	return len(p), nil
}

// Admits reports whether there is room for that many more bytes. If not, the log is given up.
func (l *Log) Admits(bytes int) bool {
	if !l.full && len(l.kept)+bytes > l.Limit {
		l.kept, l.full = nil, true
	}
	return !l.full
}

// Save writes the log to a new file.
func (l *Log) Save(path string) error {
	_ = l.Flush() // its sink cannot fail
	if l.full {
		return msgOutgrown(l.Limit)
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrExist) {
		return msgExists
	} else if err != nil {
		return err
	}
	_, err = file.Write(l.kept)
	err = errors.Join(err, file.Close())
	if err != nil {
		_ = os.Remove(path) // half a transcript would only block the next try
	}
	return err
}
