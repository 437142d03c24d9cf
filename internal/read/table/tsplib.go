package table

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"math/big"
	"strconv"
	"strings"

	"github.com/earshot-graph/earshot/internal/base/decimal"
	"github.com/earshot-graph/earshot/internal/read/crs"
	"github.com/earshot-graph/earshot/internal/read/field"
	"github.com/earshot-graph/earshot/internal/read/message"
	"github.com/earshot-graph/earshot/internal/read/stream"
)

// A tsplib decodes the nodes of a TSPLIB file.
type tsplib struct {
	lines      *bufio.Scanner
	line       int
	keys       map[string]string
	width      int
	nodes      int
	hasMinutes bool // coordinates are DDD.MM
}

func (t *Reader) openTSPLIB() error {
	d := &tsplib{lines: bufio.NewScanner(t.file.Text), keys: map[string]string{}}
	d.lines.Buffer(nil, stream.MaxRow)
	if !bytes.Contains(t.file.Head, []byte("\n")) {
		d.lines.Split(splitAtReturns)
	}
	if err := d.readKeys(); err != nil {
		return err
	}
	t.Names, t.CRS = []string{"id", "x", "y"}, crs.System{Kind: crs.Plane, Name: "TSPLIB"}
	switch kind := d.keys["EDGE_WEIGHT_TYPE"]; {
	case kind == "GEO" || kind == "GEOM":
		t.Names, t.CRS, d.hasMinutes = []string{"id", "latitude", "longitude"}, crs.WGS84, kind == "GEO"
	case strings.HasSuffix(kind, "_3D") || d.keys["NODE_COORD_TYPE"] == "THREED_COORDS":
		t.Names = append(t.Names, "z")
	}
	d.width = len(t.Names)
	return t.store(d.next, headRows)
}

func splitAtReturns(data []byte, atEOF bool) (int, []byte, error) {
	if i := bytes.IndexByte(data, '\r'); i >= 0 {
		return i + 1, data[:i], nil
	}
	return bufio.ScanLines(data, atEOF)
}

// scan returns the next line that is not empty, or io.EOF.
func (d *tsplib) scan() ([]byte, error) {
	for d.lines.Scan() && d.lines.Err() == nil {
		d.line++
		if text := bytes.TrimSpace(d.lines.Bytes()); len(text) > 0 {
			return text, nil
		}
	}
	switch err := d.lines.Err(); {
	case errors.Is(err, bufio.ErrTooLong):
		return nil, &stream.Error{Line: d.line + 1, Problem: message.Sprintf("the line is longer than %d MiB", stream.MaxRow>>20), Hint: "put each node on its own line"}
	case err != nil:
		return nil, err
	}
	return nil, io.EOF
}

func (d *tsplib) readKeys() error {
	for {
		text, err := d.scan()
		if err == io.EOF {
			return stream.Refuse("use an instance with a NODE_COORD_SECTION", "the TSPLIB file gives no coordinates")
		} else if err != nil {
			return err
		}
		key, value, _ := strings.Cut(string(text), ":")
		switch key = strings.TrimSpace(key); key {
		case "NODE_COORD_SECTION":
			return nil
		case "DIMENSION", "EDGE_WEIGHT_TYPE", "NODE_COORD_TYPE":
			d.keys[key] = strings.TrimSpace(value)
		}
	}
}

func (d *tsplib) next(row *record) error {
	text, err := d.scan()
	if err != nil && err != io.EOF {
		return err
	}
	if err == io.EOF || string(text) == "EOF" || bytes.Contains(text, []byte("_SECTION")) {
		return d.finish()
	}
	d.nodes++
	row.reset(d.line)
	for field := range bytes.FieldsSeq(text) {
		if d.hasMinutes && len(row.fields) > 0 {
			field = fromMinutes(field)
		}
		if row.Set(len(row.fields), field); len(row.fields) > d.width {
			return &stream.Error{Line: d.line, Problem: message.Sprintf("the node has more than %d coordinates", d.width-1), Hint: "correct it, or the EDGE_WEIGHT_TYPE"}
		}
	}
	return nil
}

// finish reads to the end, where compressed data has its checksum, and counts the nodes.
func (d *tsplib) finish() (err error) {
	for err == nil {
		_, err = d.scan()
	}
	if want, stated := d.keys["DIMENSION"]; err == io.EOF && stated && strings.TrimLeft(want, "0") != strings.TrimLeft(strconv.Itoa(d.nodes), "0") {
		return stream.Refuse("copy the file again if it is cut off, or correct the number", "the file has %d nodes, but its DIMENSION is %.20s", d.nodes, want)
	}
	return err
}

// fromMinutes turns DDD.MM, degrees and minutes, into degrees. Other text is
// left to be refused as a cell.
func fromMinutes(text []byte) []byte {
	f, err := decimal.Parse(text)
	if err != nil || max(f, -f) > 360 {
		return text
	}
	value, _ := new(big.Rat).SetString(decimal.Format(f))
	whole := big.NewRat(int64(f), 1)
	value.Sub(value, whole).Mul(value, big.NewRat(100, 60)).Add(value, whole)
	f, _ = value.Float64()
	return field.AppendFloat(nil, f)
}
