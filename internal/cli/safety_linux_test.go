package cli

import (
	"bufio"
	"bytes"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
)

// shell runs a script in dir, and returns its exit code and all that it printed.
func shell(t *testing.T, dir, script string) (int, string) {
	cmd := exec.CommandContext(t.Context(), "sh", "-c", script)
	cmd.Dir = dir
	text, _ := cmd.CombinedOutput()
	return cmd.ProcessState.ExitCode(), string(text)
}

func TestOpenDescriptorsAreAddedTo(t *testing.T) {
	const gen, rows = "earshot gen grid -n 1 -q ", "x,y,range\n0,0,0.1\n"
	for script, want := range map[string]string{
		gen + "-o /dev/stderr 2>>log":                           rows,
		gen + "-o /dev/fd/3 3>>log":                             rows,
		gen + "-o /dev/fd/3 3<>log":                             rows,
		gen + "-o /proc/self/fd/3 3>>log":                       rows,
		gen + "-o /proc/thread-self/fd/3 3>>log":                rows,
		gen + "-o log 2>>log":                                   rows,
		"ln -s /dev/fd/7 a; ln -s a b;" + gen + "-o b 7>>log":   rows,
		"exec 3>>log;" + gen + "-o /proc/$$/fd/3; echo end >&3": rows + "end\n",
		"! " + gen + "-o /dev/fd/3 3<log":                       "",

		gen + "| earshot spanner - -q --summary /dev/stderr 2>>log; head -2 log >a; mv a log": "{\n",
		gen + "| { ! earshot spanner - -o log --summary /dev/fd/3 3>>log; }":                  "",
	} {
		dir := t.TempDir()
		code, said := shell(t, dir, "echo old >log;"+script)
		if log, _ := os.ReadFile(filepath.Join(dir, "log")); code != 0 || string(log) != "old\n"+want {
			t.Errorf("%s: exit code %d, %q; the log holds %q", script, code, said, log)
		}
	}
}

func TestReplacedFileKeepsItsOwner(t *testing.T) {
	if os.Getuid() != 0 {
		t.Skip("only root can make files for other users")
	}
	if os.Getenv("EARSHOT_EMULATOR") != "" {
		t.Skip("the earshot on the PATH is a script that cannot be copied")
	}
	// Another user must be able to reach the folder and the program.
	dir, err := os.MkdirTemp("", "earshot-test-*")
	must(t, err)
	defer os.RemoveAll(dir)
	shell(t, dir, `chmod 777 .; cp "$(command -v earshot)" earshot; chmod 755 earshot`)
	for _, user := range []*syscall.Credential{nil, {Uid: 4321, Gid: 4321, Groups: []uint32{5678}}} {
		shell(t, dir, "echo old >out; chown 1234:5678 out; chmod 660 out")
		cmd := exec.Command("./earshot", "gen", "grid", "-n", "1", "-o", "out")
		cmd.Dir, cmd.SysProcAttr = dir, &syscall.SysProcAttr{Credential: user}
		must(t, cmd.Run())
		if _, got := shell(t, dir, "stat -c '%u:%g %a' out; cat out; ls -A"); got != "1234:5678 660\nx,y,range\n0,0,0.1\nearshot\nout\n" {
			t.Errorf("as user %v: %q", user, got)
		}
	}
}

func TestOnlyAnIndexIsSynced(t *testing.T) {
	dir := t.TempDir()
	if code, _ := shell(t, dir, "strace -o /dev/null true"); code != 0 {
		t.Skip("needs strace")
	}
	for command, want := range map[string]string{"index": "fsync rename fsync", "spanner": "rename"} {
		_, trace := shell(t, dir, "earshot gen grid -n 9 -q | strace -f -e trace=/fsync,/rename earshot "+command+" - -o out")
		calls := strings.Join(regexp.MustCompile(`(fsync|rename)\w*\(`).FindAllString(trace, -1), " ")
		if got := regexp.MustCompile(`(at2?)?\(`).ReplaceAllString(calls, ""); got != want {
			t.Errorf("%s calls %q, want %q", command, got, want)
		}
	}
}

func TestServerOutlivesChangesToItsIndex(t *testing.T) {
	path, file := savedIndex(t)
	cmd := exec.CommandContext(t.Context(), "earshot", "serve", path, "--addr", "127.0.0.1:0")
	stdout, err := cmd.StdoutPipe()
	must(t, err)
	must(t, cmd.Start())
	defer cmd.Wait()
	defer cmd.Process.Kill()
	url, err := bufio.NewReader(stdout).ReadString('\n')
	must(t, err)
	ask := func() []byte {
		response, err := http.Get(strings.TrimSpace(url) + "api/reach?from=0&to=99")
		must(t, err)
		defer response.Body.Close()
		body, _ := io.ReadAll(response.Body)
		return body
	}
	want := ask()
	for _, other := range [][]byte{make([]byte, len(file)), nil} {
		must(t, os.WriteFile(path, other, 0o666))
		if got := ask(); !bytes.Equal(got, want) || !bytes.Contains(got, []byte("true")) {
			t.Errorf("the answer was %s, and is %s", want, got)
		}
	}
}

func TestQueriesOutliveChangesToTheirIndex(t *testing.T) {
	path, _ := savedIndex(t)
	// The first rows are more than a pipe holds, so the index is open when it is emptied.
	_, said := shell(t, filepath.Dir(path), `{ echo from,to; yes 0,99 | head -50000; : >sites.earshot; echo 1,98; } |
		earshot reach sites.earshot -q --queries - | tail -1`)
	if said != "1,98,true\n" {
		t.Errorf("got %.200q", said)
	}
}

func TestJobsThatCannotFitSaySo(t *testing.T) {
	skipUnlessStartsUnder(t, "ulimit -v 4000000; ulimit -d 250000; ")
	message := regexp.MustCompile(`earshot: .* \d[\d.]* [MG]B of memory.*, but ulimit -[dv] allows \d[\d.]* [MG]B`)
	for _, script := range []string{
		"ulimit -v 4000000; earshot gen uniform -n 2000000000 -o out",
		"ulimit -d 250000; earshot gen uniform -n 20000000 -o out",
		"ulimit -d 250000; yes 1,2,3 | earshot spanner - -o out",
		"ulimit -d 250000; earshot gen uniform -n 2000000 -q | earshot spanner - -t 1.01 -o out",
		"ulimit -d 250000; earshot plot --width 8000 --height 8000 -o out.png",
	} {
		dir := t.TempDir()
		code, said := shell(t, dir, "export GOMAXPROCS=2;"+script)
		if left, _ := os.ReadDir(dir); code != 2 || !message.MatchString(said) || len(left) > 0 {
			t.Errorf("%s: exit code %d, %.200q; it left %v", script, code, said, left)
		}
	}
	if code, said := shell(t, "", "export GOMAXPROCS=2; ulimit -d 300000; earshot gen grid -n 3000000 -o /dev/null"); code != 0 {
		t.Errorf("a job that fits: %.200q", said)
	}
}
