package sitefile

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/earshot-graph/earshot/internal/base/decimal"
	"github.com/earshot-graph/earshot/internal/read/crs"
	"github.com/earshot-graph/earshot/internal/read/field"
	"github.com/earshot-graph/earshot/internal/read/heading"
	"github.com/earshot-graph/earshot/internal/read/message"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

const poleToPole = 21e6 // metres

func fitsDegrees(lon, lat float64) bool {
	return geom.CheckLongitude(lon) == nil && geom.CheckLatitude(lat) == nil
}

func looksSwapped(lon, lat float64) bool {
	return math.Abs(lat) > 90 && math.Abs(lat) <= 180 && geom.CheckLatitude(lon) == nil
}

// isBeyondDegrees reports whether a position is no slip, but in another unit.
func isBeyondDegrees(lon, lat float64) bool { return max(math.Abs(lon), math.Abs(lat)) > 360 }

// settleDegrees finds how longitude and latitude are written, and what they may be if they are no degrees.
func (s *schema) settleDegrees(opts Options) error {
	if s.system.Kind != crs.Degrees {
		return nil
	}
	if !s.isPoint {
		s.settleNotation()
		for _, n := range []*numeric{&s.x, &s.y} {
			if err := s.checkAngle(n, opts); err != nil {
				return err
			}
		}
	}
	s.diagnoseLargeDegrees()
	return nil
}

// settleNotation finds degrees, minutes and seconds that no hemisphere marks as such.
func (s *schema) settleNotation() {
	cells := append(s.cells(s.x.column), s.cells(s.y.column)...)
	s.packed = slices.ContainsFunc(cells, func(text string) bool { return field.PackedParts(text) > 0 })
	dotted := count(cells, func(text string) bool {
		_, ok := field.Undot(strings.TrimSpace(text))
		return ok
	})
	names := s.describe(s.x.column) + " " + s.describe(s.y.column)
	isLarge := s.scale == 1 && slices.ContainsFunc(s.firstPositions(), func(p geom.Point) bool { return isBeyondDegrees(p.X, p.Y) })
	switch {
	case dotted > 0 && dotted > 9*count(cells, field.IsValue): // a few among decimals are dates that a spreadsheet made
		s.x.unpack = func(text string) string {
			text, _ = field.Undot(text)
			return text
		}
	case isLarge && heading.HasWord(names, "dms", "ddmmss", "dddmmss"):
		s.x.unpack = func(text string) string { return field.Unpack(text, 3) }
	case isLarge && heading.HasWord(names, "ddmm", "dddmm", "nmea"):
		s.x.unpack = func(text string) string { return field.Unpack(text, 2) }
	default:
		return
	}
	s.y.unpack = s.x.unpack
	s.Note("took the digits of %s and %s for degrees, minutes and any seconds", s.label(s.x.column), s.label(s.y.column))
}

const radiansFlag = "{position-scale=57.29577951308232}"

// checkAngle refuses degrees that are in another unit, or spread over several columns.
func (s *schema) checkAngle(n *numeric, opts Options) error {
	if s.scale == 1 && heading.HasWord(s.describe(n.column), "rad", "radian", "radians") {
		return refuse("turn it into degrees with "+radiansFlag, "%s is in radians", s.label(n.column))
	}
	s.checkHemisphere(n)
	next := n.column + 1
	if next == len(s.names) || next == s.x.column || next == s.y.column {
		return nil
	}
	r, _ := heading.RoleOf(s.names[n.column])
	nextRole, _ := heading.RoleOf(s.names[next])
	if s.goesOnInMinutes(n.column) {
		if r != "" && r == nextRole && opts.choices()[r] == "" {
			return s.errSplitAngle(n.column)
		}
		s.Warn("%s seems to go on in %s, but only its whole degrees were read; %s", s.label(n.column), s.label(next), joinAngle)
	}
	letters := strings.Join(s.cells(next), "")
	if strings.Trim(letters, n.hemispheres+" ") == "" && strings.Contains(letters, n.hemispheres[1:]) && strings.Contains(letters, n.hemispheres[:1]) &&
		!strings.Contains(strings.Join(s.cells(n.column), ""), "-") {
		return refuse("put the letter in the same cell, as in 33.9 S, or use a minus sign", "%s seems to hold the hemisphere of %s", s.label(next), s.label(n.column))
	}
	return nil
}

