package render

import (
	"math"

	"github.com/earshot-graph/earshot/internal/base/portable"
)

// mostRims is the number of sites up to which each range also gets its own outline.
const mostRims = 400

// drawRims outlines each range, if there are few enough to tell apart.
func (d *drawing) drawRims(p pen) {
	if d.net.Len() > mostRims {
		return
	}
	opacity := 0.2
	if d.Share != nil { // the demand's colours would drown them
		opacity = 0.55
	}
	for site := range int32(d.net.Len()) {
		if class := d.class(site); d.showsRange(site) {
			d.outlines(site, func(points []xy) {
				// A rim of straight pieces would part from the shading of a huge range.
				for i, b := range points {
					if a := points[(i+1)%len(points)]; portable.Hypot(a.x-b.x, a.y-b.y) < 60*d.point {
						p.line(a, b, 0.8*d.point, withOpacity(d.colours[class], opacity))
					}
				}
			})
		}
	}
}

// outlines yields a site's range as a polygon of pixels, for each copy that is in view.
func (d *drawing) outlines(site int32, yield func([]xy)) {
	s := d.net.Site(site)
	if s.Range == 0 {
		return
	}
	var places []xy
	if d.net.Geographic {
		places = rim(math.Remainder(s.X, 360), s.Y, s.Range)
	} else {
		for turn := 0.0; turn < 360; turn += 4 {
			places = append(places, xy{s.X + float64(s.Range*portable.Cos(turn*degree)), s.Y + float64(s.Range*portable.Sin(turn*degree))})
		}
	}
	box := noBox
	for i, at := range places {
		places[i] = d.proj.place(at.x, at.y)
		box.include(places[i])
	}
	for _, shift := range d.shifts() {
		if window := d.window(shift); box.meets(&window) {
			points := make([]xy, len(places))
			for i, at := range places {
				points[i] = d.pixel(at, shift)
			}
			yield(points)
		}
	}
}

// rim returns a polygon, in longitude and latitude, around a range on the Earth. It
// goes down the east side and up the west side, so it may enclose a pole.
func rim(lon, lat, reach float64) []xy {
	const steps = 40
	sinLat, cosLat := portable.Sincos(lat * degree)
	bulge := 1 - float64(squash*sinLat*sinLat)
	halfChord := min(1, reach*math.Sqrt(bulge)/(2*earthRadius))
	angle := 2 * portable.Asin(halfChord) / degree
	north, south := min(angle, 90-lat), min(angle, 90+lat)
	points := make([]xy, 2*(steps+1))
	for i := range steps + 1 {
		offset := float64((north-south)/2) + float64((north+south)/2*portable.Cos(math.Pi*float64(i)/steps))
		along := portable.Sin(offset * degree / 2)
		across := (float64(halfChord*halfChord) - float64(along*along)) / max(cosLat*portable.Cos((lat+offset)*degree), 1e-30)
		width := 2 * portable.Asin(math.Sqrt(min(max(across, 0), 1))) / degree
		y := min(max(lat+offset*bulge/(1-squash), -90), 90)
		points[i], points[len(points)-1-i] = xy{lon + width, y}, xy{lon - width, y}
	}
	return points
}
