package render

import (
	"fmt"
	"image/color"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/portable"
	"github.com/earshot-graph/earshot/internal/base/words"
)

// The legend is a strip under the map, laid out in points.
const (
	legendInset = 28.0
	titleLine   = 30.0 // baselines, from the top of the strip
	keyLine     = 56.0
	extraLine   = 26.0 // the height of the line for critical sites
	titleSize   = 16.0
	keySize     = 13.0
)

var muted = rgb(0x565e6d)

// A legend writes from left to right.
type legend struct {
	*layout
	sheet sheet
	x     float64
}

func (l *layout) legendHeight() float64 {
	if l.plot.Critical != nil {
		return 78 + extraLine
	}
	return 78
}

func (l *layout) drawLegend(s sheet) {
	top, width := float64(l.height), float64(l.width)
	s.rectangle(xy{0, top}, xy{width, float64(l.fullHeight) - top}, rgb(0xffffff))
	s.rectangle(xy{0, top}, xy{width, math.Ceil(l.point)}, rgb(0xdfdfdb))
	g := &legend{l, s, legendInset}
	if l.plot.Critical != nil {
		g.critical()
	}
	switch {
	case l.plot.Search != nil:
		g.hops(l.plot.Search)
	case l.plot.Choice != nil:
		g.choice(l.plot.Choice)
	default:
		g.components()
	}
	g.x = width/l.point - 620
	g.marks()
	g.scaleBar(width/l.point - legendInset)
}

func (g *legend) at(x, y float64) xy { return xy{x * g.point, float64(g.height) + float64(y*g.point)} }

func (g *legend) title(text string) {
	g.sheet.text(g.at(g.x, titleLine), titleSize*g.point, ink, text)
}

func (g *legend) label(text string, gap float64) {
	g.sheet.text(g.at(g.x, keyLine), keySize*g.point, muted, text)
	g.x += textWidth(text, keySize) + gap
}

func (g *legend) swatch(c color.NRGBA, text string) {
	g.sheet.disc(g.at(g.x+5, keyLine-4.5), 5*g.point, c)
	g.x += 15
	g.label(text, 16)
}

func (g *legend) hops(search *Search) {
	const rampWidth = 220.0
	format, others := "Site %s reaches %s of %s", "not reached"
	if search.Reverse {
		format, others = "Site %s is reached by %s of %s", "no route"
	}
	g.title(fmt.Sprintf(format, printable(search.ID), words.Count(search.Tree.Len()), words.Counted(g.net.Len(), "site")))
	g.label("0", 8)
	colours := g.colours[:min(len(g.colours), search.Tree.Depth()+1)]
	step := rampWidth / float64(len(colours))
	for i, c := range colours { // each runs to the end, so that no seams show
		g.sheet.rectangle(g.at(g.x+float64(float64(i)*step), keyLine-10), xy{(rampWidth - float64(float64(i)*step)) * g.point, 11 * g.point}, c)
	}
	g.x += rampWidth + 8
	g.label(words.Counted(search.Tree.Depth(), "hop"), 24)
	g.swatch(faint, others)
}

func (g *legend) choice(c *Choice) {
	within := "in " + words.Counted(c.Hops, "hop")
	if c.Hops == earshot.AnyHops {
		within = "in any number of hops"
	}
	reached, all := c.Tree.Len(), g.net.Len()
	g.title(fmt.Sprintf("%s, to reach %s of %s %s", words.Counted(len(c.Sites), "chosen site"), words.Count(reached), words.Count(all), within))
	markChosen(g.sheet, g.at(g.x+6, keyLine-3), 0.8*g.point)
	g.x += 17
	g.label("chosen", 16)
	g.swatch(choiceColours[listening], words.Count(reached)+" reached")
	g.swatch(choiceColours[unreached], words.Count(all-reached)+" not reached")
}

