package sitefile

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/decimal"
	"github.com/earshot-graph/earshot/internal/base/portable"
	"github.com/earshot-graph/earshot/internal/read/crs"
	"github.com/earshot-graph/earshot/internal/read/heading"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// judge warns of sites that are valid, but unlikely to be what the file means.
func (c *collector) judge(sites []earshot.Site) []string {
	s := c.schema
	warnings := []string{c.shortRanges(sites), c.missingHeights(sites)}
	switch {
	case len(sites) == 0:
		return nil
	case s.geographic:
		return append(warnings, missingFixes(sites, c.lines, c.place), s.overScaled(sites))
	case s.system.Kind != crs.Undeclared:
		return append(warnings, s.stretched(sites))
	case c.opts.X+c.opts.Y == "":
		warnings = append(warnings, degreesAsPlane(sites, s.x.column, s.y.column))
	default:
		warnings = append(warnings, s.namedDegrees(sites))
	}
	if s.startsWithIDs(true) {
		return append(warnings, "the first column looks like ids, but was read as x; if that is wrong, use "+s.idsFirstFlags())
	}
	return append(warnings, s.mercatorAsPlane(sites))
}

// shortRanges is the one check for all slips that leave the sites out of each other's range.
func (c *collector) shortRanges(sites []earshot.Site) string {
	s := c.schema
	site, nearest, found := farOutOfRange(sites, s.geographic)
	if !found {
		return c.shortForGroups(sites)
	}
	var causes []string
	switch {
	case s.ranges.stated || c.doubts.withUnit > 0:
		causes = append(causes, "the ranges may be in another unit than stated")
	case s.r.column == none:
		causes = append(causes, "if the range is in another unit, write that in --fixed-range, as in "+strings.TrimSpace(c.opts.FixedRange)+"km")
	default:
		causes = append(causes, "if the ranges are in another unit, name it, as in --range-unit km")
	}
	if first := s.firstPositions(); s.system.Kind == crs.Undeclared && s.scale == 1 && first != nil && math.Abs(first[0].Y) > 1e5 {
		if advice := s.scaleAdvice(first); advice != "" {
			causes = append(causes, "if x and y are scaled degrees, use --crs lonlat "+advice)
		}
	}
	if s.isPoint || !s.geographic {
		causes = append(causes, "or the coordinate system may be another")
	}
	length := func(f float64) string {
		f, _ = strconv.ParseFloat(strconv.FormatFloat(f, 'e', 2, 64), 64)
		return strings.TrimSpace(decimal.Format(f) + " " + s.ranges.coordinates)
	}
	return fmt.Sprintf("nearly every site is far out of range of its nearest neighbour: the one on %s %d has a range of %s, and is about %s from it; %s",
		c.place, c.lines.at(site), length(sites[site].Range), length(nearest), strings.Join(causes, "; "))
}

// shortForGroups catches a unit that was left out where sites share their masts, and so do have neighbours.
func (c *collector) shortForGroups(sites []earshot.Site) string {
	if s := c.schema; !s.geographic || s.r.column == none || s.ranges.stated || c.doubts.withUnit > 0 || !inLonelyGroups(sites) {
		return ""
	}
	return "most sites are far out of range of all but a few on the same spot; if the ranges are in another unit, name it, as in --range-unit km, " +
		"or confirm metres with --range-unit m"
}

// noData holds the values that elevation models and devices give for an unknown height.
var noData = []float64{-999, -999.9, -999.99, 9999, -9999, -9999.9, -9999.99, 99999, -99999, 999999, -999999,
	math.MinInt16, -math.MaxInt16, math.MaxInt16, math.MaxUint16, math.MinInt32, -math.MaxInt32, math.MaxInt32, math.MaxUint32}

// missingHeights warns of such values, and of the limits of a float, unless real heights come close.
func (c *collector) missingHeights(sites []earshot.Site) string {
	z := &c.schema.z
	if z.column == none {
		return ""
	}
	isNoData := func(height float64) bool {
		size := math.Abs(height) / z.factor
		return size > 998 && (size > 3e38 && size < 3.5e38 || size >= 1e30 && c.schema.geographic ||
			slices.ContainsFunc(noData, func(v float64) bool { return math.Abs(height/z.factor-v) < 1e-3 }))
	}
	var first, found int
	var low, high float64
	for i, site := range sites {
		if !isNoData(site.Z) {
			low, high = min(low, site.Z), max(high, site.Z)
		} else if found++; found == 1 || math.Abs(site.Z) > math.Abs(sites[first].Z) {
			first = i
		}
	}
	if found == 0 || sites[first].Z >= 1.2*low && sites[first].Z <= 1.2*high {
		return ""
	}
	return fmt.Sprintf("the height on %s %d is %.7g, which usually means no data (%d of %d sites have such a height); correct such heights, or leave out --z",
		c.place, c.lines.at(first), sites[first].Z/z.factor, found, len(sites))
}

// overScaled warns when the scale has shrunk the positions to nothing.
func (s *schema) overScaled(sites []earshot.Site) string {
	const near = 0.1 // degrees; there is only sea
	if s.scale >= 1 || slices.ContainsFunc(sites, func(site earshot.Site) bool { return max(math.Abs(site.X), math.Abs(site.Y)) > near }) {
		return ""
	}
	return "every site is next to longitude 0, latitude 0, so --position-scale is probably too small"
}

