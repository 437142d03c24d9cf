package cli

import (
	"bufio"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var fencedCommands = regexp.MustCompile("(?s)```(sh|console)\n(.*?)```")

// TestDocumentedCommands runs the commands of the README and the guides, in order.
// In a console block, the lines under a command are what it must print.
func TestDocumentedCommands(t *testing.T) {
	for page, least := range map[string]int{"README.md": 6, "docs/tutorial.md": 15, "docs/mesh.md": 8, "docs/sirens.md": 7} {
		text, err := os.ReadFile(filepath.Join("../..", page))
		if err != nil {
			t.Fatal(err)
		}
		dir, ran := t.TempDir(), 0
		if err := os.CopyFS(filepath.Join(dir, "examples"), os.DirFS("../../examples")); err != nil {
			t.Fatal(err)
		}
		for _, block := range fencedCommands.FindAllStringSubmatch(strings.ReplaceAll(string(text), "\r", ""), -1) {
			console, separator := block[1] == "console", "\n"
			if console {
				separator = "$ "
			}
			for step := range strings.SplitSeq(block[2], separator) {
				line, want, _ := strings.Cut(step, "\n")
				line, _, _ = strings.Cut(strings.Replace(line, "go run ./cmd/earshot", "earshot", 1), " #")
				// The other go commands are this test itself, and scripts/try-install.
				if line == "" || strings.HasPrefix(line, "go ") {
					continue
				}
				if got := runDocumented(t, dir, shellWords(line)); console && got != want {
					t.Errorf("%s: %s printed\n%swant\n%s", page, line, got, want)
				}
				ran++
			}
		}
		if ran < least {
			t.Errorf("%s: found only %d commands", page, ran)
		}
	}
}

var shellWord = regexp.MustCompile(`"[^"]*"|\S+`)

// shellWords splits a line at the spaces outside double quotes.
func shellWords(line string) (words []string) {
	for _, word := range shellWord.FindAllString(line, -1) {
		words = append(words, strings.Trim(word, `"`))
	}
	return words
}

// runDocumented returns what a command prints. A server is asked for its page instead.
func runDocumented(t *testing.T, dir string, words []string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), words[0], words[1:]...)
	var notes strings.Builder
	cmd.Dir, cmd.Stderr = dir, &notes
	if words[1] == "serve" {
		fetchPage(t, cmd)
		return ""
	}
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v: %v\n%s", words, err, &notes)
	}
	return string(out)
}

// serving starts a serve command on a free port for the rest of the test, and returns its URL.
func serving(t *testing.T, serve *exec.Cmd) string {
	t.Helper()
	serve.Args = append(serve.Args, "--addr", "127.0.0.1:0")
	stdout, err := serve.StdoutPipe()
	if err == nil {
		err = serve.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		serve.Process.Kill()
		serve.Wait()
	})
	url, _ := bufio.NewReader(stdout).ReadString('\n')
	return strings.TrimSpace(url)
}

func fetchPage(t *testing.T, serve *exec.Cmd) {
	t.Helper()
	response, err := http.Get(serving(t, serve))
	if err != nil {
		t.Fatal(err)
	}
	if response.Body.Close(); response.StatusCode != http.StatusOK {
		t.Errorf("%v: the page answers %s", serve.Args, response.Status)
	}
}

var markdownLink = regexp.MustCompile(`\]\(([^):]*?)(#[^)]*)?\)`)

func TestLinksInDocsLeadSomewhere(t *testing.T) {
	pages, _ := filepath.Glob("../../docs/*.md")
	internals, _ := filepath.Glob("../../docs/internals/*.md")
	for _, page := range slices.Concat(pages, internals, []string{"../../README.md"}) {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		for _, link := range markdownLink.FindAllStringSubmatch(string(text), -1) {
			target := page
			if link[1] != "" {
				target = filepath.Join(filepath.Dir(page), link[1])
			}
			if content, err := os.ReadFile(target); err != nil || link[2] != "" && !hasAnchor(string(content), link[2]) {
				t.Errorf("%s: %s%s leads nowhere", page, link[1], link[2])
			}
		}
	}
}

var notInAnchor = regexp.MustCompile(`[^a-z0-9 -]`)

func hasAnchor(page, anchor string) bool {
	for line := range strings.Lines(page) {
		words := strings.TrimSpace(notInAnchor.ReplaceAllString(strings.ToLower(line), ""))
		if line[0] == '#' && "#"+strings.ReplaceAll(words, " ", "-") == anchor {
			return true
		}
	}
	return false
}
