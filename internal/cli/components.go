package cli

import (
	"github.com/spf13/cobra"

	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/results/export"
)

func (a *app) componentsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "components SITES",
		Short: "Group the sites that all reach each other",
		Long: `Write id,component for each site, in input order. Two sites share a strong
component when each reaches the other. Component 0 has the most sites.` + sitesHelp,
		Example: `  earshot components towers.csv -o components.geojson`,
		Args:    arguments("SITES"),
	}
	out := addTableFlags(cmd, export.Points, true)
	sites := a.addSiteFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		ctx := cmd.Context()
		net, _, err := a.loadWithIDs(ctx, args[0], sites, out)
		if err != nil {
			return err
		}
		components, err := net.Components(ctx, a.options("Finding components")...)
		if err != nil {
			return err
		}
		if err := a.finishTable(ctx, out, export.ComponentTable(net.Graph, components.Of, net.ids)); err != nil {
			return err
		}
		a.note("Found %s; the largest has %s.", words.Counted(components.Len(), "strong component"), words.Counted(components.Size(0), "site"))
		return nil
	}
	return cmd
}
