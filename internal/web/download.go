package web

import (
	"context"
	"net/http"
	"slices"
	"strings"

	"github.com/earshot-graph/earshot/internal/base/memory"
	"github.com/earshot-graph/earshot/internal/results/export"
)

// formatList is the part of an answer that says how it can be downloaded.
type formatList struct {
	Formats []string `json:"formats"`
}

func formatsFor(shape export.Shape) formatList { return formatList{export.FormatNames(shape)} }

// format reads the format in which to download a table. It is nil for the JSON answer.
func (r *request) format(shape export.Shape) *export.Format {
	if !r.has("format") {
		return nil
	}
	name, names := r.text("format", ""), export.FormatNames(shape)
	format, err := export.ChooseFormat(name, "", shape)
	if err != nil || !slices.Contains(names, name) {
		r.fail(badRequest("format is %q; use one of %s", name, strings.Join(names, ", ")))
	}
	return &format
}

// download sends a table as a file, as the command line would write it.
func (s *world) download(w http.ResponseWriter, r *request, name string, format *export.Format, table export.Table) error {
	return s.buildAndDownload(w, r, name, format, func() (export.Table, error) { return table, nil })
}

// buildAndDownload is download for a table that takes much memory, so is built only once it may be sent.
func (s *world) buildAndDownload(w http.ResponseWriter, r *request, name string, format *export.Format, build func() (export.Table, error)) error {
	if err := format.CheckIDs(s.IDs); err != nil {
		return badRequest("%v", err)
	}
	if !s.export.tryEnter() {
		return problem{http.StatusServiceUnavailable, "other downloads are under way; try again in a moment"}
	}
	defer s.export.leave()
	table, err := build()
	if err != nil {
		return err
	}
	w.Header().Set("Content-Type", format.MediaType)
	w.Header().Set("Content-Disposition", `attachment; filename="`+name+"."+format.Name+`"`)
	err = memory.Run(r.Context(), func(ctx context.Context) error {
		return format.Write(ctx, w, table, export.Options{Threads: s.Threads, CRS: s.CRS})
	})
	if err != nil {
		panic(http.ErrAbortHandler) // break the connection, so that half a file cannot pass for a whole one
	}
	return nil
}
