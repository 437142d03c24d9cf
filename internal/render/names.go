package render

import "image/color"

// These are in points.
const (
	nameSize   = 12.0
	nameHeight = 15.0
	nameCell   = 3
)

// drawNames writes each site's name beside it, where there is room. Marked sites come first.
func (l *layout) drawNames(s sheet) {
	taken := l.newGrid(nameCell)
	// claim reports whether a box of pixels is on the map and free. If take is set, it is free no more.
	claim := func(corner, size xy, take bool) bool {
		free := corner.x >= 0 && corner.y >= l.headingHeight() && corner.x+size.x <= float64(l.width) && corner.y+size.y <= float64(l.height)
		step := float64(nameCell * l.point)
		for y := corner.y; y <= corner.y+size.y && (free || take); y += step {
			for x := corner.x; x <= corner.x+size.x; x += step {
				if cell := taken.at(xy{x, y}); cell != nil {
					free = free && *cell == 0
					if take {
						*cell = 1
					}
				}
			}
		}
		return free
	}
	sites, gaps := l.namedSites()
	pixels := make([]xy, len(sites))
	middle := l.placeOf(xy{float64(l.width) / 2, 0})
	for i, site := range sites {
		pixels[i] = l.pixel(beside(middle, l.places[l.net.Position[site]], l.proj.wraps()), 0)
		radius := float64((gaps[i] - 2*nameCell) * l.point)
		claim(xy{float64(pixels[i].x) - radius, float64(pixels[i].y) - radius}, xy{2 * radius, 2 * radius}, true)
	}
	// room returns where a name of some width fits: to the right, below, above or to the left.
	room := func(i int, width float64) (corner, size xy, fits bool) {
		gap := gaps[i]
		size = xy{width * l.point, nameHeight * l.point}
		for _, offset := range []xy{{gap, -nameHeight / 2}, {-width / 2, gap}, {-width / 2, -gap - nameHeight}, {-gap - width, -nameHeight / 2}} {
			corner = xy{pixels[i].x + float64(offset.x*l.point), pixels[i].y + float64(offset.y*l.point)}
			if claim(corner, size, false) {
				return corner, size, true
			}
		}
		return corner, size, false
	}
	for i, site := range sites {
		if _, _, fits := room(i, nameSize/2); !fits { // before the slower measuring
			continue
		}
		name := printable(l.plot.Name(site))
		if corner, size, fits := room(i, textWidth(name, nameSize)+4); fits {
			claim(corner, size, true)
			s.rectangle(corner, size, color.NRGBA{255, 255, 255, 200})
			s.text(xy{corner.x + float64(2*l.point), corner.y + float64(nameSize*l.point)}, nameSize*l.point, ink, name)
		}
	}
}

// namedSites returns a site for each position, and how many points its name keeps from it.
func (l *layout) namedSites() (sites []int, gaps []float64) {
	listed := make([]bool, len(l.places))
	add := func(site int, gap float64) {
		if position := l.net.Position[site]; !listed[position] {
			listed[position], sites, gaps = true, append(sites, site), append(gaps, gap)
		}
	}
	if l.source >= 0 {
		add(int(l.source), 13)
	}
	for _, list := range l.Marks {
		for rank := range list.Len {
			add(list.Site(rank), 13)
		}
	}
	for _, site := range l.shown {
		add(int(site), 9)
	}
	return sites, gaps
}
