package cli

import (
	"context"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/export"
	"github.com/earshot-graph/earshot/sitefile"
)

const defaultStretch = 1.5

type spannerJob struct {
	*app
	stretch             float64
	method, summaryPath string
	out                 *tableOutput
	sites               *sitefile.Options
}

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
	job := &spannerJob{app: a, stretch: defaultStretch}
	cmd := &cobra.Command{
		Use:   "spanner SITES",
		Short: "Keep a few links, so that no path grows by more than the stretch",
		Long: `Build a spanner and write its edges as source,target,length, in input order of
source, then target. With -t inf the result is the skeleton, which keeps only
who can reach whom.` + sitesHelp,
		Example: `  earshot spanner towers.csv.gz -o edges.csv
  earshot spanner sensors.csv -t 1.1 --fixed-range 500m`,
		Args: arguments("SITES"),
		RunE: func(cmd *cobra.Command, args []string) error { return job.run(cmd.Context(), args[0]) },
	}
	cmd.Flags().VarP(stretchFlag(&job.stretch), "stretch", "t", "the stretch `T`: above 1, or inf")
	cmd.Flags().StringVar(&job.method, "method", "shadow", "the construction, by `NAME`: shadow")
	completeWith(cmd, "method", "shadow")
	job.out = addShapedTableFlags(cmd, export.Edges, true)
	cmd.Flags().StringVar(&job.summaryPath, "summary", "", "write counts and times to this `FILE`, as JSON")
	job.sites = a.addSiteFlags(cmd)
	return cmd
}

func (j *spannerJob) run(ctx context.Context, path string) error {
	if j.method != "shadow" {
		return fmt.Errorf("there is no method %q; --method takes shadow", j.method)
	}
	in, err := j.openInput(path)
	if err != nil {
		return err
	}
	defer in.Close()
	if err := j.openTable(j.out); err != nil {
		return err
	}
	summaryOut := io.Discard
	if j.summaryPath != "" {
		if summaryOut, err = j.createOutput(j.summaryPath); err != nil {
			return err
		}
	}
	summary, err := j.build(ctx, in)
	if err != nil {
		return err
	}
	if err := writeJSON(summaryOut, summary); err != nil {
		return err
	}
	if err := j.commitOutputs(); err != nil {
		return err
	}
	j.note("Wrote %s with stretch at most %s to %s (read %.2f s, build %.2f s, write %.2f s).",
		counted(summary.Edges, "edge"), formatStretch(j.stretch), outputName(j.out.path),
		summary.Seconds.Read, summary.Seconds.Build, summary.Seconds.Write)
	return nil
}

// build goes from sites to written edges, and times each step.
func (j *spannerJob) build(ctx context.Context, in input) (s spannerSummary, err error) {
	net, err := j.load(ctx, in, *j.sites)
	if err != nil {
		return s, err
	}
	if err := j.out.format.CheckIDs(net.ids); err != nil {
		return s, err
	}
	start := time.Now()
	spanner, err := net.Spanner(ctx, j.stretch, earshot.WithThreads(j.threads), earshot.WithProgress(j.progress("Building")))
	if err != nil {
		return s, err
	}
	s.Sites, s.Edges = net.Len(), spanner.Len()
	s.Seconds.Read, s.Seconds.Build = net.readTime.Seconds(), (net.buildTime + time.Since(start)).Seconds()

	start = time.Now()
	err = j.writeTable(ctx, j.out, export.SpannerTable(spanner, net.ids))
	s.Seconds.Write = time.Since(start).Seconds()
	return s, err
}
