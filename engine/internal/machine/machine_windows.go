package machine

import (
	"syscall"
	"unsafe"
)

// memoryStatus is the system's MEMORYSTATUSEX.
type memoryStatus struct {
	length, _ uint32
	physical  uint64
	_         uint64
	commit    uint64 // the limit of the system or of the process, whichever is less
	_         [4]uint64
}

func memory() uint64 {
	status := memoryStatus{length: uint32(unsafe.Sizeof(memoryStatus{}))}
	ask := syscall.NewLazyDLL("kernel32.dll").NewProc("GlobalMemoryStatusEx")
	ok, _, _ := ask.Call(uintptr(unsafe.Pointer(&status)))
	if ok == 0 {
		return assumed
	}
	return min(status.physical, status.commit)
}
