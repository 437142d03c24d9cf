package cli

import (
	"cmp"
	"context"
	"fmt"

	"github.com/earshot-graph/earshot/internal/results/export"
	"github.com/earshot-graph/earshot/sitefile"
)

// loadWithIDs starts a command that writes a table about some sites: it opens the
// input and the output, loads the sites, and finds those that have the given ids.
func (a *app) loadWithIDs(ctx context.Context, path string, opts *sitefile.Options, out *tableOutput, ids ...string) (*network, []int, error) {
	in, err := a.openInput(path)
	if err != nil {
		return nil, nil, err
	}
	defer in.Close()
	if err := a.openTable(out); err != nil {
		return nil, nil, err
	}
	net, err := a.load(ctx, in, *opts)
	if err != nil {
		return nil, nil, err
	}
	if err := out.format.CheckIDs(net.ids); err != nil {
		return nil, nil, err
	}
	sites := make([]int, len(ids))
	for i, id := range ids {
		if sites[i], err = net.siteWithID(id); err != nil {
			return nil, nil, err
		}
	}
	return net, sites, nil
}

// siteWithID finds the site that a flag names.
func (n *network) siteWithID(id string) (int, error) {
	site, ok := n.ids.Find([]byte(id))
	switch {
	case ok:
		n.warnOfRowIDs(id)
		return site, nil
	case n.leftOut[id]:
		return 0, fmt.Errorf("--without leaves out the site %q, so no other flag can name it", id)
	}
	return 0, cmp.Or(n.asRead, n.ids).NotFound(id)
}

// warnOfRowIDs warns if id, or any id if it is empty, was probably not meant as a row number.
func (n *network) warnOfRowIDs(id string) {
	if n.asRead == nil {
		return
	}
	if doubt := n.asRead.Doubt(id); doubt != "" {
		n.warnOnce(doubt)
	}
}

// finishTable writes a command's only table and puts it in place.
func (a *app) finishTable(ctx context.Context, out *tableOutput, table export.Table) error {
	if err := a.writeTable(ctx, out, table); err != nil {
		return err
	}
	return a.commitOutputs()
}
