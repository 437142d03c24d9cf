package earshot_test

import (
	"go/build"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/earshot-graph/earshot"

var quoted = regexp.MustCompile("`([^`]+)`")

// documentedLayers returns the row of each package in the table of docs/architecture.md.
func documentedLayers(t *testing.T) map[string]int {
	t.Helper()
	page, err := os.ReadFile("docs/architecture.md")
	if err != nil {
		t.Fatal(err)
	}
	_, table, _ := strings.Cut(string(page), "| Folder | Packages |")
	rows := map[string]int{}
	for row, line := range strings.Split(table, "\n")[2:] {
		cells := strings.Split(line, "|")
		if len(cells) < 3 {
			break
		}
		folder := quoted.FindStringSubmatch(cells[1])[1]
		for _, name := range quoted.FindAllStringSubmatch(cells[2], -1) {
			rows[filepath.ToSlash(filepath.Join(folder, name[1]))] = row
		}
	}
	return rows
}

// packageImports returns what each folder's code, tests aside, imports on any system.
func packageImports(t *testing.T) map[string][]string {
	t.Helper()
	anySystem := build.Default
	anySystem.UseAllFiles = true
	imports := map[string][]string{}
	err := filepath.WalkDir(".", func(dir string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.IsDir() {
			return err
		}
		if name := entry.Name(); dir != "." && (name[0] == '.' || slices.Contains([]string{"testdata", "tools", "examples", "bench"}, name)) {
			return fs.SkipDir
		}
		found, err := anySystem.ImportDir(dir, 0)
		if len(found.GoFiles) == 0 {
			return nil
		}
		imports[filepath.ToSlash(dir)] = found.Imports
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return imports
}

func TestLayerTableListsTheFolders(t *testing.T) {
	rows, imports := documentedLayers(t), packageImports(t)
	for dir := range imports {
		if _, ok := rows[dir]; !ok {
			t.Errorf("%s is not in the table of docs/architecture.md", dir)
		}
	}
	for dir := range rows {
		if _, ok := imports[dir]; !ok {
			t.Errorf("docs/architecture.md lists %s, which is no package", dir)
		}
	}
}

func TestImportsPointDown(t *testing.T) {
	rows := documentedLayers(t)
	for dir, imports := range packageImports(t) {
		for _, path := range imports {
			rest, ours := strings.CutPrefix(path, module)
			if !ours {
				continue
			}
			imported := filepath.ToSlash(filepath.Join(".", rest))
			if imported == "internal/brute" {
				t.Errorf("%s imports brute, which is for tests", dir)
			} else if rows[imported] < rows[dir] {
				t.Errorf("%s imports %s, which is in a higher layer", dir, imported)
			}
		}
	}
}
