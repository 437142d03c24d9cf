package earshot_test

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/earshot-graph/earshot"
)

func version1Files(t testing.TB) (files [2][]byte) {
	for i, name := range []string{"plane", "earth"} {
		var err error
		if files[i], err = os.ReadFile("testdata/version1-" + name + ".earshot"); err != nil {
			t.Fatal(err)
		}
	}
	return files
}

// resealed makes the checksums of a file of one block right, as docs/index-format.md says.
func resealed(file []byte) []byte {
	file = slices.Clone(file)
	for _, end := range []int{212, len(file) - 4} {
		if end >= 0 && end+4 <= len(file) {
			binary.LittleEndian.PutUint32(file[end:], crc32.Checksum(file[:end], crc32.MakeTable(crc32.Castagnoli)))
		}
	}
	return file
}

// exercise uses a file in every way that it allows, and reports whether it gave a graph.
func exercise(t *testing.T, file []byte) bool {
	ctx, one := t.Context(), earshot.WithThreads(1)
	index, err := earshot.ReadIndex(bytes.NewReader(file), one)
	if err != nil {
		return false
	}
	n := index.IDs().Len()
	for s := range n {
		index.Find(index.IDs().Append(nil, s))
		index.Find([]byte{byte(s)})
		for target := range n {
			index.Reaches(s, target)
		}
	}
	g, err := index.Graph()
	if err != nil {
		return false
	}
	o, h := oracleOf(t, g), spannerOf(t, g, 1.5, one)
	if _, err := g.Verify(ctx, h.Edges(), 1.5, one); err != nil {
		t.Fatalf("the graph passed its checks, but its spanner fails: %v", err)
	}
	for s := range n {
		site := g.Site(s)
		o.ReachesPoint(0, earshot.Point{X: site.X, Y: site.Y})
		if o.Components().Size(o.Components().Of(s)) == 0 {
			t.Fatalf("site %d is in an empty component", s)
		}
	}
	if n > 0 {
		search(t, g, []int{0}, one)
	}
	_ = o.WriteIndex(ctx, io.Discard, index.IDs()) // it may find that ids repeat
	return true
}

func TestForgedIndexDoesNoHarm(t *testing.T) {
	rng, files, graphs := rand.New(rand.NewPCG(1, 1)), version1Files(t), 0
	const trials = 3000
	for trial := range trials {
		file := slices.Clone(files[trial%2])
		at := 4 * rng.IntN(len(file)/4-1)
		switch rng.IntN(3) {
		case 0:
			binary.LittleEndian.PutUint32(file[at:], uint32(rng.Int32N(120)-10))
		case 1:
			binary.LittleEndian.PutUint32(file[at:], []uint32{math.MaxInt32, 1 << 31, 0x7ff00000, rng.Uint32()}[rng.IntN(4)])
		default:
			copy(file[at:at+8], file[max(at-8, 0):])
		}
		if exercise(t, resealed(file)) {
			graphs++
		}
	}
	if graphs == 0 || graphs == trials {
		t.Errorf("%d of %d forged files gave a graph; expected some to and some not to", graphs, trials)
	}
}

// FuzzIndex opens a good file with a patch laid over it, and the patch alone.
func FuzzIndex(f *testing.F) {
	files := version1Files(f)
	for at := 0; at < len(files[1]); at += 397 {
		f.Add(at%2 == 0, uint16(at), []byte{1})
	}
	f.Add(false, uint16(0), files[0][:260])
	f.Fuzz(func(t *testing.T, earth bool, at uint16, patch []byte) {
		good := files[0]
		if earth {
			good = files[1]
		}
		file := slices.Clone(good)
		copy(file[int(at)%len(file):], patch)
		if _, err := earshot.ReadIndex(bytes.NewReader(file)); err == nil && !bytes.Equal(file, good) {
			t.Fatal("a changed file was opened")
		}
		exercise(t, resealed(file))
		exercise(t, resealed(patch))
	})
}
