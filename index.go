package earshot

import (
	"context"
	"fmt"
	"io"
	"os"
	"sync"

	"github.com/earshot-graph/earshot/internal/base/atomicfile"
	"github.com/earshot-graph/earshot/internal/indexfile"
	"github.com/earshot-graph/earshot/internal/query/reach"
)

// IDs gives each site a different id. The sitefile package's IDs are one kind.
type IDs interface {
	// Len returns the number of sites.
	Len() int
	// Append appends the id of a site to dst.
	Append(dst []byte, site int) []byte
	// Numbered reports whether the ids are rising whole numbers in plain digits,
	// as row numbers are. It is always safe to say no.
	Numbered() bool
}

// WithCoordinateSystem has [Oracle.SaveIndex] and [Oracle.WriteIndex] keep what the
// coordinates of planar sites mean: a system such as "EPSG:27700" and a unit such as
// "m", as in sitefile's Layout. Either may be empty. Other calls ignore it.
func WithCoordinateSystem(crs, unit string) Option {
	return coordinateSystem{func(*settings) {}, crs, unit}
}

type coordinateSystem struct {
	setter
	crs, unit string
}

// SaveIndex saves the sites, their ids, the [Rules] and the oracle in a file for [OpenIndex]. An
// older file is replaced whole or not at all, and only once the new one is on disk.
// If ids is nil, each site's id is its number.
func (o *Oracle) SaveIndex(ctx context.Context, path string, ids IDs, opts ...Option) error {
	file, err := atomicfile.Create(path)
	if err != nil {
		return err
	}
	defer file.Discard()
	file.Durable = true
	if err := o.WriteIndex(ctx, file, ids, opts...); err != nil {
		return err
	}
	return file.Commit()
}

// WriteIndex writes to w what [Oracle.SaveIndex] would save.
func (o *Oracle) WriteIndex(ctx context.Context, w io.Writer, ids IDs, opts ...Option) error {
	if ids != nil && ids.Len() != o.graph.Len() {
		return fmt.Errorf("there are %d ids for %d sites: give each site one", ids.Len(), o.graph.Len())
	}
	stored, err := indexfile.NewIDs(ids, o.graph.Len())
	if err != nil {
		return err
	}
	contents := indexfile.Contents{
		Network:    o.graph.net,
		Components: &reach.Components{Of: o.components.of, Size: o.components.size},
		Oracle:     o.sites,
		IDs:        stored,
	}
	for _, opt := range opts {
		if system, ok := opt.(coordinateSystem); ok && !o.graph.Geographic() {
			contents.CRS, contents.Unit = []byte(system.crs), []byte(system.unit)
		}
	}
	return indexfile.Write(ctx, w, contents, settingsOf(opts).job.Progress)
}

// An Index is a saved graph with its ids and its oracle. Files from every earlier
// version can be opened.
type Index struct {
	file  *indexfile.File
	graph func() (*Graph, error)
}

// OpenIndex reads an index and verifies its checksums. It keeps a copy, so the file
// may then be changed or removed. A copy that would take over half of the memory is
// kept in a temporary file.
func OpenIndex(path string, opts ...Option) (*Index, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	index, err := ReadIndex(file, opts...)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return index, nil
}

// ReadIndex is [OpenIndex] for a reader. Unless that is an unread [*os.File] on disk,
// the index must fit in memory. The caller may close r afterwards.
func ReadIndex(r io.Reader, opts ...Option) (*Index, error) {
	threads := settingsOf(opts).job.Threads
	file, err := indexfile.Open(r, threads)
	if err != nil {
		return nil, err
	}
	x := &Index{file, sync.OnceValues(func() (*Graph, error) {
		if err := file.CheckGraph(threads); err != nil {
			return nil, err
		}
		g := graphOfNetwork(file.Network)
		g.keepOracle(file.Oracle, componentsOf(file.Components), threads)
		return g, nil
	})}
	if file.Network.HasClients() { // every question may then need the graph
		if _, err := x.graph(); err != nil {
			file.Close()
			return nil, err
		}
	}
	return x, nil
}

// Graph returns the graph, whose [Graph.Oracle] and [Graph.Components] cost nothing.
// The first call checks, in linear time, that the sites and the tree are sound.
func (x *Index) Graph() (*Graph, error) { return x.graph() }

// Reaches is [Oracle.Reaches], without the wait for [Index.Graph] unless there are clients.
func (x *Index) Reaches(source, target int) bool {
	if x.file.Network.HasClients() {
		g, _ := x.graph() // opening has checked it
		return g.oracle.Load().Reaches(source, target)
	}
	return x.file.Oracle.Reaches(source, target)
}

// Geographic reports whether the sites are on the Earth.
func (x *Index) Geographic() bool { return x.file.Network.Geographic }

// HasRules reports whether the graph's [Rules] are other than the default.
func (x *Index) HasRules() bool {
	return x.file.Network.Rule.Symmetric() || x.file.Network.HasClients()
}

// CoordinateSystem returns what [WithCoordinateSystem] said of planar sites when the
// index was saved. Each is empty if it is not known.
func (x *Index) CoordinateSystem() (crs, unit string) { return string(x.file.CRS), string(x.file.Unit) }

// IDs returns the sites' ids.
func (x *Index) IDs() IDs { return x.file.IDs }

// Find returns the site that has exactly this id, and whether there is one.
func (x *Index) Find(id []byte) (site int, ok bool) { return x.file.IDs.Find(id) }

// Close releases the index. After that, using the index, its graph or anything built
// from them may crash the program.
func (x *Index) Close() error { return x.file.Close() }
