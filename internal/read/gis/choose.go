package gis

import (
	"fmt"
	"slices"
	"strings"

	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/read/message"
	"github.com/earshot-graph/earshot/internal/read/stream"
)

// A content is what a layer holds. The lower it is, the likelier the layer is to be sites.
type content int

const (
	points content = iota // or shapes of any type
	attributes
	otherShapes
)

// A candidate is one of a file's layers.
type candidate struct {
	name    string
	content content
}

// choose returns the layer that the user named, or else the only likely one.
func (l *Layer) choose(layers []candidate, opts Options) (int, error) {
	if opts.Layer != "" {
		if i := find(layers, opts.Layer); i >= 0 {
			return i, nil
		}
		return 0, noSuchLayer(layers, opts)
	}
	best := slices.MinFunc(layers, func(a, b candidate) int { return int(a.content - b.content) })
	likely := slices.DeleteFunc(slices.Clone(layers), func(c candidate) bool { return c.content != best.content })
	if len(likely) > 1 {
		return 0, stream.Refuse(layerAdvice(likely, opts), "the file has %s that may hold sites", words.Counted(len(likely), "layer"))
	}
	chosen := slices.Index(layers, best)
	if len(layers) > 1 {
		l.Note("read the layer %q, and not %s; {layer} picks another", opts.within+best.name, listed(slices.Delete(slices.Clone(layers), chosen, chosen+1), opts))
	}
	return chosen, nil
}

// find returns the layer with this name, or else the only one that has it in another case, or else -1.
func find(layers []candidate, name string) int {
	if i := slices.IndexFunc(layers, func(c candidate) bool { return c.name == name }); i >= 0 {
		return i
	}
	folded := func(c candidate) bool { return strings.EqualFold(c.name, name) }
	if i := slices.IndexFunc(layers, folded); i >= 0 && !slices.ContainsFunc(layers[i+1:], folded) {
		return i
	}
	return -1
}

func noSuchLayer(layers []candidate, opts Options) error {
	return stream.Refuse(layerAdvice(layers, opts), "there is no layer %q", opts.within+opts.Layer)
}

func layerAdvice(layers []candidate, opts Options) message.Text {
	if len(layers) == 0 {
		return "leave out {layer}"
	}
	return message.Sprintf("pick one with {layer}: %s", listed(layers, opts))
}

func listed(layers []candidate, opts Options) string {
	const most = 20
	var names []string
	for _, c := range layers[:min(len(layers), most)] {
		names = append(names, fmt.Sprintf("%.200q", opts.within+c.name))
	}
	if len(layers) > most {
		names = append(names, "and "+words.Count(len(layers)-most)+" more")
	}
	return strings.Join(names, ", ")
}
