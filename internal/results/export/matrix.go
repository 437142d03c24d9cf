package export

import (
	"context"
	"fmt"
	"io"
	"strconv"

	"github.com/earshot-graph/earshot/internal/base/decimal"
)

const matrixHead = `%%MatrixMarket matrix coordinate real general
% Entry (i, j) is the length of the edge from site i to site j. A stored 0 is an edge too.
`

// writeMatrixMarket writes the edges as a sparse matrix with a row and a column for every site.
func writeMatrixMarket(ctx context.Context, w io.Writer, t Table, opts Options) error {
	edges, err := t.edges.countRows(ctx, opts.Threads)
	if err != nil {
		return err
	}
	if err := writeMatrixHead(ctx, w, t.IDs, opts.Threads); err != nil {
		return err
	}
	size := fmt.Sprintf("%d %[1]d %d\n", t.Geometry.Graph.Len(), edges)
	return t.edges.stream(ctx, w, opts, size, func(dst []byte, columns []Values) []byte {
		for row, length := range columns[2].Reals {
			dst = append(decimal.AppendUint(dst, uint64(columns[0].Ints[row]+1)), ' ')
			dst = append(decimal.AppendUint(dst, uint64(columns[1].Ints[row]+1)), ' ')
			dst = append(decimal.Append(dst, length), '\n')
		}
		return dst
	})
}

// writeMatrixHead writes the banner, and comments that tell each row's id.
func writeMatrixHead(ctx context.Context, w io.Writer, ids IDs, threads int) error {
	n := ids.Len()
	if n == 0 || ids.Numbered() && string(ids.Append(nil, n-1)) == strconv.Itoa(n-1) {
		_, err := io.WriteString(w, matrixHead+"% Site i, counted from 1, has the id i-1.\n")
		return err
	}
	head := matrixHead + "% Each line below gives a site's number and its id, as a JSON string.\n"
	sites := NewTable(ids, n, nil, SiteField("id", func(site int) int { return site }))
	return sites.stream(ctx, w, Options{Threads: threads}, head, func(dst []byte, columns []Values) []byte {
		for _, site := range columns[0].Ints {
			dst = decimal.AppendUint(append(dst, "% id "...), uint64(site+1))
			dst = append(appendJSONID(append(dst, ' '), ids, site), '\n')
		}
		return dst
	})
}
