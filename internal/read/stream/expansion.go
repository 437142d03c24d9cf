package stream

import "io"

const (
	maxExpansion  = 500
	smallUnpacked = 32 << 20
)

// CheckExpansion refuses data that unpacks to far more than any table of sites would.
func CheckExpansion(what string, packed, unpacked uint64) error {
	if unpacked > smallUnpacked && unpacked/maxExpansion > packed {
		return Refuse("if you trust it, unpack it first", "%s unpacks to over %d times its size", what, maxExpansion)
	}
	return nil
}

type countingReader struct {
	io.Reader
	count uint64
}

func (c *countingReader) Read(p []byte) (int, error) {
	n, err := c.Reader.Read(p)
	c.count += uint64(n)
	return n, err
}

// An expansionGuard applies CheckExpansion to what has been read so far.
type expansionGuard struct {
	unpacked countingReader
	packed   *countingReader
}

func (g *expansionGuard) Read(p []byte) (int, error) {
	if err := CheckExpansion("the file", g.packed.count, g.unpacked.count); err != nil {
		return 0, err
	}
	return g.unpacked.Read(p)
}