const joinAngle = "join degrees, minutes, seconds and hemisphere in one column, as in 52 22 12 N"

// goesOnInMinutes reports whether a column has whole degrees, and the next their minutes.
func (h header) goesOnInMinutes(column int) bool {
	if column+1 == len(h.names) || !heading.HasWord(h.names[column+1], "m", "mn", "min", "mins", "minute", "minutes", "minuten", "minutos", "minuti") {
		return false
	}
	if r, _ := heading.RoleOf(h.names[column+1]); r != heading.Lon && r != heading.Lat && len(heading.Words(h.names[column+1])) > 1 {
		return false // as in min_height and range (m)
	}
	all := func(column int, ok func(float64) bool) bool {
		cells := h.cells(column)
		return cells != nil && 10*count(cells, func(text string) bool {
			f, err := field.Number(strings.Replace(text, ",", ".", 1), field.Point)
			return err == nil && ok(f)
		}) >= 9*len(cells)
	}
	return all(column, func(f float64) bool { return f == math.Trunc(f) }) && all(column+1, func(f float64) bool { return f >= 0 && f <= 60 })
}

func (h header) errSplitAngle(column int) error {
	return refuse(joinAngle+"; or if the file has decimal degrees too, name them with {lon} and {lat}",
		"%s seems to go on in %s", h.label(column), h.label(column+1))
}

// checkHemisphere warns of degrees without a sign whose heading, or the column
// after them, says that they are all south or west.
func (s *schema) checkHemisphere(n *numeric) {
	words := map[string][4]string{"NS": {"n", "north", "s", "south"}, "EW": {"e", "east", "w", "west"}}[n.hemispheres]
	name := s.describe(n.column)
	said := heading.HasWord(name, words[2:]...) && !heading.HasWord(name, words[0], words[1], "m") // m as in "d m s"
	if next := n.column + 1; !said && next < len(s.names) {
		cells := s.cells(next)
		said = len(cells) > 0 && len(cells) == count(cells, func(cell string) bool {
			return slices.Contains(words[2:], strings.ToLower(strings.TrimSpace(cell)))
		})
	}
	if said && !strings.ContainsAny(strings.ToUpper(strings.Join(s.cells(n.column), "")), "-−"+n.hemispheres) {
		s.Warn("%s seems to hold degrees %s, but has no signs and was read as degrees %s; if that is wrong, add a minus sign or %s to each cell",
			s.label(n.column), words[3], words[1], n.hemispheres[1:])
	}
}

// asWritten returns the numbers of a position, unscaled and unchecked.
func (s *schema) asWritten(xCell, yCell []byte) (x, y float64, ok bool) {
	if s.isPoint {
		p, _, err := s.pointIn(xCell)
		return p.X, p.Y, err == nil
	}
	read := func(n *numeric, cell []byte) (float64, bool) {
		f, err := n.written(cell)
		if err == field.ErrAmbiguous {
			f, err = field.Number(string(cell), field.Point)
		}
		return f, err == nil && f-f == 0
	}
	x, okX := read(&s.x, xCell)
	y, okY := read(&s.y, yCell)
	return x, y, okX && okY
}

// firstPositions returns those of the first rows as written, but for 0, 0.
func (s *schema) firstPositions() (points []geom.Point) {
	for _, row := range s.rows {
		if x, y, ok := s.asWritten([]byte(row.At(s.x.column)), []byte(row.At(s.y.column))); ok && (x != 0 || y != 0) {
			points = append(points, geom.Point{X: x, Y: y})
		}
	}
	return points
}

