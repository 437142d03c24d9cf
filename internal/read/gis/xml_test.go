package gis

import (
	"context"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

const sampleKML = `<?xml version="1.0"?><!-- <gpx> --><k:kml xmlns:k="http://www.opengis.net/kml/2.2"><Document><name>All</name>
<Style><name>not a folder</name></Style>
<Folder><name>North</name>
  <Placemark id="p1"><name>A & B&nbsp;1</name><LookAt><range>99</range></LookAt>
    <ExtendedData><Data name="range"><displayName>Reach</displayName><value> 500 </value></Data></ExtendedData>
    <Point><altitudeMode>absolute</altitudeMode><coordinates>
      8.10, 47.1, 30
    </coordinates></Point></Placemark>
  <Folder><name>Inner</name><Placemark id="p2"><MultiGeometry><Point><coordinates>1,2,0</coordinates></Point></MultiGeometry>
    <ExtendedData><SchemaData><SimpleData name="Name"><![CDATA[<b>]]></SimpleData></SchemaData><c:site><c:range>7</c:range></c:site></ExtendedData></Placemark></Folder>
</Folder>
<Placemark id="p3"><LineString><coordinates>1,2 3,4</coordinates></LineString></Placemark>
<Placemark id="p4"><MultiGeometry><Point><coordinates>1,2</coordinates></Point><Polygon/></MultiGeometry></Placemark>
<Placemark id="p5"><Point><coordinates>1,2 3,4</coordinates></Point></Placemark>
<Placemark id="p6"/><NetworkLink><Link><href>more.kml</href></Link></NetworkLink>
</Document></k:kml>`

func TestKML(t *testing.T) {
	const names, link = "geometry|id|placemark.name|range|altitudeMode|folder|Name", "left out 1 network link…"
	first, second := "1 POINT (8.10 47.1 30)|p1|A & B\u00a01|500|absolute|North|", "2 POINT (1 2 0)|p2||7||Inner|<b>"
	check(t, piped(sampleKML), Options{}, names, first, second,
		"3 LINESTRING (1 2, 3 4)|p3||||All|", "4 GEOMETRYCOLLECTION (POINT (1 2), POLYGON EMPTY)|p4||||All|", "5 a point at 1,2 3,4|p5||||All|", "6 |p6||||All|",
		`read the placemarks of 3 folders; pick one with --layer: "North", "Inner", "All"`, link)
	check(t, piped(sampleKML), Options{Layer: "north", Fields: []string{"geometry"}}, names, first, second, link, "the altitudeMode of 1 point is not absolute…")
	check(t, piped(sampleKML), Options{Layer: "South"}, `refused: there is no layer "South"; pick one with --layer: "North", "Inner", "All"`)
	check(t, piped(`<kml><Placemark id="a"/><Placemark/></kml>`), Options{}, "geometry|placemark.anchor", "1 |a", "2 |")
}

func TestKMZFollowsItsOwnLinks(t *testing.T) {
	link := func(name, target string) string {
		return "<NetworkLink><name>" + name + "</name><Link><href>" + target + "</href></Link></NetworkLink>"
	}
	const place = "<Placemark><Point><coordinates>1,2</coordinates></Point></Placemark>"
	members := []string{"layers/a b.kml", "<kml>" + place + link("back", "../doc.kml") + "</kml>", "doc.kml", "<kml>" + link("masts", "layers/a%20b.kml") + "</kml>"}
	check(t, zipped(members...), Options{}, "geometry|folder", "1 POINT (1 2)|masts")
	check(t, zipped(members...), Options{Layer: "masts"}, "geometry|folder", "1 POINT (1 2)|masts")
	check(t, zipped("a.kml", "<kml>"+place+"</kml>", "old/b.kml", "<kml/>"), Options{}, "geometry", "1 POINT (1 2)", `left out "old/b.kml", to which a.kml does not link…`)
	check(t, loose(t, "doc.kml", "<kml>"+link("", "b.kml")+"</kml>", "b.kml", "<kml>"+place+"</kml>"), Options{}, "refused: the file has 1 network link, but no placemark…")
}

const sampleGPX = `<gpx xmlns:g="urn:g"><metadata><name>no</name></metadata>
<wpt lat="47.1" lon="8.1"><ele>410.5</ele><name>a</name><link href="u"><type>text/html</type></link>
  <extensions><g:WaypointExtension><g:Proximity>500</g:Proximity></g:WaypointExtension></extensions></wpt>
<trk><trkseg><trkpt lat="1" lon="2"/></trkseg></trk>
<wpt lon="8,2" lat="47,2"><g:range>1</g:range><g:range>2</g:range><extensions/></wpt></gpx>`

func TestGPX(t *testing.T) {
	check(t, piped(sampleGPX), Options{Layer: "waypoints"}, "geometry|ele|name|link|Proximity|range",
		"1 POINT (8.1 47.1 410.5)|410.5|a|u|500|", "2 a point at 8,2,47,2|||||1 and also 2", "left out 1 track: only waypoints are sites…")
	check(t, piped("<gpx><rte/></gpx>"), Options{}, "refused: the file has 1 route, but no waypoint…")
}

const sampleOSM = `<osm><bounds/><node id="1" lat="1" lon="2"/><node id="2" lat="3" lon="4"/><node id="3" action="delete" lat="0" lon="0"/>
<node id="4" lat="5" lon="6"><tag k="range" v="9"/><tag k="id" v="x"/></node><way id="1"><nd ref="2"/><nd ref="4"/></way><remark>timed out</remark></osm>`

func TestOSM(t *testing.T) {
	check(t, piped(sampleOSM), Options{}, "geometry|id|range|tags.id", "1 POINT (2 1)|1||", "4 POINT (6 5)|4|9|x", "left out 1 deleted node",
		`the file may be incomplete, since its server remarks: "timed out"`, "left out 1 way, with 1 untagged part: only nodes are sites…")
	check(t, piped("<osm><way/></osm>"), Options{}, "refused: the file has only 1 way…")
	check(t, piped(`<osm><node id="1" lat="1" lon="2"/><relation id="1"><member type="node" ref="1"/></relation></osm>`), Options{},
		"geometry|id", "1 POINT (2 1)|1", "left out 1 relation: only nodes are sites…")

	l, lines, err := read(piped("<osm>"+strings.Repeat(`<node id="1" lat="1" lon="2"/>`, 3000)+`<node id="2"><tag k="late" v="5"/></node></osm>`), Options{})
	if must(t, err); l.Names[2] != "late" || lines[3001] != "3001 |2|5" {
		t.Errorf("got %q and %q", l.Names, lines[3001])
	}
}

func TestXMLEncodings(t *testing.T) {
	file := func(declared, name string) string {
		return `<?xml version="1.0" encoding="` + declared + `"?><gpx><wpt><name>` + name + `</name></wpt></gpx>`
	}
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(file("UTF-16", "Ж"))
	must(t, err)
	for _, text := range []string{file("windows-1251", "\xc6"), "\ufeff" + file("latin1", "Ж"), wide, file("UTF-16", "Ж"), "\n" + file("utf8", "&#x416;")} {
		check(t, piped(text), Options{}, "geometry|name", "1 |Ж")
	}
	check(t, piped(file("UTF-8", "\xc6")), Options{}, "refused: line 1: the text is not UTF-8…")
	check(t, piped(file("latin1", "\xc6")), Options{Encoding: "windows-1251"}, "geometry|name", "1 |Ж")
	check(t, piped(file("Klingon", "")), Options{}, "refused: the text cannot be read in the encoding that it declares…")
}

func TestXMLLimits(t *testing.T) {
	for text, want := range map[string]string{
		"<kml>" + strings.Repeat("<Folder>", 100):                    "line 1: elements nest over 100 deep…",
		`<!DOCTYPE osm [<!ENTITY a "b">]><osm/>`:                     "line 1: the file defines entities…",
		"<gpx>\n<wpt></gpx>":                                         "line 2: <wpt> is closed by </gpx>…",
		"<kml><Placemark><name>" + strings.Repeat("x", 17<<20) + "<": "one record or value takes over 16 MiB…",
	} {
		check(t, piped(text), Options{}, "refused: "+want)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	check(t, piped(sampleOSM), Options{Context: ctx}, "refused: context canceled")
}
