package table

import (
	"cmp"
	"io"
	"slices"
	"strings"

	"github.com/earshot-graph/earshot/internal/read/message"
	"github.com/earshot-graph/earshot/internal/read/stream"
)

const (
	surveyBytes = 64 << 20 // the most that is read in search of records
	sampleBytes = 1 << 20  // and how much more, once some are found
	maxDepth    = 32       // of the records in a file, and of a field in a record
	maxLists    = 20
)

// recordNames are those that services give their lists of records.
var recordNames = []string{"results", "records", "data", "items", "rows", "nodes", "elements", "sites", "stations", "value"}

// A jsonList is an array of objects, or an object whose members are objects.
type jsonList struct {
	path    string // dotted names from the top, which pass through arrays
	isKeyed bool
	records int
	located bool // they have positions
}

func (l jsonList) String() string { return cmp.Or(l.path, ".") }

// An outline is what a survey keeps of a value.
type outline struct {
	located bool   // it is an object with a position
	at      string // the path to the object within it that holds the position
	lists   []jsonList
}

// A survey moves past JSON values, and notes the lists of records in them.
type survey struct {
	*jsonStream
	opts      Options
	end       int64 // the offset at which to stop, or 0 for never
	isHeader  map[string]bool
	isColumns bool   // the top object holds columns, as pandas writes by default
	rowsAt    string // a member near the top that is an array of arrays
	emptyAt   string // one that is empty, and has a usual name for records
}

// findRecords looks at the start of a file, and returns the list to read and
// the whole text again. The list is nil if the records are in the usual places:
// at the top, or in the features of a collection.
func findRecords(r io.Reader, opts Options, seen *stream.Spool) (*jsonList, io.Reader, error) {
	tee := &stickyReader{Reader: io.TeeReader(r, seen)}
	s := survey{jsonStream: newJSONStream(tee), opts: opts, end: surveyBytes}
	isObject := s.peek() != '['
	if !isObject {
		s.end = sampleBytes
	}
	top := s.value("", 0)
	isSequence := s.goesOn() && s.peek() != 0
	tee.Reader = r
	text := io.MultiReader(io.NewSectionReader(seen, 0, seen.Size()), tee)

	lists := withPositions(top.lists)
	switch {
	case slices.ContainsFunc(lists, func(l jsonList) bool { return l.path == "features" && !l.isKeyed }), isSequence && top.located:
		return nil, text, nil
	case len(lists) > 0:
	case s.isColumns:
		return nil, nil, stream.Refuse(`write one object for each row, as pandas does with orient="records"`, "the JSON holds columns, not records")
	case isSequence || top.located && top.at == "":
		return nil, text, nil
	case s.rowsAt != "" && isObject && !slices.ContainsFunc(top.lists, func(l jsonList) bool { return !describesColumns(l.path) }):
		return nil, nil, stream.Refuse(asCSV(s.rowsAt), "the rows under %.60q are arrays, not objects", s.rowsAt)
	case s.emptyAt != "" && isObject && len(top.lists) == 0:
		return &jsonList{path: s.emptyAt}, text, nil
	default: // no name shows a position, but the cells may
		if lists = slices.DeleteFunc(slices.Clone(top.lists), func(l jsonList) bool { return l.records < 2 }); len(lists) == 0 {
			lists = top.lists
		}
	}
	switch {
	case len(lists) > 1:
		return nil, nil, errRivals(lists)
	case len(lists) == 0 || lists[0].path == "" && !lists[0].isKeyed:
		return nil, text, nil
	}
	return &lists[0], text, nil
}

// describesColumns reports whether a list is that of the fields beside rows, as CKAN and Socrata send.
func describesColumns(path string) bool {
	return strings.HasSuffix(path, "fields") || strings.HasSuffix(path, "columns") || strings.HasPrefix(path, "meta.")
}

// asCSV is the cure for rows that are arrays.
func asCSV(path string) message.Text {
	return message.Sprintf("turn them into CSV, as with jq -r '.%.60s[] | map(tostring) | @csv', and give the columns by number", path)
}

func withPositions(lists []jsonList) []jsonList {
	return slices.DeleteFunc(slices.Clone(lists), func(l jsonList) bool { return !l.located })
}

func errRivals(lists []jsonList) error {
	return stream.Refuse("choose one with {records}", "the lists %s could each hold the records", quoteAll(lists))
}

// A stickyReader repeats its first error, for whoever reads the text again.
type stickyReader struct {
	io.Reader
	err error
}

func (r *stickyReader) Read(p []byte) (n int, _ error) {
	if r.err == nil {
		n, r.err = r.Reader.Read(p)
	}
	return n, r.err
}

func (s *survey) goesOn() bool {
	s.guard.Mark()
	return s.end == 0 || s.decoder.InputOffset() < s.end
}

// endSoon leaves room to see what surrounds the records that were just found.
func (s *survey) endSoon() { s.end = min(s.end, s.decoder.InputOffset()+sampleBytes) }

