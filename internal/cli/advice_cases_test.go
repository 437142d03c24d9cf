package cli

import (
	"fmt"
	"strings"

	"github.com/earshot-graph/earshot/internal/read/gis/gistest"
)

// workbookOf makes an xlsx file of sheets, each a name, a state and rows as in an adviceCase.
func workbookOf(sheets ...[3]string) string {
	var list, relations string
	var parts []string
	for i, sheet := range sheets {
		list += fmt.Sprintf(`<sheet name=%q state=%q r:id="r%d"/>`, sheet[0], sheet[1], i)
		relations += fmt.Sprintf(`<Relationship Id="r%d" Type="/worksheet" Target="sheet%[1]d.xml"/>`, i)
		rows := ""
		for row := range strings.SplitSeq(sheet[2], "|") {
			rows += `<row><c t="inlineStr"><is><t>` + strings.ReplaceAll(row, ",", `</t></is></c><c t="inlineStr"><is><t>`) + `</t></is></c></row>`
		}
		parts = append(parts, fmt.Sprintf("xl/sheet%d.xml", i), "<worksheet><sheetData>"+rows+"</sheetData></worksheet>")
	}
	return string(gistest.Zip(append(parts, "xl/workbook.xml", `<workbook xmlns:r="r"><sheets>`+list+"</sheets></workbook>",
		"xl/_rels/workbook.xml.rels", "<Relationships>"+relations+"</Relationships>")...))
}

func collection(members, first, second string) string {
	const feature = `{"type":"Feature","properties":{"r":1000},"geometry":{"type":"Point","coordinates":[%s]}}`
	return fmt.Sprintf(`{"type":"FeatureCollection","features":[`+feature+","+feature+"]%s}", first, second, members)
}

// pairsOnMasts has 30 masts in a row 11 km apart, with two sites on each.
func pairsOnMasts() string {
	text := "lon,lat,r"
	for i := range 60 {
		text += fmt.Sprintf("|8.000%d,%.1f,%d", i%2, 47+float64(i/2)/10, 40)
	}
	return text
}

const (
	flat     = "x,y,r|0,0,6|5,0,6|300,0,6"
	bare     = "x,y|0,0|5,0|300,0"
	round    = "lon,lat,r|8.1,47.1,1000|8.1,47.105,1000|8.3,47.1,1000"
	twoLists = `{"old":[{"x":0,"y":0,"r":1}],"now":[{"x":0,"y":0,"r":6},{"x":5,"y":0,"r":6},{"x":300,"y":0,"r":6}]}`
)

var (
	// Of three sites, two link to each other. In the Alps they are where they should be.
	pairOfThree = counts(3, 2)
	inTheAlps   = pairOfThree + `.*^longitude +8\.(1|09999).*^latitude +47\.(1|09999)`
	twoSheets   = workbookOf([3]string{"old", "visible", "x,y,r|0,0,1"}, [3]string{"masts", "visible", flat})
)

