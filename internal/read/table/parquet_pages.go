package table

import (
	"errors"
	"io"

	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"

	"github.com/earshot-graph/earshot/internal/read/stream"
)

// checkPages reads the headers of a column's pages in one row group, since the
// library allocates whatever sizes they claim.
func checkPages(file *stream.File, chunk *format.ColumnMetaData) error {
	const largePage, largeExpansion = 64 << 20, 1000
	data, at := file.Data, chunk.DataPageOffset
	if chunk.DictionaryPageOffset != 0 {
		at = chunk.DictionaryPageOffset
	}
	end := min(at+chunk.TotalCompressedSize, data.Size())
	for values := int64(0); at < end && (values == 0 || values < chunk.NumValues); {
		header, length, err := pageHeaderAt(data, at)
		if err != nil {
			return err
		}
		packed, size := int64(header.CompressedPageSize), int64(header.UncompressedPageSize)
		count := int64(header.DataPageHeader.V.NumValues) + int64(header.DataPageHeaderV2.V.NumValues)
		if at, values = at+length+packed, values+count; packed < 0 || at > data.Size() || count < 0 || count > chunk.NumValues {
			return errors.New("a page is larger than its column")
		}
		packed = min(packed, int64(file.Packed())) // the file may be under gzip too
		if size = max(size, count, int64(header.DictionaryPageHeader.V.NumValues)); size > largePage && size/largeExpansion > packed {
			return stream.Refuse("save the file with smaller pages", "a Parquet page expands more than %d times, beyond %d MiB", largeExpansion, largePage>>20)
		}
	}
	return nil
}

// pageHeaderAt reads ever more, since a header may hold long values as statistics.
func pageHeaderAt(data *io.SectionReader, at int64) (header format.PageHeader, length int64, err error) {
	for size := 256; ; size *= 16 {
		encoded := make([]byte, size)
		n, readErr := data.ReadAt(encoded, at)
		r := new(thrift.CompactProtocol).NewReaderFromBytes(encoded[:n])
		if err = thrift.NewDecoder(r).Decode(&header); err == nil || readErr != nil || size >= stream.MaxRow {
			return header, int64(r.BytesRead()), err
		}
	}
}
