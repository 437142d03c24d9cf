package table

import (
	"bytes"
	"cmp"
	"io"
	"slices"
	"strings"

	"github.com/earshot-graph/earshot/internal/read/message"
	"github.com/earshot-graph/earshot/internal/read/stream"
)

// A jsonRecord is an object, and its key if the records have keys.
type jsonRecord struct {
	key     string
	isKeyed bool
	object  jsonValue // valid until the next record
}

// A jsonWalk goes through a file and yields its records. An error ends it.
type jsonWalk struct {
	survey // of what it passes over
	table  *Reader
	list   *jsonList // or nil, for the usual places
	yield  func(jsonRecord) bool

	records, lists int  // met so far
	inFeatures     bool // the records are those of a member with that name
	isLines        bool // the last object at the top was a record
	axes           esriAxes
	usedAxes       bool // a height may have been read by them
	hasTransform   bool // a member has a scale and a translation
	isEsri         bool // a member has a name that only Esri uses
	passed         outline
	buffer         jsonValue
}

func (w *jsonWalk) all(yield func(jsonRecord) bool) {
	for w.yield = yield; w.goesOn() && w.peek() != 0; {
		switch kind, before := w.peek(), w.lists; {
		case kind != '{' && kind != '[':
			w.raw()
			w.fail(stream.Refuse("remove it", "other text follows the JSON"))
		case w.list != nil:
			if w.descend("", 0); w.lists == before && w.opts.Records == "" {
				w.fail(stream.Refuse("put the parts in files of their own", "only a part of the JSON has the list %.60q", w.list.path))
			}
		case kind == '[':
			w.elements()
		case w.isLines:
			w.line(w.raw())
		default:
			w.recordOrCollection()
		}
	}
	if w.err != io.EOF || w.opts.Records == "" || w.lists > 0 {
		return
	}
	found := "the file has no list of objects under a name"
	if len(w.passed.lists) > 0 {
		found = "the lists are " + quoteAll(w.passed.lists)
	}
	w.err = stream.Refuse("give the names that lead to a list, joined by dots, or leave it out", "{records=%q} matches no list of records (%s)", w.opts.Records, found)
}

func (w *jsonWalk) fail(err error) {
	if w.err == nil {
		w.err = err
	}
}

func (w *jsonWalk) emit(r jsonRecord) {
	if w.records++; !r.object.isObject() {
		hint := message.Text("use GeoJSON features, or objects with named values")
		if bytes.HasPrefix(r.object, []byte("[")) && !w.inFeatures {
			hint = "if all rows are arrays, " + asCSV(cmp.Or(w.list, &jsonList{}).path)
		}
		w.fail(&stream.Error{Line: w.records, Problem: "it is not a JSON object", Hint: hint})
	}
	if w.err == nil && !w.yield(r) {
		w.err = io.ErrClosedPipe
	}
}

// elements yields the records in an array.
func (w *jsonWalk) elements() {
	for w.token(); w.goesOn() && w.more(); {
		w.emit(jsonRecord{object: w.raw()})
	}
}

// descend reads the value at path, which is the list or on the way to it.
func (w *jsonWalk) descend(path string, depth int) {
	arrived := path == w.list.path
	switch kind := w.peek(); {
	case kind == '[' && arrived:
		w.lists, w.inFeatures = w.lists+1, strings.HasSuffix(path, "features")
		w.elements()
	case kind == '[' && depth < maxDepth:
		for w.token(); w.goesOn() && w.more(); {
			w.descend(path, depth+1)
		}
	case kind == '{':
		before := w.records
		for w.token(); w.goesOn() && w.more(); {
			name := w.name()
			switch inner := joinPath(path, name); {
			case !arrived && name != "" && strings.HasPrefix(w.list.path+".", inner+"."):
				w.descend(inner, depth+1)
			case arrived && w.peek() == '{' && name != "crs" && name != "spatialReference":
				w.emit(jsonRecord{name, true, w.raw()})
			case describesFile(name):
				w.describe(name, w.raw())
			default:
				w.pass(name, inner)
			}
		}
		if arrived && w.records > before {
			w.lists++
		}
	default:
		w.raw()
	}
}

// pass moves past a member that is not read. Unless the user chose the records,
// it must not hold others.
func (w *jsonWalk) pass(name, path string) {
	lists := w.value(path, 1).lists
	w.passed.add(lists...)
	if rivals := withPositions(lists); len(rivals) > 0 && w.opts.Records == "" && !isExtent(name) {
		w.fail(errRivals(append([]jsonList{*w.list}, rivals...)))
	}
}

