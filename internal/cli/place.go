package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/ask"
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/read/field"
	"github.com/earshot-graph/earshot/internal/results/export"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/sitefile"
)

// A placeJob is one run of place.
type placeJob struct {
	*tableJob
	question             ask.Place
	newRange, candidates string
	candidateFile        *secondFile
}

func (a *app) placeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "place SITES",
		Short: "Say where new sites should go",
		Long: `Write id,x,y,range,added for as few new sites as can be found that cover the
demand, or with --count for those that add the most. All of SITES stay. With --from,
new sites relay and count only once they are reached, and the demand is the sites
unless --demand is given. Other commands take the result as --with-file.` + sitesHelp,
		Example: `  earshot place sirens.csv --demand homes.csv --weight people --new-range 1mi --count 3
  earshot place sirens.csv --demand homes.csv --candidates schools.csv --new-range 1mi
  earshot place nodes.csv --from hill --max-hops 3 --new-range 9km --count 2 -o new.csv`,
	}
	j, flags := &placeJob{question: ask.Place{Effort: 1}}, cmd.Flags()
	q := &j.question
	flags.StringVar(&j.newRange, "new-range", "", "the `RANGE` of each new site, such as 1500m (default each candidate's own)")
	flags.Var(limitFlag{&q.Count}, "count", "place the `P` sites that add the most (default as few as cover all)")
	flags.Var(&onceFlag{text: &j.candidates}, "candidates", "place sites only at the rows of this `FILE` (default anywhere)")
	a.addSenderFlags(cmd, &q.Senders)
	flags.Var(positiveFlag(&q.Effort), "effort", "multiply the search's work by this `FACTOR`")
	j.tableJob = a.addTableJob(cmd, export.Layer, "write the figures and any bound to this `FILE`, as JSON")
	demand := a.addDemandFlags(cmd, "the points or polygons to cover, in this `FILE`")
	j.candidateFile = addSecondFileFlags(cmd, "candidates", addSiteColumnFlags)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		q.ForDemand = demand.given()
		if err := j.check(cmd, args[0], demand.path); err != nil {
			return usageError(cmd, err)
		}
		return j.run(cmd.Context(), args[0])
	}
	return cmd
}

func (j *placeJob) check(cmd *cobra.Command, sites, demand string) error {
	reach, err := field.ParseLength(j.newRange)
	switch flags := cmd.Flags(); {
	case !j.question.ForDemand && !j.question.From.Given():
		return errors.New("give the places to cover, such as --demand homes.csv, or a site that should reach the others, such as --from 0")
	case flags.Changed("new-range") && (err != nil || reach.Amount == 0):
		return fmt.Errorf("--new-range is %q; use a length above 0, such as 1500m", j.newRange)
	case flags.Changed("candidates") && j.candidates == "":
		return errors.New("--candidates needs a file name, or - for standard input")
	case j.newRange == "" && j.candidates == "":
		return errors.New("give the range of the new sites, such as --new-range 1500m")
	case j.sites.RangeScale == 0:
		return errors.New("--range-scale 0 leaves the new sites no range either; to do without the others, give a file with a header alone")
	case j.newRange != "" && j.candidateFile.opts.FixedRange != "":
		return errors.New("--new-range and --candidates-fixed-range both give every new site a range; leave one out")
	case j.candidates == standard && (sites == standard || demand == standard):
		return errors.New("only one of the sites, the demand and the candidates can be standard input")
	}
	return j.candidateFile.checkGiven(cmd.Flags())
}

func (j *placeJob) run(ctx context.Context, path string) (err error) {
	var candidates input
	if j.candidates != "" { // it is opened first, so that no output can replace it
		if candidates, err = j.openInput(j.candidates); err != nil {
			return err
		}
		defer candidates.Close()
	}
	net, err := j.open(ctx, path)
	if err != nil {
		return err
	}
	if j.newRange != "" {
		if j.question.Range, err = j.rangeAmong(net); err != nil {
			return err
		}
	}
	if j.candidates != "" {
		if err := j.readCandidates(ctx, candidates, net); err != nil {
			return err
		}
	}
	n := j.asking(net)
	found, err := j.askScaled(ctx, n)
	if err != nil {
		return err
	}
	if found.HasHeights() {
		j.note("The new sites have heights; to read them back, add --with-file-z z.")
	}
	return j.finish(ctx, found.Table(n), found.Summary, describePlacement(found.Summary, j.question))
}

