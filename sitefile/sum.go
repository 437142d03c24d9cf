package sitefile

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/earshot-graph/earshot/internal/read/heading"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// Numbers returns each row's number in the column of Options.Sum. An added site that
// has none there has 0.
func (c *Columns) Numbers() ([]float64, error) {
	if c == nil || c.sum.column == none {
		return nil, errors.New("Options.Sum names no column")
	}
	numbers := make([]float64, c.rows())
	for row := range numbers {
		cell := c.cell(c.sumAt, row)
		if len(bytes.TrimSpace(cell)) == 0 {
			continue
		}
		var err error
		if numbers[row], _, err = c.sum.read(cell); err != nil { // the file's own cells have been checked
			return nil, fmt.Errorf("the %s %q of an added site %w; correct it", c.names[c.sumAt], excerpt(string(cell)), err)
		}
	}
	return numbers, nil
}

// findSum finds and keeps the column of Options.Sum, if there is one.
func (k *keeper) findSum(h header, choice string) (err error) {
	k.sum = numeric{column: none, scale: 1, check: geom.CheckNumber}
	if choice == "" {
		return nil
	}
	if k.sum.column, err = h.find("sum", choice, map[int]heading.Role{}); err == nil {
		k.sumAt = k.keep(h, k.sum.column)
	}
	return err
}
