//go:build !unix && !windows

package atomicfile

import (
	"errors"
	"io/fs"
	"os"
)

func duplicate(uintptr) (*os.File, error) { return nil, errors.ErrUnsupported }

func copyOwner(*os.File, fs.FileInfo) error { return nil }

func lockDatabase(string) (unlock func(), err error) { return func() {}, nil }
