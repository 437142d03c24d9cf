//go:build unix

package cli

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func savedIndex(t *testing.T) (path string, file []byte) {
	path = filepath.Join(t.TempDir(), "sites.earshot")
	must(t, exec.Command("sh", "-c", `earshot gen oneway -n 100 | earshot index - -o "$0"`, path).Run())
	file, err := os.ReadFile(path)
	must(t, err)
	return path, file
}

func TestDamagedIndexExitsWith2(t *testing.T) {
	path, good := savedIndex(t)
	changed := func(at int) []byte {
		file := slices.Clone(good)
		file[at]++
		return file
	}
	for _, c := range []struct {
		file []byte
		want string
	}{
		{good, "true"}, {good[:5], "cut short"}, {good[:len(good)-1], "cut short"},
		{changed(0), "damaged"}, {changed(8), "damaged"}, {changed(9), "newer"}, {changed(len(good) / 2), "damaged"},
	} {
		must(t, os.WriteFile(path, c.file, 0o666))
		for _, sites := range []string{path, standard} {
			cmd := exec.Command("earshot", "reach", sites, "--from", "0", "--to", "99")
			cmd.Stdin = bytes.NewReader(c.file)
			text, _ := cmd.CombinedOutput()
			if !strings.Contains(string(text), c.want) || (cmd.ProcessState.ExitCode() == 2) == (c.want == "true") {
				t.Errorf("%s: %v, %q; want %q", sites, cmd.ProcessState, text, c.want)
			}
		}
	}
}

func TestKilledIndexLeavesTheOldFile(t *testing.T) {
	path, old := savedIndex(t)
	cmd := exec.CommandContext(t.Context(), "earshot", "index", "-", "-o", path)
	stdin, err := cmd.StdinPipe()
	must(t, err)
	must(t, cmd.Start())
	// More than a pipe holds: once this returns, the command has opened its output.
	_, err = stdin.Write([]byte(strings.Repeat("1,2,3\n", 200_000)))
	must(t, err)
	must(t, cmd.Process.Kill())
	cmd.Wait()
	// This one fails after its first kilobytes.
	if exec.Command("sh", "-c", `ulimit -f 8; earshot gen oneway -n 9999 | earshot index - -o "$0"`, path).Run() == nil {
		t.Error("a write beyond the limit succeeded")
	}
	if now, _ := os.ReadFile(path); !bytes.Equal(now, old) {
		t.Error("the old index has changed")
	}
}
