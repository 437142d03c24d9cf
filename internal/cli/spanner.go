package cli

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/ask"
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/results/export"
)

const methodChoices = "shadow, greedy, yao, spread, ratio or general"

// spannerSummary is the document that --summary writes.
type spannerSummary struct {
	Sites   int   `json:"sites"`
	Edges   int64 `json:"edges"`
	Seconds struct {
		Read  float64 `json:"read"`
		Build float64 `json:"build"`
		Write float64 `json:"write"`
	} `json:"seconds"`
}

func (a *app) spannerCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "spanner SITES",
		Short: "Keep a few links, so that no path grows by more than the stretch",
		Long: `Build a spanner and write its edges as source,target,length, in input order of
source, then target. With -t inf the result keeps only who can reach whom.

The default method, shadow, keeps a link unless a shorter edge to the same site
makes it needless. It is the fastest. Greedy keeps little more than half as many
edges, and takes several times as long. Both take any input. The others are the
paper's constructions, for sites in a plane.

With --faults K the edges are still a spanner of the rest after any K sites fail.
That takes about K + 1 times as many.` + sitesHelp,
		Example: `  earshot spanner towers.csv.gz -o edges.csv
  earshot spanner sensors.csv -t 1.1 --fixed-range 500m
  earshot spanner towers.csv.gz --method greedy -o fewest.csv
  earshot spanner towers.csv.gz --faults 1 -o sturdy.csv`,
		Args: arguments("SITES"),
	}
	q := ask.Spanner{Stretch: ask.DefaultStretch}
	cmd.Flags().VarP(stretchFlag(&q.Stretch), "stretch", "t", "the stretch `T`: above 1, or inf")
	method := cmd.Flags().String("method", "shadow", "the construction, by `NAME`: "+methodChoices)
	completeWith(cmd, "method", ask.Names(ask.SpannerMethods)...)
	cmd.Flags().Var(countFlag{&q.Faults, 0, earshot.MaxFaults}, "faults", "survive the failure of any `K` sites (only with --method shadow)")
	job := a.addTableJob(cmd, export.Network, "write counts and times to this `FILE`, as JSON")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		i := slices.Index(ask.Names(ask.SpannerMethods), *method)
		if i < 0 {
			return fmt.Errorf("there is no method %q; --method takes %s", *method, methodChoices)
		}
		q.Method = ask.SpannerMethods[i]
		if err := q.Check(cmd.Context()); err != nil {
			return err
		}
		return job.spanner(cmd.Context(), args[0], q)
	}
	return cmd
}

// spanner goes from sites to written edges, and times each step.
func (j *tableJob) spanner(ctx context.Context, path string, q ask.Spanner) error {
	net, err := j.open(ctx, path)
	if err != nil {
		return err
	}
	start := time.Now()
	spanner, err := q.Ask(ctx, j.asking(net))
	if err != nil {
		return err
	}
	s := spannerSummary{Sites: net.Len(), Edges: spanner.Len()}
	s.Seconds.Read, s.Seconds.Build = net.readTime.Seconds(), (net.buildTime + time.Since(start)).Seconds()

	start = time.Now()
	if err := j.writeTable(ctx, j.out, export.SpannerTable(spanner, net.ids)); err != nil {
		return err
	}
	s.Seconds.Write = time.Since(start).Seconds()
	if err := writeJSON(j.summary, s); err != nil {
		return err
	}
	if err := j.commitOutputs(); err != nil {
		return err
	}
	j.note("Wrote %s with stretch at most %s%s to %s (read %.2f s, build %.2f s, write %.2f s).",
		words.Counted(s.Edges, "edge"), formatStretch(q.Stretch), afterFaults(q.Faults), outputName(j.out.path),
		s.Seconds.Read, s.Seconds.Build, s.Seconds.Write)
	return nil
}

// afterFaults qualifies a stretch that holds when sites fail.
func afterFaults(faults int) string {
	if faults == 0 {
		return ""
	}
	return " after any " + words.Counted(faults, "failure")
}
