package cli

import (
	"context"

	"github.com/earshot-graph/earshot/internal/base/memory"
	"github.com/earshot-graph/earshot/internal/base/words"
)

// The least bytes of memory that things take.
const (
	siteBytes  = 32 // a site as it is read or generated
	graphBytes = 44 // a site in a graph, on top of that
)

// checkPicture fails if there is no room for a PNG: its page and palette numbers, which
// are written whole, and the canvas that is laid over them.
func checkPicture(width, height int) error {
	pixels := int64(width) * int64(height)
	if err := memory.Check("a picture of this size", 5*pixels); err != nil {
		return err
	}
	memory.Claim(9 * pixels)
	return nil
}

// whileGraphFits returns a context that ends, with the reason as its cause, when check
// is told of more sites than there is room to build a graph of.
func whileGraphFits(ctx context.Context, name string) (_ context.Context, check func(sites int), release func()) {
	ctx, cancel := context.WithCancelCause(ctx)
	checked := 0
	return ctx, func(sites int) {
		if sites > checked+checked/32 && ctx.Err() == nil {
			checked = sites
			if err := memory.Check(name+": a graph of its first "+words.Counted(sites, "site"), graphBytes*int64(sites)); err != nil {
				cancel(err)
			}
		}
	}, func() { cancel(nil) }
}