func (s *survey) value(path string, depth int) outline {
	switch kind := s.peek(); {
	case kind == '[' && depth < maxDepth:
		return s.array(path, depth)
	case kind == '{' && depth < maxDepth:
		return s.object(path, depth)
	}
	s.raw()
	return outline{}
}

func (s *survey) array(path string, depth int) (o outline) {
	list := jsonList{path: path}
	s.token()
	if kind := s.peek(); depth <= 2 && kind == '[' {
		s.rowsAt = cmp.Or(s.rowsAt, path)
	} else if depth <= 2 && kind == ']' && slices.Contains(recordNames, path[strings.LastIndexByte(path, '.')+1:]) {
		s.emptyAt = cmp.Or(s.emptyAt, path)
	}
	for s.goesOn() && s.more() {
		if s.peek() == '{' {
			list.records++
		}
		element := s.value(path, depth+1)
		if element.located {
			list.located = true
			s.endSoon()
		}
		o.add(withPositions(element.lists)...)
	}
	if list.located { // lists within records are only fields
		o.lists = nil
	}
	if list.records > 0 {
		o.add(list)
	}
	return o
}

func (s *survey) object(path string, depth int) (o outline) {
	var (
		names    []string
		scalars  int
		within   outline // the lists in members that have positions, and so may be records
		first    outline // of those members
		firstKey string
		keyed    = jsonList{path: path, isKeyed: true}
		places   = map[string]bool{}
		isPlain  = true
	)
	for s.token(); s.goesOn() && s.more(); {
		name := s.name()
		kind := s.peek()
		if len(names) < headRows {
			names = append(names, name[:min(len(name), 200)])
		}
		if kind == '{' {
			keyed.records++
			names = s.appendFields(names, name)
		} else if kind != '[' {
			scalars++
		}
		isPlain = isPlain && name != "geometry"
		if depth == 0 && s.end != 0 && kind == '[' && (name == "features" || name == "elements" && slices.Contains(names, "osm3s")) {
			s.end = 1
			return outline{lists: []jsonList{{path: name, located: true}}}
		}
		end := s.end
		switch member := s.value(joinPath(path, name), depth+1); {
		case isExtent(name):
			s.end = end
		case member.located:
			// Records are alike: two have their positions in the same place.
			if places[member.at] {
				keyed.located = true
				s.endSoon()
			} else if len(places) < headRows {
				places[member.at] = true
			}
			if within.add(member.lists...); !first.located {
				first, firstKey = member, name
			}
		default:
			o.add(member.lists...)
		}
	}
	onlyObjects := keyed.records > 0 && scalars == 0
	if o.located = s.namesPosition(names); o.located {
		s.isColumns = depth == 0 && scalars == 0 && isPlain && !first.located
	} else if first.located {
		o.located, o.at = true, joinPath(firstKey, first.at)
		// One record alone shows in its key, which is no word.
		keyed.located = keyed.located || onlyObjects && len(withPositions(within.lists)) == 0 && strings.ContainsAny(firstKey, "0123456789")
	}
	if keyed.located {
		o.lists = slices.DeleteFunc(o.lists, func(l jsonList) bool { return !l.located })
	} else {
		o.add(within.lists...)
	}
	if keyed.located || onlyObjects && keyed.records > 1 && !o.located {
		o.add(keyed)
	}
	return o
}

// isExtent reports whether a member's name says that its points are corners.
func isExtent(name string) bool {
	return slices.Contains([]string{"bounds", "bbox", "boundingbox", "extent", "viewport"}, strings.ToLower(name))
}

// appendFields appends the caller's dotted names that lead into an object.
func (s *survey) appendFields(names []string, object string) []string {
	for _, field := range s.opts.Fields {
		if len(field) > len(object) && field[len(object)] == '.' && strings.EqualFold(field[:len(object)], object) && len(names) < headRows {
			names = append(names, field)
		}
	}
	return names
}

// namesPosition reports whether these are the names that the caller needs.
func (s *survey) namesPosition(names []string) bool {
	names = slices.DeleteFunc(slices.Clone(names), func(name string) bool { return name == "geometryType" }) // Esri's, for a whole list
	if len(names) == 0 || s.opts.IsHeader == nil {
		return false
	}
	key := strings.Join(names, "\n")
	is, known := s.isHeader[key]
	if !known {
		if is = s.opts.IsHeader(names); s.isHeader == nil || len(s.isHeader) == 100 {
			s.isHeader = map[string]bool{}
		}
		s.isHeader[key] = is
	}
	return is
}

// add merges lists by their paths. Those with positions are the last to be left out.
func (o *outline) add(lists ...jsonList) {
	for _, list := range lists {
		if i := slices.IndexFunc(o.lists, func(l jsonList) bool { return l.path == list.path }); i >= 0 {
			o.lists[i].records += list.records
			o.lists[i].located = o.lists[i].located || list.located
		} else if len(o.lists) < maxLists || list.located && len(o.lists) < 2*maxLists {
			o.lists = append(o.lists, list)
		}
	}
}

func joinPath(outer, inner string) string {
	if outer == "" || inner == "" {
		return outer + inner
	}
	return outer + "." + inner
}
