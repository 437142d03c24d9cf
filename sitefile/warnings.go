package sitefile

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/earshot-graph/earshot"
)

func (c *collector) warnings(sites []earshot.Site) (warnings []string) {
	add := func(warning string) {
		if warning != "" {
			warnings = append(warnings, c.name+": "+warning)
		}
	}
	add(c.schema.warning)
	add(legacyIDs(&c.ids, c.lines))
	if c.schema.geographic {
		add(missingFixes(sites, c.lines))
	} else if c.opts.X+c.opts.Y == "" {
		add(degreesAsPlane(sites, c.schema.x, c.schema.y))
	}
	return warnings
}

// legacyIDs warns of ids in a code page other than UTF-8.
func legacyIDs(ids *idList, lines numbering) string {
	for site := range ids.ends {
		if id := ids.textOf(site); !utf8.Valid(id) {
			return fmt.Sprintf("the id %.60q on line %d is not UTF-8, and is kept byte for byte; save the file as UTF-8 to fix that", id, lines.at(site))
		}
	}
	return ""
}

// missingFixes warns of sites at (0, 0), which is what many receivers record
// when they have no position.
func missingFixes(sites []earshot.Site, lines numbering) string {
	const most = 10
	var listed []string
	count := 0
	for i, s := range sites {
		if s.X == 0 && s.Y == 0 {
			if count++; count <= most {
				listed = append(listed, strconv.Itoa(lines.at(i)))
			}
		}
	}
	where := strings.Join(listed, ", ")
	if count > most {
		where += fmt.Sprintf(" and %d more", count-most)
	}
	const what = "at longitude 0, latitude 0, which usually means no GPS fix"
	switch count {
	case 0:
		return ""
	case 1:
		return fmt.Sprintf("the site on line %s is %s", where, what)
	}
	return fmt.Sprintf("the sites on lines %s are %s", where, what)
}

// degreesAsPlane warns when the coordinates could be degrees and the ranges
// metres: most ranges are then longer than the whole layout is wide.
func degreesAsPlane(sites []earshot.Site, xColumn, yColumn int) string {
	const shortestRadio = 20 // metres
	long := 0
	for _, s := range sites {
		if s.Range >= shortestRadio {
			long++
		}
	}
	if len(sites) < 2 || 2*long < len(sites) {
		return ""
	}
	low, high := sites[0], sites[0]
	for _, s := range sites {
		low.X, low.Y = min(low.X, s.X), min(low.Y, s.Y)
		high.X, high.Y = max(high.X, s.X), max(high.Y, s.Y)
	}
	lon, lat := max(-low.X, high.X), max(-low.Y, high.Y)
	if lat > 90 {
		lon, lat, xColumn, yColumn = lat, lon, yColumn, xColumn
	}
	width, longer := math.Hypot(high.X-low.X, high.Y-low.Y), 0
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
