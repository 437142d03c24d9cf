package gis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"github.com/ncruces/go-sqlite3"
	"github.com/ncruces/go-sqlite3/vfs/readervfs"

	"github.com/earshot-graph/earshot/internal/read/stream"
)

// databases numbers the open ones, since readervfs finds them by name.
var databases atomic.Int64

// A database is an open SQLite file. Its views and generated columns are programs, which
// could run for ever, so all the calls that may run one share a limit of time.
type database struct {
	*sqlite3.Conn
	ctx      context.Context
	cancel   context.CancelCauseFunc
	patience time.Duration // what is left of the limit
	timer    *time.Timer
	done     chan error // the result of the call under way
	busy     bool       // a call that was given up may still run
}

var errSlow = stream.Refuse(exportLayer, "the layer is a view that takes too long or has more rows than the file has bytes, or it has a slow generated column")

// timed is contained for calls that may run a program. SQLite cannot be interrupted within
// an expression, so it gives up on calls that overrun. After an error, do not use what they set.
func (db *database) timed(calls func() error) error {
	if err := context.Cause(db.ctx); err != nil {
		return err
	}
	start := time.Now()
	db.timer.Reset(db.patience)
	defer db.timer.Stop()
	go func() { db.done <- contained(calls) }()
	select {
	case err := <-db.done:
		if db.patience -= time.Since(start); db.patience < 0 {
			db.cancel(errSlow)
		}
		return cmp.Or(context.Cause(db.ctx), err)
	case <-db.ctx.Done():
		db.busy = true
		return context.Cause(db.ctx)
	}
}

// close frees the database as soon as no call uses it.
func (db *database) close() {
	db.cancel(nil)
	free := func() error { // nothing was written, so nothing can be lost
		for statement := range db.Stmts() {
			statement.Close()
		}
		return db.Close()
	}
	if !db.busy {
		_ = contained(free)
		return
	}
	go func() {
		<-db.done
		_ = contained(free)
	}()
}

// patiencePerRow is several times what a row of a plain join takes, so that no view is refused for its length.
const patiencePerRow = 25 * time.Microsecond

// leastPatience is the time that even the smallest file gets. It is a variable for the tests.
var leastPatience = 5 * time.Second

// openDatabase opens an SQLite file as immutable: no lock is taken, and no file is
// made beside it.
func (l *Layer) openDatabase(ctx context.Context, data *io.SectionReader, beside companions) (*database, error) {
	data, err := l.withLog(data, beside)
	if err != nil {
		return nil, err
	}
	name := "earshot-" + strconv.FormatInt(databases.Add(1), 10)
	readervfs.Create(name, sized{data})
	l.input.OnClose(func() { readervfs.Delete(name) })
	conn, err := sqlite3.OpenFlags("file:"+name+"?vfs=reader", sqlite3.OPEN_READONLY|sqlite3.OPEN_URI)
	if err != nil {
		return nil, err
	}
	// A file that was compressed gets time for at most ten times its packed size.
	size := min(data.Size(), 10*int64(l.input.Packed()))
	db := &database{Conn: conn, patience: leastPatience + time.Duration(size)*time.Microsecond, done: make(chan error, 1)}
	db.ctx, db.cancel = context.WithCancelCause(ctx)
	db.timer = time.AfterFunc(db.patience, func() { db.cancel(errSlow) })
	db.timer.Stop()
	l.input.OnClose(db.close)
	db.SetInterrupt(db.ctx)
	db.Limit(sqlite3.LIMIT_LENGTH, 4*stream.MaxRow)
	if _, err := db.Config(sqlite3.DBCONFIG_TRUSTED_SCHEMA, false); err != nil {
		return nil, err
	}
	// A small file has no need of temporary files, and its views could fill the disk with them.
	if size < smallUnpacked {
		if err := db.Exec("PRAGMA temp_store = MEMORY"); err != nil {
			return nil, err
		}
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
func query(db *database, sql string) ([]map[string]string, error) {
	var rows []map[string]string
	err := db.timed(func() (err error) {
		rows, err = allRows(db.Conn, sql)
		return err
	})
	if err != nil {
		return nil, err
	}
	return rows, nil
}

// isComputed reports whether reading a table runs a program: whether it is virtual, or has a column that is not stored.
func isComputed(db *database, table string) (bool, error) {
	const generated = "2"
	name := sqlite3.Quote(strings.ReplaceAll(table, "\x00", ""))
	virtual, err := query(db, "SELECT 1 FROM sqlite_schema WHERE type = 'table' AND rootpage = 0 AND name = "+name+" COLLATE NOCASE")
	if err != nil || len(virtual) > 0 {
		return true, err
	}
	columns, err := query(db, "PRAGMA table_xinfo("+name+")")
	return slices.ContainsFunc(columns, func(column map[string]string) bool { return column["hidden"] == generated }), err
}

func allRows(db *sqlite3.Conn, sql string) (rows []map[string]string, err error) {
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
