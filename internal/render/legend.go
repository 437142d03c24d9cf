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

// headingStrip is the height of the strip above the map, if there is a heading.
const headingStrip = 58.0

// headingHeight is in pixels.
func (l *layout) headingHeight() float64 {
	if l.plot.Heading == "" {
		return 0
	}
	return float64(headingStrip * l.point)
}

func (l *layout) drawHeading(s sheet) {
	if text := printable(l.plot.Heading); text != "" {
		s.rectangle(xy{}, xy{float64(l.width), l.headingHeight()}, rgb(0xffffff))
		size := sizeToFit(text, 24, float64(l.width)/l.point-2*legendInset)
		s.text(xy{legendInset * l.point, 38 * l.point}, size*l.point, ink, text)
	}
}

// sizeToFit returns a size, or a smaller one at which the text is no wider than some room.
func sizeToFit(text string, size, room float64) float64 {
	return size * min(1, room/textWidth(text, size))
}

func (l *layout) drawLegend(s sheet) {
	top, width := float64(l.height), float64(l.width)
	s.rectangle(xy{0, top}, xy{width, float64(l.fullHeight) - top}, rgb(0xffffff))
	s.rectangle(xy{0, top}, xy{width, math.Ceil(l.point)}, rgb(0xdfdfdb))
	g := &legend{l, s, legendInset}
	for i, note := range l.Notes {
		g.note(note, keyLine+float64(extraLine*float64(i+1)))
	}
	if l.Edges == nil {
		title := printable(l.Title)
		s.text(g.at(g.x, titleLine), sizeToFit(title, titleSize, width/l.point-4*legendInset)*g.point, ink, title)
	} else {
		g.title(l.Title)
	}
	if l.Ramp != nil {
		g.ramp(*l.Ramp)
	}
	for _, key := range l.Keys {
		g.x += g.symbol(key, g.x, keyLine)
		g.label(key.Text, 16)
	}
	if l.Edges != nil {
		g.x = width/l.point - 620
		g.marks()
	}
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
	case Plus:
		drawPlus(g.sheet, g.at(x+6, y-4.5), 0.8*g.point)
		return 20
	case Patch:
		g.sheet.rectangle(g.at(x, y-11), xy{13 * g.point, 13 * g.point}, shareColour(key.Share))
		return 19
	case Gradient:
		const steps, step = 5, 10.0
		for i := range steps {
			c := shareColour(1 - float64(i+1)/(steps+1))
			g.sheet.rectangle(g.at(x+float64(float64(i)*step), y-11), xy{(step - 1) * g.point, 13 * g.point}, c)
		}
		return steps*step + 5
	case Disc:
		g.sheet.disc(g.at(x+7, y-4.5), 7*g.point, withOpacity(g.colour(key.Class), shadeOpacity))
		g.sheet.ring(g.at(x+7, y-4.5), 7*g.point, 0.8*g.point, g.colour(key.Class))
		return 20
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
	switch {
	case g.plot.Heading != "":
		g.title("Lines show the main links")
	case math.IsInf(g.plot.Stretch, 1):
		g.title("Skeleton" + edges)
	default:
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
	metres := g.plot.Metres
	if g.net.Geographic {
		metres = 1
	}
	if metres > 0 {
		perPoint *= metres
	}
	length := roundDown(longest * perPoint)
	text := lengthText(length, metres > 0)
	if g.plot.Miles {
		length, text = roundMiles(longest * perPoint)
	}
	left := right - length/perPoint
	g.sheet.line(g.at(left, keyLine-0.75), g.at(right, keyLine-0.75), 1.5*g.point, ink)
	for _, x := range []float64{left, right} {
		g.sheet.line(g.at(x, keyLine-8), g.at(x, keyLine), 1.5*g.point, ink)
	}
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

// roundMiles returns a round number of miles or feet that is at most some metres: in metres, and as text.
func roundMiles(most float64) (metres float64, text string) {
	unit, name := 1609.344, "mi"
	if most < unit/2 {
		unit, name = 0.3048, "ft"
	}
	number := roundDown(most / unit)
	return number * unit, roundText(number) + " " + name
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
	return roundText(length) + unit
}

// roundText writes a number that has one significant digit.
func roundText(v float64) string {
	if v >= 1 && v < 1e9 {
		return words.Count(int(math.Round(v)))
	}
	return strconv.FormatFloat(v, 'g', 1, 64)
}

// printable replaces what cannot be shown, since a legend may hold a user's text.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r): // the font lacks most kinds
			return ' '
		case unicode.IsPrint(r) || unicode.Is(unicode.Join_Control, r):
			return r
		}
		return unicode.ReplacementChar
	}, text)
}
