package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/ask"
	"github.com/earshot-graph/earshot/internal/base/decimal"
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/results/edgefile"
	space "github.com/earshot-graph/earshot/internal/space/network"
	"github.com/earshot-graph/earshot/sitefile"
)

type verifyJob struct {
	*app
	ask.Verify
	rawIDs bool
	sites  *sitefile.Options
}

func (a *app) verifyCommand() *cobra.Command {
	job := &verifyJob{app: a}
	cmd := &cobra.Command{
		Use:   "verify SITES EDGES -t T",
		Short: "Check that an edge list is a spanner",
		Long: `Check an edge list from any tool: each edge must be a link, and each link must
have a path of edges at most T times as long. Prints the measured stretch, or
names a pair that fails and exits with 1.

It measures a few links a site and proves the rest no worse, so even a trillion
links are checked in full. With --faults K, the edges must pass after any K sites
fail; the time grows steeply with K.

EDGES has the columns source and target, or no header and those two first.` + sitesHelp,
		Example: `  earshot verify towers.csv edges.csv -t 1.5
  earshot spanner towers.csv -t 2 --faults 1 | earshot verify towers.csv - -t 2 --faults 1`,
		Args: arguments("SITES", "EDGES"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if job.Stretch == 0 {
				return usageError(cmd, errors.New("give the stretch to check, such as -t 1.5"))
			}
			return job.run(cmd.Context(), cmd.OutOrStdout(), args[0], args[1])
		},
	}
	cmd.Flags().VarP(stretchFlag(&job.Stretch), "stretch", "t", "the stretch `T` to check: above 1, or inf (required)")
	cmd.Flags().Var(countFlag{&job.Faults, 0, earshot.MaxFaults}, "faults", "check that the edges survive the failure of any `K` sites")
	cmd.Flags().BoolVar(&job.EveryLink, "every-link", false, "measure each link: the plainer check, and far slower")
	cmd.Flags().Var(countFlag{&job.Sample, 1, math.MaxInt32}, "sample", "check the links of only `N` sites (default all)")
	cmd.Flags().BoolVar(&job.rawIDs, "raw-ids", false, "take the ids in EDGES as they stand, never as neutralised")
	job.sites = a.addSiteFlags(cmd)
	return cmd
}

func (j *verifyJob) run(ctx context.Context, w io.Writer, sitesPath, edgesPath string) error {
	net, edges, err := j.read(ctx, sitesPath, edgesPath)
	if err != nil {
		return err
	}
	j.Edges = edges.All()
	if j.Sample >= net.Len() {
		j.Sample = 0
	}
	result, err := j.Ask(ctx, j.asking(net))
	if err != nil {
		return explainFailure(err, net.ids)
	}
	scope, worst := "", ""
	if j.Sample > 0 {
		scope = " from a sample of " + words.Counted(j.Sample, "site")
	}
	if result.Stretch > 1 {
		worst = ", " + pair(net.ids, result.Source, result.Target)
	}
	j.clearProgress()
	_, err = fmt.Fprintf(w, "ok: checked %s and %s%s\nmeasured stretch %s (limit %s)%s\n",
		words.Counted(result.Edges, "edge"), words.Counted(result.Links, "link"), scope+afterFaults(j.Faults),
		formatStretch(result.Stretch), formatStretch(j.Stretch), worst)
	return err
}

func (j *verifyJob) read(ctx context.Context, sitesPath, edgesPath string) (*network, *edgefile.List, error) {
	if sitesPath == standard && edgesPath == standard {
		return nil, nil, errors.New("SITES and EDGES cannot both be standard input; put one in a file")
	}
	sites, err := j.openInput(sitesPath)
	if err != nil {
		return nil, nil, err
	}
	defer sites.Close()
	edges, err := j.openInput(edgesPath)
	if err != nil {
		return nil, nil, err
	}
	defer edges.Close()

	net, err := j.load(ctx, sites, *j.sites)
	if err != nil {
		return nil, nil, err
	}
	list, err := edgefile.Read(ctx, edges, edgefile.Options{Find: net.ids.Find, RawIDs: j.rawIDs, LeftOut: net.leftOut, Threads: j.threads})
	// JSON Lines has no header, so the spanner of sites without links is an empty
	// file. With links, such a file more likely comes from a command that failed.
	if errors.Is(err, edgefile.ErrEmpty) && !hasLinks(net.Graph) {
		return net, new(edgefile.List), nil
	}
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", edges.name, err)
	}
	return net, list, nil
}

func hasLinks(g *earshot.Graph) bool {
	for site := range g.Len() {
		for range g.LinksFrom(site) {
			return true
		}
	}
	return false
}

// explainFailure restates a failed verification with the sites' ids.
func explainFailure(err error, ids *sitefile.IDs) error {
	if e, ok := errors.AsType[*earshot.NotLinkError](err); ok {
		why := fmt.Sprintf("the distance is %s and %s %s", decimal.Format(e.Distance), space.Rule(e.Link).ReachName(), decimal.Format(e.Range))
		if e.Source == e.Target {
			why = "a site has no link to itself"
		} else if e.Distance <= e.Range {
			why += ", and the exact distance is a little more"
		}
		return failure{fmt.Errorf("not a spanner: the edge %s is not a link: %s", pair(ids, e.Source, e.Target), why)}
	}
	if e, ok := errors.AsType[*earshot.StretchError](err); ok {
		limit := ""
		if e.Limit < math.Inf(1) {
			limit = " within " + decimal.Format(e.Limit)
		}
		return failure{fmt.Errorf("not a spanner: %sthe link %s, of length %s, has no path%s", failedSites(err, ids), pair(ids, e.Source, e.Target), decimal.Format(e.Distance), limit)}
	}
	return err
}

// failedSites names the sites, if any, whose failure err depends on.
func failedSites(err error, ids *sitefile.IDs) string {
	e, ok := errors.AsType[*earshot.FaultError](err)
	if !ok {
		return ""
	}
	names := make([]string, len(e.Failed))
	for i, site := range e.Failed {
		names[i] = strconv.Quote(ids.At(site))
	}
	if last := len(names) - 1; last > 0 {
		return fmt.Sprintf("if %s and %s fail, ", strings.Join(names[:last], ", "), names[last])
	}
	return "if " + names[0] + " fails, "
}

func pair(ids *sitefile.IDs, source, target int) string {
	return fmt.Sprintf("from %q to %q", ids.At(source), ids.At(target))
}
