package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"sync"

	"github.com/spf13/cobra"

	"github.com/earshot-graph/earshot/internal/base/atomicfile"
	"github.com/earshot-graph/earshot/internal/read/gis"
	"github.com/earshot-graph/earshot/internal/results/export"
)

// outputs keeps track of the files of one run, so that none is left half written.
type outputs struct {
	protected   []protectedFile
	stdoutTaken bool

	filesMu   sync.Mutex
	files     []*atomicfile.File
	discarded bool
}

// A protectedFile is an input on disk.
type protectedFile struct {
	path string
	info os.FileInfo
}

// checkApart fails if an output, which now leads to existing, is an input or a part of one.
func (o *outputs) checkApart(path string, existing os.FileInfo) error {
	written := path
	if path == standard {
		written = os.Stdout.Name()
	}
	for _, in := range o.protected {
		if os.SameFile(existing, in.info) {
			return fmt.Errorf("%s is also an input; write to another file", outputName(path))
		}
		if err := gis.CheckApart(written, in.path); err != nil {
			return err
		}
	}
	return nil
}

// createOutput prepares to write path. Call it after opening the inputs and
// before the long work. What is written counts only after commitOutputs.
func (o *outputs) createOutput(path string) (io.Writer, error) {
	stdout, _ := os.Stdout.Stat()
	existing := stdout
	if path != standard {
		existing, _ = os.Stat(path)
	}
	if err := o.checkApart(path, existing); err != nil {
		return nil, err
	}
	// /dev/stdout may lead to a file that the shell has opened: do not replace that.
	if path == standard || os.SameFile(existing, stdout) && existing.Mode()&os.ModeDevice == 0 {
		if o.stdoutTaken {
			return nil, errors.New("two results would go to standard output; send one to a file")
		}
		o.stdoutTaken = true
		return os.Stdout, nil
	}

	file, err := atomicfile.Create(path) // not under the lock: a named pipe blocks here
	if err != nil {
		return nil, err
	}
	o.filesMu.Lock()
	defer o.filesMu.Unlock()
	if o.discarded || slices.ContainsFunc(o.files, file.Clashes) {
		file.Discard()
		return nil, fmt.Errorf("two results would go to %s; send one to another file", path)
	}
	o.files = append(o.files, file)
	return file, nil
}

func (o *outputs) commitOutputs() error {
	o.filesMu.Lock()
	defer o.filesMu.Unlock()
	for _, file := range o.files {
		if err := file.Commit(); err != nil {
			return err
		}
	}
	return nil
}

// discardOutputs removes whatever was not committed.
func (o *outputs) discardOutputs() {
	o.filesMu.Lock()
	defer o.filesMu.Unlock()
	o.discarded = true
	for _, file := range o.files {
		file.Discard()
	}
}

// A tableOutput is where a command's table goes.
type tableOutput struct {
	path, formatName string
	rawIDs           bool
	shape            export.Shape

	format export.Format
	w      io.Writer
}

// addTableFlags adds the flags of every command that writes a table.
func addTableFlags(cmd *cobra.Command, shape export.Shape, hasIDs bool) *tableOutput {
	out, flags := &tableOutput{shape: shape}, cmd.Flags()
	flags.StringVarP(&out.path, "output", "o", standard, "write to this `FILE`, whole or not at all")
	flags.StringVar(&out.formatName, "format", "", "write this `FORMAT`, whatever the extension: "+strings.Join(export.FormatNames(shape), ", "))
	completeWith(cmd, "format", export.FormatNames(shape)...)
	if hasIDs {
		flags.BoolVar(&out.rawIDs, "raw-ids", false, "in CSV and TSV, do not neutralise ids that a spreadsheet would run as formulas")
	}
	return out
}

func (a *app) openTable(out *tableOutput) (err error) {
	if out.path == "" {
		return errors.New("-o needs a file name, or - for standard output")
	}
	if out.format, err = export.ChooseFormat(out.formatName, out.path, out.shape); err != nil {
		return err
	}
	if out.format.Binary && out.path == standard && isTerminal(os.Stdout) {
		return fmt.Errorf("%s is not text; write it to a file with -o", out.format.Name)
	}
	out.w, err = a.createOutput(out.path)
	return err
}

func (a *app) writeTable(ctx context.Context, out *tableOutput, table export.Table) error {
	a.clearProgress()
	opts := export.Options{Threads: a.threads, RawIDs: out.rawIDs, CRS: a.crs}
	if out.w != os.Stdout { // rows may be on their way to the same screen
		opts.Progress = a.progress("Writing")
	}
	return out.format.Write(ctx, out.w, table, opts)
}

// wrote is the note that some things have been written.
func (out *tableOutput) wrote(things string) string {
	return "Wrote " + things + " to " + outputName(out.path) + "."
}

// outputName is how messages refer to an output.
func outputName(path string) string {
	if path == standard {
		return "standard output"
	}
	return path
}

// writeJSON writes one indented document; value is whatever encoding/json takes.
func writeJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}