// askScaled applies --range-scale to the new sites, as to those of --with-file. The answer has their
// ranges as they were given, so that the same flags give the same figures when it is added.
func (j *placeJob) askScaled(ctx context.Context, n *ask.Network) (*ask.PlaceAnswer, error) {
	given, scaled := j.question, j.question
	scaled.Range = geom.Product(given.Range, j.sites.RangeScale)
	scaled.Candidates = slices.Clone(given.Candidates)
	for i, c := range given.Candidates {
		scaled.Candidates[i].Range = geom.Product(c.Range, j.sites.RangeScale)
	}
	found, err := scaled.Ask(ctx, n)
	if err != nil {
		return nil, err
	}
	for i, s := range found.Sites {
		found.Sites[i].Site.Range = given.Range
		if given.Range == 0 {
			found.Sites[i].Site.Range = given.Candidates[s.Candidate].Range
		}
	}
	return found, nil
}

// rangeAmong returns the new range. A bare number has the unit that it would have in --with.
func (j *placeJob) rangeAmong(net *network) (float64, error) {
	reach, _ := field.ParseLength(j.newRange) // it is checked
	if reach.Unit == "" {
		reach.Unit = net.layout.RangeUnit
		if j.sites.FixedRange != "" {
			reach.Unit = field.Unit(j.sites.RangeUnit)
		}
	}
	if reach.Unit != "" && field.Metres(reach.Unit) == 0 {
		return 0, fmt.Errorf("--new-range %s: the file's ranges have different units; give this one its own, such as 500m", j.newRange)
	}
	return reach.In(j.unit), nil
}

func (j *placeJob) readCandidates(ctx context.Context, in input, net *network) error {
	f := j.candidateFile
	opts := f.opts
	opts.Threads, opts.RangeScale = j.threads, 1
	if j.newRange != "" && opts.Range == "" { // their own are not read, so need not be valid
		opts.FixedRange = unreadRange
	}
	file, err := sitefile.ReadAdded(ctx, in.File, in.name, opts)
	if err := f.explain(ctx, err); err != nil {
		return err
	}
	if file.Layout.Range == "" && opts.FixedRange == "" {
		return fmt.Errorf("%s has no ranges; give the new sites one with --new-range, or name their column with --candidates-range", in.name)
	}
	j.note("Read %s %s.", words.Counted(len(file.Sites), "candidate"), describe(file.Layout, opts, ""))
	j.showMessages(file.Messages, f.spell)
	if err := j.checkSpace(f, in, file.Layout, net); err != nil {
		return err
	}
	if file.Layout.Z == "" && len(file.Sites) > 0 && net.HasHeights() {
		j.warn(in.name + ": the sites have heights, but the candidates are at 0; name the column of theirs with --candidates-z")
	}
	q := &j.question
	q.Candidates, q.CandidateIDs = make([]earshot.Site, len(file.Sites)), file.IDs
	points := make([]earshot.Point, len(file.Sites))
	for row, site := range file.Sites {
		added := rowToAdd(in, file, row, true)
		site.Range = added.reach.In(j.unit)
		q.Candidates[row], points[row] = site, added.at
	}
	j.warnOfOrder(f, in, file.Layout, points, net)
	return j.out.format.CheckIDs(file.IDs)
}

func describePlacement(s ask.PlaceSummary, q ask.Place) string {
	state := "Covered"
	if !q.ForDemand {
		state = "Sites reached"
	}
	now := state + ": " + words.Share(s.After, s.Demand)
	switch {
	case s.Placed == 0 && s.After == s.Demand:
		return "No new site is needed. " + now + "."
	case s.Placed == 0 && q.Count != nil && *q.Count == 0:
		return "Placed no site. " + now + "."
	case s.Placed == 0:
		return "Found no place where new sites would help. " + now + ". " + placementCure(q)
	}
	text := fmt.Sprintf("Placed %s, to add %s. %s, up from %s.", words.Counted(s.Placed, "new site"), words.Amount(s.After-s.Before), now, words.Amount(s.Before))
	hasRoom := q.Count == nil || s.Placed < *q.Count
	if hasRoom && s.After < s.Demand {
		text += " Found no place that adds more. " + placementCure(q)
	} else if hasRoom && q.Count != nil {
		text += " Fewer than " + words.Count(*q.Count) + " are enough."
	}
	switch {
	case s.Optimal:
		return text + " That is optimal."
	case s.Bound == nil:
		return text + " A higher --effort may do better."
	case q.Count == nil:
		return text + " No placement has fewer than " + words.Amount(*s.Bound) + "; a higher --effort may narrow the gap."
	case words.Amount(*s.Bound) == words.Amount(s.After):
		return text + " That is optimal, but for the last digits of the weights."
	}
	return text + " No placement covers more than " + words.Amount(*s.Bound) + "; a higher --effort may narrow the gap."
}

// placementCure says what may let new sites cover more.
func placementCure(q ask.Place) string {
	text := "The rest may need a longer --new-range"
	if q.Candidates != nil {
		text += ", or other candidates"
	}
	if q.MaxHops != nil {
		text += ", or more --max-hops"
	}
	if q.Count != nil && q.From.Given() {
		text += ", or a higher --count"
	}
	return text + "."
}
