package memory

import (
	"encoding/binary"
	"sync"
	"syscall"
)

// installed returns the memory, plus the disk that macOS may turn into swap; or 0.
var installed = sync.OnceValue(func() int64 {
	const mostSwap = 100 << 30
	text, err := syscall.Sysctl("hw.memsize")
	if err != nil {
		return 0
	}
	var number [8]byte // Sysctl drops a last zero byte
	copy(number[:], text)
	swap := uint64(mostSwap)
	var disk syscall.Statfs_t
	if syscall.Statfs("/System/Volumes/VM", &disk) == nil {
		swap = min(swap, disk.Bavail*uint64(disk.Bsize))
	}
	return int64(binary.LittleEndian.Uint64(number[:]) + swap)
})

func limits(int64) []limit {
	if installed() == 0 {
		return nil
	}
	inUse, _ := heap()
	return []limit{{name: "this machine, with room for swap, has", total: installed(), used: inUse}}
}
