//go:build unix

package cli

import (
	"bufio"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func TestServeAnswersAsStatsDoesAndStopsCleanly(t *testing.T) {
	sites := filepath.Join(t.TempDir(), "sites.csv")
	must(t, exec.Command("earshot", "gen", "globe", "-n", "500", "-o", sites).Run())
	want, err := exec.Command("earshot", "stats", sites, "--json").Output()
	must(t, err)

	var stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), "earshot", "serve", sites, "--addr", "127.0.0.1:0", "--quiet")
	cmd.Stderr = &stderr
	stdout, err := cmd.StdoutPipe()
	must(t, err)
	must(t, cmd.Start())
	defer time.AfterFunc(time.Minute, func() { cmd.Process.Kill() }).Stop()
	url, err := bufio.NewReader(stdout).ReadString('\n')
	must(t, err)
	url = strings.TrimSpace(url)

	response, err := http.Get(url + "api/stats")
	must(t, err)
	defer response.Body.Close()
	if got, _ := io.ReadAll(response.Body); string(got) != string(want) {
		t.Errorf("/api/stats gives %s\nstats --json gives %s", got, want)
	}
	second, _ := exec.Command("earshot", "serve", "--addr", strings.Trim(strings.TrimPrefix(url, "http://"), "/")).CombinedOutput()
	if !strings.Contains(string(second), "choose another --addr") {
		t.Errorf("a second server on the port says %q", second)
	}

	must(t, cmd.Process.Signal(os.Interrupt))
	if err := cmd.Wait(); err != nil || stderr.Len() > 0 {
		t.Errorf("%v: %s", err, &stderr)
	}
}
