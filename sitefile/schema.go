package sitefile

import (
	"cmp"
	"context"
	"slices"

	"github.com/earshot-graph/earshot/internal/read/heading"
	"github.com/earshot-graph/earshot/internal/read/message"
	"github.com/earshot-graph/earshot/internal/read/table"
)

// A schema turns a row's cells into a site. It is settled from a table's names
// and first rows alone, so a table means the same in every format.
type schema struct {
	header
	subheads []table.Row // second headers and rows of units

	x, y, z, r numeric // r is the range, or the weight of a point
	id         int     // a column, or none
	chosen     bool    // flags name the position
	isPoint    bool    // x and y are one column
	spares     []spareColumn
	filters    []filter
	keeper     keeper
	ranges     ranges
	clean      bool   // a site is three plain numbers, as they stand
	noRange    *fault // kept back until the file's other needs are known

	centres      bool // a shape counts at its centroid
	keepPolygons bool

	frame
	rowWidth
	isOtherHead func(names []string) bool

	message.Log
}

// newSchema understands the first rows of t, and leaves t at the first site.
// third is what a row has beside its position: a Range or a Weight. added is true for ReadAdded.
func newSchema(ctx context.Context, t *table.Reader, opts Options, third heading.Role, added bool) (*schema, error) {
	h, err := findHeader(t, opts)
	if err != nil {
		return nil, err
	}
	s := &schema{header: h, chosen: opts.X+opts.Y+opts.Lon+opts.Lat != ""}
	s.Notes, s.separator = t.Notes, t.Separator
	s.centres, s.keepPolygons = opts.Centres || third == heading.Weight, opts.KeepPolygons && third == heading.Weight
	s.hideUnlikely(t)
	by, err := s.positionRole(t, opts)
	if err != nil {
		return nil, err
	}
	if by == heading.Geometry {
		opts.Geometry = cmp.Or(opts.Geometry, t.Geometry)
	}
	if err := s.findColumns(opts, by, third); err != nil {
		return nil, err
	}
	if s.filters, err = s.findFilters(heading.Where, opts.Where); err != nil {
		return nil, err
	}
	if err := s.settleKeeper(t, opts, added); err != nil {
		return nil, err
	}
	if t.Names == nil {
		if err := s.settlePreamble(t.Place); err != nil {
			return nil, err
		}
		s.isOtherHead = func(names []string) bool { return headerScore(names, opts) > 0 }
	}
	if third == heading.Range {
		s.findUnitColumn()
	}
	t.Skip(len(t.Head) - len(s.rows))
	wanted := append(s.usedColumns(), s.keeper.sources...)
	for _, spare := range s.spares {
		wanted = append(wanted, spare.column)
	}
	t.Keep(wanted...)
	s.settleWidth(opts)

	err = s.settleFrame(ctx, t, opts, by)
	if err == nil {
		err = cmp.Or(s.settleNumbers(opts), s.settleDegrees(opts), s.settleUnits(t, opts, third))
	}
	if err != nil {
		return nil, s.noRange.and(err, t.Place)
	}
	s.clean = s.x.isBare() && s.y.isBare() && s.r.isBare() && s.z.column == none && s.id == none &&
		!s.isPoint && !s.keepPolygons && !s.system.IsConverted() && s.spares == nil && s.filters == nil && s.keeper.sources == nil && s.ranges.unitColumn == none
	return s, nil
}

