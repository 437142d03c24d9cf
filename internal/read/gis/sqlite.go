package gis

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"sync/atomic"

	"github.com/ncruces/go-sqlite3"
	"github.com/ncruces/go-sqlite3/vfs/readervfs"

	"github.com/earshot-graph/earshot/internal/read/stream"
)

// databases numbers the open ones, since readervfs finds them by name.
var databases atomic.Int64

// openDatabase opens an SQLite file as immutable: no lock is taken, and no file is
// made beside it.
func (l *Layer) openDatabase(data *io.SectionReader, beside companions) (*sqlite3.Conn, error) {
	data, err := l.withLog(data, beside)
	if err != nil {
		return nil, err
	}
	name := "earshot-" + strconv.FormatInt(databases.Add(1), 10)
	readervfs.Create(name, sized{data})
	l.input.OnClose(func() { readervfs.Delete(name) })
	db, err := sqlite3.OpenFlags("file:"+name+"?vfs=reader", sqlite3.OPEN_READONLY|sqlite3.OPEN_URI)
	if err != nil {
		return nil, err
	}
	l.input.OnClose(func() {
		_ = contained(func() error { // nothing was written, so nothing can be lost
			for statement := range db.Stmts() {
				statement.Close()
			}
			return db.Close()
		})
	})
	db.Limit(sqlite3.LIMIT_LENGTH, 4*stream.MaxRow)
	if _, err := db.Config(sqlite3.DBCONFIG_TRUSTED_SCHEMA, false); err != nil {
		return nil, err
	}
	return db, db.SetAuthorizer(func(action sqlite3.AuthorizerActionCode, _, _, _, _ string) sqlite3.AuthorizerReturnCode {
		if action == sqlite3.AUTH_RECURSIVE { // a view that may never end
			return sqlite3.AUTH_DENY
		}
		return sqlite3.AUTH_OK
	})
}

type sized struct{ *io.SectionReader }

func (s sized) Size() (int64, error) { return s.SectionReader.Size(), nil }

const exportLayer = "copy the layer out with: ogr2ogr sites.gpkg FILE.gpkg LAYER"

// contained runs calls to SQLite and explains their failure. The library panics when
// a file makes it use up the 256 MiB that it may have.
func contained(calls func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = stream.Refuse(exportLayer, "SQLite cannot read the file (%v)", cause)
		}
	}()
	err = calls()
	if _, explained := errors.AsType[*stream.Error](err); explained || err == nil || err == io.EOF || errors.Is(err, context.Canceled) {
		return err
	}
	cause := fmt.Sprintf("%.200s", strings.TrimPrefix(err.Error(), "sqlite3: "))
	if errors.Is(err, sqlite3.CORRUPT) || errors.Is(err, sqlite3.NOTADB) || errors.Is(err, sqlite3.IOERR) {
		return stream.Refuse(stream.CopyAgain, "the GeoPackage is cut off or damaged (%s)", cause)
	}
	return stream.Refuse(exportLayer, "SQLite cannot read the layer (%s)", cause)
}

// maxListed is the most rows that are taken from a table that describes the file.
const maxListed = 100_000

// query returns the rows of a statement by the lower-case names of its columns.
func query(db *sqlite3.Conn, sql string) (rows []map[string]string, err error) {
	statement, _, err := db.Prepare(sql)
	if err != nil {
		return nil, err
	}
	defer statement.Close()
	for statement.Step() {
		if len(rows) == maxListed {
			return nil, stream.Refuse(exportLayer, "the file lists over %d tables", maxListed)
		}
		row := map[string]string{}
		for i := range statement.ColumnCount() {
			row[strings.ToLower(statement.ColumnName(i))] = statement.ColumnText(i)
		}
		rows = append(rows, row)
	}
	return rows, statement.Err()
}
