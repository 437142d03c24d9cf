package render

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/earshot-graph/earshot/internal/base/portable"
	"github.com/earshot-graph/earshot/internal/base/words"
)

// The legend is a strip under the map, laid out in points.
const (
	legendInset = 28.0
	titleLine   = 30.0 // baselines, from the top of the strip
	keyLine     = 56.0
	extraLine   = 26.0 // the height of a note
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

func (l *layout) legendHeight() float64 { return 78 + float64(extraLine*float64(len(l.Notes))) }

func (l *layout) drawLegend(s sheet) {
	top, width := float64(l.height), float64(l.width)
	s.rectangle(xy{0, top}, xy{width, float64(l.fullHeight) - top}, rgb(0xffffff))
	s.rectangle(xy{0, top}, xy{width, math.Ceil(l.point)}, rgb(0xdfdfdb))
	g := &legend{l, s, legendInset}
	for i, note := range l.Notes {
		g.note(note, keyLine+float64(extraLine*float64(i+1)))
	}
	g.title(l.Title)
	if l.Ramp != nil {
		g.ramp(*l.Ramp)
	}
	for _, key := range l.Keys {
		g.x += g.symbol(key, g.x, keyLine)
		g.label(key.Text, 16)
	}
	g.x = width/l.point - 620
	g.marks()
	g.scaleBar(width/l.point - legendInset)
}

func (g *legend) at(x, y float64) xy { return xy{x * g.point, float64(g.height) + float64(y*g.point)} }

func (g *legend) title(text string) {
	g.sheet.text(g.at(g.x, titleLine), titleSize*g.point, ink, printable(text))
}

func (g *legend) label(text string, gap float64) {
	text = printable(text)
	g.sheet.text(g.at(g.x, keyLine), keySize*g.point, muted, text)
	g.x += textWidth(text, keySize) + gap
}

// symbol draws a key's symbol before a place on a baseline, and returns the width that it takes.
func (g *legend) symbol(key Key, x, y float64) float64 {
	switch key.Symbol {
	case Mast:
		drawMast(g.sheet, g.at(x+6, y-3), 0.8*g.point)
		return 17
	case Ring:
		drawRing(g.sheet, g.at(x+6, y-4.5), smallestRing, g.point)
		return 20
	case Hollow:
		g.sheet.disc(g.at(x+6, y-4.5), 5*g.point, muted)
		g.sheet.disc(g.at(x+6, y-4.5), 5*hollow*g.point, rgb(0xffffff))
		return 20
	case Line:
		g.sheet.line(g.at(x, y-4.5), g.at(x+12, y-4.5), 1.2*g.point, muted)
		return 20
	}
	g.sheet.disc(g.at(x+5, y-4.5), 5*g.point, g.colour(key.Class))
	return 15
}

func (g *legend) ramp(r Ramp) {
	const rampWidth = 220.0
	g.label(r.Low, 8)
	colours := g.colours[:min(len(g.colours), r.Most+1)]
	step := rampWidth / float64(len(colours))
	for i, c := range colours { // each runs to the end, so that no seams show
		g.sheet.rectangle(g.at(g.x+float64(float64(i)*step), keyLine-10), xy{(rampWidth - float64(float64(i)*step)) * g.point, 11 * g.point}, c)
	}
	g.x += rampWidth + 8
	g.label(r.High, 24)
}

func (g *legend) note(n Note, y float64) {
	room := float64(g.width)/g.point - 2*legendInset - 22
	text, separator := printable(n.Text), n.Lead
	for _, example := range n.Examples {
		longer := text + separator + printable(example)
		if textWidth(longer, keySize) > room {
			break
		}
		text, separator = longer, ", "
	}
	x := legendInset + g.symbol(n.Key, legendInset, y)
	g.sheet.text(g.at(x, y), keySize*g.point, muted, text)
}

func (g *legend) marks() {
	edges, shading := ": "+words.Counted(g.Edges.Len(), "edge"), "range"
	if g.net.HasClients() {
		edges, shading = " of the relays"+edges, "sender's range"
	}
	if math.IsInf(g.plot.Stretch, 1) {
		g.title("Skeleton" + edges)
	} else {
		g.title(fmt.Sprintf("Spanner%s, stretch %g", edges, g.plot.Stretch))
	}
	kinds := []string{"in range both ways", "one way"}
	if g.net.Rule.Symmetric() {
		kinds = []string{"link"}
	}
	const y = keyLine - 4.5
	for _, name := range kinds {
		g.sheet.line(g.at(g.x, y), g.at(g.x+26, y), 1.2*g.point, muted)
		if name == "one way" {
			g.sheet.arrowhead(g.at(g.x+19, y), xy{1, 0}, 9*g.point, muted)
		}
		g.x += 33
		g.label(name, 18)
	}
	g.sheet.disc(g.at(g.x+8, y), 8*g.point, withOpacity(muted, 2*shadeOpacity))
	g.x += 22
	g.label(shading, 0)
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

// printable replaces what cannot be shown, since a legend may hold a user's text.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}
