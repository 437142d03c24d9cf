package render

import (
	"context"
	"image/color"
	"io"

	"github.com/earshot-graph/earshot"
)

// A Plot is a picture of a whole graph, with a legend and a scale bar.
type Plot struct {
	Graph         *earshot.Graph
	Stretch       float64
	Width, Height int // in pixels; a Height of 0 suits the sites
	Threads       int
	Overlay       Overlay
	Demand        *Demand // is drawn in place of the spanner, unless it is nil

	Heading string                // above the map; with one, the legend does not speak of the spanner
	Name    func(site int) string // nil for no names
	Metres  float64               // in one unit of a planar graph; 0 if that is not known
	Miles   bool                  // on the scale bar, which needs a known unit
}

// Formats has the way to write a plot in each format, by its name.
var Formats = map[string]func(*Plot, context.Context, io.Writer) error{"png": (*Plot).WritePNG, "svg": (*Plot).WriteSVG}

// A sheet is a pen that can also write a legend.
type sheet interface {
	pen
	rectangle(corner, size xy, c color.NRGBA)
	// text writes from the left end of a baseline.
	text(at xy, size float64, c color.NRGBA, text string)
}

// A layout is a plot that is ready to draw: the map above, the legend below.
type layout struct {
	drawing
	plot       *Plot
	fullHeight int
}

func (p *Plot) layOut(ctx context.Context) (_ *layout, err error) {
	scene := newScene(p.Graph, fitting(p.Graph, p.Demand, projectionFor(p.Graph, p.Demand)), p.Threads)
	scene.layDemand(p.Demand)
	l := &layout{plot: p, drawing: drawing{Scene: scene, ctx: ctx, Style: Style{Overlay: p.Overlay, Sites: true, Ranges: true}}}
	if p.Demand == nil {
		if l.Edges, err = scene.Spanner(ctx, p.Stretch); err != nil {
			return nil, err
		}
	}
	l.Overlay = l.With(Overlay{Notes: ruleNotes(p.Graph)})
	l.fit(scene.Frame())
	return l, nil
}

// projectionFor keeps Web Mercator unless it would distort much or lose a site.
func projectionFor(g *earshot.Graph, demand *Demand) projection {
	south, north := 90.0, -90.0
	for p := range g.Len() {
		south, north = min(south, g.Site(p).Y), max(north, g.Site(p).Y)
	}
	for _, lat := range demand.vertices {
		south, north = min(south, lat), max(north, lat)
	}
	switch {
	case south > 45 && north > 82:
		return polar(1)
	case north < -45 && south < -82:
		return polar(-1)
	case north > 82 || south < -82 || north-south > 110:
		return plate{}
	}
	return mercator{}
}

// fit chooses the view that holds a frame.
func (l *layout) fit(frame Box) {
	const margin = 1.03
	designWidth := 1400.0
	if l.Edges == nil { // a shorter legend leaves room for larger letters
		designWidth = 860
	}
	legendHeight, strips := l.legendHeight(), l.legendHeight()
	if l.plot.Heading != "" {
		strips += headingStrip
	}
	l.width = l.plot.Width
	l.point = float64(l.width) / designWidth
	across, down := margin*(frame.Right-frame.Left), margin*(frame.Bottom-frame.Top)
	if l.proj.wraps() {
		across = min(across, 1)
	}
	if l.fullHeight = l.plot.Height; l.fullHeight == 0 {
		l.fullHeight = int(float64(float64(l.width)*min(max(down/across, 0.4), 1.1)) + float64(strips*l.point))
	}
	l.point = min(l.point, float64(l.fullHeight)/(3*strips))
	l.height = l.fullHeight - int(legendHeight*l.point)
	l.scale = min(float64(l.width)/across, (float64(l.height)-l.headingHeight())/down)
	l.corner = xy{
		(frame.Left + frame.Right - float64(l.width)/l.scale) / 2,
		(frame.Top + frame.Bottom - (float64(l.height)+l.headingHeight())/l.scale) / 2,
	}
}

// drawOver draws all that lies over the shading.
func (l *layout) drawOver(s sheet) {
	l.drawNetwork(s)
	if l.source >= 0 {
		for _, shift := range l.shifts() {
			l.markSource(s, l.pixel(l.places[l.net.Position[l.source]], shift))
		}
	}
	if l.plot.Name != nil {
		l.drawNames(s)
	}
	l.drawHeading(s)
	l.drawLegend(s)
}

func (l *layout) markSource(p pen, at xy) {
	white := rgb(0xffffff)
	for i, c := range []color.NRGBA{white, ink, white, ink} {
		p.disc(at, []float64{10, 8, 5.8, 3.6}[i]*l.point, c)
	}
}
