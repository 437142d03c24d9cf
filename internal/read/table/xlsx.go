package table

import (
	"archive/zip"
	"cmp"
	"encoding/xml"
	"fmt"
	"io"
	"net/url"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/earshot-graph/earshot/internal/read/stream"
)

// Real sheets expand 5 to 30 times; one that repeats a single row, 100 to 300 times.
const (
	maxPart      = 4 << 30
	maxExpansion = 500      // for a part beyond smallPart
	smallPart    = 32 << 20 // also the most for the parts that only describe the workbook
)

// A workbook is an xlsx file. It is read with archive/zip and encoding/xml,
// since a spreadsheet library's row stream does not tell a date from a number,
// nor a sheet that is cut off from a whole one.
type workbook struct {
	parts   map[string]*zip.File // by lower-case name
	packed  uint64               // the size of the input, which may be under gzip too
	main    string               // the part that lists the sheets
	sheets  []sheet
	strings sharedStrings
	styles  []*numberFormat
	calendar
	isStale bool // it asks for its formulas to be calculated on loading
}

type sheet struct {
	name, part string
	hidden     bool
}

func (s sheet) String() string { return s.name }

// findWorkbook returns nil if the archive is not one.
func findWorkbook(archive *zip.Reader, packed uint64) *workbook {
	w := &workbook{parts: map[string]*zip.File{}, packed: packed}
	for _, file := range archive.File {
		w.parts[strings.ToLower(strings.ReplaceAll(file.Name, `\`, "/"))] = file
	}
	// The package says where its main part is. That of a text document has another root.
	links, _ := w.linksOf("")
	for _, link := range append(links, link{kind: "officeDocument", part: "xl/workbook.xml"}) {
		var root struct{ XMLName xml.Name }
		if w.main = link.part; link.kind == "officeDocument" && w.has(w.main) &&
			(w.main == "xl/workbook.xml" || readPart(w, w.main, &root) == nil && root.XMLName.Local == "workbook") {
			return w
		}
	}
	return nil
}

func (w *workbook) has(part string) bool { return w.parts[strings.ToLower(part)] != nil }

// A link is a relationship from one part to another.
type link struct{ id, kind, part string }

// linksOf returns the links of a part, or those of the package for "".
func (w *workbook) linksOf(part string) (links []link, _ error) {
	var list struct {
		All []struct {
			ID     string `xml:"Id,attr"`
			Type   string `xml:"Type,attr"`
			Target string `xml:"Target,attr"`
		} `xml:"Relationship"`
	}
	folder, name := path.Split(part)
	err := readPart(w, folder+"_rels/"+name+".rels", &list)
	for _, l := range list.All {
		target, absolute := strings.CutPrefix(strings.ReplaceAll(l.Target, `\`, "/"), "/")
		if !absolute {
			target = path.Join(folder, target)
		}
		if plain, err := url.PathUnescape(target); err == nil && !w.has(target) {
			target = plain
		}
		links = append(links, link{l.ID, path.Base(l.Type), target})
	}
	return links, err
}

func (t *Reader) openWorkbook(w *workbook, opts Options) error {
	t.Place, w.verbatim = "row", opts.Verbatim
	t.file.OnClose(w.strings.text.Close)
	t.file.OnClose(w.strings.bounds.Close)
	if err := w.readContents(); err != nil {
		return err
	}
	chosen, err := w.choose(opts)
	if err != nil {
		return err
	}
	if len(w.sheets) > 1 && opts.Sheet == "" {
		t.Note("used the sheet %q; {sheet} chooses another", chosen.name)
	}
	return w.openSheet(t, chosen, headRows)
}

// open returns the content of a part, unless that is longer than limit.
// archive/zip fails a part that is longer than it says.
func (w *workbook) open(name string, limit uint64) (io.Reader, error) {
	file := w.parts[strings.ToLower(name)]
	if file == nil {
		return nil, stream.Damaged("xlsx", fmt.Errorf("%.60q is missing", name))
	}
	packed := min(file.CompressedSize64, w.packed)
	if size := file.UncompressedSize64; size > limit || size > smallPart && size/maxExpansion > packed {
		return nil, stream.Refuse("save the sheet as CSV", "the workbook's part %.60q expands from %d to %d bytes, beyond the limit of %d MiB or %d times",
			name, packed, size, limit>>20, maxExpansion)
	}
	r, err := file.Open()
	if err != nil {
		return nil, stream.Damaged("xlsx", err)
	}
	return r, nil
}

// readPart decodes a small part whole.
func readPart[T any](w *workbook, name string, into *T) error {
	r, err := w.open(name, smallPart)
	if err != nil {
		return err
	}
	if err := newXMLDecoder(r).Decode(into); err != nil {
		return stream.Damaged("xlsx", err)
	}
	return nil
}

// readContents lists the sheets, and loads the strings and styles that they share.
func (w *workbook) readContents() error {
	var book struct {
		Sheets []struct {
			Name  string `xml:"name,attr"`
			State string `xml:"state,attr"`
			Link  string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
		Properties struct {
			From1904 string `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Calculation struct {
			OnLoad string `xml:"fullCalcOnLoad,attr"`
		} `xml:"calcPr"`
	}
	links, err := w.linksOf(w.main)
	if err := cmp.Or(readPart(w, w.main, &book), err); err != nil {
		return err
	}
	w.from1904, _ = strconv.ParseBool(book.Properties.From1904)
	w.isStale, _ = strconv.ParseBool(book.Calculation.OnLoad)
	sheetParts, shared := map[string]string{}, map[string]string{}
	for _, link := range links {
		if link.kind == "worksheet" {
			sheetParts[link.id] = link.part
		} else if w.has(link.part) {
			shared[link.kind] = link.part
		}
	}
	for _, s := range book.Sheets {
		if part, ok := sheetParts[s.Link]; ok {
			w.sheets = append(w.sheets, sheet{s.Name, part, s.State != "" && s.State != "visible"})
		}
	}
	return cmp.Or(w.readStrings(shared["sharedStrings"]), w.readStyles(shared["styles"]))
}

// choose returns the sheet that was asked for, or else the only visible one with
// a fitting header, or else the only visible one that is not empty.
func (w *workbook) choose(opts Options) (sheet, error) {
	if opts.Sheet != "" {
		if i := slices.IndexFunc(w.sheets, func(s sheet) bool { return strings.EqualFold(s.name, opts.Sheet) }); i >= 0 {
			return w.sheets[i], nil
		}
		if n, err := strconv.Atoi(opts.Sheet); err == nil && n >= 1 && n <= len(w.sheets) {
			return w.sheets[n-1], nil
		}
		return sheet{}, stream.Refuse("give a name, or a number from 1", "{sheet=%q} matches no sheet (the sheets are %s)", opts.Sheet, quoteAll(w.sheets))
	}
	if len(w.sheets) == 1 {
		return w.sheets[0], nil
	}
	var filled, headed []sheet
	for _, s := range w.sheets {
		var trial Reader
		if s.hidden {
			continue
		} else if err := w.openSheet(&trial, s, 100); err != nil {
			return sheet{}, err
		}
		if len(trial.Head) > 0 {
			filled = append(filled, s)
		}
		if slices.ContainsFunc(trial.Head, func(row Row) bool { return opts.IsHeader(row.Fields) }) {
			headed = append(headed, s)
		}
	}
	if len(headed) > 0 {
		filled = headed
	}
	switch len(filled) {
	case 0:
		return sheet{}, stream.Refuse("a hidden one needs {sheet}", "every visible sheet is empty")
	case 1:
		return filled[0], nil
	}
	return sheet{}, stream.Refuse("choose one with {sheet}", "the sheets %s could each be the one to read", quoteAll(filled))
}
