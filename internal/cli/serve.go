package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"

	"github.com/spf13/cobra"

	"github.com/earshot-graph/earshot/internal/web"
)

const (
	openStreetMap       = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
	openStreetMapCredit = "© OpenStreetMap contributors"
)

type serveJob struct {
	*app
	addr, basemap, credit string
	sites                 *sitesOrTown
}

func (a *app) serveCommand() *cobra.Command {
	job := &serveJob{app: a}
	cmd := &cobra.Command{
		Use:   "serve [SITES]",
		Short: "Explore the network on a map in the browser",
		Long: `Serve a map that answers questions, its XYZ tiles and a JSON API, and print the
URL to open. Without SITES, show the demo town. Ctrl-C stops it.` + sitesHelp,
		Example: `  earshot serve
  earshot serve towers.csv --addr 127.0.0.1:9000
  earshot serve sirens.csv --demand blocks.zip --weight people`,
		RunE: func(cmd *cobra.Command, _ []string) error { return job.run(cmd.Context(), cmd.OutOrStdout()) },
	}
	cmd.Flags().StringVar(&job.addr, "addr", "127.0.0.1:8080", "listen on this `HOST:PORT`; port 0 takes a free one")
	cmd.Flags().StringVar(&job.basemap, "basemap", openStreetMap, "the `URL` of a street map's tiles, or none; it is off until turned on in the page")
	cmd.Flags().StringVar(&job.credit, "basemap-credit", "", "the attribution `TEXT` to show with the street map")
	job.sites = a.addSitesOrTown(cmd)
	a.addDemandFlags(cmd, "the points or polygons to cover, in this `FILE`", addIDFlags).opts.KeepPolygons = true
	return cmd
}

func (j *serveJob) run(ctx context.Context, stdout io.Writer) error {
	basemap, err := j.chooseBasemap()
	if err != nil {
		return err
	}
	listener, err := net.Listen("tcp", j.addr)
	if err != nil {
		return fmt.Errorf("cannot listen on %s: %w; choose another --addr, such as 127.0.0.1:0 for any free port", j.addr, errors.Unwrap(err))
	}
	defer listener.Close()
	addr := *listener.Addr().(*net.TCPAddr)

	sites, err := j.sites.load(ctx, func() error { return nil })
	if err != nil {
		return err
	}
	unit := j.unit
	if j.sites.isTown() {
		unit = "m"
	}
	server, err := web.New(ctx, web.Config{
		Graph: sites.Graph, IDs: sites.ids, Name: j.sites.name(), Unit: unit, CRS: j.crs,
		Basemap: basemap, Threads: j.threads, AnyHost: !addr.IP.IsLoopback(),
		Demand: sites.demand, Heights: j.sites.opts.Z != "",
	})
	if err != nil {
		return err
	}
	if server.AnyHost {
		j.warn(fmt.Sprintf("listening on %s, not on loopback: whoever can reach it sees every site, with no password", &addr))
	}
	if addr.IP.IsUnspecified() {
		addr.IP = net.IPv4(127, 0, 0, 1)
	}
	j.stopsItself.Store(true)
	j.note("Open this in a browser; Ctrl-C stops it:")
	if _, err := fmt.Fprintf(stdout, "http://%s/\n", &addr); err != nil {
		return err
	}
	return server.Serve(ctx, listener)
}

func (j *serveJob) chooseBasemap() (*web.Basemap, error) {
	if j.basemap == "none" {
		return nil, nil
	}
	if j.basemap == openStreetMap && j.credit == "" {
		j.credit = openStreetMapCredit
	}
	return web.NewBasemap(j.basemap, j.credit)
}
