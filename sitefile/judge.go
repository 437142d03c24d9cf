package sitefile

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/read/crs"
	"github.com/earshot-graph/earshot/internal/read/heading"
	"github.com/earshot-graph/earshot/internal/read/message"
	"github.com/earshot-graph/earshot/internal/read/spacing"
)

func (c *collector) degreesOrPlane() error {
	if !c.assumed || spacing.RangesAreMetres(c.sites) {
		return nil
	}
	return refuse(message.Sprintf("say which with {crs=%s} or {crs=plane}", orderName(c.latFirst)),
		"the file declares no coordinate system, and %s could hold degrees or points on a plane", c.label(c.x.column))
}

func (c *collector) guessedDegrees() {
	if c.assumed && len(c.sites) > 1 || c.undeclared && c.third == heading.Range && !spacing.RangesAreMetres(c.sites) && spacing.MostAreShort(c.sites) {
		c.Warn("the points were read as longitude and latitude; confirm that with {crs=%s} or, if they are on a plane, use {crs=plane}", orderName(c.latFirst))
	}
}

// noData holds the values that elevation models and devices give for an unknown height or range.
var noData = []float64{-999, -999.9, -999.99, 9999, -9999, -9999.9, -9999.99, 99999, -99999, 999999, -999999,
	math.MinInt16, -math.MaxInt16, math.MaxInt16, math.MaxUint16, math.MinInt32, -math.MaxInt32, math.MaxInt32, math.MaxUint32}

// meansNoData reports whether a number, as the file has it, is such a value or the limit of a float.
func (c *collector) meansNoData(number float64) bool {
	size := math.Abs(number)
	return size > 998 && (size > 3e38 && size < 3.5e38 || size >= 1e30 && c.geographic ||
		slices.ContainsFunc(noData, func(v float64) bool { return math.Abs(number-v) < 1e-3 }))
}

// missingRanges warns if the longest range means no data, unless real ranges come close.
func (c *collector) missingRanges() {
	if c.r.column == none {
		return
	}
	var first, found int
	var longest, next float64
	for i, site := range c.sites {
		switch {
		case site.Range > longest:
			first, found, longest, next = i, 1, site.Range, longest
		case site.Range == longest:
			found++
		case site.Range > next:
			next = site.Range
		}
	}
	if written := longest / c.r.factor / c.r.scale; next > 0 && longest > 1.2*next && c.meansNoData(written) {
		c.Warn("the range on %s is %.15g, which usually means no data (%d of %d sites have it); correct such ranges, or replace them with {range-for}",
			c.at(first), written, found, len(c.sites))
	}
}

// missingHeights warns of heights that mean no data, unless real heights come close.
func (c *collector) missingHeights() {
	z, sites := &c.z, c.sites
	if z.column == none {
		return
	}
	var first, found int
	var low, high float64
	for i, site := range sites {
		if !c.meansNoData(site.Z / z.factor) {
			low, high = min(low, site.Z), max(high, site.Z)
		} else if found++; found == 1 || math.Abs(site.Z) > math.Abs(sites[first].Z) {
			first = i
		}
	}
	if found > 0 && (sites[first].Z < 1.2*low || sites[first].Z > 1.2*high) {
		c.Warn("the height on %s is %.7g, which usually means no data (%d of %d sites have such a height); correct such heights, or leave out {z}",
			c.at(first), sites[first].Z/z.factor, found, len(sites))
	}
}

// missingFixes warns of sites at (0, 0).
func (c *collector) missingFixes() {
	const most = 10
	var lines []int
	found := 0
	for i, s := range c.sites {
		if s.X == 0 && s.Y == 0 {
			if found++; found <= most {
				lines = append(lines, c.lines.at(i))
			}
		}
	}
	const what = "at longitude 0, latitude 0, which usually means no GPS fix; correct such positions, or leave those rows out"
	switch where := message.At(c.place, lines...); {
	case found > most:
		c.Warn("the sites on %s and %d more are %s", where, found-most, what)
	case found > 1:
		c.Warn("the sites on %s are %s", where, what)
	case found == 1:
		c.Warn("the site on %s is %s", where, what)
	}
}

