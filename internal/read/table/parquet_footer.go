package table

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"io"
	"slices"
	"strings"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"

	"github.com/earshot-graph/earshot/internal/read/crs"
	"github.com/earshot-graph/earshot/internal/read/stream"
)

// A parquetFooter is a file's description, with what the library leaves out.
type parquetFooter struct {
	*parquet.File
	leaves    []schemaElement   // by the index of their column
	encodings map[string]string // of GeoParquet's columns, by name
}

// A schemaElement tells a logical type that is not known from none.
type schemaElement struct {
	format.SchemaElement
	hasLogicalType bool
}

// looseMetadata is the part of a footer that the library is too strict or too lax about.
type looseMetadata struct {
	Schema []struct {
		LogicalType *struct{} `thrift:"10,optional"`
	} `thrift:"2,required"`
	Pairs []struct {
		Key   string  `thrift:"1,required"`
		Value *string `thrift:"2,optional"`
	} `thrift:"5,optional"`
}

func openFooter(data *io.SectionReader) (*parquetFooter, error) {
	// Check the length, so that no more is allocated than the file has.
	var tail [8]byte
	_, err := data.ReadAt(tail[:], data.Size()-8)
	length := int64(binary.LittleEndian.Uint32(tail[:]))
	if err != nil || string(tail[4:]) != "PAR1" || length > data.Size()-12 {
		return nil, stream.Damaged("Parquet", io.ErrUnexpectedEOF)
	}
	start, encoded := data.Size()-8-length, make([]byte, length)
	if _, err := data.ReadAt(encoded, start); err != nil {
		return nil, stream.Damaged("Parquet", err)
	}
	// Pass over everything first, which fails at a list that is longer than the footer.
	if err := decodeThrift(encoded, &struct{}{}); err != nil {
		return nil, stream.Damaged("Parquet", err)
	}
	var loose looseMetadata
	if err := decodeThrift(encoded, &loose); err != nil {
		return nil, stream.Damaged("Parquet", err)
	}
	if encoded, err = loose.dropBareKeys(encoded); err != nil {
		return nil, stream.Damaged("Parquet", err)
	}
	ending := append(binary.LittleEndian.AppendUint32(encoded, uint32(len(encoded))), "PAR1"...)
	file, err := parquet.OpenFile(stream.WithEnding{Data: data, From: start, Ending: ending}, start+int64(len(ending)), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return nil, stream.Damaged("Parquet", err)
	}
	f := &parquetFooter{File: file}
	for i, element := range file.Metadata().Schema {
		if i > 0 && element.Type.Valid {
			f.leaves = append(f.leaves, schemaElement{element, loose.Schema[i].LogicalType != nil})
		}
	}
	return f, nil
}

func decodeThrift[T any](encoded []byte, into *T) error {
	return thrift.NewDecoder(new(thrift.CompactProtocol).NewReaderFromBytes(bytes.Clone(encoded))).Decode(into)
}

// dropBareKeys leaves out the keys that have no value. The format allows
// such keys, but the library does not.
func (m *looseMetadata) dropBareKeys(encoded []byte) ([]byte, error) {
	var pairs []format.KeyValue
	complete := true
	for _, pair := range m.Pairs {
		if complete = complete && pair.Value != nil; pair.Value != nil {
			pairs = append(pairs, format.KeyValue{Key: pair.Key, Value: *pair.Value})
		}
	}
	if complete {
		return encoded, nil
	}
	var rest struct {
		Version   int32                  `thrift:"1,required"`
		Schema    []format.SchemaElement `thrift:"2,required"`
		NumRows   int64                  `thrift:"3,required"`
		RowGroups []format.RowGroup      `thrift:"4,required"`
	}
	if err := decodeThrift(encoded, &rest); err != nil {
		return nil, err
	}
	return thrift.Marshal(new(thrift.CompactProtocol), &format.FileMetaData{
		Version: rest.Version, Schema: rest.Schema, NumRows: rest.NumRows, RowGroups: rest.RowGroups, KeyValueMetadata: pairs,
	})
}

// declareGeometries reads GeoParquet's metadata.
func (f *parquetFooter) declareGeometries(t *Reader) error {
	text, _ := f.Lookup("geo")
	if text == "" {
		return nil
	}
	var geo struct {
		Primary string `json:"primary_column"`
		Columns map[string]struct {
			CRS      json.RawMessage
			Encoding string
		}
	}
	if err := json.Unmarshal([]byte(text), &geo); err != nil {
		return stream.Damaged("GeoParquet", err)
	}
	names := []string{geo.Primary}
	f.encodings = map[string]string{}
	for name, column := range geo.Columns {
		names, f.encodings[name] = append(names, name), column.Encoding
	}
	slices.Sort(names[1:])
	for _, name := range names {
		declared := jsonValue(geo.Columns[name].CRS)
		switch text := string(declared.text()); {
		case name == "":
		case declared == nil:
			t.addGeometry(name, crs.WGS84)
		case text == "":
			t.addGeometry(name, crs.System{})
		default:
			t.addGeometry(name, crs.Parse(text))
		}
	}
	return nil
}

// addGeometry declares a column of geometries. The first holds the positions.
func (t *Reader) addGeometry(name string, system crs.System) {
	if t.Geometry == "" {
		t.Geometry, t.CRS, t.Systems = name, system, map[string]crs.System{}
	}
	t.Systems[name] = system
}

// geometrySystem reports whether a leaf has one of Parquet's own geometry types.
func (f *parquetFooter) geometrySystem(element schemaElement) (_ crs.System, ok bool) {
	var name string
	switch kind := element.LogicalType.Value.(type) {
	case *format.GeometryType:
		name = kind.CRS
	case *format.GeographyType:
		name = kind.CRS
	default:
		return crs.System{}, false
	}
	if key, isKey := strings.CutPrefix(name, "projjson:"); isKey {
		if text, found := f.Lookup(key); found {
			return crs.Parse(text), true
		}
		return crs.System{Kind: crs.Unknown, Name: name}, true
	}
	switch name {
	case "":
		return crs.WGS84, true
	case "srid:0":
		return crs.System{}, true
	}
	return crs.Parse(strings.Replace(name, "srid:", "EPSG:", 1)), true
}
