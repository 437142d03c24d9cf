package worker_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/earshot-graph/earshot/internal/cli"
)

// TestMain puts this binary on the PATH as earshot, where the package of a checkout looks for it.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"earshot": func() { os.Exit(cli.Main()) }})
}

func pythonWithTools(t *testing.T) string {
	const tools = "pytest scipy sklearn networkx geopandas"
	const script = "import importlib.util, sys; sys.exit(not all(map(importlib.util.find_spec, sys.argv[1].split())))"
	for _, python := range []string{"python3", "/usr/bin/python3"} {
		if exec.Command(python, "-c", script, tools).Run() == nil {
			return python
		}
	}
	if os.Getenv("EARSHOT_REQUIRE_TOOLS") != "" {
		t.Fatal("no Python has " + tools)
	}
	t.Skip("no Python has " + tools)
	return ""
}

func TestPythonPackage(t *testing.T) {
	const root = "../.."
	// Go caches a test's result until a file changes that the test itself has opened.
	for _, pattern := range []string{"python/*.py", "python/*/*.py", "docs/python.md", "internal/ask/*.go"} {
		paths, _ := filepath.Glob(filepath.Join(root, pattern))
		for _, path := range paths {
			if _, err := os.ReadFile(path); err != nil {
				t.Fatal(err)
			}
		}
	}
	pytest := exec.CommandContext(t.Context(), pythonWithTools(t), "-B", "-m", "pytest", "-q", "-p", "no:cacheprovider", "python/tests")
	pytest.Dir = root
	output, err := pytest.CombinedOutput()
	if t.Logf("%s", output); err != nil {
		t.Fatal(err)
	}
}
