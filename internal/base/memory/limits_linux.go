package memory

import (
	"io/fs"
	"math"
	"os"
	"path"
	"strconv"
	"strings"
	"sync"
	"syscall"
)

var installed = sync.OnceValue(func() limit { return systemLimit(os.DirFS("/")) })

func limits(more int64) (all []limit) {
	status := sync.OnceValue(func() []byte {
		text, _ := os.ReadFile("/proc/self/status")
		return text
	})
	inUse, idle := heap()
	if l := installed(); l.total > 0 {
		// To ask the system often slows a job by several percent. Far from the limit, what Go has mapped is close enough.
		if l.used = inUse + idle; l.used+more > l.total/4 {
			l.used = kilobytes(status(), "RssAnon") + kilobytes(status(), "VmSwap")
		}
		all = append(all, l)
	}
	for _, r := range []struct {
		resource    int
		name, field string
		step        int64
	}{
		{syscall.RLIMIT_AS, "ulimit -v allows", "VmSize", 64 << 20},   // an arena of the heap
		{syscall.RLIMIT_DATA, "ulimit -d allows", "VmData", 24 << 20}, // a few threads' stacks
	} {
		var set syscall.Rlimit
		if syscall.Getrlimit(r.resource, &set) == nil && set.Cur < math.MaxInt64 {
			all = append(all, limit{r.name, int64(set.Cur), max(kilobytes(status(), r.field)-idle, 0), r.step})
		}
	}
	return all
}

// kilobytes returns in bytes a field of a file such as /proc/meminfo, or 0.
func kilobytes(file []byte, field string) int64 {
	_, rest, _ := strings.Cut("\n"+string(file), "\n"+field+":")
	value, _, _ := strings.Cut(rest, "kB")
	n, _ := strconv.ParseInt(strings.TrimSpace(value), 10, 64)
	return n << 10
}

// systemLimit returns the memory and swap that the machine has, or the share of them that
// the process's control groups allow. Its total is 0 if that is unknown.
func systemLimit(root fs.FS) limit {
	info, _ := fs.ReadFile(root, "proc/meminfo")
	memory, swap := kilobytes(info, "MemTotal"), kilobytes(info, "SwapTotal")
	machine := memory + swap
	both := machine
	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		_, line, _ = strings.Cut(strings.TrimSpace(line), ":")
		controllers, group, _ := strings.Cut(line, ":")
		if controllers != "" && !strings.Contains(controllers, "memory") || !path.IsAbs(group) || strings.HasPrefix(group, "/..") {
			continue
		}
		// A group is bound by those above it. A container sees its own group at the top.
		for ; ; group = path.Dir(group) {
			lower := func(bound *int64, file string) {
				text, _ := fs.ReadFile(root, path.Join("sys/fs/cgroup", controllers, group, file))
				if n, err := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64); err == nil {
					*bound = min(*bound, n)
				}
			}
			lower(&memory, "memory.max")
			lower(&swap, "memory.swap.max")
			lower(&memory, "memory.limit_in_bytes")
			lower(&both, "memory.memsw.limit_in_bytes")
			if group == "/" {
				break
			}
		}
	}
	if total := min(memory+swap, both); total < machine {
		return limit{name: "the container or control group allows", total: total}
	}
	return limit{name: "this machine, with its swap, has", total: machine}
}
