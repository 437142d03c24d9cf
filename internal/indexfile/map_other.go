//go:build !unix && !windows

package indexfile

import "os"

// mapFile returns nil, so that the file is read instead.
func mapFile(*os.File, int) (data []byte, unmap func() error) { return nil, nil }
