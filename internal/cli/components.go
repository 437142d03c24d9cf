package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/earshot-graph/earshot/internal/ask"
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
	job := a.addTableJob(cmd, export.Layer, "").withColumns(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return answer(cmd.Context(), job, args[0], ask.Components{}, describeComponents)
	}
	return cmd
}

func describeComponents(found ask.ComponentsAnswer, _ *ask.Network) string {
	return fmt.Sprintf("Found %s; the largest has %s.", words.Counted(found.Len(), "strong component"), words.Counted(found.Size(0), "site"))
}
