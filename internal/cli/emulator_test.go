package cli

import (
	"fmt"
	"log"
	"os"
	"os/exec"
	"testing"
)

// emulated runs tests that were built for another processor. The system cannot start
// such a binary, so the earshot on the PATH becomes a script that hands it to the QEMU
// that EARSHOT_EMULATOR names. Without that variable the tests run as they are.
type emulated struct{ *testing.M }

func (m emulated) Run() int {
	if emulator := os.Getenv("EARSHOT_EMULATOR"); emulator != "" {
		if err := startThrough(emulator); err != nil {
			log.Print(err)
			return 1
		}
	}
	return m.M.Run()
}

func startThrough(emulator string) error {
	path, err := exec.LookPath("earshot")
	if err != nil {
		return err
	}
	if err := os.Rename(path, path+".emulated"); err != nil {
		return err
	}
	return os.WriteFile(path, fmt.Appendf(nil, "#!/bin/sh\nexec %s -0 earshot \"$0.emulated\" \"$@\"\n", emulator), 0o777)
}
