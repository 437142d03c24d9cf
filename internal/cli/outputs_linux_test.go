package cli

import (
	"archive/zip"
	"bufio"
	"bytes"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ncruces/go-sqlite3"

	"github.com/earshot-graph/earshot/internal/read/gis/gistest"
)

var twoMasts = gistest.Table{Names: []string{"id", "range"}, Rows: [][]string{{"a", "500"}, {"b", "500"}}, Points: [][2]float64{{4, 52}, {4.001, 52}}}

// withMasts returns a folder that holds m.shp with its parts, and m.gpkg.
func withMasts(t *testing.T) string {
	dir, packed := t.TempDir(), twoMasts.Shapefile()
	archive, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	must(t, err)
	for _, member := range archive.File {
		r, err := member.Open()
		must(t, err)
		data, err := io.ReadAll(r)
		must(t, err)
		must(t, os.WriteFile(filepath.Join(dir, "m"+filepath.Ext(member.Name)), data, 0o666))
	}
	must(t, os.WriteFile(filepath.Join(dir, "m.gpkg"), twoMasts.GeoPackage(), 0o666))
	return dir
}

func TestNoOutputReplacesAPartOfAnInput(t *testing.T) {
	const links = "earshot links --format csv "
	for _, c := range []struct{ prepare, command string }{
		{"", links + "m.shp -o m.dbf"},
		{"", links + "m.dbf -o m.shp"},
		{"", links + "m.shp -o m.cpg"},
		{"", links + "m.shp -o M.PRJ"},
		{"", links + "- -o m.shx <m.shp"},
		{"", links + "m.shp >>m.dbf"},
		{"", links + "m.shp -o /dev/fd/3 3>>m.dbf"},
		{"", links + "m.gpkg -o m.gpkg-wal"},
		{"", "earshot spanner m.gpkg --summary m.gpkg-shm"},
		{"", "earshot index m.shp -o m.prj"},
		{"", "earshot choose m.gpkg --demand m.shp --count 1 --summary m.dbf"},
		{"ln -s m.dbf p.png", "earshot plot m.shp -o p.png"},
		{"ln -s m.qix out", links + "m.shp -o out"},
		{"ln m.dbf out", links + "m.shp -o out"},
		{"ln -s . here", links + "m.shp -o here/m.dbf"},
		{"ln -s m.shp other.shp", links + "other.shp -o m.dbf"},
		{"mv m.dbf table; ln -s table m.DBF", links + "m.shp -o table"},
		{"mv m.shp m.bin", links + "m.bin -o m.dbf"},
		{"gzip m.shp", links + "m.shp.gz -o m.dbf"},
	} {
		dir := withMasts(t)
		shell(t, dir, c.prepare)
		_, before := shell(t, dir, "cksum * .e*")
		code, said := shell(t, dir, c.command)
		if _, after := shell(t, dir, "cksum * .e*"); code != 2 || !strings.Contains(said, "is a part of the input") || after != before {
			t.Errorf("%v: exit code %d, %q; the folder holds\n%s", c, code, said, after)
		}
	}
	if code, said := shell(t, withMasts(t), "mkdir d; "+links+"m.shp -o d/m.dbf && earshot links m.shp -o m.gpkg"); code != 0 {
		t.Errorf("files that are no part: %s", said)
	}
}

const replaceMasts = "earshot components m.shp -q -o m.gpkg"

// editor opens m.gpkg as another program would.
func editor(t *testing.T, dir, sql string) *sqlite3.Conn {
	db, err := sqlite3.Open(filepath.Join(dir, "m.gpkg"))
	must(t, err)
	must(t, db.Exec("PRAGMA synchronous = OFF;"+sql))
	return db
}

func TestDatabaseInUseIsNotReplaced(t *testing.T) {
	const wal, edit = "PRAGMA journal_mode = WAL;", "UPDATE sites SET range = 9;"
	for _, sql := range []string{wal + edit, wal + edit + "PRAGMA wal_checkpoint(TRUNCATE)", "BEGIN;" + edit, edit} {
		dir := withMasts(t)
		db := editor(t, dir, sql)
		for _, script := range []string{replaceMasts, "ln m.gpkg n.gpkg; earshot components m.shp -o n.gpkg", "earshot gen grid -n 1 -o m.gpkg-wal"} {
			if code, said := shell(t, dir, script); code != 2 || !strings.Contains(said, "write to another file") || strings.Contains(said, "Read ") {
				t.Errorf("after %s, %s: exit code %d, %q", sql, script, code, said)
			}
		}
		must(t, db.Close())
		if code, said := shell(t, dir, replaceMasts); code != 0 {
			t.Errorf("after %s, once closed: %s", sql, said)
		}
	}
}

