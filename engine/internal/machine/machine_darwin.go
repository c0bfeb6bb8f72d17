package machine

import (
	"encoding/binary"
	"syscall"
)

func memory() uint64 {
	value, err := syscall.Sysctl("hw.memsize")
	if err != nil {
		return assumed
	}
	var number [8]byte // Sysctl takes the number for text, and drops its last zero byte
	copy(number[:], value)
	return binary.LittleEndian.Uint64(number[:])
}
