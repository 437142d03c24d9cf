package gis

import (
	"archive/zip"
	"cmp"
	"errors"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/earshot-graph/earshot/internal/read/stream"
)

// These limit all that is unpacked from one input, however it is nested.
const (
	maxUnpacked   = 8 << 30
	maxExpansion  = 500
	smallUnpacked = 32 << 20 // may expand more
	maxNesting    = 3        // archives in one another
)

// An expansion counts the bytes that have come out of an input.
type expansion struct {
	size     uint64 // of the input
	packed   uint64 // of its members that have been opened
	unpacked uint64
}

// spend counts bytes that come out of the member with this name, and fails past a limit.
func (e *expansion) spend(name string, bytes uint64) error {
	e.unpacked += min(bytes, maxUnpacked+1)
	switch {
	case e.unpacked > maxUnpacked:
		return stream.Refuse("unzip it first", "the layer unpacks to over %d GiB", maxUnpacked>>30)
	case e.unpacked > smallUnpacked && e.unpacked/maxExpansion > e.packed:
		return stream.Refuse("if you trust it, unzip it first", "%s unpacks to over %d times its size", name, maxExpansion)
	}
	return nil
}

// An archive is a zip file of layers. Nothing in it is ever unpacked under its own name.
type archive struct {
	names     []string             // in the archive's order, with slashes
	members   map[string]*zip.File // by lower-case name
	opened    map[*zip.File]bool
	depth     int        // the number of archives around it
	expansion *expansion // shared with those
	opts      Options
}

// OpenArchive starts to read a layer of a zip file, such as a zipped Shapefile or a KMZ.
func OpenArchive(file *stream.File, z *zip.Reader, opts Options) (*Layer, error) {
	l := &Layer{input: file}
	return l, l.openArchive(z, &expansion{size: file.Packed()}, 0, opts)
}

