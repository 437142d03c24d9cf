package worker

import (
	"errors"
	"io"
	"math"
	"slices"
	"sort"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/ask"
	"github.com/earshot-graph/earshot/internal/base/memory"
	"github.com/earshot-graph/earshot/internal/base/pipeline"
	"github.com/earshot-graph/earshot/internal/base/words"
)

// A matrix is to be sent as compressed sparse rows.
type matrix struct {
	rows    int
	entries int64
	// blockEnd returns the end of a block that is worth filling at once.
	blockEnd func(first int) int
	fill     func(*block)
}

// A block is the rows [first, end) of a matrix. Its slices are empty before it is filled.
type block struct {
	first, end int
	ends       []int64 // of each row in targets and lengths
	targets    []int32
	lengths    []float64
	edges      []earshot.Edge // scratch
}

// blockSize returns the entries for a block of a matrix: enough that the two processes
// seldom wait for each other, but a small part of the whole.
func blockSize(entries int64) int64 { return min(max(entries/32, 1<<14), 1<<19) }

// putMatrix streams m, so that only Python holds the whole of it.
func (c *call) putMatrix(m matrix) error {
	if err := memory.Check("a matrix of "+words.Count(m.entries)+" entries", 12*m.entries); err != nil {
		return err
	}
	putPiece(c.out, "indptr", []int64{0}, int64(m.rows)+1)
	putPiece[int32](c.out, "indices", nil, m.entries)
	putPiece[float64](c.out, "data", nil, m.entries)
	next, sent, room := 0, int64(0), int(min(m.entries, blockSize(m.entries)*9/8))
	return pipeline.Run(c.ctx, c.threads, func(b *block) error {
		if next == m.rows {
			return io.EOF
		}
		b.first, b.end = next, min(max(m.blockEnd(next), next+1), m.rows)
		b.ends, next = slices.Grow(b.ends[:0], b.end-b.first), b.end
		b.targets, b.lengths = slices.Grow(b.targets[:0], room), slices.Grow(b.lengths[:0], room)
		return nil
	}, m.fill, func(b *block) error {
		for i := range b.ends {
			b.ends[i] += sent
		}
		sent += int64(len(b.targets))
		putPiece(c.out, "indptr", b.ends, int64(m.rows)+1)
		putPiece(c.out, "indices", b.targets, m.entries)
		putPiece(c.out, "data", b.lengths, m.entries)
		c.out.report(b.end, m.rows)
		return nil
	})
}

// spannerKind returns the spanner that the call describes.
func (c *call) spannerKind() (ask.Spanner, error) {
	i, err := c.named("method", ask.Names(ask.SpannerMethods)...)
	return ask.Spanner{Stretch: c.number("stretch"), Method: ask.SpannerMethods[i], Faults: c.whole("faults")}, err
}

func (c *call) spanner() error {
	q, err := c.spannerKind()
	if err != nil {
		return err
	}
	h, err := q.Ask(c.ctx, c.g)
	if err != nil {
		return err
	}
	blockRows := int(blockSize(h.Len()) * int64(c.g.Len()) / max(h.Len(), 1))
	return c.putMatrix(matrix{c.g.Len(), h.Len(), func(first int) int { return first + blockRows }, func(b *block) {
		const step = 2048 // rows whose edges stay in the cache
		for row := b.first; row < b.end; {
			end := min(row+step, b.end)
			b.edges = h.AppendEdges(b.edges[:0], row, end)
			for edges := b.edges; row < end; row++ {
				for ; len(edges) > 0 && edges[0].Source == row; edges = edges[1:] {
					b.targets, b.lengths = append(b.targets, int32(edges[0].Target)), append(b.lengths, edges[0].Length)
				}
				b.ends = append(b.ends, int64(len(b.targets)))
			}
		}
	}})
}

func (c *call) links() error {
	l, err := ask.Links{From: c.sites("sources"), To: c.sites("targets")}.Ask(c.ctx, c.g)
	if err != nil {
		return err
	}
	blockLinks := blockSize(l.Len())
	blockEnd := func(first int) int {
		return sort.Search(c.g.Len(), func(p int) bool { return l.Offset(p)-l.Offset(first) > blockLinks })
	}
	return c.putMatrix(matrix{c.g.Len(), l.Len(), blockEnd, func(b *block) {
		b.targets, b.lengths = l.AppendRows(b.targets, b.lengths, b.first, b.end)
		for row := b.first; row < b.end; row++ {
			b.ends = append(b.ends, l.Offset(row+1)-l.Offset(b.first))
		}
	}})
}

// cover sends a row for each point, of the sites that cover it.
func (c *call) cover() error {
	points, err := c.points()
	if err != nil {
		return err
	}
	covering, err := c.covering()
	if err != nil {
		return err
	}
	sets := make([][]int32, len(points))
	err = c.inParallel(len(points), func(lo, hi int) {
		for i := lo; i < hi; i++ {
			sets[i] = converted[int32](covering(points[i]))
		}
	})
	if err != nil {
		return err
	}
	m := matrix{rows: len(points), blockEnd: func(first int) int { return first + 1024 }}
	for _, set := range sets {
		m.entries += int64(len(set))
	}
	m.fill = func(b *block) {
		for row := b.first; row < b.end; row++ {
			for _, p := range sets[row] {
				b.targets, b.lengths = append(b.targets, p), append(b.lengths, c.g.DistanceTo(int(p), points[row]))
			}
			b.ends = append(b.ends, int64(len(b.targets)))
		}
	}
	return c.putMatrix(m)
}

// covering returns what finds the sites that the call wants of a point, in rising order.
func (c *call) covering() (func(earshot.Point) []int, error) {
	method, err := c.named("method", ask.CoverMethods...)
	q := ask.Cover{Minimal: c.flag("minimal"), Method: earshot.CoverMethod(method)}
	switch {
	case err != nil:
		return nil, err
	case !q.Minimal && q.Method != earshot.CoverShadow:
		return nil, errors.New("method says how to find a cover set; add minimal=True")
	}
	return q.Prepare(c.ctx, c.g)
}

// verify sends a fault of the edges as an answer, not as an error.
func (c *call) verify() error {
	sources, targets := list[int32](c.message, "sources"), list[int32](c.message, "targets")
	edges := func(yield func(earshot.Edge) bool) {
		for i := 0; i < len(sources) && yield(earshot.Edge{Source: int(sources[i]), Target: int(targets[i])}); i++ {
		}
	}
	q := ask.Verify{Edges: edges, Stretch: c.number("stretch"), Faults: c.whole("faults"), Sample: c.whole("sample"), EveryLink: c.flag("every link")}
	v, err := q.Ask(c.ctx, c.g)
	var failed []int
	if e, ok := errors.AsType[*earshot.FaultError](err); ok {
		failed = e.Failed
	}
	if e, ok := errors.AsType[*earshot.StretchError](err); ok {
		v.Source, v.Target, v.Stretch = e.Source, e.Target, math.NaN()
	} else if e, ok := errors.AsType[*earshot.NotLinkError](err); ok {
		v.Source, v.Target, v.Stretch = e.Source, e.Target, math.NaN()
	} else if err != nil {
		return err
	}
	if err != nil {
		c.out.putText("problem", err.Error())
	}
	put(c.out, "stretch", v.Stretch)
	put(c.out, "links", v.Links)
	c.out.putSites("pair", []int{v.Source, v.Target})
	c.out.putSites("failed", failed)
	return nil
}
