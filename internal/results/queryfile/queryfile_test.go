package queryfile

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/results/export"
	"github.com/earshot-graph/earshot/sitefile"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// chain returns three sites, each of which reaches only itself and those after it.
// Site i stands at x = chainX[i].
func chain(t *testing.T) (opts Options) {
	file, err := sitefile.Read(t.Context(), strings.NewReader("x,y,range\n0,0,4\n4,0,2\n6,0,1\n"), "sites", sitefile.Options{})
	must(t, err)
	opts.IDs = file.IDs
	opts.Graph, err = earshot.New(file.Sites)
	must(t, err)
	opts.Oracle, err = opts.Graph.Oracle(t.Context())
	must(t, err)
	opts.Cover, err = opts.Graph.Cover(t.Context())
	must(t, err)
	opts.Format, err = export.ChooseFormat("csv", "", export.Plain)
	must(t, err)
	return opts
}

var chainX = [3]int{0, 4, 6}

func TestThreadsKeepTheOrder(t *testing.T) {
	const rows = 20_000 // with their padding, several blocks
	opts, padding := chain(t), strings.Repeat("a", 50)
	for header, target := range map[string]func(site int) string{
		"from,to,note":  func(site int) string { return fmt.Sprint(site) },
		"from,x,y,note": func(site int) string { return fmt.Sprint(chainX[site], ",0") },
	} {
		questions, want := []byte(header+"\n"), []byte(header+",reachable\n")
		for i := range rows {
			from, to := i%3, i/3%3
			row := fmt.Sprintf("%d,%s,%s%d", from, target(to), padding, i)
			questions, want = fmt.Appendln(questions, row), fmt.Appendf(want, "%s,%t\n", row, from <= to)
		}
		for _, opts.Threads = range []int{1, 8} {
			var got bytes.Buffer
			counts, err := Answer(t.Context(), &got, bytes.NewReader(questions), "questions", opts)
			must(t, err)
			if counts.Questions != rows || !bytes.Equal(got.Bytes(), want) {
				t.Errorf("%s on %d threads: wrong answers to %d questions", header, opts.Threads, counts.Questions)
			}
		}
	}
}

func TestParquetAnswersReadBack(t *testing.T) {
	opts := chain(t)
	typed := opts
	var err error
	typed.Format, err = export.ChooseFormat("parquet", "", export.Plain)
	must(t, err)
	var first, second bytes.Buffer
	_, err = Answer(t.Context(), &first, strings.NewReader("from,to\n2,0\n0,2\n"), "questions", typed)
	must(t, err)
	renamed := bytes.ReplaceAll(first.Bytes(), []byte("reachable"), []byte("yesterday")) // of equal length
	_, err = Answer(t.Context(), &second, bytes.NewReader(renamed), "answers", opts)
	must(t, err)
	if want := "from,to,yesterday,reachable\n2,0,false,false\n0,2,true,true\n"; second.String() != want {
		t.Errorf("got\n%swant\n%s", &second, want)
	}
}
