package cli

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/ask"
	"github.com/earshot-graph/earshot/internal/base/decimal"
	"github.com/earshot-graph/earshot/internal/read/crs"
)

// pointFlag is a flag for two or three coordinates.
type pointFlag struct {
	earshot.Point
	text string // empty until it is set
}

func (f *pointFlag) Type() string   { return "point" }
func (f *pointFlag) String() string { return f.text }

func (f *pointFlag) Set(text string) error {
	if f.text != "" {
		return errors.New("this command takes one point, so give the flag once")
	}
	var at [3]float64
	parts := strings.Split(text, ",")
	if len(parts) < 2 || len(parts) > len(at) {
		return errors.New("write x,y or lon,lat, with a third number for a height")
	}
	for i, part := range parts {
		var err error
		if at[i], err = decimal.Parse([]byte(part)); err != nil {
			return fmt.Errorf("%q %w", part, err)
		}
	}
	f.Point, f.text = earshot.Point{X: at[0], Y: at[1], Z: at[2]}, text
	return nil
}

// given returns the point, or nil if the flag is not set.
func (f *pointFlag) given() *earshot.Point {
	if f.text == "" {
		return nil
	}
	return &f.Point
}

// checkPoint returns an error if --point is given, but cannot lie among net's sites.
func (a *app) checkPoint(ctx context.Context, net *network) error {
	f := &a.point
	if f.given() == nil {
		return nil
	}
	if err := net.needGraph(); err != nil {
		return err
	}
	if err := net.CheckPoint(f.Point); err != nil {
		return fmt.Errorf("--point %s: %w", f.text, err)
	}
	a.warnOfPoint(ctx, net.Graph, "--point "+f.text, f.Point)
	return nil
}

// warnOfPoint warns if the point of a flag is in range of g's sites only with its latitude first,
// or seems to be in degrees although they are projected.
func (a *app) warnOfPoint(ctx context.Context, g *earshot.Graph, flag string, p earshot.Point) {
	if ask.LatitudeFirst(g, p) {
		a.warn(fmt.Sprintf("%s is in no site's range, but %s,%s is; write the longitude first", flag, decimal.Format(p.Y), decimal.Format(p.X)))
	}
	if a.crs == "" || max(math.Abs(p.X), math.Abs(p.Y)) > 180 {
		return
	}
	if _, far := ask.FarFromSites(ctx, g, []earshot.Point{p}); far {
		a.warn(fmt.Sprintf("%s looks like degrees, and lies far from every site; give its x and y in the sites' system, %.80q", flag, crs.Parse(a.crs).Name))
	}
}

// coverMethodFlag is a flag for the way to find cover sets.
type coverMethodFlag struct{ method *earshot.CoverMethod }

func (f coverMethodFlag) Type() string   { return "name" }
func (f coverMethodFlag) String() string { return ask.CoverMethods[*f.method] }

func (f coverMethodFlag) Set(text string) error {
	if !slices.Contains(ask.CoverMethods, text) {
		return errors.New("use shadow or grid")
	}
	*f.method = earshot.CoverMethod(slices.Index(ask.CoverMethods, text))
	return nil
}

func (f coverMethodFlag) addTo(cmd *cobra.Command) {
	cmd.Flags().Var(f, "method", "how to search around a point, by `NAME`: shadow (any input) or grid (the paper's, on the plane)")
	completeWith(cmd, "method", ask.CoverMethods...)
}
