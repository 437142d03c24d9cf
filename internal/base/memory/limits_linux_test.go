package memory

import (
	"strings"
	"testing"
	"testing/fstest"
)

func TestSystemLimit(t *testing.T) {
	for _, c := range []struct {
		groups string
		files  map[string]string
		want   int64
	}{
		{"0::/a/b", map[string]string{"a/b/memory.max": "max"}, 10240},
		{"0::/a/b", map[string]string{"a/b/memory.max": "5000", "a/memory.max": "3000"}, 3000 + 2048},
		{"0::/", map[string]string{"memory.max": "3000", "memory.swap.max": "0"}, 3000},
		{"0::/../other", map[string]string{"memory.max": "3000"}, 10240},
		{"4:memory:/docker/x\n0::/", map[string]string{"memory/memory.limit_in_bytes": "3000", "memory/memory.memsw.limit_in_bytes": "4000"}, 4000},
		{"4:memory:/a", map[string]string{"memory/a/memory.limit_in_bytes": "9223372036854771712"}, 10240},
	} {
		root := fstest.MapFS{
			"proc/meminfo":     {Data: []byte("MemTotal:  8 kB\nMemFree: 1 kB\nSwapTotal:\t2 kB\n")},
			"proc/self/cgroup": {Data: []byte(c.groups + "\n")},
		}
		for name, text := range c.files {
			root["sys/fs/cgroup/"+name] = &fstest.MapFile{Data: []byte(text + "\n")}
		}
		if got := systemLimit(root); got.total != c.want || strings.Contains(got.name, "machine") != (c.want == 10240) {
			t.Errorf("%q with %v: got %+v, want %d", c.groups, c.files, got, c.want)
		}
	}
}

func TestCheck(t *testing.T) {
	if err := Check("a small job", 2*small); err != nil {
		t.Error(err)
	}
	if err := Check("a huge job", 5e15); err == nil || !strings.HasPrefix(err.Error(), "a huge job needs at least 5000.0 TB of memory, but ") {
		t.Errorf("the error is %v", err)
	}
}
