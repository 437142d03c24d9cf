package cli

import (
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
		return site, nil
	case n.leftOut[id]:
		return 0, fmt.Errorf("--without leaves out the site %q, so no other flag can name it", id)
	case n.ids.Len() == 0:
		return 0, fmt.Errorf("no site has the id %q: there are no sites", id)
	case n.ids.Numbered():
		return 0, fmt.Errorf("no site has the id %q: ids are row numbers from 0, unless --id names a column", id)
	}
	return 0, fmt.Errorf("no site has the id %q: write it as in the file, where the first is %q", id, n.ids.At(0))
}

// finishTable writes a command's only table and puts it in place.
func (a *app) finishTable(ctx context.Context, out *tableOutput, table export.Table) error {
	if err := a.writeTable(ctx, out, table); err != nil {
		return err
	}
	return a.commitOutputs()
}