// recordOrCollection reads an object at the top. It keeps the members as a
// record, unless features turn up.
func (w *jsonWalk) recordOrCollection() {
	hasEmptyList, isCollection := false, false
	w.buffer = append(w.buffer[:0], '{')
	for w.token(); w.more(); {
		quoted := w.raw()
		isFeatures := string(quoted.text()) == "features"
		w.buffer = append(append(w.buffer, quoted...), ':')
		if !isFeatures || w.peek() != '[' {
			w.buffer = append(append(w.buffer, w.raw()...), ',')
			continue
		}
		if isCollection {
			w.fail(stream.Refuse("join them", "the collection has two lists of features"))
		}
		w.token()
		w.buffer = append(w.buffer, '[')
		if hasEmptyList = w.peek() == ']'; w.peek() != '{' { // perhaps a record's own list, of words
			for w.more() {
				w.buffer = append(append(w.buffer, w.raw()...), ',')
			}
			w.buffer = append(trimComma(w.buffer), "],"...)
			continue
		}
		w.describeAll(append(w.buffer, "]}"...))
		for isCollection, w.inFeatures, w.buffer = true, true, w.buffer[:1]; w.goesOn() && w.more(); {
			w.emit(jsonRecord{object: w.raw()})
		}
	}
	if w.buffer = append(trimComma(w.buffer), '}'); w.err != nil {
		return
	}
	if w.isLines = !isCollection && (!hasEmptyList || w.isLocated(w.buffer)); w.isLines {
		w.emit(jsonRecord{object: w.buffer})
	} else {
		w.describeAll(w.buffer)
	}
}

// line is the quick way through an object that follows a record, and is most likely another.
func (w *jsonWalk) line(object jsonValue) {
	if !bytes.Contains(object, []byte(`features"`)) {
		w.emit(jsonRecord{object: object})
		return
	}
	file := w.jsonStream
	w.jsonStream = newJSONStream(bytes.NewReader(object))
	w.recordOrCollection()
	file.err, w.jsonStream = w.err, file
}

func trimComma(v jsonValue) jsonValue {
	if v[len(v)-1] == ',' {
		return v[:len(v)-1]
	}
	return v
}

func (w *jsonWalk) isLocated(object jsonValue) bool {
	var names []string
	for name := range object.members() {
		names = append(names, string(name))
	}
	return string(object.member("type").text()) != "FeatureCollection" && w.namesPosition(names)
}

func describesFile(name string) bool {
	return slices.Contains([]string{"crs", "spatialReference", "hasZ", "hasM", "transform", "exceededTransferLimit", "remark"}, name)
}

func (w *jsonWalk) describeAll(object jsonValue) {
	if w.err != nil {
		return
	}
	for name, value := range object.members() {
		if w.describe(string(name), value); string(name) == "properties" { // where ArcGIS puts it in GeoJSON
			w.describe("exceededTransferLimit", value.member("exceededTransferLimit"))
		}
	}
}

// describe takes what a member beside the records says about them.
func (w *jsonWalk) describe(name string, value jsonValue) {
	switch text := string(value.text()); {
	case name == "crs" || name == "spatialReference":
		w.fail(w.table.declare(name, value))
	case name == "hasZ" || name == "hasM":
		before := w.axes
		if w.axes.set(name, value); w.usedAxes && w.axes.isMeasured() != before.isMeasured() {
			w.fail(stream.Refuse("move it before them", "%s comes after features whose coordinates it explains", name))
		}
	case name == "transform" && bytes.HasPrefix(value.member("scale"), []byte("[")) && value.member("translate") != nil:
		w.hasTransform = true
	case name == "exceededTransferLimit" && text == "true":
		w.table.Warn("the service sent only a part of its records (exceededTransferLimit); fetch the other pages too, and join the files end to end")
	case name == "remark" && strings.HasPrefix(text, "runtime error"):
		w.table.Warn("the service stopped early, so records may be missing (%.100q); run the query again", text)
	}
	w.isEsri = w.isEsri || name == "spatialReference" || name == "transform" && value.member("originPosition") != nil
	isTopoJSON := w.list != nil && strings.HasPrefix(w.list.path, "objects.")
	if w.hasTransform && (w.isEsri || isTopoJSON) {
		w.fail(stream.Refuse("if it is from ArcGIS, query again without quantizationParameters; if it is TopoJSON, "+stream.Convert("topojson"), "the coordinates are quantized, as the member transform says"))
	}
}
