package stream

import (
	"bytes"
	"math/rand/v2"
	"os"
	"slices"
	"testing"
)

func TestSpoolGivesBackWhatItWasGiven(t *testing.T) {
	dir := t.TempDir()
	t.Setenv("TMPDIR", dir)
	data := make([]byte, 2*spoolMemory+3<<20)
	rand.NewChaCha8([32]byte{}).Read(data)
	var s Spool
	for chunk := range slices.Chunk(data, 100_003) {
		if _, err := s.Write(chunk); err != nil {
			t.Fatal(err)
		}
	}
	if len(s.tail) >= spoolMemory || s.Size() != int64(len(data)) {
		t.Errorf("%d of %d bytes are in memory", len(s.tail), s.Size())
	}
	got := make([]byte, 100)
	for _, at := range []int64{0, s.stored - 100, s.stored - 50, s.stored, s.Size() - 100} {
		if _, err := s.ReadAt(got, at); err != nil || !bytes.Equal(got, data[at:at+100]) {
			t.Errorf("at %d: other bytes, or %v", at, err)
		}
	}
	s.Close()
	if left, _ := os.ReadDir(dir); len(left) > 0 {
		t.Errorf("%v is left", left)
	}
}
