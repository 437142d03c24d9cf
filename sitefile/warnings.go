package sitefile

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/portable"
	"github.com/earshot-graph/earshot/internal/read/crs"
	"github.com/earshot-graph/earshot/internal/read/heading"
)

const shortestRadio = 20 // metres

// named puts the file's name before each sentence that is not empty.
func (c *collector) named(sentences []string) (named []string) {
	for _, sentence := range sentences {
		if sentence != "" {
			named = append(named, c.name+": "+sentence)
		}
	}
	return named
}

func (c *collector) warnings(sites []earshot.Site) []string {
	s, d := c.schema, &c.doubts
	warnings := append(s.warnings, s.ranges.warning)
	if d.legacyLine > 0 {
		warnings = append(warnings, fmt.Sprintf("the id on %s %d is not UTF-8, and was read as Windows-1252: %.60q; if that is wrong, name the code page with --encoding",
			c.place, d.legacyLine, d.legacyID))
	}
	if d.hashed > 0 && d.hashed < len(sites) {
		warnings = append(warnings, fmt.Sprintf("%s %d starts with # but holds a whole site, and was read as one; delete such rows if they are comments", c.place, d.hashedLine))
	}
	if endsInTotals(sites) {
		warnings = append(warnings, fmt.Sprintf("%s %d is the sum of all the others, but was read as a site; delete it if it holds totals", c.place, c.lines.at(len(sites)-1)))
	}
	isShort := func(site earshot.Site) bool { return site.Range < shortestRadio }
	if s.assumed && len(sites) > 1 || s.undeclared && !rangesAreMetres(sites) && 2*count(sites, isShort) > len(sites) {
		warnings = append(warnings, "the points were read as longitude and latitude; confirm that with --crs lonlat or, if they are on a plane, use --crs plane")
	}
	if s.geographic {
		return append(warnings, missingFixes(sites, c.lines, c.place))
	}
	if s.system.Kind != crs.Undeclared {
		return warnings
	}
	if c.opts.X+c.opts.Y == "" {
		return append(warnings, degreesAsPlane(sites, s.x.column, s.y.column))
	}
	return append(warnings, s.namedDegrees(sites))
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

// unsignedHemisphere warns of degrees without a sign whose heading, or the column
// after them, says that they are all south or west.
func (s *schema) unsignedHemisphere(n *numeric) string {
	words := map[string][4]string{"NS": {"n", "north", "s", "south"}, "EW": {"e", "east", "w", "west"}}[n.hemispheres]
	name := s.describe(n.column)
	said := heading.HasWord(name, words[2:]...) && !heading.HasWord(name, words[0], words[1], "m") // m as in "d m s"
	if next := n.column + 1; !said && next < len(s.names) {
		cells := s.cells(next)
		said = len(cells) > 0 && len(cells) == count(cells, func(cell string) bool {
			return slices.Contains(words[2:], strings.ToLower(strings.TrimSpace(cell)))
		})
	}
	if !said || strings.ContainsAny(strings.ToUpper(strings.Join(s.cells(n.column), "")), "-−"+n.hemispheres) {
		return ""
	}
	return fmt.Sprintf("%s seems to hold degrees %s, but has no signs and was read as degrees %s; if that is wrong, add a minus sign or %s to each cell",
		s.label(n.column), words[3], words[1], n.hemispheres[1:])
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
	long := 0
	for _, s := range sites {
		if s.Range >= shortestRadio {
			long++
		}
	}
	if len(sites) < 2 || 2*long < len(sites) {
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
	if lon > 180 || lat > 90 || 2*longer < len(sites) {
		return ""
	}
	return fmt.Sprintf("the coordinates look like degrees, but were read as points on a plane; "+
		"if they are longitude and latitude, use --lon %d --lat %d", xColumn+1, yColumn+1)
}