func (l *Layer) openArchive(z *zip.Reader, e *expansion, depth int, opts Options) error {
	a := &archive{members: map[string]*zip.File{}, opened: map[*zip.File]bool{}, depth: depth, expansion: e, opts: opts}
	for _, member := range z.File {
		name, _ := stream.UTF8([]byte(member.Name))
		clean := path.Clean(strings.ReplaceAll(string(name), `\`, "/"))
		if strings.HasPrefix(path.Base(clean), "._") { // what macOS adds
			continue
		}
		key := strings.ToLower(clean)
		if a.members[key] != nil && (isLayer(key) || path.Ext(key) == ".dbf") {
			return stream.Refuse("unzip the one that you want", "the archive has two files called %q", clean)
		}
		a.names, a.members[key] = append(a.names, clean), member
	}
	return l.openMember(a, opts)
}

func isLayer(name string) bool {
	return slices.Contains([]string{".shp", ".gpkg", ".kml", ".gpx", ".osm"}, extension(name))
}

func extension(name string) string { return strings.ToLower(path.Ext(name)) }

func (l *Layer) openMember(a *archive, opts Options) error {
	files := a.layerFiles()
	if len(files) == 0 {
		return stream.Refuse("unzip it first", "the file is a zip archive with no workbook, Shapefile, GeoPackage, KML, GPX or OSM file in it")
	}
	name, opts, err := l.chooseMember(a, files, opts)
	if err != nil {
		return err
	}
	file, err := a.openFile(name)
	if err != nil {
		return err
	}
	l.input.OnClose(file.Close)
	if file.Format == stream.Zip && a.depth+1 < maxNesting {
		inner, err := zip.NewReader(file.Data, file.Data.Size())
		if err != nil {
			return stream.Damaged("zip", err)
		}
		return l.openArchive(inner, a.expansion, a.depth+1, opts)
	} else if file.Format == stream.Zip {
		return stream.Refuse("unzip it first", "the archives are nested over %d deep", maxNesting)
	}
	folder := path.Dir(name)
	spool := func(other string) (*io.SectionReader, error) { return l.spool(a, path.Join(folder, other)) }
	if err := l.open(file, companions{path.Base(name), spool, a, folder}, opts); err != nil {
		return err
	}
	if name == a.rootKML() {
		for _, other := range a.names {
			if extension(other) == ".kml" && !a.opened[a.member(other)] {
				l.Warn("left out %q, to which %s does not link; unzip it to read it", other, name)
				break
			}
		}
	}
	return nil
}

// member returns the member with this name in any case, or nil.
func (a *archive) member(name string) *zip.File { return a.members[strings.ToLower(name)] }

// rootKML returns the KML file that stands for all those of a KMZ, since it links to
// them: doc.kml, or else the only one outside any folder. It is empty if there is none.
func (a *archive) rootKML() string {
	var top []string
	for _, name := range a.names {
		if strings.EqualFold(name, "doc.kml") {
			return name
		} else if extension(name) == ".kml" && !strings.Contains(name, "/") {
			top = append(top, name)
		}
	}
	if len(top) != 1 {
		return ""
	}
	return top[0]
}

// layerFiles returns the members that hold layers or, if there are none, those that are archives.
func (a *archive) layerFiles() (files []string) {
	root := a.rootKML()
	for _, name := range a.names {
		if isLayer(name) && (root == "" || name == root || extension(name) != ".kml") {
			files = append(files, name)
		}
	}
	if len(files) > 0 {
		return files
	}
	for _, name := range a.names {
		if extension(name) == ".kmz" || extension(name) == ".zip" {
			files = append(files, name)
		}
	}
	return files
}

// chooseMember picks one of the files, and returns the options for what is inside it.
// A file goes by its bare name if that is its alone, and a layer in it by FILE/LAYER.
func (l *Layer) chooseMember(a *archive, files []string, opts Options) (name string, inner Options, err error) {
	bare := func(file string) string { return stem(path.Base(file)) }
	shared := map[string]int{}
	for _, file := range files {
		shared[strings.ToLower(bare(file))]++
	}
	layers := make([]candidate, len(files))
	for i, file := range files {
		if layers[i].name = bare(file); shared[strings.ToLower(bare(file))] > 1 {
			layers[i].name = file
		}
	}
	inner, chosen := opts, find(layers, opts.Layer)
	inner.Layer = ""
	for i, file := range files {
		if rest, ok := strings.CutPrefix(opts.Layer, layers[i].name+"/"); chosen < 0 && ok && extension(file) != ".shp" {
			chosen, inner.Layer = i, rest
		} else if chosen < 0 && (strings.EqualFold(opts.Layer, file) || strings.EqualFold(opts.Layer, stem(file))) {
			chosen = i
		}
	}
	if len(files) == 1 && (chosen < 0 || extension(files[0]) == ".gpkg") {
		return files[0], opts, nil
	}
	if chosen < 0 {
		for i, file := range files {
			layers[i].content = a.contentOf(file)
		}
		if chosen, err = l.choose(layers, opts); err != nil {
			return "", inner, err
		}
	}
	inner.within = layers[chosen].name + "/"
	return files[chosen], inner, nil
}

// contentOf looks at the header of a Shapefile. Any other file, and a damaged one, may hold points.
func (a *archive) contentOf(name string) content {
	if extension(name) != ".shp" {
		return points
	}
	r, err := a.member(name).Open()
	if err != nil {
		return points
	}
	defer r.Close()
	var header [shapeHeaderSize]byte
	if _, err := io.ReadFull(r, header[:]); err != nil {
		return points
	}
	return shapeContent(header[:])
}

// openFile starts to read a member, which may itself be compressed.
func (a *archive) openFile(name string) (*stream.File, error) {
	content, err := a.open(name)
	if err != nil {
		return nil, err
	}
	return stream.OpenWithin(content, a.opts.Encoding, func(bytes int) error {
		return cmp.Or(a.opts.Context.Err(), a.expansion.spend(name, uint64(bytes)))
	})
}

// open returns a member's content. archive/zip holds it to the size that it declares.
func (a *archive) open(name string) (io.Reader, error) {
	member := a.member(name)
	a.opened[member] = true
	if member.Flags&1 != 0 {
		return nil, stream.Refuse("unzip it first", "%s has a password", name)
	}
	e := a.expansion
	if a.depth == 0 {
		e.packed += min(member.CompressedSize64, e.size-e.packed) // members may overlap
	}
	if err := e.spend(name, member.UncompressedSize64); err != nil {
		return nil, err
	}
	r, err := member.Open()
	if errors.Is(err, zip.ErrAlgorithm) {
		return nil, stream.Refuse("unzip it first", "%s is packed by a method other than Deflate", name)
	} else if err != nil {
		return nil, stream.Damaged("zip", err)
	}
	return unzipper{r, a.opts}, nil
}

// An unzipper explains the errors of a member.
type unzipper struct {
	io.Reader
	opts Options
}

func (u unzipper) Read(p []byte) (int, error) {
	if err := u.opts.Context.Err(); err != nil {
		return 0, err
	}
	n, err := u.Reader.Read(p)
	if err != nil && err != io.EOF {
		err = stream.Damaged("zip", err)
	}
	return n, err
}

// spool unpacks a member, to be read in any order. It returns nil if there is no such member.
func (l *Layer) spool(a *archive, name string) (*io.SectionReader, error) {
	if a.member(name) == nil {
		return nil, nil
	}
	content, err := a.open(name)
	if err != nil {
		return nil, err
	}
	return l.input.Store(content)
}
