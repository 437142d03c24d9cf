package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/earshot-graph/earshot/internal/ask"
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/results/export"
)

// manyLinks is the number of rows from which a user hears of them before they are written.
const manyLinks = 1_000_000

// A namedID records a use of --from or --to.
type namedID struct {
	list      *ask.Sites
	arguments int // how many came before it
}

// idListFlag is a flag for sites, more of which may follow it as arguments.
type idListFlag struct {
	cmd  *cobra.Command
	list *ask.Sites
	uses *[]namedID // in the order of the command line
}

func (idListFlag) Type() string   { return "stringArray" }
func (idListFlag) String() string { return "" }

func (f idListFlag) Set(id string) error {
	f.list.IDs = append(f.list.IDs, id)
	*f.uses = append(*f.uses, namedID{f.list, f.cmd.Flags().NArg()})
	return nil
}

func (a *app) linksCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "links SITES [--from ID...] [--to ID...]",
		Short: "List every link, or those that leave or enter some sites",
		Long: `Write source,target,length for each link, in input order of source, then target.
With both --from and --to, a link must match both. The rows are streamed, so
memory does not grow with their number. There may be billions: stats counts
them, and spanner keeps the few that matter.` + sitesHelp,
		Example: `  earshot links towers.csv --from 17 18
  earshot links sensors.csv --fixed-range 500m -o links.parquet`,
	}
	var q ask.Links
	var uses []namedID
	cmd.Flags().Var(idListFlag{cmd, &q.From, &uses}, "from", "only links that leave the site with this `ID`; repeat the flag, or list more ids after it")
	a.addSetFlag(cmd, "from-where", &q.From, "only links that leave")
	cmd.Flags().Var(idListFlag{cmd, &q.To, &uses}, "to", "only links that enter the site with this `ID`; likewise")
	job := a.addTableJob(cmd, export.Network, "")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := takeIDs(args, uses); err != nil {
			return usageError(cmd, err)
		}
		return job.links(cmd.Context(), args[0], q)
	}
	return cmd
}

// takeIDs gives each argument after SITES to the last --from or --to before it.
func takeIDs(args []string, uses []namedID) error {
	if len(args) == 0 {
		return errors.New("SITES is missing")
	}
	for i := 1; i < len(args); i++ {
		var list *ask.Sites
		for _, flag := range uses {
			if flag.arguments <= i {
				list = flag.list
			}
		}
		if list == nil {
			return fmt.Errorf("unexpected argument %q", args[i])
		}
		list.IDs = append(list.IDs, args[i])
	}
	return nil
}

func (j *tableJob) links(ctx context.Context, path string, q ask.Links) error {
	net, err := j.open(ctx, path)
	if err != nil {
		return err
	}
	links, err := q.Ask(ctx, j.asking(net))
	if err != nil {
		return err
	}
	if links.Len() >= manyLinks {
		j.note("Writing %s. For fewer, use --from or --to, or earshot spanner.", words.Counted(links.Len(), "link"))
	}
	return j.finish(ctx, export.LinkTable(links, net.ids), nil, j.out.wrote(words.Counted(links.Len(), "link")))
}
