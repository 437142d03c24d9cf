package cli

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"reflect"
	"time"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/indexfile"
	"github.com/earshot-graph/earshot/sitefile"
)

// load opens an index, or reads sites and builds their graph.
func (a *app) load(ctx context.Context, in input, opts sitefile.Options) (*network, error) {
	r, isIndex := sniff(in.File)
	net, err := a.loadLazily(ctx, in, r, isIndex, opts)
	if err != nil {
		return nil, err
	}
	if err := net.needGraph(); err != nil {
		return nil, err
	}
	return net, a.readDemand(ctx, net)
}

// unreadRange stands in for the ranges if a command has no use for those in the file.
const unreadRange = "1e100"

// loadLazily is load for what sniff returns, but leaves the Graph of an index nil until needGraph.
func (a *app) loadLazily(ctx context.Context, in input, r io.Reader, isIndex bool, opts sitefile.Options) (net *network, err error) {
	opts.Sets = a.sets
	reading := opts
	if a.rangesUnread {
		reading.FixedRange, reading.RangeUnit, reading.RangeScale = unreadRange, "", 1
	}
	if isIndex {
		net, err = a.openIndex(in, r, opts)
	} else {
		net, err = a.readSites(ctx, in, r, reading)
	}
	if err != nil {
		return nil, err
	}
	if err := a.applyWhatIf(ctx, net, opts); err != nil {
		return nil, err
	}
	return net, a.checkPoint(ctx, net)
}

// openIndex reads an index, and leaves the range's scale and a fixed range to applyWhatIf.
func (a *app) openIndex(in input, r io.Reader, opts sitefile.Options) (*network, error) {
	if opts.Columns != nil || opts.Sets != nil {
		return nil, fmt.Errorf("%s is an index, which keeps no columns but the ids; to copy columns or to name sites by them, give the original file in its place", in.name)
	}
	if !reflect.DeepEqual(opts, sitefile.Options{RangeScale: opts.RangeScale, FixedRange: opts.FixedRange}) {
		return nil, fmt.Errorf("%s is an index, so its sites are read already; leave out the flags that choose columns, rows or units, or give them to earshot index with the original file", in.name)
	}
	start := time.Now()
	index, err := earshot.ReadIndex(r, earshot.WithThreads(a.threads))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", in.name, err)
	}
	a.crs, a.unit = index.CoordinateSystem()
	place := "with Cartesian coordinates"
	if index.Geographic() {
		place = "on the Earth"
	}
	a.note("Opened an index of %s %s.", words.Counted(index.IDs().Len(), "site"), place)
	return &network{name: in.name, index: index, ids: sitefile.IndexIDs(index), readTime: time.Since(start)}, nil
}

// fromIndex reports whether the file was an index, even if the sites have changed since.
func (n *network) fromIndex() bool { return n.name != "" }

// needGraph makes sure that n has its Graph.
func (n *network) needGraph() (err error) {
	if n.Graph != nil {
		return nil
	}
	start := time.Now()
	if n.Graph, err = n.index.Graph(); err != nil {
		return fmt.Errorf("%s: %w", n.name, err)
	}
	n.readTime += time.Since(start)
	return nil
}

// sniff reports whether file holds an index, and returns a reader of all of it. An
// error in reading is left for that reader to meet again.
func sniff(file *os.File) (r io.Reader, isIndex bool) {
	if isTerminal(file) {
		return file, false
	}
	head := make([]byte, indexfile.HeadSize)
	n, _ := io.ReadFull(file, head)
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		if _, err := file.Seek(int64(-n), io.SeekCurrent); err == nil {
			return file, indexfile.Recognise(head[:n])
		}
	}
	return io.MultiReader(bytes.NewReader(head[:n]), file), indexfile.Recognise(head[:n])
}
