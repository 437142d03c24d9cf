package sitefile

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/earshot-graph/earshot/internal/read/crs"
	"github.com/earshot-graph/earshot/internal/read/delimited"
	"github.com/earshot-graph/earshot/internal/read/field"
	"github.com/earshot-graph/earshot/internal/read/heading"
	"github.com/earshot-graph/earshot/internal/read/table"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// A schema turns a row's cells into a site.
type schema struct {
	header
	subheads []table.Row // second headers and rows of units

	x, y, z, r numeric
	id         int  // a column, or none
	isPoint    bool // x and y are one column of geometries
	srid       int  // that the first of them declare
	ranges     ranges
	zFactor    float64
	clean      bool // a site is three plain numbers, as they stand

	system     crs.System
	geographic bool
	forced     bool // by a flag
	undeclared bool // the points were taken for degrees because they fit
	assumed    bool // and the format does not vouch for that

	separator   byte
	width       int  // the cells that a row must have
	ragged      bool // it may have more
	strict      bool // not even empty ones
	isOtherHead func(names []string) bool

	notes, warnings []string
}

// newSchema understands the first rows of t, and leaves t at the first site.
func newSchema(ctx context.Context, t *table.Reader, opts Options) (*schema, error) {
	h, err := findHeader(t, opts)
	if err != nil {
		return nil, err
	}
	s := &schema{header: h, separator: t.Separator, notes: t.Notes, forced: opts.CRS != ""}
	by, err := h.positionRole(t, opts)
	if err != nil {
		return nil, err
	}
	if by == heading.Geometry {
		opts.Geometry = cmp.Or(opts.Geometry, t.Geometry)
	}
	if err := s.findColumns(opts, by); err != nil {
		return nil, err
	}
	if t.Names == nil {
		if err := s.settlePreamble(t.Place); err != nil {
			return nil, err
		}
		s.isOtherHead = func(names []string) bool { return headerScore(names, opts) > 0 }
	}
	t.Skip(len(t.Head) - len(s.rows))
	t.Keep(s.x.column, s.y.column, s.z.column, s.r.column, s.id)
	s.settleWidth(opts)
	if err := s.settleSystem(ctx, t, opts, by); err != nil {
		return nil, err
	}
	if err := cmp.Or(s.settleNumbers(opts), s.settleUnits(opts)); err != nil {
		return nil, err
	}
	s.clean = s.x.plain && s.y.plain && s.r.plain && s.r.column != none && s.z.column == none && s.id == none &&
		!s.isPoint && s.system.Kind != crs.Mercator && s.ranges.factor == 1 && s.ranges.scale == 1
	return s, nil
}

func (s *schema) findColumns(opts Options, by heading.Role) (err error) {
	type want struct {
		column *int
		role   heading.Role
	}
	wants := map[heading.Role][]want{
		heading.X:        {{&s.x.column, heading.X}, {&s.y.column, heading.Y}},
		heading.Lon:      {{&s.x.column, heading.Lon}, {&s.y.column, heading.Lat}},
		heading.Geometry: {{&s.x.column, heading.Geometry}},
	}[by]
	wants = append(wants, want{&s.z.column, heading.Z}, want{&s.id, heading.ID})
	if s.r.column = none; opts.FixedRange == "" {
		wants = append(wants, want{&s.r.column, heading.Range})
	}
	taken := map[int]heading.Role{}
	for _, w := range wants {
		if *w.column, err = s.find(w.role, opts.choices()[w.role], taken); err != nil {
			return err
		}
		switch other, clash := taken[*w.column]; {
		case clash && (other != heading.Geometry || w.role != heading.Z):
			return refuse(fmt.Sprintf("give --%s and --%s different columns", other, w.role),
				"%s would be both %s and %s", s.label(*w.column), other, w.role)
		case *w.column != none:
			taken[*w.column] = w.role
		case w.role == heading.Range:
			return refuse("name it with --range, or give every site one range with --fixed-range", "found no range column (%v)", s.header)
		case w.role != heading.Z && w.role != heading.ID:
			return refuse("name it with --"+string(w.role), "found no %s column (%v)", w.role, s.header)
		}
	}
	if s.isPoint = by == heading.Geometry; s.isPoint {
		s.y.column = s.x.column
	}
	return nil
}

