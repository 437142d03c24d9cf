package ask

import "github.com/earshot-graph/earshot/internal/results/export"

// SiteList is a table of the sites themselves, under the headings that they are read by: id,
// the position, the range, which on the Earth is range_m, z if any has a height, and relays, 1 or 0, if
// there are clients.
func SiteList(n *Network) export.Table {
	x, y, reach := "x", "y", "range"
	if n.Geographic() {
		x, y, reach = "lon", "lat", "range_m"
	}
	fields := []export.Field{
		export.RealField(x, func(p int) float64 { return n.Site(p).X }),
		export.RealField(y, func(p int) float64 { return n.Site(p).Y }),
		export.RealField(reach, func(p int) float64 { return n.Site(p).Range }),
	}
	if n.HasHeights() {
		fields = append(fields, export.RealField("z", func(p int) float64 { return n.Site(p).Z }))
	}
	if n.HasClients() {
		fields = append(fields, export.CountField("relays", func(p int) int {
			if n.Relays(p) {
				return 1
			}
			return 0
		}))
	}
	return export.SiteTable(n.Graph, n.IDs, nil, fields...)
}
