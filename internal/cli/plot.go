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
	reverse            bool
	sites              *sitesOrTown
}

func (a *app) plotCommand() *cobra.Command {
	job := &plotJob{app: a, plot: render.Plot{Stretch: defaultStretch, Width: 1800}}
	cmd := &cobra.Command{
		Use:   "plot [SITES] -o FILE",
		Short: "Draw the sites, their ranges and the spanner",
		Long: `Draw the sites, their ranges and the spanner as a PNG or SVG, coloured by strong
component, or by hops with --from. Without SITES, draw the demo town.` + sitesHelp,
		Example: `  earshot plot towers.csv -o towers.png
  earshot plot towers.csv --from 17 -o reach.svg`,
		RunE: func(cmd *cobra.Command, args []string) error {
			if job.path == "" {
				return usageError(cmd, errors.New("name the picture, such as -o map.png or -o map.svg"))
			}
			if job.reverse && job.from == "" {
				return usageError(cmd, errors.New("--reverse needs --from"))
			}
			return job.run(cmd.Context())
		},
	}
	flags := cmd.Flags()
	flags.StringVarP(&job.path, "output", "o", "", "write to this .png or .svg `FILE`, whole or not at all")
	flags.StringVar(&job.format, "format", "", "write this `FORMAT`, whatever the extension: png or svg")
	flags.Var(idFlag{&job.from}, "from", "colour by hops from the site with this `ID`")
	flags.BoolVar(&job.reverse, "reverse", false, "colour the sites that reach it instead")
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
	if j.from != "" {
		j.plot.Search, err = j.search(ctx, net)
	} else {
		j.plot.Components, err = net.Components(ctx, j.options("Finding components")...)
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
