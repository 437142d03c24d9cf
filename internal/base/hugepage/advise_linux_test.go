package hugepage

import (
	"fmt"
	"os"
	"runtime"
	"strings"
	"testing"
	"unsafe"
)

func TestLargeArraysAreAdvised(t *testing.T) {
	if _, err := os.Stat("/sys/kernel/mm/transparent_hugepage"); err != nil {
		t.Skip("the kernel has no transparent huge pages")
	}
	s := Make[byte](hugePage + 1)
	maps, err := os.ReadFile("/proc/self/smaps")
	if err != nil {
		t.Skip(err)
	}
	last, inside, advised := uintptr(unsafe.Pointer(&s[hugePage])), false, false
	for line := range strings.Lines(string(maps)) {
		var lo, hi uintptr
		if _, err := fmt.Sscanf(line, "%x-%x", &lo, &hi); err == nil {
			inside = lo <= last && last < hi
		}
		advised = advised || inside && strings.HasPrefix(line, "VmFlags:") && strings.Contains(line, " hg")
	}
	if runtime.KeepAlive(s); !advised {
		t.Error("the array's last byte lies outside the advice")
	}
}
