package delimited

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"github.com/earshot-graph/earshot/internal/read/field"
	"github.com/earshot-graph/earshot/internal/read/stream"
)

// Spaces is the separator that stands for any run of spaces and tabs.
const Spaces = ' '

// ParseSeparator returns the separator with this name, or 0 for no name.
func ParseSeparator(name string) (byte, error) {
	named := map[string]byte{"": 0, "comma": ',', "semicolon": ';', "tab": '\t', `\t`: '\t', "pipe": '|', "space": Spaces}
	if c, ok := named[strings.ToLower(name)]; ok {
		return c, nil
	}
	if len(name) == 1 && name[0] <= '~' && !strings.ContainsAny(name, "\"\r\n") {
		return name[0], nil
	}
	return 0, stream.Refuse("use comma, semicolon, tab, pipe, space or one character", "{separator=%q} is not a separator", name)
}

// A dialect says how a text marks off its fields and rows.
type dialect struct {
	separator, newline byte
	gaps               []int // between columns of a fixed width; see findGaps
}

// A Row is a row that is not empty, as UTF-8.
type Row struct {
	Fields []string
	Line   int
}

// Row returns a copy of the current row.
func (b *Block) Row() Row { return CopyRow(b.Fields, b.Line) }

// CopyRow makes a Row.
func CopyRow[Text string | []byte](fields []Text, line int) Row {
	row := Row{make([]string, len(fields)), line}
	for i, field := range fields {
		text, _ := stream.UTF8([]byte(field))
		row.Fields[i] = string(text)
	}
	return row
}

// At returns a field, which is empty if the row is too short to have it.
func (r Row) At(column int) string {
	if column >= len(r.Fields) {
		return ""
	}
	return r.Fields[column]
}

// Width returns the number of fields, less the empty ones at the end.
func (r Row) Width() int {
	n := len(r.Fields)
	for n > 0 && strings.TrimSpace(r.Fields[n-1]) == "" {
		n--
	}
	return n
}

// newlineOf returns CR if most lines end in that alone, and LF otherwise.
func newlineOf(head []byte) byte {
	count := func(text string) int { return bytes.Count(head, []byte(text)) }
	if count("\r")-count("\r\n")-count("\r\r\n") > count("\n") {
		return '\r'
	}
	return '\n'
}

// declared returns the separator in Excel's first line, sep=; and its length.
func declared(head []byte, newline byte) (separator byte, length int) {
	line, _, _ := bytes.Cut(head, []byte{newline})
	text := bytes.Trim(line, "\"\r")
	if len(text) < 5 || !bytes.EqualFold(text[:4], []byte("sep=")) || len(bytes.Trim(text[5:], "\",;\t")) > 0 {
		return 0, 0
	}
	return text[4], min(len(line)+1, len(head))
}

// trialRows is how many rows tell the dialect.
const trialRows = 120

// A trial is what comes of splitting the first rows at one separator.
type trial struct {
	header  int  // the line of one that stands over rows that fit it, or 0
	regular bool // most rows have one width, of two or more
	values  int  // cells with a number or a point
	others  int
	points  []int // the lines with a point that has a space or a comma in it
}

// headed reports whether t has a header. Pieces of {lat: 1, lon: 2} may pass for one,
// which shows when a rival keeps that point whole.
func (t trial) headed(rival trial) bool {
	return t.header > 0 && !slices.Contains(rival.points, t.header)
}

// detect chooses the separator under which head looks most like a table. Spaces
// come last, since names and angles have them too.
func detect(head []byte, newline byte, isHeader func([]string) bool) byte {
	separator, best := byte(','), try(head, dialect{separator: ',', newline: newline}, isHeader)
	for _, c := range []byte("\t;|") {
		if bytes.IndexByte(head, c) < 0 {
			continue
		}
		if t := try(head, dialect{separator: c, newline: newline}, isHeader); t.compare(best) > 0 {
			separator, best = c, t
		}
	}
	if mayBeDrawn(head, newline) {
		if t := try(head, dialect{separator: Bars, newline: newline}, isHeader); t.values > 0 && (t.headed(best) && separator == '|' || t.compare(best) >= 0) {
			return Bars
		}
	}
	if best.header > 0 && (best.values > 0 || best.regular) {
		return separator
	}
	t := try(head, dialect{separator: Spaces, newline: newline}, isHeader)
	decimalCommas := separator == ',' && t.regular && t.others == 0
	if t.headed(best) || decimalCommas || !best.regular && (t.values > best.values || t.regular) {
		return Spaces
	}
	return separator
}

func (t trial) compare(u trial) int {
	number := map[bool]int{true: 1}
	return cmp.Or(number[t.headed(u)]-number[u.headed(t)], t.values-u.values, number[t.regular]-number[u.regular])
}

func try(head []byte, d dialect, isHeader func([]string) bool) (t trial) {
	b := Block{dialect: d, text: bytes.Clone(head), quoted: true, nextLine: 1}
	var rows []Row
	widths, commonest := map[int]int{}, 0
	for len(rows) < trialRows && b.Scan() {
		rows = append(rows, b.Row())
	}
	for i, row := range rows {
		if widths[len(row.Fields)]++; len(row.Fields) >= 2 {
			commonest = max(commonest, widths[len(row.Fields)])
		}
		if row.Width() == 1 && len(row.Fields) == 1 && !field.IsPoint(row.Fields[0]) {
			continue
		}
		if t.header == 0 && row.Width() >= 2 && isHeader(row.Fields) && fits(row, rows[i+1:], isHeader) {
			t.header = row.Line
		}
		for _, text := range row.Fields {
			if field.IsValue(text) || field.IsPoint(text) {
				t.values++
			} else if d.separator != Spaces && isWholePoint(text, d.separator) {
				t.values, t.points = t.values+2, append(t.points, row.Line) // more than a comma within it would give
			} else {
				t.others++
			}
		}
	}
	t.regular = 2*commonest > len(rows) || len(rows) > 0 && !slices.ContainsFunc(rows[1:], notPoint) && len(rows[0].Fields) == 1 && d.separator != Spaces && t.values > 0
	return t
}

// isWholePoint reports whether a cell is a point, and not a run of cells that the wrong separator has left.
func isWholePoint(text string, separator byte) bool {
	form := field.FormOf(text)
	return form != field.NoForm && !strings.ContainsAny(text, ";\t|") && (form != field.Pair || separator != ',' || strings.Contains(text, ","))
}

func notPoint(row Row) bool { return !field.IsPoint(row.Fields[0]) }

// fits reports whether most of the rows below a header have its width, or
// at least the columns that are needed.
func fits(header Row, below []Row, isHeader func([]string) bool) bool {
	fitting := 0
	for _, row := range below {
		if n := len(row.Fields); row.Width() <= len(header.Fields) && (n >= header.Width() || n > 1 && isHeader(header.Fields[:n])) {
			fitting++
		}
	}
	return 2*fitting >= len(below)
}
