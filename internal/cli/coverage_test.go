package cli

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/earshot-graph/earshot/internal/ask"
)

func TestCoverageOfSeattle(t *testing.T) {
	dir := os.Getenv("EARSHOT_DATA")
	if dir == "" || testing.Short() {
		t.Skip("set EARSHOT_DATA to the folder of real data")
	}
	for _, c := range []struct {
		reach, worst   string
		blocks         int
		people, doubly float64
	}{{"2km", "SFD 28,26711", 11_012, 597_166, 370_545}, {"1500m", "SFD 17,23696", 9_647, 518_827, 154_891}} {
		asking := func(command string, flags ...string) []byte {
			return run(t, append([]string{command, filepath.Join(dir, "real/seattle-fire-stations.zip"), "--id", "STNID", "--fixed-range", c.reach,
				"--demand", filepath.Join(dir, "real/seattle-blocks.zip"), "--weight", "POP10"}, flags...)...)
		}
		var once, twice ask.CoverageSummary
		must(t, json.Unmarshal(asking("coverage", "-o", os.DevNull, "--summary", "-"), &once))
		must(t, json.Unmarshal(asking("coverage", "-o", os.DevNull, "--summary", "-", "--at-least", "2"), &twice))
		if once.CoveredPoints != c.blocks || once.Covered != c.people || once.Demand != 614_449 || twice.Covered != c.doubly {
			t.Errorf("at %s: got %+v and %+v", c.reach, once, twice)
		}
		if got := string(asking("critical")); !strings.HasPrefix(got, "id,cut_off\n"+c.worst+"\n") {
			t.Errorf("at %s the critical sites are %.60q", c.reach, got)
		}
	}
}
