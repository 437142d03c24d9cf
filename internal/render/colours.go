package render

import (
	"fmt"
	"image/color"
)

// A Colouring sorts sites into classes. Where they overlap, the lower class shows.
type Colouring struct {
	class   func(site int32) uint8
	colours []color.NRGBA // by class
	// A stack is drawn as the relay with the longest range, whose class is as low as any
	// other relay's. The exception is the source of a search, which is −1 otherwise.
	source int32
	// Sends, unless nil, says whose ranges are shaded. Otherwise those of the source and the relays are.
	Sends func(site int32) bool
}

// LeftOut is the class of sites that are drawn faintly and without a range.
const LeftOut = 255

var (
	paper = rgb(0xfbfbfa)
	ink   = rgb(0x1d2433)
	faint = rgb(0xa9afb9)

	// hopRamp grows steadily lighter, so it reads with any kind of colour vision.
	hopRamp = []color.NRGBA{rgb(0x0b2fa8), rgb(0x6427b8), rgb(0xab2a9c), rgb(0xdb4868), rgb(0xee7b38), rgb(0xe9ae12)}
	// componentColours are those of Okabe and Ito, without the yellow. The last is for
	// all the smaller components.
	componentColours = [...]color.NRGBA{rgb(0x0072b2), rgb(0xd55e00), rgb(0x009e73), rgb(0xcc79a7), rgb(0xe69f00), rgb(0x56b4e9), rgb(0x6b7280)}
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
	Shares     []string `json:"shares"` // of demand: the even stops from not covered to covered
}

// Colours returns the palette.
func Colours() Palette {
	p := Palette{Reached: hex(reachColours[Reached]), Unreached: hex(reachColours[Unreached]), Critical: hex(alarm)}
	for _, c := range hopRamp {
		p.Hops = append(p.Hops, hex(c))
	}
	for _, c := range componentColours {
		p.Components = append(p.Components, hex(c))
	}
	for _, c := range shareRamp {
		p.Shares = append(p.Shares, hex(c))
	}
	return p
}

// Plain gives all sites one colour.
func Plain() Colouring {
	return Colouring{class: func(int32) uint8 { return 0 }, colours: []color.NRGBA{rgb(0x3d4f6e)}, source: -1}
}

// ColouredGroups is the number of groups that get a colour of their own.
const ColouredGroups = len(componentColours) - 1

// ByGroup colours sites by a number from 0. All from [ColouredGroups] on share that class,
// and negative ones are left out.
func ByGroup(group func(site int) int) Colouring {
	return Colouring{class: func(site int32) uint8 {
		if g := group(int(site)); g >= 0 {
			return uint8(min(g, ColouredGroups))
		}
		return LeftOut
	}, colours: componentColours[:], source: -1}
}

// ByValue spreads a ramp over the values from 0, which the source has, to most. It leaves
// out the sites whose value is negative.
func ByValue(value func(site int) int, most, source int) Colouring {
	const mostSteps = 32
	most = max(most, 1)
	steps := min(most, mostSteps)
	colours := make([]color.NRGBA, steps+1)
	for i := range colours {
		colours[i] = alongRamp(hopRamp, float64(i)/float64(steps))
	}
	perUnit := float64(steps) / float64(most)
	return Colouring{class: func(site int32) uint8 {
		v := value(int(site))
		if v < 0 {
			return LeftOut
		}
		return uint8(float64(float64(v)*perUnit) + 0.5)
	}, colours: colours, source: int32(source)}
}

// The classes of [ByReach]. Those that are not reached come first, so that no dot hides them.
const (
	Unreached = iota
	Reached
)

var reachColours = []color.NRGBA{Unreached: rgb(0xd55e00), Reached: rgb(0x0072b2)}

// ByReach tells the sites that a message reaches from the others, and shades only the ranges that carry it.
func ByReach(reached, sends func(site int32) bool) Colouring {
	return Colouring{class: func(site int32) uint8 {
		if reached(site) {
			return Reached
		}
		return Unreached
	}, colours: reachColours, source: -1, Sends: sends}
}

// ByCover is for sites over a demand, which needs the bright colours. Those that are reached have
// class 0, and the others are left out. The source is −1 unless there is just one.
func ByCover(reached, sends func(site int32) bool, source int) Colouring {
	return Colouring{class: func(site int32) uint8 {
		if reached(site) {
			return 0
		}
		return LeftOut
	}, colours: []color.NRGBA{rgb(0x14346b)}, source: int32(source), Sends: sends}
}

func alongRamp(ramp []color.NRGBA, share float64) color.NRGBA {
	at := float64(share * float64(len(ramp)-1))
	i := min(int(at), len(ramp)-2)
	mix := func(a, b uint8) uint8 {
		return uint8(float64(a) + float64((at-float64(i))*(float64(b)-float64(a))) + 0.5)
	}
	a, b := ramp[i], ramp[i+1]
	return color.NRGBA{mix(a.R, b.R), mix(a.G, b.G), mix(a.B, b.B), 255}
}

func (c *Colouring) colour(class uint8) color.NRGBA {
	if class == LeftOut {
		return faint
	}
	return c.colours[class]
}
