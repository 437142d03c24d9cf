package export

import (
	"context"
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/parquet-go/parquet-go"
)

// A RowWriter writes plain rows a batch at a time. It serves results whose
// length is not known at the start, and so cannot be a Table.
type RowWriter interface {
	// Encode prepares a batch. It may run on several goroutines at once.
	Encode(b *Batch, columns []Values)
	Write(b *Batch) error
	// Close completes the output, and leaves the io.Writer open.
	Close() error
}

// A Batch holds encoded rows. Its zero value is ready, and it can be reused.
type Batch struct {
	text   []byte
	values [][]parquet.Value // by column; strings point into text
}

// Rows starts an output with these columns, whose names may be a user's.
func (f Format) Rows(w io.Writer, columns []Column, ids IDs, opts Options) (RowWriter, error) {
	if err := f.checkShape(Plain); err != nil {
		return nil, err
	}
	if err := f.checkNames(columns); err != nil {
		return nil, err
	}
	if err := f.CheckIDs(ids); err != nil {
		return nil, err
	}
	return f.rows(w, Table{Columns: columns, IDs: ids}, opts)
}

// Typed reports whether the format tells numbers from text. Such a format needs
// Text values to be UTF-8.
func (f Format) Typed() bool { return f.allows != nil }

func (f Format) checkNames(columns []Column) error {
	if !f.Typed() {
		return nil
	}
	seen := map[string]bool{}
	for i, c := range columns {
		if c.Name == "" || seen[c.Name] || !utf8.ValidString(c.Name) {
			return fmt.Errorf("cannot write column %d, %q, as %s, where each column needs a name of its own in UTF-8; change the header, or write csv", i+1, c.Name, f.Name)
		}
		seen[c.Name] = true
	}
	return nil
}

func (f Format) writeRows(ctx context.Context, w io.Writer, t Table, opts Options) error {
	rows, err := f.rows(w, t, opts)
	if err != nil {
		return err
	}
	if err := eachBlock(ctx, t, opts, rows.Encode, rows.Write); err != nil {
		return err
	}
	return rows.Close()
}

// textRows is the RowWriter of the text formats.
type textRows struct {
	w      io.Writer
	encode func(dst []byte, columns []Values) []byte
}

func newTextRows(w io.Writer, head string, encode func(dst []byte, columns []Values) []byte) (RowWriter, error) {
	_, err := io.WriteString(w, head)
	return textRows{w, encode}, err
}

func (r textRows) Encode(b *Batch, columns []Values) { b.text = r.encode(b.text[:0], columns) }
func (textRows) Close() error                        { return nil }

func (r textRows) Write(b *Batch) error {
	_, err := r.w.Write(b.text)
	return err
}
