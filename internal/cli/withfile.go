package cli

import (
	"cmp"
	"context"
	"fmt"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/read/field"
	"github.com/earshot-graph/earshot/internal/read/heading"
	"github.com/earshot-graph/earshot/sitefile"
)

// withFiles are the files of sites to add.
type withFiles struct {
	inputs []input
	*secondFile
}

// addWithFileFlags also has the files opened before cmd runs, so that no output can replace one.
func (a *app) addWithFileFlags(cmd *cobra.Command) {
	var paths []string
	cmd.Flags().StringArrayVar(&paths, "with-file", nil, "add the sites in this `FILE`, which --with-file-x and so on describe; may be repeated")
	file := addSecondFileFlags(cmd, "with-file", addSiteColumnFlags, addRangeForFlag)
	file.borrowed.VisitAll(func(flag *pflag.Flag) { cmd.Flags().Lookup("with-file-" + flag.Name).Hidden = true })
	beforeRun(cmd, func(cmd *cobra.Command, _ []string) error {
		if err := file.checkGiven(cmd.Flags()); err != nil {
			return usageError(cmd, err)
		}
		a.whatIf.files.secondFile = file
		for _, path := range paths {
			in, err := a.openInput(path)
			if err != nil {
				return err
			}
			a.whatIf.files.inputs = append(a.whatIf.files.inputs, in)
		}
		return nil
	})
}

// readWithFiles adds a site to those of --with for each row of each file.
func (a *app) readWithFiles(ctx context.Context, net *network, ofSites sitefile.Options) error {
	files := a.whatIf.files
	for _, in := range files.inputs {
		defer in.Close()
		opts := files.opts
		opts.Threads, opts.RangeScale = a.threads, 1
		if net.columns != nil {
			opts.Columns = []string{sitefile.AllColumns}
		}
		file, err := sitefile.ReadAdded(ctx, in.File, in.name, opts)
		if err := files.explain(ctx, err); err != nil {
			return err
		}
		if file.Layout.Range == "" && opts.RangeFor == nil {
			opts.FixedRange = cmp.Or(opts.FixedRange, unreadRange)
		}
		a.note("Read %s to add %s.", words.Counted(len(file.Sites), "site"), describe(file.Layout, opts, "--with-file-range-for"))
		a.showMessages(file.Messages, files.spell)
		if err := a.checkSpace(files.secondFile, in, file.Layout, net); err != nil {
			return err
		}
		if file.Layout.Z == "" && len(file.Sites) > 0 && net.HasHeights() {
			a.warn(in.name + ": the sites have heights, but these are added at 0; name the column of theirs with --with-file-z")
		}
		if named, _ := heading.Unit(file.Layout.Range); file.Layout.Range != "" && named+opts.RangeUnit == "" {
			a.warnOfUnit(in, file.Layout, field.Unit(ofSites.RangeUnit))
		}
		// The reader takes a plane without a unit for metres, and so converts the ranges to those.
		if l := file.Layout; opts.RangeFor != nil && l.RangeUnit+l.CoordinateUnit == "" && cmp.Or(a.unit, "m") != "m" {
			return fmt.Errorf("%s declares no unit, and the sites are in %s; give --with-file-range-for one, as in --with-file-range-unit m", in.name, a.unit)
		}
		if opts.FixedRange == unreadRange && ofSites.FixedRange != "" && ofSites.RangeFor != nil {
			a.warn(in.name + ": --range-for does not apply to this file, so all its sites get the fixed range; use --with-file-range-for, or confirm that with --with-file-fixed-range")
		}
		points := make([]earshot.Point, len(file.Sites))
		for row := range file.Sites {
			added := rowToAdd(in, file, row, opts.FixedRange != unreadRange)
			a.whatIf.with, points[row] = append(a.whatIf.with, added), added.at
		}
		a.warnOfOrder(files.secondFile, in, file.Layout, points, net)
	}
	return nil
}

// warnOfUnit warns if ranges under a bare heading were read in the default unit, while those of the sites have another.
func (a *app) warnOfUnit(in input, l sitefile.Layout, sitesUnit string) {
	bare := cmp.Or(l.CoordinateUnit, "m")
	if sitesUnit != "" && sitesUnit != bare && cmp.Or(l.RangeUnit, bare) == bare {
		a.warn(fmt.Sprintf("%s: --range-unit does not apply to this file; if its ranges are in %s too, use --with-file-range-unit %[2]s", in.name, sitesUnit))
	}
}

func rowToAdd(in input, file *sitefile.Result, row int, hasRange bool) addedSite {
	site, layout := file.Sites[row], file.Layout
	added := addedSite{
		text: in.name, inFile: true,
		at: earshot.Point{X: site.X, Y: site.Y, Z: site.Z}, row: sitefile.Row{Columns: file.Columns, Number: row},
	}
	if !file.IDs.Numbered() {
		added.id = file.IDs.At(row)
	}
	if hasRange {
		added.reach = &field.Length{Amount: site.Range}
		if layout.RangeUnit != "" { // then the reader has converted it
			added.reach.Unit = cmp.Or(layout.CoordinateUnit, "m")
		}
	}
	return added
}
