package input

import (
	"bytes"
	"errors"
	"io"
)

// ReadLines reads a whole file.
func ReadLines(r io.Reader) ([][]byte, error) {
	var lines [][]byte
	for stream := NewStream(r); ; {
		line, err := stream.Next(false)
		switch {
		case errors.Is(err, io.EOF):
			return lines, nil
		case errors.Is(err, errTooLong):
			return nil, msgLineTooLong(len(lines) + 1)
		case err != nil:
			return nil, err
		}
		lines = append(lines, bytes.Clone(bytes.TrimPrefix(line, []byte(utf8Mark))))
	}
}

// A Cursor walks through lines in memory. It serves as [Lines].
type Cursor struct{ Rest [][]byte }

// Next returns the next line.
func (c *Cursor) Next(bool) ([]byte, error) {
	if len(c.Rest) == 0 {
		return nil, io.EOF
	}
	line := c.Rest[0]
	c.Rest = c.Rest[1:]
	return line, nil
}
