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

var spannerMethods = []earshot.Method{earshot.Shadow, earshot.Greedy, earshot.Yao, earshot.Spread, earshot.Ratio, earshot.General}

const methodChoices = "shadow, greedy, yao, spread, ratio or general"

func methodNames() (names []string) {
	for _, m := range spannerMethods {
		names = append(names, m.String())
	}
	return names
}

type spannerJob struct {
	*app
	stretch             float64
	faults              int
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
		RunE: func(cmd *cobra.Command, args []string) error { return job.run(cmd.Context(), args[0]) },
	}
	cmd.Flags().VarP(stretchFlag(&job.stretch), "stretch", "t", "the stretch `T`: above 1, or inf")
	cmd.Flags().StringVar(&job.method, "method", "shadow", "the construction, by `NAME`: "+methodChoices)
	completeWith(cmd, "method", methodNames()...)
	cmd.Flags().Var(countFlag{&job.faults, 0, earshot.MaxFaults}, "faults", "survive the failure of any `K` sites (only with --method shadow)")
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
	j.note("Wrote %s with stretch at most %s%s to %s (read %.2f s, build %.2f s, write %.2f s).",
		words.Counted(summary.Edges, "edge"), formatStretch(j.stretch), afterFaults(j.faults), outputName(j.out.path),
		summary.Seconds.Read, summary.Seconds.Build, summary.Seconds.Write)
	return nil
}

// afterFaults qualifies a stretch that holds when sites fail.
func afterFaults(faults int) string {
	if faults == 0 {
		return ""
	}
	return " after any " + words.Counted(faults, "failure")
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
		_, err = empty.Spanner(ctx, j.stretch, earshot.WithMethod(spannerMethods[i]), earshot.WithFaults(j.faults))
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
	spanner, err := net.Spanner(ctx, j.stretch, earshot.WithMethod(method), earshot.WithFaults(j.faults),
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
