package sqlitefile

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// ask has SQLite's own shell run statements on a database.
func ask(t *testing.T, d Database, sql string) string {
	t.Helper()
	if _, err := exec.LookPath("sqlite3"); err != nil && os.Getenv("EARSHOT_REQUIRE_TOOLS") == "" {
		t.Skip("needs sqlite3")
	}
	var file bytes.Buffer
	path := filepath.Join(t.TempDir(), "a.db")
	if err := d.Write(&file); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, file.Bytes(), 0o666); err != nil {
		t.Fatal(err)
	}
	out, err := exec.Command("sqlite3", path, "PRAGMA integrity_check;"+sql).CombinedOutput()
	answer, sound := strings.CutPrefix(strings.ReplaceAll(string(out), "\r", ""), "ok\n")
	if err != nil || !sound {
		t.Fatalf("%v: %.1000s", err, out)
	}
	return answer
}

func TestSQLiteReadsEverySize(t *testing.T) {
	// Records on both sides of each limit, and then enough leaves for three levels.
	var sizes []int
	for _, limit := range []int{50, maxLocal, pageSize - 4 + minLocal, 2*pageSize - 39, 5 * pageSize} {
		for size := limit - 20; size < limit+5; size++ {
			sizes = append(sizes, size)
		}
	}
	for range 1200 {
		sizes = append(sizes, pageSize/2)
	}
	var want strings.Builder
	number := func(i int) int64 { return int64(1)<<(i%64) - int64(i/64%3) ^ -int64(i/192%2) }
	for i, size := range sizes {
		fmt.Fprintf(&want, "%d|%d|%d|az\n", 3*i+1, number(i), size)
	}
	table := Object{Type: "table", Name: "t", Table: "t", SQL: "CREATE TABLE t(id INTEGER PRIMARY KEY, n, s)", Rows: func(add func(int64, []byte) error) error {
		var r Record
		for i, size := range sizes {
			add(int64(3*i+1), r.Null().Int(number(i)).Text([]byte("a"+strings.Repeat("m", size-2)+"z")).Flush(nil))
		}
		return nil
	}}
	if got := ask(t, Database{Objects: []Object{table}}, "SELECT id, n, length(s), replace(s, 'm', '') FROM t"); got != want.String() {
		t.Errorf("got\n%.500s\nwant\n%.500s", got, &want)
	}
}

func TestChainsStepOverTheLockPage(t *testing.T) {
	var out bytes.Buffer
	tr := &tree{file: &pager{w: &out, count: lockPage - 2}}
	start := tr.spill(bytes.Repeat([]byte{1}, minLocal+2*(pageSize-4)))
	word, pages := binary.BigEndian.Uint32, out.Bytes()
	if word(start[minLocal:]) != lockPage-1 || word(pages) != lockPage+1 || len(pages) != 3*pageSize || pages[pageSize+4] != 0 || pages[2*pageSize+4] != 1 {
		t.Errorf("%d bytes, linked by %d and %d", len(pages), word(start[minLocal:]), word(pages))
	}
}

func TestRTreeFindsWhatAScanFinds(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, n := range []int{0, 1, nodeCells, nodeCells + 1, nodeCells*nodeCells + 1} {
		boxes, want := make([]Box, n), "ok\n"
		for i := range boxes {
			x, y := float64(rng.IntN(40)-20)/10, rng.NormFloat64()*[]float64{1, 1, 1e-300, 1e300}[rng.IntN(4)]
			maxX, maxY := x+float64(rng.IntN(3))/10, y+math.Abs(y)
			b := Around(x, maxX, y, maxY)
			if float64(b[0]) > x || float64(b[1]) < maxX || float64(b[2]) > y || float64(b[3]) < maxY {
				t.Fatalf("%v does not hold %v to %v, %v to %v", b, x, maxX, y, maxY)
			}
			if boxes[i] = b; b[0] <= 0.5 && b[1] >= -0.25 && b[2] <= 1 && b[3] >= 0 {
				want += fmt.Sprintln(i + 1)
			}
		}
		objects, err := RTree(t.Context(), "r", boxes, 0)
		if err != nil {
			t.Fatal(err)
		}
		got := ask(t, Database{Objects: objects}, "SELECT rtreecheck('r'); SELECT id FROM r WHERE minx <= 0.5 AND maxx >= -0.25 AND miny <= 1 AND maxy >= 0 ORDER BY id")
		if got != want {
			t.Errorf("%d boxes: got %.200q, want %.200q", n, got, want)
		}
	}
}
