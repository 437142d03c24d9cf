package sitefile

import (
	"fmt"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/words"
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

// warnings lists what was doubtful in the header, in the rows and in the result.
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
	if d.short > 0 {
		warnings = append(warnings, fmt.Sprintf("read %s with fewer than %d fields, the first on %s %d, as if only unused fields at the end were missing",
			words.Counted(d.short, "short row"), s.width, c.place, d.shortLine))
	}
	if endsInTotals(sites) {
		warnings = append(warnings, fmt.Sprintf("%s %d is the sum of all the others, but was read as a site; delete it if it holds totals", c.place, c.lines.at(len(sites)-1)))
	}
	isShort := func(site earshot.Site) bool { return site.Range < shortestRadio }
	if s.assumed && len(sites) > 1 || s.undeclared && c.third == heading.Range && !rangesAreMetres(sites) && 2*count(sites, isShort) > len(sites) {
		warnings = append(warnings, "the points were read as longitude and latitude; confirm that with --crs "+orderName(s.latFirst)+" or, if they are on a plane, use --crs plane")
	}
	return append(warnings, c.judge(sites)...)
}
