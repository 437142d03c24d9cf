package sitefile

import (
	"context"
	"io"

	"github.com/earshot-graph/earshot/internal/read/heading"
)

// ReadAdded is Read for sites that are to be added to others, and so need not link to each
// other. If the file has no ranges, they are 0 and the Layout's Range is empty. AllColumns
// includes the ids here, since the other sites may have kept theirs.
func ReadAdded(ctx context.Context, r io.Reader, name string, opts Options) (*Result, error) {
	c := &collector{name: name, opts: opts, third: heading.Range, added: true}
	result, err := c.read(ctx, r)
	if err != nil {
		return nil, located(name, c.place, err)
	}
	return result, nil
}
