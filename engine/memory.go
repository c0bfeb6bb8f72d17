package engine

// reserve reports whether the keys may grow by so many bytes.
func (c *Client) reserve(bytes int) bool { return bytes >= 0 }

// outOfMemory is the reply to a command that reserve turned down.
func (c *Client) outOfMemory() Reply {
	return c.because(OutOfMemory, failure("OOM command not allowed when used memory > 'maxmemory'."))
}