// diagnoseLargeDegrees prepares the advice for when most of the first positions are far too large.
func (s *schema) diagnoseLargeDegrees() {
	points := s.firstPositions()
	large := slices.DeleteFunc(slices.Clone(points), func(p geom.Point) bool { return !isBeyondDegrees(p.X, p.Y) })
	all, varied := len(large) == len(points), len(slices.Compact(slices.Clone(large))) > 1
	if len(large) == 0 || !all && (2*len(large) < len(points) || !varied) { // one value again and again stands for "unknown"
		return
	}
	s.notDegrees.fatal = all && varied && s.scale == 1
	if s.lostDecimalPoints(points) {
		const lost = "the numbers have lost their decimal points, and differ in their decimals; export the file again"
		if s.notDegrees.hint = lost; s.scale != 1 {
			s.Warn("no one scale fits: it seems that " + lost)
		}
		return
	}
	var causes message.Text // each after "; "
	if isPacked(large) {
		causes += "; if degrees, minutes and any seconds are run together, say so in the header, as in lat (ddmmss) or lat (ddmm)"
	}
	if _, advice := s.scaleAdvice(large); advice != "" && (causes == "" || len(large) < 10) {
		causes += "; if they are scaled degrees, use " + advice
	}
	if math.Abs(large[0].Y) < poleToPole || causes == "" {
		flags := message.Sprintf("{x=%d} {y=%d}", s.x.column+1, s.y.column+1)
		if s.isPoint || s.forced {
			flags = "{crs=plane}"
		}
		causes += "; if the coordinates are projected, use " + flags
	}
	s.notDegrees.hint = causes[len("; "):]
}

// scaleAdvice returns the scale that turns whole numbers into degrees, and its flag with where it puts the first.
func (s *schema) scaleAdvice(points []geom.Point) (scale float64, advice message.Text) {
	if points == nil || slices.ContainsFunc(points, func(p geom.Point) bool { return p.X != math.Trunc(p.X) || p.Y != math.Trunc(p.Y) }) {
		return 0, ""
	}
	for digits := heading.Decimals(s.names[s.y.column]); digits <= 15; digits++ {
		scale := math.Pow10(-digits)
		fit := count(points, func(p geom.Point) bool { return math.Abs(p.X*scale) <= 180 && math.Abs(p.Y*scale) <= 90 })
		if 10*fit >= 9*len(points) {
			return scale, message.Sprintf("{position-scale=1e-%d}, which puts the first at latitude %s, longitude %s", digits,
				decimal.Format(geom.Product(points[0].Y, scale)), decimal.Format(geom.Product(points[0].X, scale)))
		}
	}
	return 0, ""
}

// isPacked reports whether all numbers could be DDMMSS, or all DDMM.mm.
func isPacked(points []geom.Point) bool {
	return slices.ContainsFunc([]int{2, 3}, func(parts int) bool {
		return !slices.ContainsFunc(points, func(p geom.Point) bool {
			lon, lonErr := field.Degrees(field.Unpack(strconv.FormatFloat(p.X, 'f', -1, 64), parts), "EW", field.Point)
			lat, latErr := field.Degrees(field.Unpack(strconv.FormatFloat(p.Y, 'f', -1, 64), parts), "NS", field.Point)
			return lonErr != nil || latErr != nil || !fitsDegrees(lon, lat)
		})
	})
}

// lostDecimalPoints reports whether latitudes start with much the same digits, but
// differ in length: a spreadsheet makes 47.123.456 of 47.123456, and 4.712.345 of 47.12345.
func (s *schema) lostDecimalPoints(points []geom.Point) bool {
	grouped := slices.ContainsFunc(s.cells(s.y.column), func(text string) bool { return strings.Count(text, ".") > 1 || strings.Count(text, ",") > 1 })
	var leads, sizes []float64
	for _, p := range points {
		digits, _, _ := strings.Cut(strconv.FormatFloat(math.Abs(p.Y), 'e', 3, 64), "e")
		lead, _ := strconv.ParseFloat(digits, 64)
		leads, sizes = append(leads, lead), append(sizes, math.Abs(p.Y))
	}
	return (grouped && !s.isPoint || len(points) >= 5) && slices.Max(leads) < 1.5*slices.Min(leads) && slices.Max(sizes) > 5*slices.Min(sizes)
}
