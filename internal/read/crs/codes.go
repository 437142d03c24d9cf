package crs

import (
	_ "embed"
	"strconv"
	"strings"
	"sync"
)

// codeTable is derived by codes.py from the EPSG Geodetic Parameter Dataset
// v10.076, © IOGP, and from Esri's codes, as PROJ holds both. A line has a
// definition, a colon, and the codes that share it. The definitions are
//
//	degrees PRIME_MERIDIAN
//	elsewhere
//	height METRES
//	compound HORIZONTAL VERTICAL
//	plane METRES [METHOD LAT0 LAT1 LAT2 LON0 SCALE EAST NORTH AXIS FLATTENING]
//	text WKT
//
// Only Mercator and systems for wide areas have their projection. Those that
// PROJ has only as well-known text keep that, without its datum.
//
//go:embed codes.txt
var codeTable string

var definitions = sync.OnceValue(func() map[int][]string {
	all := map[int][]string{}
	for line := range strings.Lines(codeTable) {
		definition, runs, _ := strings.Cut(line, ":")
		words := strings.Fields(definition)
		for run := range strings.FieldsSeq(runs) {
			first, last, _ := strings.Cut(run, "-")
			for code := int(number(first)); code <= int(max(number(first), number(last))); code++ {
				all[code] = words
			}
		}
	}
	return all
})

// ByCode returns the system with this code of EPSG's or Esri's.
func ByCode(code int) System {
	name := "EPSG:" + strconv.Itoa(code)
	switch code {
	case 3857, 3785, 900913, 102100, 102113:
		return System{Kind: Mercator, Name: name}
	}
	if code > 32767 {
		name = "ESRI:" + strconv.Itoa(code)
	}
	switch words := definitions()[code]; {
	case words == nil || words[0] == "height":
		return System{Kind: Unknown, Name: "EPSG:" + strconv.Itoa(code)}
	case words[0] == "degrees":
		return System{Kind: Degrees, Name: name, Meridian: number(words[1])}
	case words[0] == "elsewhere":
		return System{Kind: Unknown, Name: name, OffEarth: true}
	case words[0] == "text":
		s := parseWKT(words[1])
		s.Name = name
		return s
	case words[0] == "compound":
		s := ByCode(int(number(words[1]))).WithHeight(int(number(words[2])))
		s.Name = name
		return s
	default:
		p := projection{unit: number(words[1])}
		if len(words) > 2 {
			p.family = familyOf(words[2])
			for i, value := range []*float64{&p.lat0, &p.lat1, &p.lat2, &p.lon0, &p.scale, &p.east, &p.north, &p.axis, &p.flattening} {
				*value = number(words[3+i])
			}
		}
		return p.system(name)
	}
}