// critical has a line of its own, which names the worst that fit.
func (g *legend) critical() {
	const y = keyLine + extraLine
	sites, text := g.criticalSites(), "No site's failure cuts off another"
	if len(sites) > 0 {
		text = words.Counted(len(sites), "critical site") + ", sized by how many each cuts off"
	} else if g.plot.Search != nil {
		text = "No other site's failure cuts off another"
	}
	room, separator := float64(g.width)/g.point-2*legendInset-22, ". The worst: "
	for _, c := range sites[:min(len(sites), 5)] {
		if longer := fmt.Sprintf("%s%s%s (%s)", text, separator, printable(g.plot.Critical.ID(c.Site)), words.Count(c.CutOff)); textWidth(longer, keySize) <= room {
			text, separator = longer, ", "
		} else {
			break
		}
	}
	markCritical(g.sheet, g.at(legendInset+6, y-4.5), smallestRing, g.point)
	g.sheet.text(g.at(legendInset+20, y), keySize*g.point, muted, text)
}

func (g *legend) components() {
	all, rest := g.plot.Components, g.net.Len()
	g.title(words.Counted(g.net.Len(), "site") + " in " + words.Counted(all.Len(), "strong component"))
	last := len(g.colours) - 1
	for c := range min(all.Len(), last) {
		size := words.Count(all.Size(c))
		if c == 0 {
			size = words.Counted(all.Size(c), "site")
		}
		g.swatch(g.colours[c], size)
		rest -= all.Size(c)
	}
	if rest > 0 {
		g.swatch(g.colours[last], words.Count(rest)+" in the rest")
	}
}

func (g *legend) marks() {
	if math.IsInf(g.plot.Stretch, 1) {
		g.title("Skeleton: " + words.Counted(g.Edges.Len(), "edge"))
	} else {
		g.title(fmt.Sprintf("Spanner: %s, stretch %g", words.Counted(g.Edges.Len(), "edge"), g.plot.Stretch))
	}
	const y = keyLine - 4.5
	for _, name := range []string{"in range both ways", "one way"} {
		g.sheet.line(g.at(g.x, y), g.at(g.x+26, y), 1.2*g.point, muted)
		if name == "one way" {
			g.sheet.arrowhead(g.at(g.x+19, y), xy{1, 0}, 9*g.point, muted)
		}
		g.x += 33
		g.label(name, 18)
	}
	g.sheet.disc(g.at(g.x+8, y), 8*g.point, withOpacity(muted, 2*shadeOpacity))
	g.x += 22
	g.label("range", 0)
}

// scaleBar draws a bar of a round length that ends at right. It is true at the middle of the map.
func (g *legend) scaleBar(right float64) {
	const longest = 170
	middle := g.placeOf(xy{float64(g.width) / 2, float64(g.height) / 2})
	perPoint := g.groundPerUnit(middle) / g.scale * g.point
	length := roundDown(longest * perPoint)
	left := right - length/perPoint
	g.sheet.line(g.at(left, keyLine-0.75), g.at(right, keyLine-0.75), 1.5*g.point, ink)
	for _, x := range []float64{left, right} {
		g.sheet.line(g.at(x, keyLine-8), g.at(x, keyLine), 1.5*g.point, ink)
	}
	text := lengthText(length, g.net.Geographic || g.plot.Metres)
	if g.net.Geographic && length >= 500e3 {
		text += " at the centre"
	}
	g.sheet.text(g.at(right-textWidth(text, keySize), keyLine-16), keySize*g.point, ink, text)
}

// roundDown returns the largest 1, 2 or 5 times a power of ten that is at most v.
func roundDown(v float64) float64 {
	power := math.Pow10(int(math.Floor(portable.Log10(v))))
	for _, digit := range []float64{5, 2} {
		if digit*power <= v {
			return digit * power
		}
	}
	return power
}

func lengthText(length float64, metres bool) string {
	unit := " units"
	switch {
	case metres && length >= 1000:
		length, unit = length/1000, " km"
	case metres:
		unit = " m"
	case length == 1:
		unit = " unit"
	}
	if length >= 1 && length < 1e9 {
		return words.Count(int(math.Round(length))) + unit
	}
	return strconv.FormatFloat(length, 'g', 1, 64) + unit
}

// printable shortens an id to fit the legend, and replaces what cannot be shown.
func printable(id string) string {
	const most = 32
	if letters := []rune(id); len(letters) > most {
		id = string(letters[:most-1]) + "…"
	}
	return strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return unicode.ReplacementChar
		}
		return r
	}, id)
}
