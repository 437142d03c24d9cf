package queryfile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/earshot-graph/earshot/internal/read/field"
	"github.com/earshot-graph/earshot/internal/read/heading"
	"github.com/earshot-graph/earshot/internal/read/table"
	"github.com/earshot-graph/earshot/internal/results/export"
)

const none = -1

// A layout says which columns hold a question: from, and either to or a point.
type layout struct {
	names    []string
	place    string // what the rows' numbers count
	from, to int
	point    [3]int
	style    field.Style     // of the point's numbers
	rivals   string          // two columns that could have one role, if any do
	columns  []export.Column // of the output
}

var (
	fromNames = []string{"from", "source"}
	toNames   = []string{"to", "target"}
)

func (o *Options) axes() [2]heading.Role {
	if o.Graph.Geographic() {
		return [2]heading.Role{heading.Lon, heading.Lat}
	}
	return [2]heading.Role{heading.X, heading.Y}
}

func (o *Options) isHeader(row []string) bool {
	_, ok := o.layoutOf(row)
	return ok
}

// isQuestion reports whether a row could be a question in a file without a header.
func (o *Options) isQuestion(row []string) bool {
	if width := (table.Row{Fields: row}).Width(); width != 2 && width != 3 {
		return false
	}
	_, known := o.site([]byte(row[0]))
	return known || o.LeftOut[row[0]]
}

// readHeader finds the columns. Without a header, their number tells what they are.
func (o *Options) readHeader(t *table.Reader) (layout, error) {
	pointHeader := []string{"from", string(o.axes()[0]), string(o.axes()[1])}
	hint := "these sites take the columns from,to or " + strings.Join(pointHeader, ",")
	names := t.Header(o.isHeader, o.isQuestion)
	switch {
	case t.Place == "record" || t.Place == "feature":
		if len(t.Head) == 0 { // JSON without records has no names either
			names = []string{"from", "to"}
		}
	case names != nil:
	case len(t.Head) == 0:
		return layout{}, errors.New("the file is empty; " + hint)
	case !o.isQuestion(t.Head[0].Fields):
		return layout{}, fmt.Errorf("%s %d: %.60q is neither a header nor a question about a site; %s",
			t.Place, t.Head[0].Line, strings.Join(t.Head[0].Fields, ","), hint)
	case t.Head[0].Width() == len(pointHeader):
		names = pointHeader
	default:
		names = []string{"from", "to"}
	}
	// Drop trailing separators.
	width := table.Row{Fields: names}.Width()
	for _, row := range t.Head {
		width = max(width, min(row.Width(), len(names)))
	}
	names = names[:width]
	l, ok := o.layoutOf(names)
	if l.place = t.Place; !ok {
		return l, fmt.Errorf("the columns are %.200q; %s", strings.Join(names, ","), hint)
	}
	if l.rivals != "" {
		return l, fmt.Errorf("the columns %s could mean the same; rename one", l.rivals)
	}
	if slices.Contains(names, Reachable.Name) { // a reader could take the old answers for the new
		return l, fmt.Errorf("there is a column %q already, and the answers get that name; rename or remove it", Reachable.Name)
	}
	l.style, l.columns = o.styleOf(t.Head, l), o.columnsOf(l)
	return l, nil
}

// layoutOf finds the columns by name. It reports whether they make a question.
func (o *Options) layoutOf(names []string) (l layout, ok bool) {
	l.names = names
	column := func(fit func(name string) heading.Fit) int {
		found, best, rival := none, heading.NoFit, ""
		for i, name := range names {
			if f := fit(name); f > best {
				found, best, rival = i, f, ""
			} else if f == best && found != none {
				rival = fmt.Sprintf("%.60q and %.60q", names[found], name)
			}
		}
		l.rivals = cmp.Or(l.rivals, rival)
		return found
	}
	spelled := func(spellings ...string) int {
		return column(func(name string) heading.Fit {
			fits := map[int]heading.Fit{0: heading.Exact, 1: heading.Loose}
			return fits[slices.Index(spellings, strings.Join(heading.Words(name), " "))]
		})
	}
	l.from, l.to, l.point = spelled(fromNames...), spelled(toNames...), [3]int{none, none, none}
	if l.to != none {
		return l, l.from != none
	}
	for axis, want := range o.axes() {
		l.point[axis] = column(func(name string) heading.Fit {
			if role, fit := heading.RoleOf(name); role == want {
				return fit
			}
			return heading.NoFit
		})
	}
	l.point[2] = spelled("z")
	return l, l.from != none && l.point[0] != none && l.point[1] != none
}

// styleOf returns the decimal mark that the points in the first rows show.
func (o *Options) styleOf(head []table.Row, l layout) field.Style {
	var point, comma bool
	for axis, column := range l.point {
		limit := math.Inf(1)
		if o.Graph.Geographic() && axis < 2 {
			limit = field.DegreesLimit
		}
		for _, row := range head {
			if column != none {
				p, c := field.Evidence(row.At(column), limit)
				point, comma = point || p, comma || c
			}
		}
	}
	if comma && !point {
		return field.AssumeComma
	}
	return field.AssumePoint
}
