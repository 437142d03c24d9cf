// Package sqlitefile writes a new SQLite database from start to end, as SQLite's
// "Database File Format" lays it out. SQLite itself would need a file to seek in, and
// would fill an R-tree one box at a time.
package sqlitefile

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
)

// A Database is the content of a file.
type Database struct {
	ApplicationID, UserVersion uint32
	Objects                    []Object // whose names and SQL must fit in one page together
}

// An Object is a row of the schema, with its content.
type Object struct {
	Type, Name, Table string
	SQL               string // empty for the index that a constraint implies
	// Rows gives a table's rows by rising rowid. It is nil for a virtual table. It is
	// called twice, since the first page says where every table ends, and must give
	// rows of the same sizes each time. It should return add's first error.
	Rows func(add func(rowid int64, record []byte) error) error
	// Entry is the only record of an index: its columns, then the rowid.
	Entry []byte
}

// Write writes the database. Nothing is written unless the first call of each Rows succeeds.
func (d Database) Write(w io.Writer) error {
	first, err := d.writeBody(io.Discard)
	if err != nil {
		return err
	}
	buffered := bufio.NewWriterSize(w, 16*pageSize)
	if _, err := buffered.Write(first); err != nil {
		return err
	}
	again, err := d.writeBody(buffered)
	if err != nil {
		return err
	} else if string(again) != string(first) {
		return errors.New("the rows changed while they were written")
	}
	return buffered.Flush()
}

// writeBody writes all pages but the first, and returns that.
func (d Database) writeBody(w io.Writer) ([]byte, error) {
	file, schema := &pager{w: w, count: 1}, newPage(tableLeaf, fileHeaderSize)
	for i, o := range d.Objects {
		root, err := o.write(file)
		if err != nil {
			return nil, err
		}
		var r Record
		r.Text([]byte(o.Type)).Text([]byte(o.Name)).Text([]byte(o.Table)).Int(int64(root))
		if o.SQL == "" {
			r.Null()
		} else {
			r.Text([]byte(o.SQL))
		}
		record := r.Flush(nil)
		if !schema.add(appendVarint(appendVarint(nil, uint64(len(record))), uint64(i+1)), record) {
			return nil, errors.New("the schema does not fit in a page")
		}
	}
	first := schema.finish()
	copy(first, "SQLite format 3\x00")
	binary.BigEndian.PutUint16(first[16:], pageSize)
	copy(first[18:], []byte{1, 1, 0, 64, 32, 32}) // no log, no reserved bytes, and three constants
	const changes, pages, schemaChanges, schemaFormat, textEncoding, userVersion, applicationID, validFor, library = 24, 28, 40, 44, 56, 60, 68, 92, 96
	for at, value := range map[int]uint32{
		changes: 1, pages: file.count, schemaChanges: 1, schemaFormat: 4, textEncoding: 1,
		userVersion: d.UserVersion, applicationID: d.ApplicationID, validFor: 1, library: 3_007_017, // the first with an application id
	} {
		binary.BigEndian.PutUint32(first[at:], value)
	}
	return first, nil
}

// write writes an object's pages and returns the number of their root, or 0 if it has none.
func (o Object) write(file *pager) (root uint32, err error) {
	switch {
	case o.Rows != nil:
		t := &tree{file: file, leaf: newPage(tableLeaf, 0)}
		if err := o.Rows(t.add); err != nil {
			return 0, err
		}
		root = t.finish()
	case len(o.Entry) > maxIndexEntry:
		return 0, errors.New("an index entry does not fit in a page")
	case o.Entry != nil:
		leaf := newPage(indexLeaf, 0)
		leaf.add(appendVarint(nil, uint64(len(o.Entry))), o.Entry)
		root = file.put(leaf.finish())
	}
	return root, file.err
}