// overScaled warns when the scale has shrunk the positions to nothing.
func (c *collector) overScaled() {
	const near = 0.1 // degrees; there is only sea
	if c.scale < 1 && !slices.ContainsFunc(c.sites, func(s earshot.Site) bool { return max(math.Abs(s.X), math.Abs(s.Y)) > near }) {
		c.Warn("every site is next to longitude 0, latitude 0, so {position-scale} is probably too small")
	}
}

// stretched warns of a projection whose distances are far from those on the ground.
func (c *collector) stretched() {
	const cure message.Text = "convert {file=the file to longitude and latitude, as with ogr2ogr -t_srs EPSG:4326}{frame=it with to_crs(4326)}"
	if c.system.IsWorldMap() {
		c.Warn("%s is a projection for maps of the world, whose distances are far from those on the ground; %s", excerpt(c.system.Name), cure)
		return
	}
	worst := 1.0
	for i := 0; i < len(c.sites); i += 1 + len(c.sites)/100 {
		worst = max(worst, c.system.Stretch(c.sites[i].X, c.sites[i].Y))
	}
	if worst >= 1.03 {
		c.Warn("the scale of %s is far from 1 at these sites, so distances are off by up to %.0f%%; %s", excerpt(c.system.Name), 100*(worst-1), cure)
	}
}

// namedDegrees warns when the options x and y pick columns called longitude and latitude.
func (c *collector) namedDegrees() {
	columns := map[heading.Role]int{}
	for _, column := range []int{c.x.column, c.y.column} {
		role, _ := heading.RoleOf(c.names[column])
		columns[role] = column + 1
	}
	beyond := func(s earshot.Site) bool { return isBeyondDegrees(s.X, s.Y) }
	if c.opts.X+c.opts.Y != "" && columns[heading.Lon] != 0 && columns[heading.Lat] != 0 && !slices.ContainsFunc(c.sites, beyond) {
		c.Warn("{x} and {y} read %s and %s as points on a plane; for the Earth use {lon=%d} {lat=%d}, or confirm the plane with {crs=plane}",
			c.label(c.x.column), c.label(c.y.column), columns[heading.Lon], columns[heading.Lat])
	}
}

func (c *collector) flatAtoms() {
	if c.isXYZ && c.z.column == none && c.r.column != 3 {
		c.Warn("the file seems to hold atoms in space, but their third coordinate was not read; if that is wrong, add {z=4}")
	}
}

func (c *collector) idsAsX() {
	if c.startsWithIDs(true) {
		c.Warn("the first column looks like ids, but was read as x; if that is wrong, use %s", c.idsFirstFlags())
	}
}

// mercatorAsPlane warns of coordinates that fit a region of the Web Mercator map where
// its scale matters. Those that fit UTM too pass, unless ArcGIS wrote them.
func (c *collector) mercatorAsPlane() {
	const edge, matters = 20_037_509, 1e6
	if y := math.Abs(c.sites[0].Y); y < matters || y > edge || cmp.Or(c.ranges.coordinates, "m") != "m" || heading.HasWord(c.names[c.x.column], "easting", "utm") {
		return
	}
	low, high := spacing.Bounds(c.sites)
	isRegion := max(-low.X, high.X, -low.Y, high.Y) <= edge && (low.Y > matters || high.Y < -matters)
	fitsUTM := low.X > 1e5 && high.X < 9e5 && low.Y > 0 && high.Y < 1e7
	fromArcGIS := slices.ContainsFunc(c.names, func(name string) bool { return strings.EqualFold(name, "OBJECTID") || name == "FID" })
	if isRegion && (!fitsUTM || fromArcGIS) && !c.startsWithIDs(true) {
		lon, lat := crs.FromMercator(c.sites[0].X, c.sites[0].Y)
		c.Warn("the coordinates may be Web Mercator, whose metres are not those on the ground; if the first site is at latitude %.2f, longitude %.2f, "+
			"use {crs=EPSG:3857}; otherwise name their system, or confirm the plane with {crs=plane}", lat, lon)
	}
}
