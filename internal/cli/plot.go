package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/ask"
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/read/field"
	"github.com/earshot-graph/earshot/internal/render"
)

type plotJob struct {
	*app
	ask.Plot
	goal          earshot.ChoiceGoal
	path, format  string
	units         string
	width, height int
	sites         *sitesOrTown
}

// chooseFlag is a flag for a number of sites, or all, which leaves it nil.
type chooseFlag struct{ count **int }

func (f chooseFlag) Type() string   { return "int" }
func (f chooseFlag) String() string { return "" }

func (f chooseFlag) Set(text string) error {
	*f.count = nil
	if text != "all" && (limitFlag{f.count}).Set(text) != nil {
		return errors.New("use a number of sites, or all for as few as reach all")
	}
	return nil
}

func (a *app) plotCommand() *cobra.Command {
	job := &plotJob{app: a, Plot: ask.Plot{Stretch: ask.DefaultStretch}, goal: earshot.ChoiceGoal{Hops: 1}, width: 1800}
	cmd := &cobra.Command{
		Use:   "plot [SITES] -o FILE",
		Short: "Draw the sites, their ranges and the spanner",
		Long: `Draw the sites, their ranges and the spanner as a PNG or SVG, coloured by strong
component, or by hops with --from. --critical rings the sites whose failure cuts
off others, and --choose marks the best sites and what they leave unreached.
With --demand, show instead who is covered and who is not. Sites of --with and
--with-file are marked as new. Without SITES, draw the demo town.` + sitesHelp,
		Example: `  earshot plot towers.csv -o towers.png
  earshot plot towers.csv --from 17 -o reach.svg
  earshot plot towers.csv --critical --choose 10 -o plan.png
  earshot plot sirens.csv --demand blocks.zip --weight people --title Sirens --names -o gaps.png`,
		RunE: func(cmd *cobra.Command, args []string) error {
			if cmd.Flags().Changed("choose") {
				job.Choose = &job.goal
			}
			switch {
			case job.path == "":
				return usageError(cmd, errors.New("name the picture, such as -o map.png or -o map.svg"))
			case job.Reverse && !job.From.Given():
				return usageError(cmd, errors.New("--reverse needs --from"))
			case job.Reverse && a.demand != nil:
				return usageError(cmd, errors.New("points have no range, so they cannot reach a source; leave out --demand or --reverse"))
			case a.demand != nil && cmd.Flags().Changed("stretch"):
				return usageError(cmd, errors.New("a picture of demand shows no spanner; leave out --stretch or --demand"))
			case cmd.Flags().Changed("units") && job.units != "km" && job.units != "mi":
				return usageError(cmd, fmt.Errorf("--units is %q; use km or mi", job.units))
			case job.MaxHops != nil && !job.From.Given():
				return usageError(cmd, errors.New("--max-hops needs --from; for chosen sites, use --hops"))
			case job.Choose != nil && job.From.Given():
				return usageError(cmd, errors.New("--from and --choose both colour the sites; leave out one"))
			case job.Choose == nil && cmd.Flags().Changed("hops"):
				return usageError(cmd, errors.New("--hops says how far a chosen site counts; add --choose 10, or --choose all"))
			}
			return job.run(cmd.Context())
		},
	}
	flags := cmd.Flags()
	flags.StringVarP(&job.path, "output", "o", "", "write to this .png or .svg `FILE`, whole or not at all")
	flags.StringVar(&job.format, "format", "", "write this `FORMAT`, whatever the extension: png or svg")
	flags.Var(idFlag{&job.From}, "from", "colour by hops from the site with this `ID`")
	flags.BoolVar(&job.Reverse, "reverse", false, "colour the sites that reach it instead")
	flags.Var(limitFlag{&job.MaxHops}, "max-hops", "a site counts as reached only within `N` hops (default no limit)")
	flags.BoolVar(&job.Critical, "critical", false, "ring the sites whose failure cuts off others; with --from, from that site")
	flags.Var(chooseFlag{&job.goal.Count}, "choose", "mark the `P` sites that reach the most, or with all, few that reach all")
	flags.Var(hopsFlag{&job.goal.Hops}, "hops", "a chosen site counts for `H` hops, or inf")
	flags.VarP(stretchFlag(&job.Stretch), "stretch", "t", "the spanner's stretch `T`: above 1, or inf")
	flags.Var(countFlag{&job.width, 200, 8000}, "width", "the width in `PIXELS`")
	flags.Var(countFlag{&job.height, 200, 8000}, "height", "the height in `PIXELS` (default to suit the sites)")
	flags.StringVar(&job.Title, "title", "", "write this `TEXT` above the map, and the legend in plain words")
	flags.BoolVar(&job.Names, "names", false, "write each site's id beside it, where there is room")
	flags.StringVar(&job.units, "units", "", "the `UNIT` of the scale bar: km or mi")
	completeWith(cmd, "format", "png", "svg")
	completeWith(cmd, "units", "km", "mi")
	job.sites = a.addSitesOrTown(cmd)
	a.addDemandFlags(cmd, "show which of the points or polygons in this `FILE` are covered").opts.KeepPolygons = true
	return cmd
}

func (j *plotJob) run(ctx context.Context) error {
	if j.format == "" {
		j.format = strings.TrimPrefix(filepath.Ext(j.path), ".")
	}
	j.format = strings.ToLower(j.format)
	write, ok := render.Formats[j.format]
	if !ok {
		return fmt.Errorf("cannot tell what picture to write to %s; end the name in .png or .svg, or use --format png or svg", outputName(j.path))
	}
	if j.path == standard && j.format == "png" && isTerminal(os.Stdout) {
		return errors.New("a PNG would garble the terminal; write it to a file")
	}
	if j.format == "png" {
		height := cmp.Or(j.height, j.width*2/5) // the least that is chosen
		if err := checkPicture(j.width, height); err != nil {
			return err
		}
	}
	var w io.Writer
	net, err := j.sites.load(ctx, func() (err error) {
		w, err = j.createOutput(j.path)
		return err
	})
	if err != nil {
		return err
	}
	metres, err := j.metresInUnit(net)
	if err != nil {
		return err
	}
	for site := net.Len() - len(j.whatIf.with); site < net.Len(); site++ {
		j.New = append(j.New, site)
	}
	plot, err := j.Ask(ctx, j.asking(net))
	if err != nil {
		return err
	}
	plot.Width, plot.Height, plot.Metres, plot.Miles = j.width, j.height, metres, j.units == "mi"
	j.clearProgress()
	if err := write(plot, ctx, w); err != nil {
		return err
	}
	if err := j.commitOutputs(); err != nil {
		return err
	}
	j.note("Drew %s to %s.", words.Counted(net.Len(), "site"), outputName(j.path))
	return nil
}

// metresInUnit returns 0 for a scale bar in the units of the coordinates.
func (j *plotJob) metresInUnit(net *network) (float64, error) {
	if j.sites.isTown() {
		return 1, nil
	}
	if j.units == "" && net.demand == nil {
		return 0, nil
	}
	metres := field.Metres(j.unitOf(net.Graph))
	if metres == 0 && j.units != "" {
		return 0, errors.New("--units needs to know the unit of x and y; use a file that names its coordinate system, or lon and lat, or leave out --units")
	}
	return metres, nil
}
