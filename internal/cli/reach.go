package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/earshot-graph/earshot/internal/ask"
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/indexfile"
	"github.com/earshot-graph/earshot/internal/results/export"
	"github.com/earshot-graph/earshot/internal/results/queryfile"
)

type reachJob struct {
	*tableJob
	ask.Reach
	queries string
}

func (a *app) reachCommand() *cobra.Command {
	job := new(reachJob)
	cmd := &cobra.Command{
		Use:   "reach SITES (--from ID (--to ID | --point X,Y) | --queries FILE)",
		Short: "Say whether a site reaches another, or a point, by any number of hops",
		Long: `Print true or false. A site reaches itself, and reaches a point if it reaches a
site whose range holds it.

A file of queries has the columns from,to or from,x,y or from,lon,lat. Its rows
are written back in order, with the column reachable added.` + sitesHelp,
		Example: `  earshot reach towers.csv --from 17 --to 4021
  earshot reach towers.csv --from 17 --point -77.03,-12.05
  earshot reach towers.earshot --queries questions.csv -o answers.csv`,
		Args: arguments("SITES"),
		RunE: func(cmd *cobra.Command, args []string) error {
			job.Point = a.point.given()
			if err := job.checkFlags(args[0]); err != nil {
				return usageError(cmd, err)
			}
			return job.run(cmd.Context(), args[0])
		},
	}
	cmd.Flags().Var(idFlag{&job.From}, "from", "the `ID` of the source")
	cmd.Flags().Var(idFlag{&job.To}, "to", "the `ID` of the target")
	cmd.Flags().Var(&a.point, "point", "a `POINT` as the target, written as the sites are: x,y or lon,lat")
	cmd.Flags().Var(&onceFlag{text: &job.queries}, "queries", "answer each row of this `FILE`, or of - for standard input")
	coverMethodFlag{&job.Method}.addTo(cmd)
	job.tableJob = a.addTableJob(cmd, export.Plain, "")
	return cmd
}

func (j *reachJob) checkFlags(path string) error {
	switch {
	case j.queries == "" && (!j.From.Given() || j.To.Given() == (j.Point != nil)):
		return errors.New("give --from with one of --to and --point, or give --queries")
	case j.queries != "" && (j.From.Given() || j.To.Given() || j.Point != nil):
		return errors.New("--queries holds the questions, so leave out --from, --to and --point")
	case j.queries == standard && path == standard:
		return errors.New("SITES and --queries cannot both be standard input; put one in a file")
	}
	return nil
}

func (j *reachJob) run(ctx context.Context, path string) error {
	in, err := j.openInput(path)
	if err != nil {
		return err
	}
	defer in.Close()
	var queries input
	if j.queries != "" {
		if queries, err = j.openInput(j.queries); err != nil {
			return err
		}
		defer queries.Close()
	}
	if err := j.openTable(j.out); err != nil {
		return err
	}
	if j.queries != "" {
		net, err := j.load(ctx, in, *j.sites)
		if err != nil {
			return err
		}
		return j.answerFile(ctx, net, queries)
	}
	answer, err := j.loadAndAnswer(ctx, in)
	if err != nil {
		return err
	}
	if j.out.format.Typed() { // a bare word is not a file in such a format
		return j.finish(ctx, export.Table{
			Columns: []export.Column{queryfile.Reachable}, Items: 1,
			Fill: func(c []export.Values, _, _ int) { c[0].AddFlag(answer) },
		}, nil, "")
	}
	j.clearProgress()
	if _, err := fmt.Fprintln(j.out.w, answer); err != nil {
		return err
	}
	return j.commitOutputs()
}

// loadAndAnswer answers the question in the flags. One about two sites reads so little
// of an index that it is not worth a copy.
func (j *reachJob) loadAndAnswer(ctx context.Context, in input) (answer bool, err error) {
	r, isIndex := sniff(in.File)
	load := func(r io.Reader) error {
		net, err := j.loadLazily(ctx, in, r, isIndex, *j.sites)
		if err == nil {
			answer, err = j.Ask(ctx, j.asking(net))
		}
		return err
	}
	if isIndex && j.To.Given() {
		err = indexfile.Borrow(r, in.name, load)
	} else {
		err = load(r)
	}
	return answer, err
}

func (j *reachJob) answerFile(ctx context.Context, net *network, queries input) error {
	oracle, cover, err := j.Prepare(ctx, j.asking(net))
	if err != nil {
		return err
	}
	j.clearProgress()
	net.warnOfRowIDs("")
	opts := queryfile.Options{
		Graph: net.Graph, IDs: net.ids, Oracle: oracle, Cover: cover,
		Format: j.out.format, RawIDs: j.out.rawIDs, Threads: j.threads,
		LeftOut: net.leftOut, Warn: func(sentence string) { j.warn(sentence) },
	}
	if j.out.w != os.Stdout { // rows may be on their way to the same screen
		show := j.progress("Answering")
		opts.Progress = func(questions int) { show(questions, 0) }
	}
	counts, err := queryfile.Answer(ctx, j.out.w, queries.File, queries.name, opts)
	if err != nil {
		return err
	}
	if err := j.commitOutputs(); err != nil {
		return err
	}
	j.note("Answered %s: %s reachable.", words.Counted(counts.Questions, "question"), words.Count(counts.Reachable))
	return nil
}
