package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/earshot-graph/earshot/internal/ask"
	"github.com/earshot-graph/earshot/internal/results/export"
	"github.com/earshot-graph/earshot/sitefile"
)

// A tableJob is one run of a command that reads sites and writes a table.
type tableJob struct {
	*app
	out         *tableOutput
	summaryPath string
	summary     io.Writer
	sites       *sitefile.Options
	copied      export.Texts // the columns of --columns, once they are read
}

// addTableJob adds the flags for the table and the sites, and --summary if there is any help for it.
func (a *app) addTableJob(cmd *cobra.Command, shape export.Shape, summaryHelp string) *tableJob {
	j := &tableJob{app: a, out: addTableFlags(cmd, shape, true), summary: io.Discard}
	if summaryHelp != "" {
		cmd.Flags().StringVar(&j.summaryPath, "summary", "", summaryHelp)
	}
	j.sites = a.addSiteFlags(cmd)
	return j
}

// withColumns adds --columns, for a table that has a row for each site.
func (j *tableJob) withColumns(cmd *cobra.Command) *tableJob {
	cmd.Flags().StringSliceVar(&j.sites.Columns, "columns", nil, "copy the file's columns `A,B`, or all, into the table")
	return j
}

// open opens the input and the outputs, and loads the sites.
func (j *tableJob) open(ctx context.Context, path string) (*network, error) {
	in, err := j.openInput(path)
	if err != nil {
		return nil, err
	}
	defer in.Close()
	if err := j.openTable(j.out); err != nil {
		return nil, err
	}
	if j.summaryPath != "" {
		if j.summary, err = j.createOutput(j.summaryPath); err != nil {
			return nil, err
		}
	}
	net, err := j.load(ctx, in, *j.sites)
	if err != nil {
		return nil, err
	}
	if len(j.sites.Columns) > 0 && net.columns != nil {
		j.copied = net.columns
		if err := j.out.format.CheckTexts(j.copied, net.ids); err != nil {
			return nil, err
		}
	}
	if net.demand != nil && j.demand.opts.Columns != nil {
		rows := net.demand.Rows()
		j.copied = rows.Columns
		if err := j.out.format.CheckTexts(j.copied, rows.IDs); err != nil {
			return nil, err
		}
	}
	return net, j.out.format.CheckIDs(net.ids)
}

// finish writes the table and the summary, which is whatever encoding/json takes. It puts them in place, and prints a note.
func (j *tableJob) finish(ctx context.Context, table export.Table, summary any, note string) error {
	table.Copied = j.copied
	if err := j.writeTable(ctx, j.out, table); err != nil {
		return err
	}
	if err := writeJSON(j.summary, summary); err != nil {
		return err
	}
	if err := j.commitOutputs(); err != nil {
		return err
	}
	j.note("%s", note)
	return nil
}

type tabular interface {
	Table(*ask.Network) export.Table
}

// answer is the whole of a command that asks one question, writes its table and describes it.
func answer[A tabular](ctx context.Context, j *tableJob, path string, q ask.Question[A], describe func(A, *ask.Network) string) error {
	return answerWithSummary(ctx, j, path, q, func(found A, n *ask.Network) (struct{}, string) { return struct{}{}, describe(found, n) })
}

// answerWithSummary is answer for a command that has --summary.
func answerWithSummary[A tabular, S any](ctx context.Context, j *tableJob, path string, q ask.Question[A], describe func(A, *ask.Network) (S, string)) error {
	net, err := j.open(ctx, path)
	if err != nil {
		return err
	}
	n := j.asking(net)
	found, err := q.Ask(ctx, n)
	if err != nil {
		return err
	}
	summary, note := describe(found, n)
	return j.finish(ctx, found.Table(n), summary, note)
}

// asking returns net, ready for questions.
func (a *app) asking(net *network) *ask.Network {
	return &ask.Network{Graph: net.Graph, Index: net.index, IDs: net.ids, Demand: net.demand, Find: net.siteWithID, FindSet: net.sitesInSet, Threads: a.threads, Progress: a.progress}
}

// siteWithID finds the site that a flag names.
func (n *network) siteWithID(id string) (int, error) {
	site, ok := n.ids.Find([]byte(id))
	switch {
	case ok:
		n.warnOfRowIDs(id)
		return site, nil
	case n.leftOut[id]:
		return 0, fmt.Errorf("--without leaves out the site %q, so no other flag can name it", id)
	}
	return 0, cmp.Or(n.asRead, n.ids).NotFound(id)
}

// warnOfRowIDs warns if id, or any id if it is empty, was probably not meant as a row number.
func (n *network) warnOfRowIDs(id string) {
	if n.asRead == nil {
		return
	}
	if doubt := n.asRead.Doubt(id); doubt != "" {
		n.warnOnce(doubt)
	}
}
