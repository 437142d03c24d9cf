package sitefile

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// Each file fills several blocks, and has bad rows in all of them.
func TestThreadsGiveTheSameResult(t *testing.T) {
	const rows, badEvery = 20_000, 500
	padding := strings.Repeat("a", 40)
	for name, file := range map[string]struct{ head, row string }{
		"csv":   {"id,x,y,range,note\n", "s%d,%[1]d.5,7,%d,%q\n"},
		"jsonl": {"", `{"id":"s%d","x":%[1]d.5,"y":7,"range":%d,"note":%q}` + "\n"},
	} {
		text := []byte(file.head)
		for i := range rows {
			text = fmt.Appendf(text, file.row, i, (i+1)%badEvery-1, padding)
		}
		read := func(threads int) (lines []string) {
			r, err := Read(t.Context(), strings.NewReader(string(text)), name, Options{SkipBad: true, Threads: threads})
			if err != nil {
				t.Fatal(err)
			}
			for i, site := range r.Sites {
				lines = append(lines, fmt.Sprint(r.IDs.At(i), site))
			}
			for _, row := range r.SkippedRows {
				lines = append(lines, row.Error())
			}
			if len(lines) != rows || r.Skipped != rows/badEvery {
				t.Fatalf("%s: %d sites and %d bad rows", name, len(r.Sites), r.Skipped)
			}
			return lines
		}
		if !slices.Equal(read(1), read(8)) {
			t.Errorf("%s depends on the threads", name)
		}
	}
}
