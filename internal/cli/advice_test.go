package cli

import (
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/earshot-graph/earshot/internal/read/message"
)

// An adviceCase is a run that gets a message, and the way to follow it.
type adviceCase struct {
	text string // of the file, with | for a line end
	args string // for stats, unless they start with a command
	// advice is what the user changes. "--flag value" must stand so in the message. Of
	// "--flag=value" only the flag must. "no--flag" is named, and is left out.
	advice string
	result string // matches the output after that
}

// follow returns the arguments after the advice, and the words that the message must have.
func (c adviceCase) follow(args []string) (after, named []string) {
	after = slices.Clone(args)
	for _, piece := range regexp.MustCompile(`(no)?--\S+( [^-n]\S*| none| name)?`).FindAllString(c.advice, -1) {
		piece, drop := strings.CutPrefix(piece, "no")
		words, _, _ := strings.Cut(piece, "=")
		flag := strings.Fields(words)[0]
		after = slices.DeleteFunc(after, func(arg string) bool { return strings.HasPrefix(arg, flag+"=") })
		if named = append(named, words); !drop {
			after = append(after, strings.Fields(piece)...)
		}
	}
	return after, named
}

// TestAdviceWorks follows each message of the readers that names a flag. It finds
// those messages in the source, so a new one needs a case in adviceCases.
func TestAdviceWorks(t *testing.T) {
	var seen strings.Builder
	dir := t.TempDir()
	for _, c := range adviceCases {
		text := c.text
		if !strings.HasPrefix(text, "PK") {
			text = strings.ReplaceAll(text, "|", "\n")
		}
		must(t, os.WriteFile(filepath.Join(dir, "f"), []byte(text), 0o666))
		args := append(strings.Fields(c.args), "f")
		if strings.HasPrefix(args[0], "-") || len(args) == 1 {
			args = append([]string{"stats"}, args...)
		}
		_, message, _ := attempt(t, dir, args...)
		seen.WriteString(message)
		after, named := c.follow(args)
		for _, words := range named {
			if !regexp.MustCompile(regexp.QuoteMeta(words) + `($|[^\w-])`).MatchString(message) {
				t.Errorf("%.80q %v: the message lacks %s: %s", c.text, args, words, message)
			}
		}
		out, message, code := attempt(t, dir, append(after, "--quiet")...)
		if code != 0 || !regexp.MustCompile(c.result).MatchString(out) || strings.Contains(message, " --") {
			t.Errorf("%.80q %v: exit code %d\n%s%s\nwant %s", c.text, after, code, out, message, c.result)
		}
	}
	for place, pattern := range messagesWithFlags(t) {
		if !pattern.MatchString(seen.String()) {
			t.Errorf("%s: no case follows the message %v", place, pattern)
		}
	}
}

// notAdvice marks the texts that only report, or are for Go programs, whose numbers no
// flag has checked. Those of the GIS readers are followed in gis_test.go, and that for rasters in TestRasterAdviceWorks.
var notAdvice = regexp.MustCompile(`weight 3|--where left out|--(range|position)-scale %v`)

// messagesWithFlags returns a pattern for each string in the readers that names an option, by its place.
// It fails on one that spells a flag itself, which other front ends could not follow, or that names no flag of choose.
func messagesWithFlags(t *testing.T) map[string]*regexp.Regexp {
	spelled, foreign := regexp.MustCompile(`(^|\s)--([a-z]|%)| --$`), regexp.MustCompile(`zstd -d|xmllint`)
	mark, verb := regexp.MustCompile(`\{[a-z%][^{}]*\}`), regexp.MustCompile(`%(\\\[\d\\\])?(\\\.\d+)?[a-z]`)
	help, _, _ := attempt(t, t.TempDir(), "choose", "--help")
	patterns, files := map[string]*regexp.Regexp{}, token.NewFileSet()
	sources, _ := filepath.Glob("../../sitefile/*.go")
	readers, _ := filepath.Glob("../read/*/*.go")
	for _, path := range append(sources, readers...) {
		if strings.HasSuffix(path, "_test.go") {
			continue
		}
		file, err := parser.ParseFile(files, path, nil, 0)
		must(t, err)
		for node := range ast.Preorder(file) {
			literal, ok := node.(*ast.BasicLit)
			if !ok || literal.Kind != token.STRING {
				continue
			}
			place := files.Position(node.Pos()).String()
			text, _ := strconv.Unquote(literal.Value)
			if text != "--" && spelled.MatchString(text) && !foreign.MatchString(text) {
				t.Errorf("%s: mark the option, as in {crs=plane}", place)
			}
			if !mark.MatchString(text) {
				continue
			}
			namesOption := false
			text = message.Text(text).Spell(func(option string) string {
				namesOption = true
				if option[0] != '%' && !strings.Contains(help, "--"+option+" ") {
					t.Errorf("%s: there is no flag --%s", place, option)
				}
				return option
			})
			if namesOption && !notAdvice.MatchString(text) && filepath.Base(filepath.Dir(path)) != "gis" {
				patterns[place] = regexp.MustCompile(verb.ReplaceAllString(regexp.QuoteMeta(text), ".*"))
			}
		}
	}
	if len(patterns) == 0 {
		t.Fatal("found no messages in the source")
	}
	return patterns
}
