package cli

import (
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/spf13/pflag"
)

// The files in testdata/released hold what programs rely on. They only ever gain lines.
const released = "testdata/released"

var record = flag.Bool("record", false, "add new commands and flags to "+released+"/flags.txt")

// releasedLines returns a file's lines, without comments.
func releasedLines(t *testing.T, name string) (lines []string) {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(released, name))
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(text)) {
		if line = strings.TrimSpace(line); line != "" && line[0] != '#' {
			lines = append(lines, line)
		}
	}
	return lines
}

// presentFlags has a line for each command, for each flag with its default, and for
// each short form.
func presentFlags() (lines []string) {
	for _, cmd := range new(app).rootCommand().Commands() {
		lines = append(lines, cmd.Name())
		add := func(f *pflag.Flag) {
			use := "takes a value"
			if f.NoOptDefVal != "" {
				use = "stands alone"
			}
			lines = append(lines, fmt.Sprintf("%s --%s %s, default %q", cmd.Name(), f.Name, use, f.DefValue))
			if f.Shorthand != "" {
				lines = append(lines, fmt.Sprintf("%s -%s is --%s", cmd.Name(), f.Shorthand, f.Name))
			}
		}
		cmd.LocalFlags().VisitAll(add)
		cmd.InheritedFlags().VisitAll(add)
	}
	return lines
}

func TestReleasedFlagsRemain(t *testing.T) {
	promised, present := releasedLines(t, "flags.txt"), presentFlags()
	for _, line := range promised {
		if !slices.Contains(present, line) {
			t.Errorf("released programs rely on this: %s", line)
		}
	}
	if !*record && len(present) > len(promised) {
		t.Error("there are new commands or flags: run this test with -record")
	}
	if *record && !t.Failed() {
		slices.Sort(present)
		if err := os.WriteFile(filepath.Join(released, "flags.txt"), []byte(strings.Join(present, "\n")+"\n"), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func TestReleasedColumnsAndExitCodesRemain(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Files: []string{released + "/commands.txtar"},
		Setup: func(env *testscript.Env) error { return os.CopyFS(env.WorkDir, os.DirFS("../../examples")) },
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": exits,
			// "fields PATH..." looks in the JSON on standard output.
			"fields": func(ts *testscript.TestScript, _ bool, paths []string) {
				ts.Check(hasFields([]byte(ts.ReadFile("stdout")), paths))
			},
		},
	})
}

func TestReleasedRoutesRemain(t *testing.T) {
	url := serving(t, exec.Command("earshot", "serve", "../../examples/valley.csv", "-q"))
	for _, line := range releasedLines(t, "routes.txt") {
		request, want, _ := strings.Cut(line, " → ")
		if err := answers(url, request, strings.Fields(want)); err != nil {
			t.Errorf("%s: %v", request, err)
		}
	}
}

// answers sends "METHOD PATH [BODY]". It wants a status, and then either the fields of
// a JSON answer or "starts" and a text.
func answers(url, request string, want []string) error {
	method, rest, _ := strings.Cut(request, " /")
	path, sent, _ := strings.Cut(rest, " ")
	r, err := http.NewRequest(method, url+path, strings.NewReader(sent))
	if err != nil {
		return err
	}
	response, err := http.DefaultClient.Do(r)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	switch {
	case err != nil || strconv.Itoa(response.StatusCode) != want[0]:
		return fmt.Errorf("%s, %v: %.200s", response.Status, err, body)
	case want[1] != "starts":
		return hasFields(body, want[1:])
	}
	if start, err := strconv.Unquote(want[2]); err != nil || !strings.HasPrefix(string(body), start) {
		return fmt.Errorf("the answer starts with %.40q, want %s", body, want[2])
	}
	return nil
}

// hasFields looks for dotted paths in a JSON document. A list stands for its first element.
func hasFields(document []byte, paths []string) error {
	for _, path := range paths {
		value := json.RawMessage(document)
		for name := range strings.SplitSeq(path, ".") {
			var list []json.RawMessage
			if json.Unmarshal(value, &list) == nil && len(list) > 0 {
				value = list[0]
			}
			var object map[string]json.RawMessage
			if json.Unmarshal(value, &object) != nil || object[name] == nil {
				return fmt.Errorf("no field %s in %.300s", path, document)
			}
			value = object[name]
		}
	}
	return nil
}
