// Package ask holds each question that the command, the server and the Python worker put to
// a network, one to a file.
//
// A question is a struct with the method Ask, which finds the sites that it names and calls
// the library. Its answer gives, as far as they apply, a Table for files, a Summary of the
// figures, and an Overlay for pictures. An answer does not hold the network, so a cache may
// outlive that.
package ask

import (
	"context"
	"sync"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/results/export"
)

// A Network is what questions are put to.
type Network struct {
	*earshot.Graph
	// Index, if the sites come from one, answers [Reach] for two sites while Graph is nil.
	Index  *earshot.Index
	IDs    export.IDs
	Demand *Demand // nil if there is none
	// Find returns the site with an id, or an error in the words of the front end.
	Find func(id string) (int, error)
	// FindSet does so for the sites of a set. It may be nil if no question names one.
	FindSet func(name string) ([]int, error)
	Threads int
	// Progress, unless nil, returns what shows how far a step is.
	Progress func(step string) func(done, total int)

	mu          sync.Mutex                            // guards the rest, which a later question would otherwise build again
	covers      [earshot.CoverGrid + 1]*earshot.Cover // by method
	spanner     *earshot.Spanner                      // the latest that [Distances] went through
	spannerKind Spanner
}

// A Question has an answer of type A.
type Question[A any] interface {
	Ask(context.Context, *Network) (A, error)
}

// Sites names sites by their ids, their numbers or a set that they are in. The zero value stands for an argument
// that is not given, which is not the same as an empty list.
type Sites struct {
	IDs     []string
	Numbers []int
	Set     string
}

// Site names one site by its number.
func Site(number int) Sites { return Sites{Numbers: []int{number}} }

// Given reports whether s is not the zero value.
func (s Sites) Given() bool { return s.IDs != nil || s.Numbers != nil || s.Set != "" }

// resolve adds the sites of each id and set to the lists.
func (n *Network) resolve(lists ...*Sites) error {
	for _, list := range lists {
		for _, id := range list.IDs {
			site, err := n.Find(id)
			if err != nil {
				return err
			}
			list.Numbers = append(list.Numbers, site)
		}
		if list.Set != "" {
			sites, err := n.FindSet(list.Set)
			if err != nil {
				return err
			}
			list.Numbers = append(list.Numbers, sites...)
		}
	}
	return nil
}

// ID returns a site's id.
func (n *Network) ID(site int) string { return string(n.IDs.Append(nil, site)) }

func (n *Network) threads() earshot.Option { return earshot.WithThreads(n.Threads) }

// step returns the option that reports the progress of a step.
func (n *Network) step(name string) earshot.Option {
	if n.Progress == nil {
		return nil
	}
	return earshot.WithProgress(n.Progress(name))
}