func TestLogOfACrashIsNotLaidOverTheOutput(t *testing.T) {
	for script, want := range map[string]int{
		"echo x >m.gpkg-wal":                            2,
		"echo x >m.gpkg-journal":                        2,
		`rm m.gpkg; printf '7\177\006\202' >m.gpkg-wal`: 2,
		": >m.gpkg-wal; echo x >m.gpkg-shm":             0,
	} {
		if code, said := shell(t, withMasts(t), script+";"+replaceMasts); code != want {
			t.Errorf("%s: exit code %d, %q", script, code, said)
		}
	}
}

func TestDatabaseOpenedDuringTheWorkIsNotReplaced(t *testing.T) {
	dir := withMasts(t)
	var said strings.Builder
	cmd := exec.CommandContext(t.Context(), "earshot", "components", "-", "-o", "m.gpkg")
	cmd.Dir, cmd.Stderr = dir, &said
	stdin, err := cmd.StdinPipe()
	must(t, err)
	must(t, cmd.Start())
	// More than a pipe holds: once this returns, the command is reading.
	_, err = io.WriteString(stdin, "x,y,range,note\n"+strings.Repeat("1,2,3,"+strings.Repeat("a", 2000)+"\n", 600))
	must(t, err)
	defer editor(t, dir, "PRAGMA journal_mode = WAL; SELECT * FROM sites").Close()
	stdin.Close()
	if err := cmd.Wait(); err == nil || !strings.Contains(said.String(), "another program has it open") {
		t.Errorf("%v: %s", err, &said)
	}
}

func TestBindMountIsWritten(t *testing.T) {
	const mount = "mount --bind host box/out"
	for _, prepare := range []string{mount, "mount --bind box box && mount -o remount,bind,ro box && " + mount} {
		dir := t.TempDir()
		shell(t, dir, "mkdir box tmp; echo the old and longer contents >host; : >box/out")
		if code, _ := shell(t, dir, "unshare -rm sh -c '"+prepare+"'"); code != 0 {
			t.Skip("needs a namespace for mounts")
		}
		_, said := shell(t, dir, "TMPDIR=tmp unshare -rm sh -c '"+prepare+"; earshot gen grid -n 1 -q -o box/out'; cat host; ls -A box; ls -A tmp")
		if said != "x,y,range\n0,0,0.1\nout\n" {
			t.Errorf("%s: %q", prepare, said)
		}
	}
}

func TestServerOutlivesALackOfMemory(t *testing.T) {
	const limit = "export GOMAXPROCS=2; ulimit -d 200000;"
	skipUnlessStartsUnder(t, limit)
	dir := t.TempDir()
	shell(t, dir, "earshot gen uniform -n 100000 --degree 100 -o sites.csv")
	cmd := exec.CommandContext(t.Context(), "sh", "-c", limit+"exec earshot serve sites.csv --addr 127.0.0.1:0")
	cmd.Dir = dir
	stdout, err := cmd.StdoutPipe()
	must(t, err)
	must(t, cmd.Start())
	defer cmd.Wait()
	defer cmd.Process.Kill()
	url, err := bufio.NewReader(stdout).ReadString('\n')
	must(t, err)
	for _, c := range []struct {
		query, words string
		status       int
	}{{"t=1.001&range_scale=2", "of memory", 503}, {"t=2", "edges", 200}} {
		response, err := http.Get(strings.TrimSpace(url) + "api/spanner?" + c.query)
		must(t, err)
		body, _ := io.ReadAll(response.Body)
		response.Body.Close()
		if response.StatusCode != c.status || !strings.Contains(string(body), c.words) {
			t.Errorf("%s: %s %s", c.query, response.Status, body)
		}
	}
}

// skipUnlessStartsUnder skips a test if the program cannot start after some ulimit commands.
func skipUnlessStartsUnder(t *testing.T, limits string) {
	if os.Getenv("EARSHOT_EMULATOR") != "" {
		t.Skip("QEMU can spin for ever under a limit on memory")
	}
	if code, _ := shell(t, "", limits+"earshot gen grid -n 1"); code != 0 {
		t.Skip("the race detector needs more memory than the limit here")
	}
}
