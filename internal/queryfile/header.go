package queryfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/earshot-graph/earshot/internal/export"
	"github.com/earshot-graph/earshot/internal/table"
)

const none = -1

// A layout says which columns hold a question: from, and either to or a point.
type layout struct {
	names    []string
	place    string // what the rows' numbers count
	from, to int
	point    [3]int
	columns  []export.Column // of the output
}

var (
	fromNames   = []string{"from", "source"}
	toNames     = []string{"to", "target"}
	planarNames = [3][]string{{"x"}, {"y"}, {"z"}}
	earthNames  = [3][]string{{"lon", "lng", "long", "longitude"}, {"lat", "latitude"}, {"z"}}
)

func (o *Options) axes() [3][]string {
	if o.Graph.Geographic() {
		return earthNames
	}
	return planarNames
}

func (o *Options) isHeader(row []string) bool {
	_, ok := o.layoutOf(row)
	return ok
}

// isQuestion reports whether a row could be a question in a file without a header.
func (o *Options) isQuestion(row []string) bool {
	if len(row) != 2 && len(row) != 3 {
		return false
	}
	_, known := o.site([]byte(row[0]))
	return known
}

// readHeader finds the columns. Without a header, their number tells what they are.
func (o *Options) readHeader(t *table.Reader) (layout, error) {
	pointHeader := []string{"from", o.axes()[0][0], o.axes()[1][0]}
	hint := "these sites take the columns from,to or " + strings.Join(pointHeader, ",")
	names := t.Header(o.isHeader, o.isQuestion)
	switch {
	case names != nil:
	case len(t.Head) == 0:
		return layout{}, errors.New("the file is empty; " + hint)
	case !o.isQuestion(t.Head[0].Fields):
		return layout{}, fmt.Errorf("%s %d: %.60q is neither a header nor a question about a site; %s",
			t.Place, t.Head[0].Line, strings.Join(t.Head[0].Fields, ","), hint)
	case len(t.Head[0].Fields) == len(pointHeader):
		names = pointHeader
	default:
		names = []string{"from", "to"}
	}
	l, ok := o.layoutOf(names)
	if l.place = t.Place; !ok {
		return l, fmt.Errorf("the columns are %.200q; %s", strings.Join(names, ","), hint)
	}
	l.columns = o.columnsOf(l)
	return l, nil
}

func (o *Options) layoutOf(names []string) (l layout, ok bool) {
	axes := o.axes()
	column := func(spellings []string) int {
		return slices.IndexFunc(names, func(name string) bool {
			return slices.Contains(spellings, strings.ToLower(strings.TrimSpace(name)))
		})
	}
	l = layout{names: names, from: column(fromNames), to: column(toNames), point: [3]int{column(axes[0]), column(axes[1]), column(axes[2])}}
	return l, l.from != none && (l.to != none || l.point[0] != none && l.point[1] != none)
}
