package export

import (
	"bytes"

	"github.com/earshot-graph/earshot/internal/read/stream"
)

// SiteIn finds the site that a cell of a user's file names. The id may have spaces
// around it and, unless raw, may have been neutralised.
func SiteIn(cell []byte, find func(id []byte) (int, bool), raw bool) (site int, ok bool) {
	if id, neutralised := OriginalID(cell); neutralised && !raw {
		if site, ok := find(id); ok {
			return site, true
		}
	}
	if site, ok := find(cell); ok {
		return site, true
	}
	cell, _ = stream.UTF8(cell)
	if site, ok := find(cell); ok {
		return site, true
	}
	return find(bytes.TrimSpace(cell))
}
