package gis

import (
	"cmp"
	"encoding/xml"
	"slices"
	"strconv"

	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/read/stream"
)

// An osm reads the nodes of OpenStreetMap XML, with a column for each tag.
type osm struct {
	*xmlReader
	rows   *gathered
	nodes  int
	others map[string]int

	// A node without tags is a site unless it is a corner of a way.
	untagged []untaggedNode
	corners  []int64
}

type untaggedNode struct {
	id     int64
	number int
}

func (l *Layer) openOSM(file *stream.File, opts Options) error {
	o := &osm{xmlReader: newXMLReader(file.Text, opts), rows: l.gather("node"), others: map[string]int{}}
	remark := ""
	for range o.children() {
		for name, attrs := range o.children() {
			// Editors and history files keep what was deleted.
			deleted := stream.Attribute(attrs, "action") == "delete" || stream.Attribute(attrs, "visible") == "false"
			switch {
			case name == "node" && deleted:
				o.nodes++
				o.others["deleted node"]++
			case name == "node":
				o.record(func() { o.node(attrs) })
			case name == "way" && !deleted:
				o.way()
			case name == "relation" && !deleted:
				o.others[name]++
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
	skipped := o.untaggedCorners()
	if left := counted(o.others, "way", "relation"); left != "" {
		if len(skipped) > 0 {
			left += ", with " + words.Counted(len(skipped), "untagged node") + " on them"
		}
		if len(skipped) == o.rows.rows {
			return stream.Refuse("export a point for each, as Overpass does with [out:csv(::id, ::lat, ::lon)] and out center", "the file has only %s", left)
		}
		l.Warn("left out %s: only nodes are sites", left)
	}
	if left := counted(o.others, "deleted node"); left != "" {
		l.Note("left out %s", left)
	}
	o.rows.publish(func(k key) string {
		if k.own {
			return k.name
		}
		return "tags." + k.name
	}, skipped)
	return nil
}

func (o *osm) node(attrs []xml.Attr) {
	o.nodes++
	var point [64]byte
	id, tagged := stream.Attribute(attrs, "id"), false
	o.rows.setOwn("id", []byte(id))
	o.rows.setOwn(geometry, appendLatLon(point[:0], attrs, ""))
	for name, tag := range o.children() {
		if k := stream.Attribute(tag, "k"); name == "tag" && k != "" {
			o.rows.setData(k, []byte(stream.Attribute(tag, "v")))
			tagged = tagged || k != "created_by" && k != "source" // which tell only where it came from
		}
	}
	if number, err := strconv.ParseInt(id, 10, 64); err == nil && !tagged {
		o.untagged = append(o.untagged, untaggedNode{number, o.nodes})
	}
	o.err = cmp.Or(o.err, o.rows.endRow(o.nodes))
}

func (o *osm) way() {
	o.others["way"]++
	for name, attrs := range o.children() {
		if name == "nd" {
			if id, err := strconv.ParseInt(stream.Attribute(attrs, "ref"), 10, 64); err == nil {
				o.corners = append(o.corners, id)
			}
		}
	}
}

// untaggedCorners returns the numbers of the nodes that only give a way its shape.
func (o *osm) untaggedCorners() (numbers []int) {
	slices.Sort(o.corners)
	for _, node := range o.untagged {
		if _, found := slices.BinarySearch(o.corners, node.id); found {
			numbers = append(numbers, node.number)
		}
	}
	return numbers
}