func (s *schema) findColumns(opts Options, by, third heading.Role) (err error) {
	type want struct {
		column *int
		role   heading.Role
	}
	s.id, s.r.column, s.z.column, s.ranges.unitColumn = none, none, none, none
	wants := map[heading.Role][]want{
		heading.X:        {{&s.x.column, heading.X}, {&s.y.column, heading.Y}},
		heading.Lon:      {{&s.x.column, heading.Lon}, {&s.y.column, heading.Lat}},
		heading.Geometry: {{&s.x.column, heading.Geometry}},
	}[by]
	wants = append(wants, want{&s.z.column, heading.Z})
	if !opts.RowIDs {
		wants = append(wants, want{&s.id, heading.ID})
	} else if opts.ID != "" {
		return refuse("use one of them", "{id} and {row-ids} both set the ids")
	}
	if third == heading.Range && opts.FixedRange == "" || third == heading.Weight && opts.Range != "" {
		wants = append(wants, want{&s.r.column, third})
	}
	choices, taken := opts.choices(), map[int]heading.Role{}
	choices[third] = opts.Range
	partner := map[heading.Role]heading.Role{heading.X: heading.Y, heading.Lon: heading.Lat}
	for _, w := range wants {
		if *w.column, err = s.findNeeded(w.role, choices[w.role], taken); err != nil {
			if second, ok := partner[w.role]; ok { // ask for both coordinates at once
				if _, next := s.findNeeded(second, choices[second], taken); next != nil {
					return err.(*fault).and(next, "")
				}
			}
			return err
		}
		if choices[w.role] == "" {
			s.noteSpares(w.role, *w.column, taken)
		}
		switch other, clash := taken[*w.column]; {
		case clash && w.role == heading.Range && opts.Range == "" && !s.inFile: // the third of three columns has another use
			s.r.column, s.noRange = none, s.missingRange(taken)
		case clash && (other != heading.Geometry || w.role != heading.Z):
			return refuse(message.Sprintf("give {%s} and {%s} different columns", other, w.role),
				"%s would be both %s and %s", s.label(*w.column), other, w.role)
		case *w.column != none:
			taken[*w.column] = w.role
		case w.role == heading.Range:
			s.noRange = s.missingRange(taken)
		}
	}
	if s.isPoint = by == heading.Geometry; s.isPoint {
		s.y.column = s.x.column
	} else if !s.chosen && opts.CRS == "" && s.hasBothPairs() { // the other pair is empty
		for first, second := range partner {
			if first != by {
				s.noteSpares(first, none, taken)
				s.noteSpares(second, none, taken)
			}
		}
	}
	return nil
}

// findNeeded is find, but it is an error if the position has no column.
func (h header) findNeeded(r heading.Role, choice string, taken map[int]heading.Role) (int, error) {
	column, err := h.find(r, choice, taken)
	if err == nil && column == none && r != heading.Z && r != heading.ID && r != heading.Range {
		err = refuse(message.Sprintf("name it with {%s}", r), "found no %s column (%v)", r, h)
	}
	return column, err
}

// missingRange offers --range only if some column could serve.
func (s *schema) missingRange(taken map[int]heading.Role) *fault {
	e := &fault{problem: message.Sprintf("found no range column (%v)", s.header), hint: "give every site one range with {fixed-range}"}
	spare := s.matching(func(column int, name string) bool {
		return taken[column] == "" && s.holdsValues(column) && (heading.LooksLikeRange(name) || !heading.LooksLikeID(name))
	})
	likely := slices.IndexFunc(spare, func(column int) bool { return heading.LooksLikeRange(s.names[column]) })
	if likely >= 0 {
		e.hint = message.Sprintf("name it, as in {range=%s}, or %s", s.argument(spare[likely]), e.hint)
	} else if spare != nil {
		e.hint = "name it with {range}, or " + e.hint
	}
	return e
}

// valueColumns returns the columns that hold numbers or points.
func (s *schema) valueColumns() []int {
	columns := slices.Compact([]int{s.x.column, s.y.column, s.z.column, s.r.column})
	return slices.DeleteFunc(columns, func(c int) bool { return c == none })
}

// usedColumns returns every column that is read, and perhaps none.
func (s *schema) usedColumns() []int {
	columns := append(s.valueColumns(), s.id, s.ranges.unitColumn)
	for _, f := range s.filters {
		columns = append(columns, f.column)
	}
	return columns
}

func (s *schema) layout() Layout {
	l := Layout{
		Geographic: s.geographic, RangeUnit: s.ranges.unit,
		X: s.label(s.x.column), Y: s.label(s.y.column), Z: s.label(s.z.column), Range: s.label(s.r.column), ID: s.label(s.id),
	}
	if !s.geographic {
		l.CoordinateUnit = s.ranges.coordinates
		l.CRS = s.system.WKT
		if _, code := s.system.Code(); code > 0 && l.CRS == "" {
			l.CRS = s.system.Name
		}
	}
	return l
}
