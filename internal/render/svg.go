package render

import (
	"bufio"
	"context"
	"fmt"
	"html"
	"image/color"
	"io"

	"github.com/earshot-graph/earshot/internal/base/words"
)

// mostShapes is the number of sites and edges beyond which an SVG, at some 20 MB,
// is more than browsers and editors open with ease.
const mostShapes = 150_000

// WriteSVG writes the plot with a shape for every site, range and edge. If those are
// too many to open, it writes nothing and returns an error.
func (p *Plot) WriteSVG(ctx context.Context, w io.Writer) error {
	l, err := p.layOut(ctx)
	if err != nil {
		return err
	}
	if p.Demand != nil && 2*p.Graph.Len()+len(p.Demand.Points) > mostShapes {
		return fmt.Errorf("an SVG of %s with their ranges and %s of demand would be too large to open (the limit is %s shapes); write a .png instead",
			words.Counted(p.Graph.Len(), "site"), words.Counted(len(p.Demand.Points), "row"), words.Count(mostShapes))
	}
	if l.Edges != nil && 2*int64(p.Graph.Len())+l.Edges.Len() > mostShapes {
		return fmt.Errorf("an SVG of %s with their ranges and %s would be too large to open (the limit is %s shapes); write a .png instead",
			words.Counted(p.Graph.Len(), "site"), words.Counted(l.Edges.Len(), "edge"), words.Count(mostShapes))
	}
	l.complete = true
	s := svg{bufio.NewWriter(w)}
	fmt.Fprintf(s, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" font-family="Go, Helvetica, Arial, sans-serif">`+"\n", l.width, l.fullHeight)
	s.rectangle(xy{}, xy{float64(l.width), float64(l.fullHeight)}, paper)
	s.ranges(l)
	l.drawDemand(s)
	l.drawOver(s)
	fmt.Fprintln(s, "</svg>")
	if err := ctx.Err(); err != nil {
		return err
	}
	return s.Flush()
}

// An svg is a sheet that writes elements. Its writer keeps the first error for Flush.
type svg struct{ *bufio.Writer }

// ranges draws solid shapes, the lowest class last, in one translucent group.
func (s svg) ranges(l *layout) {
	fmt.Fprintf(s, `<g opacity="%g">`+"\n", shadeOpacity)
	for class := len(l.colours) - 1; class >= 0; class-- {
		for site := range int32(l.net.Len()) {
			if int(l.class(site)) != class || !l.showsRange(site) {
				continue
			}
			if square := l.Square(); square != nil {
				radius := min(l.net.Range[site]/square.Side*l.scale, float64(2*(l.width+l.height)))
				s.disc(l.pixel(l.places[l.net.Position[site]], 0), radius, l.colours[class])
			} else {
				l.outlines(site, func(points []xy) { s.polygon(points, l.colours[class]) })
			}
		}
	}
	fmt.Fprintln(s, "</g>")
}

// paint returns the attributes that give a fill or a stroke a colour.
func paint(part string, c color.NRGBA) string {
	if c.A == 255 {
		return fmt.Sprintf(`%s="%s"`, part, hex(c))
	}
	return fmt.Sprintf(`%s="%s" opacity="%.2f"`, part, hex(c), float64(c.A)/255)
}

func (s svg) line(a, b xy, width float64, c color.NRGBA) {
	fmt.Fprintf(s, `<path d="M%.2f %.2fL%.2f %.2f" stroke-width="%.2f" %s/>`+"\n", a.x, a.y, b.x, b.y, width, paint("stroke", c))
}

func (s svg) hairline(a, b xy, width float64, c color.NRGBA) { s.line(a, b, width, c) }

func (s svg) disc(centre xy, radius float64, c color.NRGBA) {
	fmt.Fprintf(s, `<circle cx="%.2f" cy="%.2f" r="%.2f" %s/>`+"\n", centre.x, centre.y, radius, paint("fill", c))
}

func (s svg) ring(centre xy, radius, width float64, c color.NRGBA) {
	fmt.Fprintf(s, `<circle cx="%.2f" cy="%.2f" r="%.2f" fill="none" stroke-width="%.2f" %s/>`+"\n", centre.x, centre.y, radius, width, paint("stroke", c))
}

func (s svg) arrowhead(tip, along xy, length float64, c color.NRGBA) {
	base, half := xy{tip.x - float64(along.x*length), tip.y - float64(along.y*length)}, arrowSlope*length
	s.polygon([]xy{tip, {base.x - float64(along.y*half), base.y + float64(along.x*half)}, {base.x + float64(along.y*half), base.y - float64(along.x*half)}}, c)
}

func (s svg) rectangle(corner, size xy, c color.NRGBA) {
	fmt.Fprintf(s, `<rect x="%.2f" y="%.2f" width="%.2f" height="%.2f" %s/>`+"\n", corner.x, corner.y, size.x, size.y, paint("fill", c))
}

func (s svg) polygon(points []xy, c color.NRGBA) {
	fmt.Fprint(s, `<polygon points="`)
	for _, p := range points {
		fmt.Fprintf(s, "%.1f,%.1f ", p.x, p.y)
	}
	fmt.Fprintf(s, `" %s/>`+"\n", paint("fill", c))
}

// fill hides what lies beneath, as if it were drawn on bare paper.
func (s svg) fill(rings [][]xy, c color.NRGBA) {
	c = alongRamp([]color.NRGBA{paper, c}, float64(c.A)/255)
	s.path(rings...)
	fmt.Fprintf(s, ` fill-rule="evenodd" %s/>`+"\n", paint("fill", c))
}

func (s svg) outline(ring []xy, width float64, c color.NRGBA) {
	s.path(ring)
	fmt.Fprintf(s, ` fill="none" stroke-width="%.2f" %s/>`+"\n", width, paint("stroke", c))
}

// path begins an element.
func (s svg) path(rings ...[]xy) {
	fmt.Fprint(s, `<path d="`)
	for _, ring := range rings {
		fmt.Fprint(s, "M")
		for _, p := range ring {
			fmt.Fprintf(s, "%.1f,%.1f ", p.x, p.y)
		}
	}
	fmt.Fprint(s, `"`)
}

func (s svg) text(at xy, size float64, c color.NRGBA, text string) {
	fmt.Fprintf(s, `<text x="%.2f" y="%.2f" font-size="%.2f" %s>%s</text>`+"\n", at.x, at.y, size, paint("fill", c), html.EscapeString(text))
}
