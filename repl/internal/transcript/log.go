// Package transcript keeps a session in a form that --check can play again.
package transcript

import (
	"bufio"
	"errors"
	"io/fs"
	"os"

	"setlab/repl/internal/text"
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
	if _ = l.Flush(); l.full { // its sink cannot fail
		return text.M("the session has outgrown the {1} MiB kept for :save; run it with --echo to get a transcript",
			"会话已超出为 :save 保留的 {1} MiB；请用 --echo 运行以得到会话记录", text.N(l.Limit>>20))
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrExist) {
		return text.M("it exists, and :save never replaces a file", "它已存在，而 :save 不会覆盖文件")
	} else if err != nil {
		return err
	}
	_, err = file.Write(l.kept)
	if err = errors.Join(err, file.Close()); err != nil {
		_ = os.Remove(path) // half a transcript would only block the next try
	}
	return err
}
