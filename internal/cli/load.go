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
	return net, net.needGraph()
}

// loadLazily is load for what sniff returns, but leaves the Graph of an index nil until needGraph.
func (a *app) loadLazily(ctx context.Context, in input, r io.Reader, isIndex bool, opts sitefile.Options) (*network, error) {
	if !isIndex {
		return a.readSites(ctx, in, r, opts)
	}
	if !reflect.DeepEqual(opts, sitefile.Options{RangeScale: 1}) {
		return nil, fmt.Errorf("%s is an index, so its sites are settled; leave out the flags that choose columns, rows or ranges, or give them to earshot index with the original file", in.name)
	}
	start := time.Now()
	index, err := earshot.ReadIndex(r, earshot.WithThreads(a.threads))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", in.name, err)
	}
	place := "with Cartesian coordinates"
	if index.Geographic() {
		place = "on the Earth"
	}
	a.note("Opened an index of %s %s.", words.Counted(index.IDs().Len(), "site"), place)
	return &network{name: in.name, index: index, ids: sitefile.IndexIDs(index), readTime: time.Since(start)}, nil
}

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