// valueColumns returns the columns that hold numbers or points.
func (s *schema) valueColumns() []int {
	columns := slices.Compact([]int{s.x.column, s.y.column, s.z.column, s.r.column})
	return slices.DeleteFunc(columns, func(c int) bool { return c == none })
}

// settleWidth allows extra cells where they cannot be a sign of shifted ones:
// in a format with real columns, and in words that end a row of spaced numbers.
func (s *schema) settleWidth(opts Options) {
	needed := max(slices.Max(s.valueColumns()), s.id) + 1
	most := func(match func(cells []string) bool) bool {
		return 2*count(s.rows, func(row table.Row) bool { return match(row.Fields) }) > len(s.rows)
	}
	// A stray separator pushes an empty last cell out, and moves the numbers with it.
	s.strict = needed < len(s.names) && most(func(cells []string) bool { return len(cells) == len(s.names) })
	if s.separator == delimited.Spaces && !s.inFile && opts.X+opts.Lon != "" {
		s.ragged = needed < len(s.names) && most(func(cells []string) bool {
			return len(cells) >= needed && count(cells[:needed], field.IsValue) == needed
		})
	}
	if s.width = len(s.names); s.separator == 0 || s.ragged {
		s.width, s.ragged = needed, true
	}
}

// settleNumbers chooses each column's decimal mark: the one that its own first
// cells show, or else the one that the other columns agree on.
func (s *schema) settleNumbers(opts Options) error {
	s.x.check, s.y.check, s.z.check, s.r.check = geom.CheckNumber, geom.CheckNumber, geom.CheckNumber, geom.CheckRange
	if s.system.Kind == crs.Degrees {
		s.x.check, s.x.hemispheres, s.y.check, s.y.hemispheres = geom.CheckLongitude, "EW", geom.CheckLatitude, "NS"
	}
	chosen, ok := map[string]field.Style{"": field.AssumePoint, "point": field.Point, ".": field.Point, "comma": field.Comma, ",": field.Comma}[strings.ToLower(opts.Decimal)]
	if !ok {
		return refuse("use point or comma", "--decimal %q is not a decimal mark", opts.Decimal)
	}
	columns := []*numeric{&s.x, &s.y, &s.z, &s.r}
	var point, comma [4]bool
	hasComma := func(n *numeric) bool {
		return n.column != none && strings.Contains(strings.Join(s.cells(n.column), ""), ",")
	}
	if slices.ContainsFunc(columns, hasComma) {
		for i, n := range columns {
			if n.column != none {
				point[i], comma[i] = n.evidence(s.cells(n.column))
			}
		}
	}
	allCommas := slices.Contains(comma[:], true) && !slices.Contains(point[:], true)
	for i, n := range columns {
		n.style, n.typed = chosen, s.separator == 0
		if opts.Decimal == "" && (allCommas || comma[i] && !point[i]) {
			n.style = field.AssumeComma
		}
		n.plain = n.style == field.AssumePoint || n.style == field.Point
	}
	if s.system.Kind == crs.Degrees && !s.isPoint {
		return s.checkAngles(opts)
	}
	return nil
}

func (s *schema) layout() Layout {
	l := Layout{
		Geographic: s.geographic, RangeUnit: s.ranges.unit,
		X: s.label(s.x.column), Y: s.label(s.y.column), Z: s.label(s.z.column), Range: s.label(s.r.column), ID: s.label(s.id),
	}
	if !s.geographic {
		l.CoordinateUnit = s.ranges.coordinates
		if l.CRS = s.system.WKT; strings.HasPrefix(s.system.Name, "EPSG:") {
			l.CRS = s.system.Name
		}
	}
	return l
}
