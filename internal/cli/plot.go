package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/render"
)

var pictureFormats = map[string]func(*render.Plot, context.Context, io.Writer) error{
	"png": (*render.Plot).WritePNG,
	"svg": (*render.Plot).WriteSVG,
}

type plotJob struct {
	*app
	plot               render.Plot
	path, format, from string
	reverse, critical  bool
	choose             chooseFlag
	hops               float64
	sites              *sitesOrTown
}

// chooseFlag is a number of sites, or all, which is a count of −1.
type chooseFlag struct {
	given bool
	count int
}

func (f *chooseFlag) Type() string   { return "int" }
func (f *chooseFlag) String() string { return "" }

func (f *chooseFlag) Set(text string) error {
	*f = chooseFlag{true, -1}
	if text != "all" && (countFlag{&f.count, 0, math.MaxInt32}).Set(text) != nil {
		return errors.New("use a number of sites, or all for as few as reach all")
	}
	return nil
}

func (a *app) plotCommand() *cobra.Command {
	job := &plotJob{app: a, hops: 1, plot: render.Plot{Stretch: defaultStretch, Width: 1800}}
	cmd := &cobra.Command{
		Use:   "plot [SITES] -o FILE",
		Short: "Draw the sites, their ranges and the spanner",
		Long: `Draw the sites, their ranges and the spanner as a PNG or SVG, coloured by strong
component, or by hops with --from. --critical rings the sites whose failure cuts
off others, and --choose marks the best sites and what they leave unreached.
Without SITES, draw the demo town.` + sitesHelp,
		Example: `  earshot plot towers.csv -o towers.png
  earshot plot towers.csv --from 17 -o reach.svg
  earshot plot towers.csv --critical --choose 10 -o plan.png`,
		RunE: func(cmd *cobra.Command, args []string) error {
			if job.path == "" {
				return usageError(cmd, errors.New("name the picture, such as -o map.png or -o map.svg"))
			}
			if job.reverse && job.from == "" {
				return usageError(cmd, errors.New("--reverse needs --from"))
			}
			if job.choose.given && job.from != "" {
				return usageError(cmd, errors.New("--from and --choose both colour the sites; leave out one"))
			}
			if !job.choose.given && cmd.Flags().Changed("hops") {
				return usageError(cmd, errors.New("--hops says how far a chosen site counts; add --choose 10, or --choose all"))
			}
			return job.run(cmd.Context())
		},
	}
	flags := cmd.Flags()
	flags.StringVarP(&job.path, "output", "o", "", "write to this .png or .svg `FILE`, whole or not at all")
	flags.StringVar(&job.format, "format", "", "write this `FORMAT`, whatever the extension: png or svg")
	flags.Var(idFlag{&job.from}, "from", "colour by hops from the site with this `ID`")
	flags.BoolVar(&job.reverse, "reverse", false, "colour the sites that reach it instead")
	flags.BoolVar(&job.critical, "critical", false, "ring the sites whose failure cuts off others; with --from, from that site")
	flags.Var(&job.choose, "choose", "mark the `P` sites that reach the most, or with all, few that reach all")
	flags.Var(numberFlag{&job.hops, func(h float64) bool { return h >= 1 && h == math.Trunc(h) }, "use a whole number from 1, or inf"},
		"hops", "a chosen site counts for `H` hops, or inf")
	flags.VarP(stretchFlag(&job.plot.Stretch), "stretch", "t", "the spanner's stretch `T`: above 1, or inf")
	flags.Var(countFlag{&job.plot.Width, 200, 8000}, "width", "the width in `PIXELS`")
	flags.Var(countFlag{&job.plot.Height, 200, 8000}, "height", "the height in `PIXELS` (default to suit the sites)")
	completeWith(cmd, "format", "png", "svg")
	job.sites = a.addSitesOrTown(cmd)
	return cmd
}

func (j *plotJob) run(ctx context.Context) error {
	if j.format == "" {
		j.format = strings.TrimPrefix(filepath.Ext(j.path), ".")
	}
	j.format = strings.ToLower(j.format)
	write, ok := pictureFormats[j.format]
	if !ok {
		return fmt.Errorf("cannot tell what picture to write to %s; end the name in .png or .svg, or use --format png or svg", outputName(j.path))
	}
	if j.path == standard && j.format == "png" && isTerminal(os.Stdout) {
		return errors.New("a PNG would garble the terminal; write it to a file")
	}
	if j.format == "png" {
		height := cmp.Or(j.plot.Height, j.plot.Width*2/5) // the least that is chosen
		if err := checkPicture(j.plot.Width, height); err != nil {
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
	j.plot.Graph, j.plot.Threads, j.plot.Metres = net.Graph, j.threads, j.sites.isTown()
	switch {
	case j.from != "":
		j.plot.Search, err = j.search(ctx, net)
	case j.choose.given:
		hops := earshot.AnyHops
		if j.hops <= math.MaxInt32 {
			hops = int(j.hops)
		}
		j.plot.Choice, err = render.Choose(ctx, net.Graph, j.choose.count, hops, j.options("Choosing")...)
	default:
		j.plot.Components, err = net.Components(ctx, j.options("Finding components")...)
	}
	if err == nil && j.critical {
		j.plot.Critical = &render.Critical{ID: net.ids.At}
		j.plot.Critical.Sites, err = j.criticalSites(ctx, net)
	}
	if err != nil {
		return err
	}
	j.clearProgress()
	if err := write(&j.plot, ctx, w); err != nil {
		return err
	}
	if err := j.commitOutputs(); err != nil {
		return err
	}
	j.note("Drew %s to %s.", words.Counted(net.Len(), "site"), outputName(j.path))
	return nil
}

func (j *plotJob) criticalSites(ctx context.Context, net *network) ([]earshot.CriticalSite, error) {
	switch search, opts := j.plot.Search, j.options("Finding critical sites"); {
	case search == nil:
		return net.Critical(ctx, opts...)
	case search.Reverse:
		return net.CriticalTo(ctx, []int{search.Source}, opts...)
	default:
		return net.CriticalFrom(ctx, []int{search.Source}, opts...)
	}
}

func (j *plotJob) search(ctx context.Context, net *network) (*render.Search, error) {
	source, err := net.siteWithID(j.from)
	if err != nil {
		return nil, err
	}
	opts := []earshot.BFSOption{earshot.WithThreads(j.threads), earshot.WithProgress(j.progress("Searching"))}
	if j.reverse {
		opts = append(opts, earshot.WithReverse())
	}
	tree, err := net.BFS(ctx, []int{source}, opts...)
	return &render.Search{Tree: tree, Source: source, ID: j.from, Reverse: j.reverse}, err
}
