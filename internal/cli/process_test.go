//go:build unix

package cli

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// oldOutput makes a file alone in a folder, and a function that checks that it still is.
func oldOutput(t *testing.T) (path string, check func()) {
	path = filepath.Join(t.TempDir(), "out.csv")
	must(t, os.WriteFile(path, []byte("old"), 0o666))
	return path, func() {
		t.Helper()
		text, _ := os.ReadFile(path)
		if entries, _ := os.ReadDir(filepath.Dir(path)); string(text) != "old" || len(entries) != 1 {
			t.Errorf("the output holds %.20q, and its folder %v", text, entries)
		}
	}
}

func TestInterruptWhileWaitingForInput(t *testing.T) {
	out, check := oldOutput(t)
	cmd := exec.CommandContext(t.Context(), "earshot", "spanner", "-", "-o", out)
	stdin, err := cmd.StdinPipe()
	must(t, err)
	must(t, cmd.Start())
	defer time.AfterFunc(time.Minute, func() { cmd.Process.Kill() }).Stop()
	// More than a pipe holds: once this returns, the command is reading.
	_, err = stdin.Write([]byte(strings.Repeat("1,2,3\n", 200_000)))
	must(t, err)
	must(t, cmd.Process.Signal(os.Interrupt))
	if cmd.Wait(); cmd.ProcessState.ExitCode() != 130 {
		t.Errorf("%v, want exit code 130", cmd.ProcessState)
	}
	check()
}

func TestFailedWriteKeepsTheOldFile(t *testing.T) {
	out, check := oldOutput(t)
	cmd := exec.Command("sh", "-c", `ulimit -f 8; exec earshot gen uniform -n 10000 -o "$0"`, out)
	if text, _ := cmd.CombinedOutput(); cmd.ProcessState.ExitCode() != 2 || !strings.Contains(string(text), "cannot write "+out) {
		t.Errorf("%v: %s", cmd.ProcessState, text)
	}
	check()
}

func TestClosedPipeEndsQuietly(t *testing.T) {
	r, w, err := os.Pipe()
	must(t, err)
	defer w.Close()
	r.Close()
	var stderr strings.Builder
	cmd := exec.Command("earshot", "gen", "uniform", "-n", "10000")
	cmd.Stdout, cmd.Stderr = w, &stderr
	if err := cmd.Run(); err != nil || stderr.Len() > 0 {
		t.Errorf("%v: %s", err, &stderr)
	}
}
