package delimited

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"
)

// headSize is how much of the input is looked at to tell what it is.
const headSize = 64 << 10

// foreign lists the first bytes of files that are not delimited UTF-8 text.
var foreign = []struct{ magic, name string }{
	{"\xff\xfe", "UTF-16 text"},
	{"\xfe\xff", "UTF-16 text"},
	{"PK\x03\x04", "a zip archive or an xlsx workbook"},
	{"PAR1\x15", "a Parquet file"},
	{"\x28\xb5\x2f\xfd", "compressed with zstd"},
	{"{", "JSON"},
	{"<", "XML or HTML"},
}

// openText returns the text in r, unpacked and without a byte-order mark, and
// its dialect.
func openText(r io.Reader) (io.Reader, dialect, error) {
	text := bufio.NewReaderSize(r, headSize)
	head, err := text.Peek(headSize)
	if err != nil && err != io.EOF {
		return nil, dialect{}, err
	}
	if bytes.HasPrefix(head, []byte("\x1f\x8b")) {
		unpacked, err := gzip.NewReader(text)
		if err != nil {
			return nil, dialect{}, gzipError(err)
		}
		text = bufio.NewReaderSize(gzipText{unpacked}, headSize)
		if head, err = text.Peek(headSize); err != nil && err != io.EOF {
			return nil, dialect{}, err
		}
	}
	head, marked := bytes.CutPrefix(head, []byte("\xef\xbb\xbf"))
	if name := foreignName(head); name != "" {
		return nil, dialect{}, fmt.Errorf("the file is %s; save it as comma-separated UTF-8 text", name)
	}
	found := detect(head)
	if marked {
		text.Discard(3) // cannot fail: these bytes are buffered
	}
	return text, found, nil
}

func foreignName(head []byte) string {
	for _, f := range foreign {
		if bytes.HasPrefix(head, []byte(f.magic)) {
			return f.name
		}
	}
	if bytes.IndexByte(head, 0) >= 0 {
		return "binary data or UTF-16 text"
	}
	return ""
}

// A dialect says how a text marks off its fields and rows.
type dialect struct{ separator, newline byte }

func detect(head []byte) dialect {
	if bytes.IndexByte(head, '\n') < 0 && bytes.IndexByte(head, '\r') >= 0 {
		return dialect{',', '\r'}
	}
	return dialect{',', '\n'}
}

// gzipText explains the errors of a gzip stream.
type gzipText struct{ *gzip.Reader }

func (g gzipText) Read(p []byte) (int, error) {
	n, err := g.Reader.Read(p)
	if err != nil && err != io.EOF {
		err = gzipError(err)
	}
	return n, err
}

func gzipError(err error) error {
	if err == io.EOF || errors.Is(err, io.ErrUnexpectedEOF) {
		return errors.New("the gzip data is cut off; copy or download the file again")
	}
	return fmt.Errorf("the gzip data is damaged (%w); copy or download the file again", err)
}
