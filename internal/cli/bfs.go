package cli

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/spf13/cobra"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/results/export"
	"github.com/earshot-graph/earshot/sitefile"
)

var bfsMethods = map[string]earshot.BFSMethod{"auto": earshot.BFSAuto, "tree": earshot.BFSTree, "spanner": earshot.BFSSpanner}

type bfsJob struct {
	*app
	from    []string
	maxHops int
	reverse bool
	origin  bool
	method  string
	walk    *walkFlags
	out     *tableOutput
	sites   *sitefile.Options
}

func (a *app) bfsCommand() *cobra.Command {
	job := &bfsJob{app: a}
	cmd := &cobra.Command{
		Use:   "bfs SITES --from ID...",
		Short: "Count the hops from some sites to every site that they reach",
		Long: `Write id,hops,parent for each site reached, in input order. The hops are exact:
the fewest links from any source. A source has 0 hops and no parent. With
--reverse the rows are the sites that reach a source, and the parent is the next
site on the way there.` + sitesHelp,
		Example: `  earshot bfs towers.csv --from 17 --max-hops 3
  earshot bfs sensors.csv --from north south --reverse`,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				return usageError(cmd, errors.New("SITES is missing"))
			}
			if len(job.from) == 0 {
				return usageError(cmd, errors.New("give the id of a site to start from, such as --from 0"))
			}
			job.from = append(job.from, args[1:]...)
			if !cmd.Flags().Changed("max-hops") {
				job.maxHops = math.MaxInt32
			}
			return job.run(cmd.Context(), args[0])
		},
	}
	cmd.Flags().StringArrayVar(&job.from, "from", nil, "the `ID` of a source; repeat the flag, or list more ids after it")
	cmd.Flags().Var(countFlag{&job.maxHops, 0, math.MaxInt32}, "max-hops", "stop after `N` hops (default no limit)")
	cmd.Flags().BoolVar(&job.reverse, "reverse", false, "find the sites that reach the sources")
	cmd.Flags().BoolVar(&job.origin, "origin", false, "add the column origin: the source that each site's path starts from")
	cmd.Flags().StringVar(&job.method, "method", "auto", "how to search, by `NAME`: auto, tree or spanner")
	completeWith(cmd, "method", "auto", "tree", "spanner")
	job.walk = addWalkFlags(cmd)
	job.out = addTableFlags(cmd, export.Tree, true)
	job.sites = a.addSiteFlags(cmd)
	return cmd
}

func (j *bfsJob) run(ctx context.Context, path string) error {
	method, ok := bfsMethods[j.method]
	if !ok {
		return fmt.Errorf("there is no method %q; --method takes auto, tree or spanner", j.method)
	}
	if err := j.walk.check(ctx, method, j.reverse); err != nil {
		return err
	}
	net, sources, err := j.loadWithIDs(ctx, path, j.sites, j.out, j.from...)
	if err != nil {
		return err
	}
	opts := []earshot.BFSOption{
		earshot.WithThreads(j.threads), earshot.WithProgress(j.progress("Searching")),
		earshot.WithBFSMethod(method), earshot.WithMaxHops(j.maxHops),
	}
	if j.reverse {
		if opts = append(opts, earshot.WithReverse()); method == earshot.BFSSpanner {
			j.note("A spanner can only be walked forwards, so --reverse searches the tree. The hops are the same.")
		}
	}
	walk, err := j.walk.options(ctx, net.Graph, earshot.WithThreads(j.threads), earshot.WithProgress(j.progress("Building")))
	if err != nil {
		return err
	}
	tree, err := net.BFS(ctx, sources, append(opts, walk...)...)
	if err != nil {
		return err
	}
	table := export.HopTable(net.Graph, tree, j.reverse, net.ids)
	if j.origin {
		table = export.WithOrigins(table, tree)
	}
	if err := j.finishTable(ctx, j.out, table); err != nil {
		return err
	}
	j.note("Found %s of %s within %s.", words.Count(tree.Len()), words.Counted(net.Len(), "site"), words.Counted(tree.Depth(), "hop"))
	return nil
}
