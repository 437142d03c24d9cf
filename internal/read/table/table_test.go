package table

import (
	"bytes"
	"io"
	"slices"
	"strings"
	"testing"
)

// hasPosition stands in for a caller's test of a header.
func hasPosition(names []string) bool {
	return slices.Contains(names, "lat") || slices.Contains(names, "geometry") || slices.Contains(names, "at.breite")
}

// shown reads a table, and returns its names, rows and warnings on lines, or its error.
func shown(data []byte, opts Options, keep ...string) string {
	opts.IsHeader = hasPosition
	t, err := Open(bytes.NewReader(data), opts)
	if err != nil {
		return err.Error()
	}
	defer t.Close()
	columns := make([]int, len(keep))
	for i, name := range keep {
		columns[i] = slices.Index(t.Names, name)
	}
	var lines []string
	if keep != nil {
		t.Keep(columns...)
	} else if t.Names != nil {
		lines = append(lines, strings.Join(t.Names, "|"))
	}
	var b Block
	for err = t.Next(&b); err == nil; err = t.Next(&b) {
		for b.Scan() {
			cells := b.Fields
			if keep != nil {
				cells = nil
				for _, column := range columns {
					cells = append(cells, b.Fields[column])
				}
			}
			lines = append(lines, string(bytes.Join(cells, []byte("|"))))
		}
	}
	if err != io.EOF {
		return err.Error()
	}
	for _, warning := range t.Warnings {
		lines = append(lines, warning.String())
	}
	return strings.Join(lines, "\n")
}

// expect wants all of got, or a part of it if want starts with a tilde.
func expect(t *testing.T, input, got, want string) {
	t.Helper()
	if part, isPart := strings.CutPrefix(want, "~"); got != want && !(isPart && strings.Contains(got, part)) {
		t.Errorf("%.200s:\n got %.400q\nwant %q", input, got, want)
	}
}
