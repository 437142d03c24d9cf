package gen

import (
	"encoding/binary"
	"hash/crc32"
	"testing"
)

// The checksums are those of the first release on amd64.
func TestSeedsGiveTheSameSitesOnEveryProcessor(t *testing.T) {
	for kind, want := range map[string]uint32{
		"cities":       0x3f54b6f8,
		"globe":        0xc134044a,
		"grid":         0x59cbc356,
		"nearmiss":     0x50097bb5,
		"nearmiss-out": 0x392fe3ec,
		"oneway":       0xcf840b77,
		"pareto":       0xe72db8ee,
		"spiral":       0xa045a78,
		"stacked":      0x8eb78172,
		"town":         0xfba5b300,
		"uniform":      0x2509802f,
	} {
		sites := Town()
		if kind != "town" {
			sites, _ = Sites(kind, 5000, 20, 1)
		}
		data, err := binary.Append(nil, binary.LittleEndian, sites)
		if got := crc32.ChecksumIEEE(data); err != nil || got != want {
			t.Errorf("%s has the checksum %#x, want %#x (%v)", kind, got, want, err)
		}
	}
}