// stretched warns of a projection whose distances are far from those on the ground.
func (s *schema) stretched(sites []earshot.Site) string {
	const cure = "convert the file to longitude and latitude, as with ogr2ogr -t_srs EPSG:4326"
	if s.system.IsWorldMap() {
		return fmt.Sprintf("%s is a projection for maps of the world, whose distances are far from those on the ground; %s", excerpt(s.system.Name), cure)
	}
	worst := 1.0
	for i := 0; i < len(sites); i += 1 + len(sites)/100 {
		worst = max(worst, s.system.Stretch(sites[i].X, sites[i].Y))
	}
	if worst < 1.03 {
		return ""
	}
	return fmt.Sprintf("the scale of %s is far from 1 at these sites, so distances are off by up to %.0f%%; %s", excerpt(s.system.Name), 100*(worst-1), cure)
}

// mercatorAsPlane warns of bare coordinates that fit a region of the Web Mercator map
// where its scale matters. Those that fit UTM too pass, unless ArcGIS wrote them.
func (s *schema) mercatorAsPlane(sites []earshot.Site) string {
	const edge, matters = 20_037_509, 1e6
	if y := math.Abs(sites[0].Y); y < matters || y > edge || cmp.Or(s.ranges.coordinates, "m") != "m" || heading.HasWord(s.names[s.x.column], "easting", "utm") {
		return ""
	}
	low, high := bounds(sites)
	isRegion := max(-low.X, high.X, -low.Y, high.Y) <= edge && (low.Y > matters || high.Y < -matters)
	fitsUTM := low.X > 1e5 && high.X < 9e5 && low.Y > 0 && high.Y < 1e7
	fromArcGIS := slices.ContainsFunc(s.names, func(name string) bool { return strings.EqualFold(name, "OBJECTID") || name == "FID" })
	if !isRegion || fitsUTM && !fromArcGIS {
		return ""
	}
	lon, lat := crs.FromMercator(sites[0].X, sites[0].Y)
	return fmt.Sprintf("the coordinates may be Web Mercator, whose metres are not those on the ground; if the first site is at latitude %.2f, longitude %.2f, "+
		"use --crs EPSG:3857; otherwise name their system, or confirm the plane with --crs plane", lat, lon)
}

// namedDegrees warns when --x and --y pick columns called longitude and latitude.
// In many GIS tools that is how to name them, but here it means the plane.
func (s *schema) namedDegrees(sites []earshot.Site) string {
	columns := map[heading.Role]int{}
	for _, column := range []int{s.x.column, s.y.column} {
		role, _ := heading.RoleOf(s.names[column])
		columns[role] = column + 1
	}
	beyond := func(site earshot.Site) bool { return max(math.Abs(site.X), math.Abs(site.Y)) > 360 }
	if columns[heading.Lon] == 0 || columns[heading.Lat] == 0 || slices.ContainsFunc(sites, beyond) {
		return ""
	}
	return fmt.Sprintf("--x and --y read %s and %s as points on a plane; for the Earth use --lon %d --lat %d, or confirm the plane with --crs plane",
		s.label(s.x.column), s.label(s.y.column), columns[heading.Lon], columns[heading.Lat])
}

// missingFixes warns of sites at (0, 0), which is what many receivers record
// when they have no position.
func missingFixes(sites []earshot.Site, lines numbering, place string) string {
	const most = 10
	var listed []string
	found := 0
	for i, s := range sites {
		if s.X == 0 && s.Y == 0 {
			if found++; found <= most {
				listed = append(listed, strconv.Itoa(lines.at(i)))
			}
		}
	}
	where := strings.Join(listed, ", ")
	if found > most {
		where += fmt.Sprintf(" and %d more", found-most)
	}
	const what = "at longitude 0, latitude 0, which usually means no GPS fix"
	switch found {
	case 0:
		return ""
	case 1:
		return fmt.Sprintf("the site on %s %s is %s", place, where, what)
	}
	return fmt.Sprintf("the sites on %ss %s are %s", place, where, what)
}

// degreesAsPlane warns when the coordinates could be degrees and the ranges
// metres: most ranges are then longer than the whole layout is wide.
func degreesAsPlane(sites []earshot.Site, xColumn, yColumn int) string {
	if len(sites) < 2 || isBeyondDegrees(sites[0].X, sites[0].Y) || 2*count(sites, func(s earshot.Site) bool { return s.Range >= shortestRadio }) < len(sites) {
		return ""
	}
	low, high := bounds(sites)
	lon, lat := max(-low.X, high.X), max(-low.Y, high.Y)
	if lat > 90 {
		lon, lat, xColumn, yColumn = lat, lon, yColumn, xColumn
	}
	width, longer := portable.Hypot(high.X-low.X, high.Y-low.Y), 0
	for _, s := range sites {
		if s.Range > width {
			longer++
		}
	}
	if lon > 180 || lat > 90 || sites[0].Range == geom.MaxMagnitude || 2*longer < len(sites) {
		return ""
	}
	return fmt.Sprintf("the coordinates look like degrees, but were read as points on a plane; "+
		"if they are longitude and latitude, use --lon %d --lat %d", xColumn+1, yColumn+1)
}
