package worker

import (
	"errors"
	"io"
	"math"
	"slices"
	"sort"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/hugepage"
	"github.com/earshot-graph/earshot/internal/base/memory"
	"github.com/earshot-graph/earshot/internal/base/pipeline"
	"github.com/earshot-graph/earshot/internal/base/words"
)

// A matrix is edges to send as compressed sparse rows.
type matrix struct {
	rows    int
	entries int64
	// blockEnd returns the end of a block of rows that is worth fetching at once.
	blockEnd    func(first int) int
	appendEdges func(dst []earshot.Edge, first, end int) []earshot.Edge
}

// putMatrix streams m, so that only Python holds the whole of it.
func (c *call) putMatrix(m matrix) error {
	if err := memory.Check("a matrix of "+words.Count(m.entries)+" entries", 12*m.entries); err != nil {
		return err
	}
	type block struct {
		first, end int
		edges      []earshot.Edge
		targets    []int32
		lengths    []float64
	}
	offsets, next := hugepage.Make[int64](m.rows+1), 0
	put[int32](c.out, "indices") // in case there are no blocks
	put[float64](c.out, "data")
	err := pipeline.Run(c.ctx, c.threads, func(b *block) error {
		if next == m.rows {
			return io.EOF
		}
		b.first, b.end = next, min(max(m.blockEnd(next), next+1), m.rows)
		next = b.end
		return nil
	}, func(b *block) {
		b.edges = m.appendEdges(b.edges[:0], b.first, b.end)
		b.targets, b.lengths = resized(b.targets, len(b.edges)), resized(b.lengths, len(b.edges))
		for i, e := range b.edges {
			b.targets[i], b.lengths[i] = int32(e.Target), e.Length
			offsets[e.Source+1]++
		}
	}, func(b *block) error {
		putPiece(c.out, "indices", b.targets, m.entries)
		putPiece(c.out, "data", b.lengths, m.entries)
		c.out.report(b.end, m.rows)
		return nil
	})
	for row := range m.rows {
		offsets[row+1] += offsets[row]
	}
	put(c.out, "indptr", offsets...)
	return err
}

func resized[T element](values []T, n int) []T { return slices.Grow(values[:0], n)[:n] }

// method returns the construction that the call names.
func (c *call) method() (earshot.Method, error) {
	var names []string
	for m := earshot.Shadow; m <= earshot.Greedy; m++ {
		names = append(names, m.String())
	}
	m, err := c.named("method", names...)
	return earshot.Method(m), err
}

func (c *call) spanner() error {
	method, err := c.method()
	if err != nil {
		return err
	}
	h, err := c.g.Spanner(c.ctx, c.number("stretch"), optionsAs[earshot.SpannerOption](c, earshot.WithMethod(method), earshot.WithFaults(c.whole("faults")))...)
	if err != nil {
		return err
	}
	const blockRows = 4096
	return c.putMatrix(matrix{c.g.Len(), h.Len(), func(first int) int { return first + blockRows }, h.AppendEdges})
}

func (c *call) links() error {
	l, err := c.g.Links(c.ctx, c.sites("sources"), c.sites("targets"), c.options()...)
	if err != nil {
		return err
	}
	const blockLinks = 1 << 16
	blockEnd := func(first int) int {
		return sort.Search(c.g.Len(), func(p int) bool { return l.Offset(p)-l.Offset(first) > blockLinks })
	}
	return c.putMatrix(matrix{c.g.Len(), l.Len(), blockEnd, l.AppendEdges})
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
	m.appendEdges = func(dst []earshot.Edge, first, end int) []earshot.Edge {
		for i := first; i < end; i++ {
			for _, p := range sets[i] {
				dst = append(dst, earshot.Edge{Source: i, Target: int(p), Length: c.g.DistanceTo(int(p), points[i])})
			}
		}
		return dst
	}
	return c.putMatrix(m)
}

// covering returns what finds the sites that the call wants of a point, in rising order.
func (c *call) covering() (func(earshot.Point) []int, error) {
	number, err := c.named("method", []string{earshot.CoverShadow: "shadow", earshot.CoverGrid: "grid"}...)
	method := earshot.CoverMethod(number)
	switch {
	case err != nil:
		return nil, err
	case !c.flag("minimal") && method != earshot.CoverShadow:
		return nil, errors.New("method says how to find a cover set; add minimal=True")
	case !c.flag("minimal"):
		return func(point earshot.Point) []int { return slices.Sorted(c.g.Covering(point)) }, nil
	}
	if c.g.cover == nil || c.g.coverMethod != method {
		if c.g.cover, err = c.g.Cover(c.ctx, optionsAs(c, earshot.WithCoverMethod(method))...); err != nil {
			return nil, err
		}
		c.g.coverMethod = method
	}
	return c.g.cover.Set, nil
}

// verify sends a fault of the edges as an answer, not as an error.
func (c *call) verify() error {
	sources, targets := list[int32](c.message, "sources"), list[int32](c.message, "targets")
	edges := func(yield func(earshot.Edge) bool) {
		for i := 0; i < len(sources) && yield(earshot.Edge{Source: int(sources[i]), Target: int(targets[i])}); i++ {
		}
	}
	opts := optionsAs[earshot.VerifyOption](c, earshot.WithFaults(c.whole("faults")), earshot.WithSample(c.whole("sample")))
	if c.flag("every link") {
		opts = append(opts, earshot.WithEveryLink())
	}
	v, err := c.g.Verify(c.ctx, edges, c.number("stretch"), opts...)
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
