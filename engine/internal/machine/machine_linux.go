package machine

import (
	"io/fs"
	"math"
	"os"
	"path"
	"strconv"
	"strings"
	"syscall"
)

func memory() uint64 {
	root := os.DirFS("/")
	space := resourceLimit(syscall.RLIMIT_AS)
	// Go's runtime reserves much address space that it never fills.
	mapped := firstNumber(root, "proc/self/statm", 0) * uint64(os.Getpagesize())
	return min(installed(), cgroupLimit(root), resourceLimit(syscall.RLIMIT_DATA), space-min(space, mapped))
}

func installed() uint64 {
	var info syscall.Sysinfo_t
	err := syscall.Sysinfo(&info)
	if err != nil {
		return assumed
	}
	return uint64(info.Totalram) * uint64(info.Unit) //nolint:unconvert // it has 32 bits on some processors
}

func resourceLimit(resource int) uint64 {
	var limit syscall.Rlimit
	err := syscall.Getrlimit(resource, &limit)
	if err != nil {
		return math.MaxUint64
	}
	return limit.Cur
}

// cgroupLimit returns the lowest limit of the process's control group and those above it.
func cgroupLimit(root fs.FS) uint64 {
	lowest := uint64(math.MaxUint64)
	groups, _ := fs.ReadFile(root, "proc/self/cgroup") // without the file there is no group
	for line := range strings.Lines(string(groups)) {
		_, rest, _ := strings.Cut(strings.TrimSpace(line), ":")
		controllers, group, _ := strings.Cut(rest, ":")
		mount, file := "sys/fs/cgroup", "memory.max"
		if strings.Contains(controllers, "memory") {
			mount, file = "sys/fs/cgroup/memory", "memory.limit_in_bytes"
		} else if controllers != "" {
			continue
		}
		for dir := path.Join(mount, path.Clean("/"+group)); len(dir) >= len(mount); dir = path.Dir(dir) {
			lowest = min(lowest, firstNumber(root, path.Join(dir, file), math.MaxUint64))
		}
	}
	return lowest
}

func firstNumber(root fs.FS, name string, otherwise uint64) uint64 {
	content, _ := fs.ReadFile(root, name) // a missing file holds no number
	word, _, _ := strings.Cut(strings.TrimSpace(string(content)), " ")
	n, err := strconv.ParseUint(word, 10, 64)
	if err != nil {
		return otherwise
	}
	return n
}
