package gis

import (
	"cmp"
	"encoding/xml"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/read/stream"
)

// maxLayerName is how much of a folder's name tells it from the others.
const maxLayerName = 1000

// A kml reads placemarks, from all folders or from those called opts.Layer.
type kml struct {
	*xmlReader // of the file that is being read
	rows       *gathered
	opts       Options
	beside     companions
	folder     string // in the archive, of that file

	folders    []string    // the names of the open folders and documents
	layers     []candidate // the different folders that hold placemarks
	seen       map[string]bool
	placemarks int
	others     map[string]int
	unnamed    bool // some placemark has no id
	grounded   int  // the placemarks whose altitude is not above the sea

	hasAltitude, isAbsolute bool // the placemark that is being read
}

func (l *Layer) openKML(file *stream.File, beside companions, opts Options) error {
	k := &kml{
		rows: l.gather("placemark"), opts: opts, beside: beside, folder: beside.folder,
		seen: map[string]bool{}, others: map[string]int{},
	}
	k.xmlReader = k.rows.reader(file.Text, opts)
	if k.container(); k.err != nil {
		return k.err
	}
	switch left := counted(k.others, "network link", "overlay", "stray point"); {
	case opts.Layer != "" && k.rows.rows == 0:
		return noSuchLayer(k.layers, opts)
	case left != "" && k.rows.rows == 0:
		return stream.Refuse("open it in Google Earth or QGIS, and save the points themselves", "the file has %s, but no placemark", left)
	case left != "":
		l.Warn("left out %s: only the file's own placemarks are sites", left)
	}
	if opts.Layer == "" && len(k.layers) > 1 {
		l.Note("read the placemarks of %s; %s", words.Counted(len(k.layers), "folder"), layerAdvice(k.layers, opts))
	}
	if k.grounded > 0 && slices.ContainsFunc(opts.Fields, func(name string) bool { return strings.EqualFold(name, geometry) }) {
		l.Warn("the altitudeMode of %s is not absolute, so their altitudes may not be heights above the sea", words.Counted(k.grounded, "point"))
	}
	k.rows.publish(dataFirst("placemark."))
	if column, ok := k.rows.columns[key{"id", true}]; ok && k.unnamed {
		l.Names[column] = "placemark.anchor" // only what styles and tours refer to has one
	}
	return nil
}

// container reads the features inside the open element.
func (k *kml) container() {
	for name, attrs := range k.children() {
		switch name {
		case "Document", "Folder":
			k.folders = append(k.folders, "")
			k.container()
			k.folders = k.folders[:len(k.folders)-1]
		case "name":
			if parent := len(k.open) - 2; parent >= 0 && (k.open[parent].Local == "Folder" || k.open[parent].Local == "Document") {
				k.folders[len(k.folders)-1] = string(k.text())
			}
		case "Placemark":
			k.record(func() { k.placemark(attrs) })
		case "NetworkLink":
			k.link()
		case "GroundOverlay", "PhotoOverlay":
			k.others["overlay"]++
		case "Point":
			k.others["stray point"]++
		case "Update": // changes to features, as in a tour
		default:
			k.container()
		}
	}
}

// link follows a network link to another file of the same archive. No other is followed.
func (k *kml) link() {
	var name, target string
	k.record(func() {
		k.leaves(func(element string, text []byte) {
			switch element {
			case "name":
				name = cmp.Or(name, string(text))
			case "href":
				target = string(text)
			}
		})
	})
	if k.err != nil {
		return
	}
	a := k.beside.archive
	if target = k.linked(target); target == "" {
		k.others["network link"]++
		return
	} else if a.opened[a.member(target)] {
		return
	}
	file, err := a.openFile(target)
	if err != nil {
		k.err = err
		return
	}
	defer file.Close()
	if file.Format != stream.KML {
		k.err = stream.Refuse("export the file again", "%s is not KML", target)
		return
	}
	outer, outerFolder := k.xmlReader, k.folder
	k.xmlReader, k.folder, k.folders = k.rows.reader(file.Text, k.opts), path.Dir(target), append(k.folders, name)
	k.container()
	outer.err = k.err
	k.xmlReader, k.folder, k.folders = outer, outerFolder, k.folders[:len(k.folders)-1]
}

// linked returns the KML file of the archive that an address stands for, or "".
func (k *kml) linked(address string) string {
	if k.beside.archive == nil || extension(address) != ".kml" || len(k.folders) >= maxDepth {
		return ""
	}
	unescaped, _ := url.PathUnescape(address)
	for _, spelling := range []string{address, unescaped} {
		if name := path.Join(k.folder, spelling); k.beside.archive.member(name) != nil {
			return name
		}
	}
	return ""
}

func (k *kml) placemark(attrs []xml.Attr) {
	k.placemarks++
	folder := ""
	for _, name := range k.folders {
		folder = cmp.Or(name, folder)
	}
	if name := folder[:min(len(folder), maxLayerName)]; name != "" && !k.seen[name] {
		k.seen[name], k.layers = true, append(k.layers, candidate{name: name})
	}
	if k.opts.Layer != "" && !slices.ContainsFunc(k.folders, func(name string) bool { return strings.EqualFold(name, k.opts.Layer) }) {
		for range k.children() {
		}
		return
	}
	if id := stream.Attribute(attrs, "id"); id != "" {
		k.rows.setOwn("id", []byte(id))
	} else {
		k.unnamed = true
	}
	var shapes []string
	k.hasAltitude, k.isAbsolute = false, false
	for name := range k.children() {
		switch name {
		case "name", "description", "address", "phoneNumber":
			k.rows.setOwn(name, k.text())
		case "ExtendedData", "Metadata":
			k.data()
		default:
			shapes = k.shapes(shapes, name)
		}
	}
	k.rows.setOwn(geometry, []byte(collected(shapes)))
	if k.hasAltitude && !k.isAbsolute {
		k.grounded++
	}
	if folder != "" {
		k.rows.setOwn("folder", []byte(folder))
	}
	k.err = cmp.Or(k.err, k.rows.endRow(k.placemarks))
}

// data reads the fields in ExtendedData, of all three kinds.
func (k *kml) data() {
	for name, attrs := range k.children() {
		switch name {
		case "SchemaData":
			k.data()
		case "SimpleData":
			k.rows.setData(stream.Attribute(attrs, "name"), k.text())
		case "Data":
			field := stream.Attribute(attrs, "name")
			for part := range k.children() {
				if part == "value" {
					k.rows.setData(field, k.text())
				} else if part == "displayName" && field == "" {
					field = string(k.text())
				}
			}
		case "SimpleArrayData": // belongs to a track
		default:
			k.leaves(k.rows.setData)
		}
	}
}
