package render

import (
	"fmt"
	"image/color"

	"github.com/earshot-graph/earshot"
)

// A Colouring sorts sites into classes. Where they overlap, the lower class shows.
type Colouring struct {
	class   func(site int32) uint8
	colours []color.NRGBA // by class
	// A stack is drawn as its leader, which has the longest range and a class as low as
	// any other member's. The exception is the source of a search, which is −1 otherwise.
	source int32
	// unshaded has a bit for each class whose ranges are not drawn.
	unshaded uint64
}

func (c *Colouring) shaded(class uint8) bool { return class != leftOut && c.unshaded>>class&1 == 0 }

// leftOut is the class of sites that are drawn faintly and without a range.
const leftOut = 255

var (
	paper = rgb(0xfbfbfa)
	ink   = rgb(0x1d2433)
	faint = rgb(0xa9afb9)

	// hopRamp grows steadily lighter, so it reads with any kind of colour vision.
	hopRamp = []color.NRGBA{rgb(0x0b2fa8), rgb(0x6427b8), rgb(0xab2a9c), rgb(0xdb4868), rgb(0xee7b38), rgb(0xe9ae12)}
	// componentColours are those of Okabe and Ito, without the yellow. The last is for
	// all the smaller components.
	componentColours = []color.NRGBA{rgb(0x0072b2), rgb(0xd55e00), rgb(0x009e73), rgb(0xcc79a7), rgb(0xe69f00), rgb(0x56b4e9), rgb(0x6b7280)}
)

func rgb(v uint32) color.NRGBA { return color.NRGBA{uint8(v >> 16), uint8(v >> 8), uint8(v), 255} }

func hex(c color.NRGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }

func withOpacity(c color.NRGBA, opacity float64) color.NRGBA {
	c.A = uint8(float64(255*opacity) + 0.5)
	return c
}

// A Palette has the colours of the tiles, as CSS writes them.
type Palette struct {
	Hops       []string `json:"hops"`       // the even stops of the ramp
	Components []string `json:"components"` // the largest ones, then the rest
	Reached    string   `json:"reached"`    // by a choice
	Unreached  string   `json:"unreached"`
	Critical   string   `json:"critical"`
}

// Colours returns the palette.
func Colours() Palette {
	p := Palette{Reached: hex(choiceColours[listening]), Unreached: hex(choiceColours[unreached]), Critical: hex(alarm)}
	for _, c := range hopRamp {
		p.Hops = append(p.Hops, hex(c))
	}
	for _, c := range componentColours {
		p.Components = append(p.Components, hex(c))
	}
	return p
}

// Plain gives all sites one colour.
func Plain() Colouring {
	return Colouring{class: func(int32) uint8 { return 0 }, colours: []color.NRGBA{rgb(0x3d4f6e)}, source: -1}
}

// ByComponent gives each of the largest components a colour.
func ByComponent(c *earshot.Components) Colouring {
	rest := len(componentColours) - 1
	return Colouring{class: func(site int32) uint8 { return uint8(min(c.Of(int(site)), rest)) }, colours: componentColours, source: -1}
}

// ByHops spreads a ramp over the whole depth of a search, and leaves out the sites
// beyond maxHops.
func ByHops(tree *earshot.Tree, source, maxHops int) Colouring {
	const mostSteps = 32
	depth := max(tree.Depth(), 1)
	steps := min(depth, mostSteps)
	colours := make([]color.NRGBA, steps+1)
	for i := range colours {
		colours[i] = alongRamp(float64(i) / float64(steps))
	}
	perHop := float64(steps) / float64(depth)
	return Colouring{class: func(site int32) uint8 {
		hops := tree.Hops(int(site))
		if hops < 0 || hops > maxHops {
			return leftOut
		}
		return uint8(float64(float64(hops)*perHop) + 0.5)
	}, colours: colours, source: int32(source)}
}

func alongRamp(share float64) color.NRGBA {
	at := float64(share * float64(len(hopRamp)-1))
	i := min(int(at), len(hopRamp)-2)
	mix := func(a, b uint8) uint8 {
		return uint8(float64(a) + float64((at-float64(i))*(float64(b)-float64(a))) + 0.5)
	}
	a, b := hopRamp[i], hopRamp[i+1]
	return color.NRGBA{mix(a.R, b.R), mix(a.G, b.G), mix(a.B, b.B), 255}
}

func (c *Colouring) colour(class uint8) color.NRGBA {
	if class == leftOut {
		return faint
	}
	return c.colours[class]
}
