package sitefile

import (
	"math"
	"strconv"
	"strings"

	"github.com/earshot-graph/earshot/internal/base/decimal"
	"github.com/earshot-graph/earshot/internal/base/portable"
	"github.com/earshot-graph/earshot/internal/read/crs"
	"github.com/earshot-graph/earshot/internal/read/field"
	"github.com/earshot-graph/earshot/internal/read/message"
	"github.com/earshot-graph/earshot/internal/read/spacing"
)

// A result in which nothing links, or everything does, is of no use. These checks look for
// another reading of its numbers under which it would be.

// shortRanges is the one check for all slips that leave the sites out of each other's range.
func (c *collector) shortRanges() {
	if c.added {
		return
	}
	const nameUnit = "if the ranges are in another unit, name it, as in {range-unit=km}"
	site, nearest, found := spacing.FarOutOfRange(c.sites, c.geographic)
	if !found {
		// Sites that share their masts do have neighbours, so FarOutOfRange passes them.
		if c.geographic && c.r.column != none && !c.rangesHaveUnit() && spacing.InLonelyGroups(c.sites) {
			c.Warn("most sites are far out of range of all but a few on the same spot; " + nameUnit + ", or confirm metres with {range-unit=m}")
		} else if c.asRead().NothingLinks(c.sites) {
			if advice := c.otherAdvice(); advice != "" {
				c.Warn("hardly any site reaches another%s", advice)
			}
		}
		return
	}
	causes := message.Text(nameUnit)
	if c.rangesHaveUnit() {
		causes = "the ranges may be in another unit than stated"
	} else if c.r.column == none {
		causes = message.Sprintf("if the range is in another unit, write that in {fixed-range}, as in %skm", strings.TrimSpace(c.opts.FixedRange))
	}
	causes += c.otherAdvice()
	if c.isPoint || !c.geographic {
		causes += "; or the coordinate system may be another"
	}
	length := func(f float64) string {
		f, _ = strconv.ParseFloat(strconv.FormatFloat(f, 'e', 2, 64), 64)
		return strings.TrimSpace(decimal.Format(f) + " " + c.ranges.coordinates)
	}
	c.Warn("nearly every site is far out of range of its nearest neighbour: the one on %s has a range of %s, and is about %s from it; %s",
		c.at(site), length(c.sites[site].Range), length(nearest), causes)
}

// longRanges is the one check for all slips that put the sites within each other's range.
func (c *collector) longRanges() {
	if c.added || !c.asRead().EverythingLinks(c.sites) {
		return
	}
	advice := c.otherAdvice()
	found, latFirst := spacing.LookLikeDegrees(c.sites)
	if found && c.hasNoUnit() && !c.forced && c.opts.X+c.opts.Y == "" {
		c.Warn("%s; if they are longitude and latitude, use %s%s", spacing.DegreesOnPlane, c.degreeFlags(latFirst), advice)
	} else if advice != "" {
		c.Warn("most sites reach all the others%s", advice)
	}
}

func (c *collector) degreeFlags(latFirst bool) message.Text {
	switch {
	case c.isPoint:
		return message.Sprintf("{crs=%s}", orderName(latFirst))
	case latFirst:
		return message.Sprintf("{lon=%d} {lat=%d}", c.y.column+1, c.x.column+1)
	}
	return message.Sprintf("{lon=%d} {lat=%d}", c.x.column+1, c.y.column+1)
}

// otherAdvice returns that for each other reading which makes better sense, each after a semicolon.
func (c *collector) otherAdvice() (advice message.Text) {
	for _, other := range c.otherReadings() {
		if other.isOnly || other.IsNetwork(c.sites) {
			advice += "; " + other.advice
		}
	}
	return advice
}

// An otherReading is what the numbers may mean instead, with the way to say so.
type otherReading struct {
	spacing.Reading
	advice message.Text
	isOnly bool // the numbers fit no map as they stand
}

// otherReadings returns those that neither the file nor the options rule out.
func (c *collector) otherReadings() (others []otherReading) {
	add := func(r spacing.Reading, advice message.Text) {
		others = append(others, otherReading{Reading: r, advice: advice})
	}
	const inFeet = "if the coordinates are in feet, give their own system's code with {crs}"
	const large = 1e5 // coordinates below this are seldom those of a map
	first, foot := c.sites[0], field.Metres("ft")
	isLarge := max(math.Abs(first.X), math.Abs(first.Y)) > large
	switch {
	case c.scale != 1:
	case c.system.Kind == crs.Mercator && c.forced:
		add(spacing.Reading{Degrees: true, RangeScale: portable.Cos(first.Y*math.Pi/180) / foot}, inFeet)
	case c.geographic:
		// Only sea lies where radians would put the sites, but so do small made-up examples.
		const fewest = 10
		low, high := spacing.Bounds(c.sites)
		if len(c.sites) >= fewest && max(-low.X, high.X) <= math.Pi && max(-low.Y, high.Y) <= math.Pi/2 {
			add(spacing.Reading{Degrees: true, PositionScale: 180 / math.Pi}, "if the coordinates are radians, use "+radiansFlag)
		}
	case c.hasNoUnit():
		if scale, advice := c.scaleAdvice(c.firstPositions()); isLarge && !c.forced && advice != "" {
			add(spacing.Reading{Degrees: true, PositionScale: scale}, "if x and y are scaled degrees, use {crs=lonlat} "+advice)
			others[0].isOnly = math.Abs(first.Y) > poleToPole
		}
		if isLarge && c.ranges.unit != "" {
			add(spacing.Reading{PositionScale: foot}, inFeet)
		}
		if c.r.factor < 1 || c.r.factor > 1 && !isLarge { // no map counts so many km or miles
			cure := message.Text("give {fixed-range} no unit")
			if c.opts.RangeUnit != "" {
				cure = "use {range-unit=none}"
			}
			add(spacing.Reading{PositionScale: c.r.factor}, message.Sprintf("the coordinates were taken for metres, so if they are in %s too, %s", c.ranges.unit, cure))
		}
	}
	return others
}

func (c *collector) asRead() spacing.Reading { return spacing.Reading{Degrees: c.geographic} }

// hasNoUnit reports whether the sites lie on a plane whose unit nothing tells.
func (c *collector) hasNoUnit() bool { return c.ranges.coordinates == "" }

func (c *collector) rangesHaveUnit() bool { return c.ranges.stated || c.doubts.withUnit > 0 }
