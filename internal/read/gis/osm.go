package gis

import (
	"cmp"
	"encoding/xml"
	"io"
	"slices"
	"strconv"

	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/read/message"
	"github.com/earshot-graph/earshot/internal/read/stream"
)

// An osm reads OpenStreetMap XML, with a column for each tag. Its rows are the nodes, the ways
// and relations that have a center and, if shapes are wanted, the other ways and the multipolygons.
type osm struct {
	*xmlReader
	rows   *gathered
	shapes *osmShapes // nil unless they are wanted
	count  int        // of the rows and the deleted nodes
	others map[string]int

	// An element without tags is left out if it is a part of another.
	untagged map[string][]numberedID // by type
	parts    map[string][]int64
	corners  []int64 // the nodes that are parts of ways

	tags [][2]string // of the element that is being read
}

type numberedID struct {
	id     int64
	number int
}

func (l *Layer) openOSM(text io.Reader, opts Options) error {
	o := &osm{rows: l.gather("node"), others: map[string]int{}, untagged: map[string][]numberedID{}, parts: map[string][]int64{}}
	if o.xmlReader = o.rows.reader(text, opts); opts.Shapes {
		o.shapes = newOSMShapes()
	}
	remark := ""
	for range o.children() {
		for name, attrs := range o.children() {
			// Editors and history files keep what was deleted.
			deleted := stream.Attribute(attrs, "action") == "delete" || stream.Attribute(attrs, "visible") == "false"
			switch {
			case name == "node" && deleted:
				o.count++
				o.others["deleted node"]++
			case (name == "node" || name == "way" || name == "relation") && !deleted:
				o.record(func() { o.element(name, attrs) })
			case name == "remark":
				remark = string(o.text())
			}
		}
	}
	if o.err != nil {
		return o.err
	}
	if remark != "" {
		l.Warn("the file may be incomplete, since its server remarks: %.200q", remark)
	}
	o.rows.skipped = o.untaggedParts()
	if len(o.rows.skipped) == o.rows.rows { // then the members of the relations are meant
		o.parts = map[string][]int64{"node": o.corners}
		o.rows.skipped = o.untaggedParts()
	}
	if err := o.reportOthers(l); err != nil {
		return err
	}
	if o.shapes != nil {
		o.rows.lateShape = o.shapes.cell
	}
	o.rows.publish(ownFirst("tags."))
	return nil
}

// reportOthers says what is left out.
func (o *osm) reportOthers(l *Layer) error {
	skipped := len(o.rows.skipped)
	if left := counted(o.others, "way", "relation"); left != "" {
		reason := message.Text("only nodes are sites, unless {centres} reads ways and multipolygons too")
		if o.shapes != nil {
			reason = "of relations, only multipolygons and boundaries have a shape"
		}
		if skipped > 0 {
			left += ", with " + words.Counted(skipped, "untagged part")
		}
		if skipped == o.rows.rows {
			return onlyShapes{stream.Refuse(reason, "the file has only %s", left)}
		}
		l.Warn("left out %s: %s", left, reason)
	} else if skipped > 0 {
		l.Note("left out %s of ways and relations", words.Counted(skipped, "untagged part"))
	}
	if left := counted(o.others, "deleted node"); left != "" {
		l.Note("left out %s", left)
	}
	return nil
}

// element reads a node, a way or a relation.
func (o *osm) element(kind string, attrs []xml.Attr) {
	var buffer [64]byte
	name, point := stream.Attribute(attrs, "id"), appendLatLon(buffer[:0], attrs, "")
	id, idErr := strconv.ParseInt(name, 10, 64)
	var members []osmMember
	o.tags = o.tags[:0]
	for child, inner := range o.children() {
		switch child {
		case "tag":
			o.tags = append(o.tags, [2]string{stream.Attribute(inner, "k"), stream.Attribute(inner, "v")})
		case "center":
			point = appendLatLon(point[:0], inner, "")
		case "nd", "member":
			m := o.member(inner)
			members, o.parts[m.kind] = append(members, m), append(o.parts[m.kind], m.id)
			if child == "nd" {
				o.corners = append(o.corners, m.id)
			}
		}
	}
	hasShape := o.shapes != nil && (kind == "way" || kind == "relation" && slices.Contains([]string{"multipolygon", "boundary"}, o.tag("type")))
	if kind != "node" && len(point) == 0 && !hasShape {
		o.others[kind]++
		return
	}
	o.count++
	if o.shapes != nil && kind == "node" {
		o.shapes.nodes[id] = vertexOf(attrs)
	} else if hasShape {
		isLine := o.tag("area") == "no" || o.tag("highway") != "" && o.tag("area") == ""
		o.shapes.add(id, osmShape{o.count, members, kind == "way", isLine, len(point) > 0})
	}
	if kind != "node" { // each type has its own ids
		name, o.rows.layer.Place = kind+"/"+name, "element"
	}
	o.rows.setOwn("id", []byte(name))
	o.rows.setOwn(geometry, point)
	tagged := false
	for _, tag := range o.tags {
		if k := tag[0]; k != "" {
			o.rows.setData(k, []byte(tag[1]))
			tagged = tagged || k != "created_by" && k != "source" // which tell only where it came from
		}
	}
	if idErr == nil && !tagged {
		o.untagged[kind] = append(o.untagged[kind], numberedID{id, o.count})
	}
	o.err = cmp.Or(o.err, o.rows.endRow(o.count))
}

func (o *osm) tag(k string) string {
	if i := slices.IndexFunc(o.tags, func(tag [2]string) bool { return tag[0] == k }); i >= 0 {
		return o.tags[i][1]
	}
	return ""
}

// member reads a way's node, or a relation's member. Overpass's "out geom" gives their positions in place.
func (o *osm) member(attrs []xml.Attr) osmMember {
	m := osmMember{kind: cmp.Or(stream.Attribute(attrs, "type"), "node")}
	m.id, _ = strconv.ParseInt(stream.Attribute(attrs, "ref"), 10, 64) // 0 is no id
	if o.shapes == nil {
		return m
	}
	if v := vertexOf(attrs); v.isKnown() {
		m.vertices = append(m.vertices, v)
	}
	for _, inner := range o.children() {
		m.vertices = append(m.vertices, vertexOf(inner))
	}
	return m
}

// untaggedParts returns the numbers, in rising order, of the elements that are only parts of others.
func (o *osm) untaggedParts() (numbers []int) {
	for kind, elements := range o.untagged {
		slices.Sort(o.parts[kind])
		for _, e := range elements {
			if _, found := slices.BinarySearch(o.parts[kind], e.id); found {
				numbers = append(numbers, e.number)
			}
		}
	}
	slices.Sort(numbers)
	return numbers
}
