package sitefile

import (
	"github.com/earshot-graph/earshot/internal/read/crs"
	"github.com/earshot-graph/earshot/internal/read/message"
)

// A space is where the sites lie.
type space int

const (
	anywhere  space = iota
	earth           // in longitude and latitude
	projected       // on the plane of a declared system
	barePlane       // on a plane that nothing declares
)

// checks look at the result for signs that it is not what the file means, although each
// row has a meaning. Each may either refuse the file or warn. They run in this order, and
// only if there are sites. Beside each stands the kind of file that justifies it.
var checks = []struct {
	in     space
	refuse func(*collector) error
	warn   func(*collector)
}{
	{refuse: (*collector).swappedRows},         // latitude first, where only some rows are thereby out of bounds
	{refuse: (*collector).labelledTotals},      // a spreadsheet that ends in a row called Total
	{refuse: (*collector).someRangesWithUnits}, // a list kept by hand, with "2 km" in one row and "3" in the next
	{refuse: (*collector).degreesOrPlane},      // well-known text with small numbers, and no system

	{warn: (*collector).legacyIDs},        // CSV that Excel saved in the local code page
	{warn: (*collector).centredShapes},    // census blocks, or the outlines of buildings
	{warn: (*collector).hashedRows},       // a list in which # puts a site out of use
	{warn: (*collector).shortRows},        // an export that drops empty cells at the end of a row
	{warn: (*collector).unlabelledTotals}, // a spreadsheet that ends in bare sums
	{warn: (*collector).guessedDegrees},   // a table on a plane that a tool wrote as GeoJSON
	{warn: (*collector).shortRanges},      // ranges in km or miles, under a heading without a unit
	{warn: (*collector).longRanges},       // degrees under the headings x and y
	{warn: (*collector).missingHeights},   // heights from an elevation model, with its value for no data
	{warn: (*collector).missingRanges},    // a register with 99999 where the range is not known
	{warn: (*collector).unusedValues},     // a node list, with one of the roles that relay misspelt

	{in: earth, warn: (*collector).missingFixes},        // the log of receivers, some without a position
	{in: earth, warn: (*collector).overScaled},          // plain degrees, read with the scale of another file
	{in: projected, warn: (*collector).stretched},       // a layer of a world map, or one far outside its zone
	{in: barePlane, warn: (*collector).namedDegrees},    // lon and lat, picked as x and y as in a GIS
	{in: barePlane, warn: (*collector).flatAtoms},       // a molecule, read by its x and y alone
	{in: barePlane, warn: (*collector).idsAsX},          // id, x and y without a header
	{in: barePlane, warn: (*collector).mercatorAsPlane}, // CSV from ArcGIS Online, in Web Mercator
}

func (c *collector) runChecks() error {
	here := barePlane
	if c.geographic {
		here = earth
	} else if c.system.Kind != crs.Undeclared {
		here = projected
	}
	for _, check := range checks {
		if len(c.sites) == 0 || check.in != anywhere && check.in != here {
			continue
		}
		if check.warn != nil {
			check.warn(c)
		} else if err := check.refuse(c); err != nil {
			return err
		}
	}
	return nil
}

// at names the row of a site.
func (c *collector) at(site int) message.Text { return message.At(c.place, c.lines.at(site)) }