var adviceCases = []adviceCase{
	{"id,x,y,r|" + strings.Repeat(",0,0,0|", 1000) + "7,5,0,1", "", "--row-ids", `sites +1,001`},
	{"x,y,range,radius|" + strings.Repeat("0,0,,1|", 1000) + "1,0,9,1", "", "--range radius", `sites +1,001`},
	// Shapes.
	{"wkt;r|LINESTRING (-1 0, 1 0);6|POINT (5 0);6|POINT (300 0);6", "--crs=plane", "--centres", pairOfThree},

	// Columns.
	{"a,b,r|0,0,6|5,0,6|300,0,6", "", "--x=a --y=b", pairOfThree},
	{"x,b,r|0,0,6|5,0,6|300,0,6", "", "--y=b", pairOfThree},
	{flat, "--x=7", "--x=1", pairOfThree},
	{flat, "--x=y", "--x=x --y=y", pairOfThree},
	{"x,y,r,range|0,0,6,1|5,0,6,1|300,0,6,1", "", "--range 3", pairOfThree},
	{bare, "", "--fixed-range=6", pairOfThree},
	{"x,y,far|0,0,6|5,0,6|300,0,6", "", "--range=far", pairOfThree},
	{"x,y,height,maxrange|0,0,1,6|5,0,1,6|300,0,1,6", "", "--range maxrange", pairOfThree},
	{"1 0 0|2 5 0|3 300 0", "--fixed-range=6", "--id 1 --x 2 --y 3", pairOfThree},
	{"1 0 0|2 5 0|3 300 1|4 900 0", "", "--id 1 --x 2 --y 3 --fixed-range=6", counts(4, 2)},
	{"a 47.1 8.1|b 47.105 8.1|c 47.1 8.3", "--fixed-range=1km", "--id 1 --x 2 --y 3 --crs latlon", inTheAlps},

	// Rows and ids.
	{flat + "|1,1,-1", "", "--skip-bad", pairOfThree},
	{bare + "|1,n/a", "", "--fixed-range=6 --skip-bad", pairOfThree},
	{"id,x,y,r|a,0,0,6|a,5,0,6|b,300,0,6", "", "--row-ids", pairOfThree},
	{"id,x,y|a,0,0|a,5,0|b,300,0", "", "--row-ids --fixed-range=6", pairOfThree},
	{"id,x,y,r|a,0,0,6|,5,0,6|b,300,0,6", "", "--row-ids", pairOfThree},
	{"id,code,x,y,r|a,k,0,0,6|a,l,5,0,6", "components", "--id code", `\nk,0.*\nl,0`},
	{flat, "--id=x --row-ids", "no--id", pairOfThree},
	{"no,x,y,r|1,0,0,6|2,5,0,6|3,300,0,6", "bfs --from=2", "--id=no", `\n1,1,2`},
	{"site,x,y,r|a,0,0,6|b,5,0,6", "bfs --from=b", "--id site", `\na,1,b`},
	{"x,y,r,town|0,0,6,a|5,0,6,b", "bfs --from=b", "--id=town", `\na,1,b`},
	{"id,x,y,r|a,0,0,6|b,5,0,6", "bfs --from=b --where=x=0", "no--where", `\na,1,b`},
	{flat, "--where=r", "--where=r=6", pairOfThree},
	{flat, "--without-where=r=7", "no--without-where", pairOfThree},
	{bare, "--range-for=y=0", "--range-for=y=0:6", pairOfThree},
	{bare, "--range-for=y=0:far", "--range-for=y=0:6", pairOfThree},
	{flat, "--range-for=y=1:6", "--range-for=y=0:6", pairOfThree},
	{bare, "--range-for=x=0:6", "--fixed-range=6", pairOfThree},
	{"x,y,r|0,0,2|3,0,", "--fixed-range=1km --range-for=x=0:2", "--range-for=x=0:2km", "ranges +1000 to 2000,"},
	{"x,y,r|0,0,5|4,0,|9,0,", "", "--range-for=r=:7", "ranges +5 to 7,"},
	{"x,y,r|0,0,5|4,0,9999", "", "--range-for=r=9999:7", "ranges +5 to 7,"},
	{"x,y,r|0,0,5|4,0,6", "--where=r=5 --range-for=r=6:7", "no--where", "ranges +5 to 7,"},
	{flat, "--where=r=7", "--where=r=6", pairOfThree},
	{"x,y,r,k,k|0,0,6,a,b|5,0,6,b,b", "--where=k=b", "--where=5=b", counts(2, 2)},

	// Numbers and units.
	{`x,y,r|0.5,0,"1,234"|1000,0,"1,234"|9000,0,1`, "", "--decimal point", pairOfThree},
	{flat, "--decimal=dot", "--decimal=point", pairOfThree},
	{`[{"x":0,"y":0,"r":1.125},{"x":1,"y":0,"r":1.125},{"x":9,"y":0,"r":1}]`, "--decimal=comma", "--decimal point", pairOfThree},
	{strings.ReplaceAll(round, "1000", "1"), "", "--range-unit km", inTheAlps},
	{"lon,lat|8.1,47.1|8.1,47.105|8.3,47.1", "--fixed-range=1", "--fixed-range=1km", inTheAlps},
	{"# ranges in miles|" + strings.ReplaceAll(round, "1000", "1"), "", "--range-unit mi", inTheAlps},
	{"lon,lat,r,unit|8.1,47.1,1,km|8.1,47.105,1,km|8.3,47.1,1,km", "", "--range-unit km", inTheAlps},
	{"lon,lat,r|8.1,47.1,1 km|8.1,47.105,1|8.3,47.1,1", "", "--range-unit=km", inTheAlps},
	{strings.Replace(round, ",r", ",r (Meter über Grund 2)", 1), "--range=3", "--range-unit=m", inTheAlps},
	{strings.Replace(round, ",r", ",r_m", 1), "--range-unit=km", "no--range-unit", inTheAlps},
	{strings.Replace(flat, ",r", ",r_km", 1), "", "--range-unit none", pairOfThree},
	{round, "--range-unit=ell", "--range-unit=m", inTheAlps},
	{bare, "--fixed-range=six", "--fixed-range=6", pairOfThree},
	{bare, "--fixed-range=6m --range-unit=km", "no--range-unit", pairOfThree},
	{flat, "--fixed-range=1 --range=r", "no--fixed-range", pairOfThree},
	{"lon,lat,r,h|8.1,47.1,1000,-9999|8.1,47.105,1000,500|8.3,47.1,1000,400", "--z=h", "no--z", inTheAlps},

	// Degrees.
	{strings.Replace(round, "lon,lat", "x,y", 1), "", "--lon 1 --lat 2", inTheAlps},
	{round, "--x=lon --y=lat", "no--x no--y --lon 1 --lat 2", inTheAlps},
	{"x,y,r|47.1N,8.1E,1000|47.105N,8.1E,1000|47.1N,8.3E,1000", "", "--lon 2 --lat 1", inTheAlps},
	{"lon,lat,r|47.1,120,1000|47.105,120,1000|47.1,121,1000", "", "--lon 2 --lat 1", pairOfThree},
	{"lon,lat,r|400000.5,5000000,6|400005,5000000,6|400300,5000000,6", "", "--x 1 --y 2", pairOfThree},
	{"lon,lat,r|400000,5000000,6|400005,5000000,6|400300,5000000,6", "--crs=EPSG:32632", "--x 1 --y 2", pairOfThree},
	{"lonE7,latE7|81000000,471000000|81000000,471050000|83000000,471000000", "", "--position-scale 1e-7 --fixed-range=1km", inTheAlps},
	{"x,y,r|81000000,471000000,1000|81000000,471050000,1000|83000000,471000000,1000", "", "--crs lonlat --position-scale 1e-7", inTheAlps},
	{round, "--position-scale=1e-7", "no--position-scale", inTheAlps},
	{"lon_rad,lat_rad,r|0.14137167,0.82205008,1000|0.14137167,0.82213734,1000|0.145,0.82205008,1000", "", "--position-scale 57.29577951308232", inTheAlps},
	{"lon_d,lon_m,lat_d,lat_m,londec,latdec,r|8,6,47,6,8.1,47.1,1000|8,6,47,6.3,8.1,47.105,1000|8,18,47,6,8.3,47.1,1000", "", "--lon=londec --lat=latdec", inTheAlps},
	{pairsOnMasts(), "", "--range-unit km", `links +732\n`},
	{pairsOnMasts(), "", "--range-unit m", `links +60\n`},

	// Points and coordinate systems.
	{"at;r|47.1, 8.1;1000|47.105, 8.1;1000|47.1, 8.3;1000", "", "--crs latlon", inTheAlps},
	{"at,r|POINT (8.1 47.1),1000|POINT (8.1 47.105),1000|POINT (8.3 47.1),1000", "", "--crs lonlat", inTheAlps},
	{"at,r|POINT (0 0),6|POINT (5 0),6|POINT (80 0),6", "", "--crs plane", pairOfThree},
	{"at,r|POINT (0 0),6|POINT (5 0),6|POINT (800 0),6", "", "--crs plane", pairOfThree},
	{"at,r|POINT (900 0),6|POINT (905 0),6|POINT (800 0),6", "", "--crs plane", pairOfThree},
	{"at,r|POINT (47.1 120),1000|POINT (47.105 120),1000|POINT (47.1 121),1000", "", "--crs latlon", pairOfThree},
	{"at,r|POINT (47.1 120),1000|POINT (47.105 120),1000|POINT (47.1 121),1000", "--crs=lonlat", "--crs latlon", pairOfThree},
	{"at,r|POINT (900.5 0),6|POINT (905 0),6|POINT (800 0),6", "--crs=lonlat", "--crs plane", pairOfThree},
	{"X,Y,r|1000000,8400000,1000|1001500,8400000,1000|1009000,8400000,1000", "", "--crs EPSG:3857", pairOfThree},
	{flat, "--crs=EPSG:99", "--crs plane", pairOfThree},
	{collection("", "1000000,8400000", "1001500,8400000"), "", "--crs EPSG:3857", counts(2, 2)},
	{`{"crs":"EPSG:4326+99",` + collection("", "8.1,47.1,0", "8.1,47.1,3000")[1:], "--z=geometry", "--crs EPSG:4326+8228", counts(2, 2)},
	{strings.Replace(collection(`,"crs":"EPSG:27700"`, "0,0", "80,0"), "[{", "["+strings.Repeat(`{"properties":{"r":0},"geometry":{"type":"Point","coordinates":[1,1]}},`, 1100)+"{", 1),
		"--json", "--crs EPSG:27700", `"links": \d{7}`},
	{`{"type":"Feature","properties":{"lon":8.1,"lat":47.1,"r":1},"geometry":{"type":"Point","coordinates":[47.1,8.1]}}`, "", "--lon lon --lat lat", `longitude +8.1`},

	// Other readings.
	{"x,y,r|8.1,47.1,1|8.1,47.105,1|8.3,47.1,1", "--range-unit=km", "--lon 1 --lat 2", inTheAlps},
	{"x,y,r|47.1,120,1000|47.105,120,1000|47.1,121,1000", "", "--lon 2 --lat 1", pairOfThree},
	{bare, "--fixed-range=6km", "--fixed-range=6", pairOfThree},
	{flat, "--range-unit=km", "--range-unit none", pairOfThree},
	{bare, "--fixed-range=6um", "--fixed-range=6", pairOfThree},
	{"x,y|1150000.5,900000|1153000,900000|1170000,900000", "--fixed-range=1km", "--crs=EPSG:3435", pairOfThree},
	{"lon,lat,r|" + strings.Repeat("0.14137167,0.82205008,1000|0.14137167,0.82213734,1000|0.1414,0.8224,1000|0.1416,0.8226,1000|", 3), "", "--position-scale 57.29577951308232", counts(12, 42)},
	{"C 0.0 0.0 0.0|C 5.0 0.0 0.0|C 0.0 0.0 300.0", "--fixed-range=6", "--x 2 --y 3 --z 4", pairOfThree},
	{"3|i = 0, t = 1.5|C 0.0 0.0 0.0|C 5.0 0.0 0.0|C 0.0 0.0 300.0", "--fixed-range=6 --x=2 --y=3", "--z 4", pairOfThree},
	{"call,square|a,JN45aa|b,JN45ba|c,JN47", "--fixed-range=9km", "--geometry square", pairOfThree},
	{"a_lon,a_lat,b_lon,b_lat,r|8.1,47.1,0,0,1000|8.1,47.105,0,0,1000|8.3,47.1,0,0,1000", "", "--lon 1 --lat 2", inTheAlps},
	{"x,y,r,k|0,0,6,hub|5,0,6,mast|300,0,6,hut", "--relays=k=hub --relays=k=mats", "--relays=k=mast", pairOfThree},

	// Formats.
	{flat, "--separator=ab", "--separator=comma", pairOfThree},
	{"id,x,y,r|\xc0,0,0,1", "components", "--encoding=cp1251", "\nА,"},
	{flat, "--encoding=runes", "--encoding=latin2", pairOfThree},
	{flat, "--sheet=1", "no--sheet", pairOfThree},
	{flat, "--layer=1", "no--layer", pairOfThree},
	{flat, "--records=a", "no--records", pairOfThree},
	{twoLists, "", "--records=now", pairOfThree},
	{twoLists, "--records=new", "--records=now", pairOfThree},
	{"[" + strings.Repeat(`{"x":0,"y":0},`, 1100) + `{"x":0,"y":0,"far":6},{"x":5,"y":0,"far":6},{"x":300,"y":0,"far":6}]`, "--range=far", "--skip-bad", pairOfThree},
	{`{"generator":"Overpass API","elements":[{"type":"node","id":1,"lat":47.1,"lon":8.1,"tags":{"a":"b"}},{"type":"way","id":2,"nodes":[1],"tags":{"a":"b"}}]}`,
		"--fixed-range=1km", "--skip-bad", counts(1, 0)},
	{twoSheets, "", "--sheet=masts", pairOfThree},
	{twoSheets, "--sheet=mast", "--sheet=masts", pairOfThree},
	{twoSheets, "--layer=masts", "no--layer --sheet=masts", pairOfThree},
	{workbookOf([3]string{"a", "visible", ""}, [3]string{"b", "hidden", flat}), "", "--sheet=b", pairOfThree},
	{workbookOf([3]string{"a", "visible", "x,y,r|0,0,1"}, [3]string{"b", "hidden", flat}), "", "--sheet=b", pairOfThree},
}
