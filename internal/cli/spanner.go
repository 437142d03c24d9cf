package cli

import (
	"context"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/results/export"
	"github.com/earshot-graph/earshot/sitefile"
)

const defaultStretch = 1.5

var spannerMethods = []earshot.Method{earshot.Shadow, earshot.Yao, earshot.Spread, earshot.Ratio, earshot.General}

const methodChoices = "shadow, yao, spread, ratio or general"

func methodNames() (names []string) {
	for _, m := range spannerMethods {
		names = append(names, m.String())
	}
	return names
}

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
who can reach whom.

The default method, shadow, is the fastest, keeps the fewest edges and takes any
input. The others are the paper's constructions, for sites in a plane.` + sitesHelp,
		Example: `  earshot spanner towers.csv.gz -o edges.csv
  earshot spanner sensors.csv -t 1.1 --fixed-range 500m`,
		Args: arguments("SITES"),
		RunE: func(cmd *cobra.Command, args []string) error { return job.run(cmd.Context(), args[0]) },
	}
	cmd.Flags().VarP(stretchFlag(&job.stretch), "stretch", "t", "the stretch `T`: above 1, or inf")
	cmd.Flags().StringVar(&job.method, "method", "shadow", "the construction, by `NAME`: "+methodChoices)
	completeWith(cmd, "method", methodNames()...)
	job.out = addTableFlags(cmd, export.Edges, true)
	cmd.Flags().StringVar(&job.summaryPath, "summary", "", "write counts and times to this `FILE`, as JSON")
	job.sites = a.addSiteFlags(cmd)
	return cmd
}

func (j *spannerJob) run(ctx context.Context, path string) error {
	method, err := j.chosenMethod(ctx)
	if err != nil {
		return err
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
	summary, err := j.build(ctx, in, method)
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
		words.Counted(summary.Edges, "edge"), formatStretch(j.stretch), outputName(j.out.path),
		summary.Seconds.Read, summary.Seconds.Build, summary.Seconds.Write)
	return nil
}

// chosenMethod returns the method that the flags name. It tries the method on no
// sites, so that an unworkable stretch is refused before a large file is read.
func (j *spannerJob) chosenMethod(ctx context.Context) (earshot.Method, error) {
	i := slices.Index(methodNames(), j.method)
	if i < 0 {
		return 0, fmt.Errorf("there is no method %q; --method takes %s", j.method, methodChoices)
	}
	empty, err := earshot.New(nil)
	if err == nil {
		_, err = empty.Spanner(ctx, j.stretch, earshot.WithMethod(spannerMethods[i]))
	}
	return spannerMethods[i], err
}

// build goes from sites to written edges, and times each step.
func (j *spannerJob) build(ctx context.Context, in input, method earshot.Method) (s spannerSummary, err error) {
	net, err := j.load(ctx, in, *j.sites)
	if err != nil {
		return s, err
	}
	if err := j.out.format.CheckIDs(net.ids); err != nil {
		return s, err
	}
	start := time.Now()
	spanner, err := net.Spanner(ctx, j.stretch, earshot.WithMethod(method),
		earshot.WithThreads(j.threads), earshot.WithProgress(j.progress("Building")))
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
