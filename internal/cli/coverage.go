package cli

import (
	"errors"
	"fmt"
	"math"

	"github.com/spf13/cobra"

	"github.com/earshot-graph/earshot/internal/ask"
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/results/export"
)

func (a *app) coverageCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "coverage SITES --demand FILE",
		Short: "Say who is covered, and who is not",
		Long: `Write id,sites,nearest,distance for each row of the demand: how many sites have it
in range, and the nearest site, in range or not. A polygon counts at its centroid.
With --demand-spacing it is spread over its area, and the rows are id,share.` + sitesHelp,
		Example: `  earshot coverage sirens.csv --demand homes.csv --weight people
  earshot coverage sirens.csv --demand blocks.zip --weight POP --demand-spacing 100m --uncovered -o gaps.gpkg
  earshot coverage nodes.csv --demand farms.csv --from hill --max-hops 3`,
	}
	q := ask.Coverage{AtLeast: 1}
	a.addSenderFlags(cmd, &q.Senders)
	cmd.Flags().Var(countFlag{&q.AtLeast, 1, math.MaxInt32}, "at-least", "a point counts as covered only if `K` sites cover it")
	cmd.Flags().BoolVar(&q.Uncovered, "uncovered", false, "write only the rows that are not wholly covered")
	job := a.addTableJob(cmd, export.Layer, "write the counts and the share to this `FILE`, as JSON")
	demand := a.addDemandFlags(cmd, "the points or polygons to cover, in this `FILE` (required)", addIDFlags)
	cmd.Flags().StringSliceVar(&demand.opts.Columns, "demand-columns", nil, "copy the demand's columns `A,B`, or all, into the table")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if !demand.given() {
			return usageError(cmd, errors.New("give the places to cover, such as --demand homes.csv"))
		}
		return answerWithSummary(cmd.Context(), job, args[0], q, func(found *ask.CoverageAnswer, _ *ask.Network) (ask.CoverageSummary, string) {
			return found.Summary, describeCoverage(found.Summary, q.AtLeast, demand)
		})
	}
	return cmd
}

func describeCoverage(s ask.CoverageSummary, atLeast int, demand *demandFlags) string {
	text := "Covered"
	if atLeast > 1 {
		text += " by at least " + words.Counted(atLeast, "site")
	}
	text += ": " + words.Share(s.Covered, s.Demand)
	missed := s.Points - s.CoveredPoints
	switch {
	case missed == 0:
		return text + "."
	case demand.spacing != "":
		return fmt.Sprintf("%s. Not wholly covered: %s of %s.", text, words.Count(missed), words.Counted(s.Points, "row"))
	case demand.weight != "":
		return fmt.Sprintf("%s. Not covered: %s, at %s.", text, words.Amount(s.Demand-s.Covered), words.Counted(missed, "point"))
	}
	return fmt.Sprintf("%s. Not covered: %s.", text, words.Counted(missed, "point"))
}
