package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/results/export"
	"github.com/earshot-graph/earshot/sitefile"
)

// manyLinks is the number of rows from which a user hears of them before they are written.
const manyLinks = 1_000_000

type linksJob struct {
	*app
	from, to []string
	named    []namedID // in the order of the command line
	out      *tableOutput
	sites    *sitefile.Options
}

// A namedID records a use of --from or --to.
type namedID struct {
	list      *[]string
	arguments int // how many came before it
}

// idListFlag is a flag for sites, more of which may follow it as arguments.
type idListFlag struct {
	job  *linksJob
	cmd  *cobra.Command
	list *[]string
}

func (idListFlag) Type() string   { return "stringArray" }
func (idListFlag) String() string { return "" }

func (f idListFlag) Set(id string) error {
	*f.list = append(*f.list, id)
	f.job.named = append(f.job.named, namedID{f.list, f.cmd.Flags().NArg()})
	return nil
}

func (a *app) linksCommand() *cobra.Command {
	job := &linksJob{app: a}
	cmd := &cobra.Command{
		Use:   "links SITES [--from ID...] [--to ID...]",
		Short: "List every link, or those that leave or enter some sites",
		Long: `Write source,target,length for each link, in input order of source, then target.
With both --from and --to, a link must match both. The rows are streamed, so
memory does not grow with their number. There may be billions: stats counts
them, and spanner keeps the few that matter.` + sitesHelp,
		Example: `  earshot links towers.csv --from 17 18
  earshot links sensors.csv --fixed-range 500m -o links.parquet`,
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := job.takeIDs(args); err != nil {
				return usageError(cmd, err)
			}
			return job.run(cmd.Context(), args[0])
		},
	}
	cmd.Flags().Var(idListFlag{job, cmd, &job.from}, "from", "only links that leave the site with this `ID`; repeat the flag, or list more ids after it")
	cmd.Flags().Var(idListFlag{job, cmd, &job.to}, "to", "only links that enter the site with this `ID`; likewise")
	job.out = addTableFlags(cmd, export.Edges, true)
	job.sites = a.addSiteFlags(cmd)
	return cmd
}

// takeIDs gives each argument after SITES to the last --from or --to before it.
func (j *linksJob) takeIDs(args []string) error {
	if len(args) == 0 {
		return errors.New("SITES is missing")
	}
	for i := 1; i < len(args); i++ {
		var list *[]string
		for _, flag := range j.named {
			if flag.arguments <= i {
				list = flag.list
			}
		}
		if list == nil {
			return fmt.Errorf("unexpected argument %q", args[i])
		}
		*list = append(*list, args[i])
	}
	return nil
}

func (j *linksJob) run(ctx context.Context, path string) error {
	net, sites, err := j.loadWithIDs(ctx, path, j.sites, j.out, slices.Concat(j.from, j.to)...)
	if err != nil {
		return err
	}
	var from, to []int
	if j.from != nil {
		from = sites[:len(j.from)]
	}
	if j.to != nil {
		to = sites[len(j.from):]
	}
	links, err := net.Links(ctx, from, to, j.options("Counting links")...)
	if err != nil {
		return err
	}
	if links.Len() >= manyLinks {
		j.note("Writing %s. For fewer, use --from or --to, or earshot spanner.", words.Counted(links.Len(), "link"))
	}
	if err := j.finishTable(ctx, j.out, export.LinkTable(links, net.ids)); err != nil {
		return err
	}
	j.note("Wrote %s to %s.", words.Counted(links.Len(), "link"), outputName(j.out.path))
	return nil
}
