package cli

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/ask"
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/results/export"
)

func (a *app) bfsCommand() *cobra.Command {
	var q ask.BFS
	cmd := &cobra.Command{
		Use:   "bfs SITES --from ID...",
		Short: "Count the hops from some sites to every site that they reach",
		Long: `Write id,hops,parent for each site reached, in input order. The hops are exact:
the fewest links from any source. A source has 0 hops and no parent. With
--reverse the rows are the sites that reach a source, and the parent is the next
site on the way there.` + sitesHelp,
		Example: `  earshot bfs towers.csv --from 17 --max-hops 3
  earshot bfs sensors.csv --from north south --reverse
  earshot bfs towers.csv --from 17 --unreached -o missed.geojson`,
	}
	flags := cmd.Flags()
	flags.StringArrayVar(&q.From.IDs, "from", nil, "the `ID` of a source; repeat the flag, or list more ids after it")
	a.addSetFlag(cmd, "from-where", &q.From, "start from")
	flags.Var(limitFlag{&q.MaxHops}, "max-hops", "stop after `N` hops (default no limit)")
	flags.BoolVar(&q.Reverse, "reverse", false, "find the sites that reach the sources")
	flags.BoolVar(&q.Origin, "origin", false, "add the column origin: the source that each site's path starts from")
	flags.BoolVar(&q.Unreached, "unreached", false, "write the id of each site that is not reached, instead")
	method := flags.String("method", "auto", "how to search, by `NAME`: auto, tree or spanner")
	completeWith(cmd, "method", ask.BFSMethods...)
	walk := addWalkFlags(cmd)
	job := a.addTableJob(cmd, export.Network, "").withColumns(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		q.Method = earshot.BFSMethod(slices.Index(ask.BFSMethods, *method))
		switch {
		case len(args) == 0:
			return usageError(cmd, errors.New("SITES is missing"))
		case !q.From.Given():
			return usageError(cmd, errors.New("give the id of a site to start from, such as --from 0"))
		case q.From.IDs == nil && len(args) > 1:
			return arguments("SITES")(cmd, args)
		case q.Unreached && q.Origin:
			return usageError(cmd, errors.New("a site that is not reached has no origin; leave out --unreached or --origin"))
		case q.Method < 0:
			return fmt.Errorf("there is no method %q; --method takes auto, tree or spanner", *method)
		}
		q.From.IDs = append(q.From.IDs, args[1:]...)
		if q.Walk, err = walk.spanner(cmd.Context(), q); err != nil {
			return err
		}
		if q.Unreached {
			job.out.shape = export.Layer
		}
		return answer(cmd.Context(), job, args[0], q, func(found ask.BFSAnswer, n *ask.Network) string {
			if q.Reverse && q.Method == earshot.BFSSpanner {
				a.note("A spanner can only be walked forwards, so --reverse searches the tree. The hops are the same.")
			} else if (q.Method == earshot.BFSSpanner || q.Walk != nil) && (n.LinkRule() != earshot.OneWay || n.HasClients()) {
				a.note("Under these rules a spanner cannot be walked, so bfs searches the tree. The hops are the same.")
			}
			reached, all := found.Tree.Len(), words.Counted(n.Len(), "site")
			if q.Unreached {
				return fmt.Sprintf("Did not reach %s of %s.", words.Count(n.Len()-reached), all)
			}
			return fmt.Sprintf("Found %s of %s within %s.", words.Count(reached), all, words.Counted(found.Tree.Depth(), "hop"))
		})
	}
	return cmd
}
