package cli

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/gen"
	"github.com/earshot-graph/earshot/sitefile"
)

// sitesOrTown is the input of a command that shows the demo town if it gets no SITES.
type sitesOrTown struct {
	app  *app
	opts *sitefile.Options
	path string // empty for the town
}

func (a *app) addSitesOrTown(cmd *cobra.Command) *sitesOrTown {
	s := &sitesOrTown{app: a, opts: a.addSiteFlags(cmd)}
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		if len(args) == 0 {
			return nil
		}
		if s.path = args[0]; s.path == "" {
			return usageError(cmd, errors.New("SITES is empty; leave it out to see the demo town"))
		}
		return arguments("SITES")(cmd, args)
	}
	return s
}

func (s *sitesOrTown) isTown() bool { return s.path == "" }

func (s *sitesOrTown) name() string {
	switch s.path {
	case "":
		return "Demo town"
	case standard:
		return "Standard input"
	}
	return filepath.Base(s.path)
}

// load calls opened between opening the input and the long work of reading it.
func (s *sitesOrTown) load(ctx context.Context, opened func() error) (*network, error) {
	if s.isTown() {
		if err := opened(); err != nil {
			return nil, err
		}
		return s.town(ctx)
	}
	in, err := s.app.openInput(s.path)
	if err != nil {
		return nil, err
	}
	defer in.Close()
	if err := opened(); err != nil {
		return nil, err
	}
	return s.app.load(ctx, in, *s.opts)
}

// town reads the town as a file, so that flags such as --range-scale apply to it.
func (s *sitesOrTown) town(ctx context.Context) (*network, error) {
	text := bytes.NewBufferString("x,y,range\n")
	for _, site := range gen.Town() {
		fmt.Fprintf(text, "%v,%v,%v\n", site.X, site.Y, site.Range)
	}
	s.opts.Sets = s.app.sets
	file, err := sitefile.Read(ctx, text, "the demo town", *s.opts)
	if err != nil {
		return nil, err
	}
	s.app.note("There is no SITES file, so this is the demo town, in metres.")
	graph, err := earshot.New(file.Sites, earshot.WithThreads(s.app.threads))
	if err != nil {
		return nil, err
	}
	net := &network{Graph: graph, ids: file.IDs, columns: file.Columns, layout: file.Layout}
	if err := s.app.applyWhatIf(ctx, net, *s.opts); err != nil {
		return nil, err
	}
	return net, s.app.readDemand(ctx, net)
}
