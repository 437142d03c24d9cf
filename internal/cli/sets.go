package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/earshot-graph/earshot/internal/ask"
)

// setFlag is a flag that names sites by their columns, with the rules of --where.
type setFlag struct {
	app   *app
	name  string
	sites *ask.Sites
}

// addSetFlag adds one, whose usage starts with what. The reader keeps the columns that it needs.
func (a *app) addSetFlag(cmd *cobra.Command, name string, sites *ask.Sites, what string) {
	cmd.Flags().Var(setFlag{a, name, sites}, name, what+" the sites with `COLUMN=VALUE`; may be repeated, as --where may")
}

func (f setFlag) Type() string   { return "stringArray" }
func (f setFlag) String() string { return "" }

func (f setFlag) Set(condition string) error {
	if f.app.sets == nil {
		f.app.sets = map[string][]string{}
	}
	f.app.sets[f.name], f.sites.Set = append(f.app.sets[f.name], condition), f.name
	return nil
}

// sitesInSet finds the sites that a setFlag names.
func (n *network) sitesInSet(flag string) ([]int, error) {
	sites, err := n.columns.Set(flag)
	if err != nil && len(n.leftOut) > 0 {
		return nil, fmt.Errorf("%w, among the sites that are not left out", err)
	}
	return sites, err
}
