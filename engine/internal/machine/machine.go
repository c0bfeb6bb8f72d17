// Package machine finds out how much memory the process may use.
package machine

import "sync"

// assumed is the answer where the system gives none.
const assumed = 4 << 30

// Memory returns the least of the machine's memory and the limits set on the process, in bytes.
var Memory = sync.OnceValue(func() int { return int(min(memory(), uint64(^uint(0)>>1))) })
