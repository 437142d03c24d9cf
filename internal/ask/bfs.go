package ask

import (
	"context"
	"fmt"
	"math"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/render"
	"github.com/earshot-graph/earshot/internal/results/export"
)

// BFSMethods has the name of each [earshot.BFSMethod].
var BFSMethods = []string{earshot.BFSAuto: "auto", earshot.BFSTree: "tree", earshot.BFSSpanner: "spanner"}

// BFS asks for the hops from some sites to all that they reach or, in reverse, from all that reach them.
type BFS struct {
	From    Sites
	Reverse bool
	MaxHops *int // nil for no limit
	Method  earshot.BFSMethod
	Walk    *Spanner // to build and walk, whatever the method

	Origin    bool // the table says which source each path starts from
	Unreached bool // the table lists the other sites instead
}

// A BFSAnswer is the answer to [BFS].
type BFSAnswer struct {
	Tree     *earshot.Tree
	question BFS
	maxHops  int // of the sites in Tree that count
}

// A BFSSummary has the figures of a search.
type BFSSummary struct {
	Reached int   `json:"reached"`
	Depth   int   `json:"depth"`
	Levels  []int `json:"levels"`
}

func (q BFS) Ask(ctx context.Context, n *Network) (BFSAnswer, error) {
	if err := n.resolve(&q.From); err != nil {
		return BFSAnswer{}, err
	}
	opts := []earshot.BFSOption{earshot.WithBFSMethod(q.Method), n.threads(), n.step("Searching")}
	if q.Reverse {
		opts = append(opts, earshot.WithReverse())
	}
	if q.MaxHops != nil {
		opts = append(opts, earshot.WithMaxHops(*q.MaxHops))
	}
	if q.Walk != nil {
		spanner, err := q.Walk.Ask(ctx, n)
		if err != nil {
			return BFSAnswer{}, err
		}
		opts = append(opts, earshot.WithBFSMethod(earshot.BFSSpanner), earshot.WithSpanner(spanner))
	}
	tree, err := n.BFS(ctx, q.From.Numbers, opts...)
	return BFSAnswer{tree, q, math.MaxInt}, err
}

// Within returns the answer for a lower limit, without searching again.
func (a BFSAnswer) Within(maxHops int) BFSAnswer {
	a.maxHops = maxHops
	return a
}

// Hops returns a site's hops, or −1 if it is not reached.
func (a BFSAnswer) Hops(site int) int {
	if hops := a.Tree.Hops(site); hops <= a.maxHops {
		return hops
	}
	return -1
}

func (a BFSAnswer) Summary() BFSSummary {
	s := BFSSummary{Depth: min(a.Tree.Depth(), a.maxHops)}
	s.Levels = a.Tree.Levels()[:s.Depth+1]
	for _, count := range s.Levels {
		s.Reached += count
	}
	return s
}

// Table has a row id,hops,parent for each site that is reached, unless the question asks for the others.
func (a BFSAnswer) Table(n *Network) export.Table {
	if a.question.Unreached {
		return a.UnreachedTable(n)
	}
	tree := export.Tree{
		Reaches: func(site int) bool { return a.Hops(site) >= 0 },
		Parent:  a.Tree.Parent,
		Reverse: a.question.Reverse,
		Value:   export.CountField("hops", a.Tree.Hops),
	}
	if a.question.Origin {
		tree.More = append(tree.More, export.SiteField("origin", a.Tree.Origin))
	}
	return export.TreeTable(n.Graph, n.IDs, tree)
}

// UnreachedTable has the id of each site that is not reached.
func (a BFSAnswer) UnreachedTable(n *Network) export.Table {
	return export.SiteTable(n.Graph, n.IDs, func(site int) bool { return a.Hops(site) < 0 })
}

// Overlay colours the sites by their hops from the one source. [BFSAnswer.Within] does not change the colours.
func (a BFSAnswer) Overlay(n *Network) render.Overlay {
	title, others := "Site %s reaches %s of %s", "not reached"
	if a.question.Reverse {
		title, others = "Site %s is reached by %s of %s", "no route"
	}
	source, depth := a.question.From.Numbers[0], a.Tree.Depth()
	title = fmt.Sprintf(title, n.shortID(source), words.Count(a.Tree.Len()), words.Counted(n.Len(), "site"))
	if limit := a.question.MaxHops; limit != nil {
		title += " within " + words.Counted(*limit, "hop")
	}
	colouring := render.ByValue(a.Hops, depth, source)
	if !a.question.Reverse && a.limit() <= depth { // in reverse, those at the last hop send too
		colouring.Sends = a.sends(n)
	}
	return render.Overlay{
		Colouring: colouring,
		Title:     title,
		Ramp:      &render.Ramp{Most: depth, Low: "0", High: words.Counted(depth, "hop")},
		Keys:      []render.Key{{Class: render.LeftOut, Text: others}},
	}
}

// limit returns the most hops that count.
func (a BFSAnswer) limit() int {
	if a.question.MaxHops == nil {
		return a.maxHops
	}
	return min(a.maxHops, *a.question.MaxHops)
}

func (a BFSAnswer) reaches(site int32) bool { return a.Hops(int(site)) >= 0 }

// sends tells the sites that pass a message on within the hop limit, and so cover the points in their range.
func (a BFSAnswer) sends(n *Network) func(site int32) bool {
	limit := a.limit()
	return func(site int32) bool {
		hops := a.Tree.Hops(int(site))
		return 0 <= hops && hops < limit && (hops == 0 || n.Relays(int(site)))
	}
}
