package delimited

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/earshot-graph/earshot/internal/read/stream"
)

// rows prints each row of text with its line, then the error that ended it.
func rows(text string, size int) string {
	f, err := stream.Open(strings.NewReader(text), "")
	if err != nil {
		return err.Error()
	}
	defer f.Close()
	if f.Format != stream.Delimited {
		return "not delimited"
	}
	r := NewReader(f, ',', nil)
	r.blockSize = size
	head, err := r.Head(2)
	if err != nil || len(head) == 0 {
		return fmt.Sprint("no rows: ", err)
	}
	r.Skip(1)
	out := fmt.Appendf(nil, "%d%q ", head[0].Line, head[0].Fields)
	for b := new(Block); err == nil; {
		if err = r.Next(b); err == nil {
			for b.Scan() {
				out = fmt.Appendf(out, "%d%q ", b.Line, b.Fields)
			}
			err = b.Err()
		}
	}
	return string(out) + err.Error()
}

func TestAgreesWithEncodingCSV(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	pieces := []string{"a", "1.5", ",", `"`, "\n", " ", "é", `""`}
	for range 1000 {
		var text bytes.Buffer
		w := csv.NewWriter(&text)
		for range 1 + rng.IntN(12) {
			row := make([]string, 1+rng.IntN(4))
			for range rng.IntN(10) {
				row[rng.IntN(len(row))] += pieces[rng.IntN(len(pieces))]
			}
			row[rng.IntN(len(row))] += "z"
			w.UseCRLF = rng.IntN(2) == 0 && !strings.Contains(strings.Join(row, ""), "\n")
			w.Write(row)
		}
		w.Flush()
		twin, want := csv.NewReader(bytes.NewReader(text.Bytes())), ""
		twin.FieldsPerRecord = -1
		for row, err := twin.Read(); err == nil; row, err = twin.Read() {
			line, _ := twin.FieldPos(0)
			want += fmt.Sprintf("%d%q ", line, row)
		}
		if got := rows(text.String(), 1+rng.IntN(60)); got != want+"EOF" {
			t.Fatalf("%q:\n got %s\nwant %s", text.String(), got, want)
		}
	}
}

var samples = map[string]string{
	"\ufeff\"a\",b\r\n\r\n,\r\n1,2": `1["a" "b"] 4["1" "2"] EOF`,
	"a,b\r1,2\r":                    `1["a" "b"] 2["1" "2"] EOF`,
	"5\" dish, \"b,c\" \nd,\"e\",":  `1["5\" dish" "b,c"] 2["d" "e" ""] EOF`,
	"a\n\"b\nc":                     `1["a"] line 2: a quote is never closed`,
	"a\n\"b\n\"c\n":                 `1["a"] line 2: text follows a closing quote`,
	"\xff\xfea\x00":                 `1["a"] EOF`,
	"\x1f\x8b\x08":                  "the gzip data is cut off",
}

func TestSamples(t *testing.T) {
	for text, want := range samples {
		for size := 1; size <= len(text)+1; size++ {
			if got := rows(text, size); !strings.HasPrefix(got, want) {
				t.Fatalf("%q in blocks of %d: got %s, want %s", text, size, got, want)
			}
		}
	}
}

func TestEndlessRowIsRefused(t *testing.T) {
	if got := rows("a\n\""+strings.Repeat("b\n", stream.MaxRow), blockSize); !strings.Contains(got, "line 2: the row is longer") {
		t.Fatal(got)
	}
}

// FuzzBlocks checks that where the blocks are cut changes nothing.
func FuzzBlocks(f *testing.F) {
	for text := range samples {
		f.Add(text, uint8(3))
	}
	f.Fuzz(func(t *testing.T, text string, size uint8) {
		if got, want := rows(text, int(size)+1), rows(text, len(text)+1); got != want && !strings.HasPrefix(text, "\x1f\x8b") {
			t.Fatalf("got %s, want %s", got, want)
		}
	})
}
