package cli

import (
	"context"
	"errors"
	"os"

	"github.com/spf13/cobra"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/atomicfile"
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/sitefile"
)

func (a *app) indexCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "index SITES -o FILE.earshot",
		Short: "Save the sites and who reaches whom in a file that opens at once",
		Long: `Save the sites and their ids in one file, ready to be searched by position, with
an oracle: a table that says who reaches whom. Every command takes that file in
place of SITES.` + sitesHelp,
		Example: `  earshot index towers.csv.gz -o towers.earshot
  earshot reach towers.earshot --from 17 --to 4021`,
		Args: arguments("SITES"),
	}
	output := cmd.Flags().StringP("output", "o", "", "write to this `FILE`, whole or not at all (required)")
	sites := a.addSiteFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if *output == "" || *output == standard && isTerminal(os.Stdout) {
			return usageError(cmd, errors.New("name the file to write, such as -o sites.earshot"))
		}
		return a.saveIndex(cmd.Context(), args[0], *output, *sites)
	}
	return cmd
}

func (a *app) saveIndex(ctx context.Context, path, output string, sites sitefile.Options) error {
	in, err := a.openInput(path)
	if err != nil {
		return err
	}
	defer in.Close()
	w, err := a.createOutput(output)
	if err != nil {
		return err
	}
	if file, ok := w.(*atomicfile.File); ok {
		file.Durable = true
	}
	net, err := a.load(ctx, in, sites)
	if err != nil {
		return err
	}
	oracle, err := net.Oracle(ctx, a.options("Building the oracle")...)
	if err != nil {
		return err
	}
	opts := append(a.options("Writing"), earshot.WithCoordinateSystem(a.crs, a.unit))
	if err := oracle.WriteIndex(ctx, w, net.ids, opts...); err != nil {
		return err
	}
	if err := a.commitOutputs(); err != nil {
		return err
	}
	a.note("Wrote an index of %s in %s to %s.", words.Counted(net.Len(), "site"), words.Counted(oracle.Components().Len(), "strong component"), outputName(output))
	return nil
}
