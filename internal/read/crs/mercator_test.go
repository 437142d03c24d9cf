package crs

import (
	"encoding/binary"
	"hash/crc32"
	"testing"
)

// The checksum is that of the first release on amd64.
func TestMercatorHasTheSameBitsOnEveryProcessor(t *testing.T) {
	var degrees []float64
	for metres := -20_000_000; metres < 20_000_000; metres += 4001 {
		lon, lat := FromMercator(float64(metres), float64(metres))
		degrees = append(degrees, lon, lat)
	}
	data, err := binary.Append(nil, binary.LittleEndian, degrees)
	if got, want := crc32.ChecksumIEEE(data), uint32(0xd11cd284); err != nil || got != want {
		t.Errorf("the checksum is %#x, want %#x (%v)", got, want, err)
	}
}
