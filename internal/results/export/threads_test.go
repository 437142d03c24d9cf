package export

import (
	"bytes"
	"testing"
)

func TestThreadsGiveTheSameBytes(t *testing.T) {
	g := generate(t, "uniform", 4*itemsPerBlock+3, 3)
	table, _ := spannerOf(t, g, awkwardIDs(g.Len()))
	for _, format := range formats {
		if !bytes.Equal(written(t, format.Name, table, 1), written(t, format.Name, table, 8)) {
			t.Errorf("%s depends on the threads", format.Name)
		}
	}
}
