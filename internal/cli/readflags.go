package cli

import (
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/sitefile"
)

// addSiteFlags adds the flags of every command that reads sites.
func (a *app) addSiteFlags(cmd *cobra.Command) *sitefile.Options {
	opts, flags := &sitefile.Options{RangeScale: 1}, cmd.Flags()
	addPositionFlags(flags, opts)
	addSiteColumnFlags(flags, opts)
	addRangeForFlag(flags, opts)
	flags.Var(numberFlag{&opts.RangeScale, func(n float64) bool { return geom.CheckRange(n) == nil }, "use 0, or a positive number from 1e-100 to 1e100"},
		"range-scale", "multiply every range by this `FACTOR`")
	addFileFlags(flags, opts)
	completeWith(cmd, "range-unit", "m", "km", "mi", "nmi", "ft", "none")
	completeReadFlags(cmd, "")
	a.addRuleFlags(cmd)
	a.addWhatIfFlags(cmd)
	a.addThreadsFlag(cmd)
	return opts
}

func addPositionFlags(flags *pflag.FlagSet, opts *sitefile.Options) {
	flags.StringVar(&opts.X, "x", "", "the `COLUMN` of x, by name or by number from 1")
	flags.StringVar(&opts.Y, "y", "", "the `COLUMN` of y")
	flags.StringVar(&opts.Lon, "lon", "", "the `COLUMN` of longitude, in degrees")
	flags.StringVar(&opts.Lat, "lat", "", "the `COLUMN` of latitude, in degrees")
	flags.StringVar(&opts.Geometry, "geometry", "", "the `COLUMN` of points, such as POINT (4.9 52.4)")
	flags.BoolVar(&opts.Centres, "centres", false, "read each polygon or line as a site at its centroid")
	flags.StringVar(&opts.CRS, "crs", "", "the coordinates' `SYSTEM`: lonlat, latlon, plane or a code such as EPSG:3857")
	flags.Var(positiveFlag(&opts.PositionScale), "position-scale", "multiply both coordinates by this `FACTOR`, such as 1e-7")
	flags.StringVar(&opts.Z, "z", "", "the `COLUMN` of height, in metres on the Earth (default none)")
}

func addSiteColumnFlags(flags *pflag.FlagSet, opts *sitefile.Options) {
	flags.StringVar(&opts.Range, "range", "", "the `COLUMN` of range")
	flags.StringVar(&opts.ID, "id", "", "the `COLUMN` of ids (default id, or else row numbers from 0)")
	flags.BoolVar(&opts.RowIDs, "row-ids", false, "number the rows from 0, even if there is an id column")
	flags.StringVar(&opts.FixedRange, "fixed-range", "", "give every site this `RANGE`, such as 500m")
	flags.StringVar(&opts.RangeUnit, "range-unit", "", "the `UNIT` of the ranges: m, km, mi, nmi or ft; none for that of x and y")
}

func addRangeForFlag(flags *pflag.FlagSet, opts *sitefile.Options) {
	flags.StringArrayVar(&opts.RangeFor, "range-for", nil, "give some rows a range, as `COLUMN=VALUE:RANGE`; may be repeated")
}

func addFileFlags(flags *pflag.FlagSet, opts *sitefile.Options) {
	flags.StringArrayVar(&opts.Where, "where", nil, "read only the rows with `COLUMN=VALUE`; repeat it for more values or columns")
	flags.BoolVar(&opts.SkipBad, "skip-bad", false, "leave out bad rows instead of stopping")
	flags.StringVar(&opts.Sheet, "sheet", "", "the `SHEET` of a workbook, by name or by number from 1")
	flags.StringVar(&opts.Layer, "layer", "", "the `NAME` of a layer in a GeoPackage or an archive, or of a KML folder")
	flags.StringVar(&opts.Records, "records", "", "the `PATH` to the records in a JSON file, such as data.nodes (default detected)")
	flags.StringVar(&opts.Separator, "separator", "", "the `CHARACTER` between fields, or tab or space (default detected)")
	flags.StringVar(&opts.Decimal, "decimal", "", "the decimal `MARK` in numbers such as 1,234: point or comma")
	flags.StringVar(&opts.Encoding, "encoding", "", "the code `PAGE` of text that is not Unicode, such as windows-1251")
}

func completeReadFlags(cmd *cobra.Command, prefix string) {
	completeWith(cmd, prefix+"crs", "lonlat", "latlon", "plane", "EPSG:3857")
	completeWith(cmd, prefix+"separator", "comma", "semicolon", "tab", "pipe", "space")
	completeWith(cmd, prefix+"decimal", "point", "comma")
}
