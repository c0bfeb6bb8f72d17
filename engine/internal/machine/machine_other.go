//go:build !linux && !darwin && !windows

package machine

func memory() uint64 { return assumed }
