package cli

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/results/export"
)

// sourceFlags are --from and --reverse, for a command that also works without them.
type sourceFlags struct {
	from    []string
	reverse bool
}

// addSourceFlags also takes the arguments after SITES as more sources.
func addSourceFlags(cmd *cobra.Command) *sourceFlags {
	f := new(sourceFlags)
	cmd.Flags().StringArrayVar(&f.from, "from", nil, "the `ID` of a source; repeat the flag, or list more ids after it")
	cmd.Flags().BoolVar(&f.reverse, "reverse", false, "the sites must reach a source, not be reached by one")
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		switch {
		case len(f.from) > 0 && len(args) > 0:
			f.from = append(f.from, args[1:]...)
			return nil
		case len(f.from) == 0 && f.reverse:
			return usageError(cmd, errors.New("--reverse needs the sites to reach, such as --from 0"))
		}
		return arguments("SITES")(cmd, args)
	}
	return f
}

func (a *app) criticalCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "critical SITES [--from ID...]",
		Short: "Find the sites whose failure cuts off others",
		Long: `Write id,cut_off for each site whose failure cuts off others, the worst first.
With --from, cut_off is how many other sites the sources no longer reach; a
source can fail too. Without it, cut_off is how many other sites of its strong
component fall outside the largest one that is left. The counts are exact.` + sitesHelp,
		Example: `  earshot critical towers.csv -o critical.geojson
  earshot critical sensors.csv --from north south --reverse`,
	}
	flags := addSourceFlags(cmd)
	out := addTableFlags(cmd, export.Points, true)
	sites := a.addSiteFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		ctx := cmd.Context()
		net, sources, err := a.loadWithIDs(ctx, args[0], sites, out, flags.from...)
		if err != nil {
			return err
		}
		var found []earshot.CriticalSite
		switch opts := a.options("Finding critical sites"); {
		case len(sources) == 0:
			found, err = net.Critical(ctx, opts...)
		case flags.reverse:
			found, err = net.CriticalTo(ctx, sources, opts...)
		default:
			found, err = net.CriticalFrom(ctx, sources, opts...)
		}
		if err != nil {
			return err
		}
		if err := a.finishTable(ctx, out, export.CriticalTable(net.Graph, found, net.ids)); err != nil {
			return err
		}
		if len(found) == 0 {
			a.note("No site's failure cuts off another.")
		} else {
			a.note("Found %s; the worst cuts off %s.", words.Counted(len(found), "critical site"), words.Counted(found[0].CutOff, "other"))
		}
		return nil
	}
	return cmd
}
