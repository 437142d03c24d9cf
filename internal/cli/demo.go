package cli

import (
	"context"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/ask"
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/gen"
)

func (a *app) demoCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "demo",
		Short:   "Build and verify a spanner of a built-in town",
		Example: "  earshot demo",
		Args:    arguments(),
		RunE:    func(cmd *cobra.Command, _ []string) error { return a.demo(cmd.Context(), cmd.OutOrStdout()) },
	}
	a.addThreadsFlag(cmd)
	return cmd
}

func (a *app) demo(ctx context.Context, w io.Writer) error {
	var sites []earshot.Site
	for _, s := range gen.Town() {
		sites = append(sites, earshot.Site(s))
	}
	threads := earshot.WithThreads(a.threads)

	start := time.Now()
	town, err := earshot.New(sites, threads)
	if err != nil {
		return err
	}
	spanner, err := town.Spanner(ctx, ask.DefaultStretch, threads)
	if err != nil {
		return err
	}
	built := time.Now()
	check, err := town.Verify(ctx, spanner.Edges(), ask.DefaultStretch, threads)
	if err != nil {
		return err
	}

	_, err = fmt.Fprintf(w, `A generated town of %s sites, each linked to every site within its range.

  links    %s
  edges    %s kept in the spanner, %.1f%% of the links
  stretch  %.4f measured over every link, %v allowed
  time     %s to build, %s to verify

Now try your own file: earshot spanner sites.csv -o edges.csv
Or see this town on a map: earshot serve
`, words.Count(town.Len()), words.Count(check.Links), words.Count(spanner.Len()), 100*float64(spanner.Len())/float64(check.Links),
		check.Stretch, ask.DefaultStretch, elapsed(built.Sub(start)), elapsed(time.Since(built)))
	return err
}
