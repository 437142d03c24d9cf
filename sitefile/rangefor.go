package sitefile

import (
	"cmp"
	"slices"
	"strings"

	"github.com/earshot-graph/earshot/internal/read/field"
	"github.com/earshot-graph/earshot/internal/read/message"
)

// A givenRange is one of Options.RangeFor.
type givenRange struct {
	text, amount, unit string
	rows               filter
	value              float64
}

// findGivenRanges keeps their columns too, for checkGivenRanges.
func (s *schema) findGivenRanges(texts []string) error {
	for _, text := range texts {
		at := strings.LastIndexByte(text, ':')
		if at < 0 || !strings.Contains(text[:at], "=") {
			return refuse("write it like type=repeater:10km", "{range-for=%q} is not COLUMN=VALUE:RANGE", text)
		}
		filters, err := s.findFilters("range-for", []string{text[:at]})
		if err != nil {
			return err
		}
		given := givenRange{text: text, amount: strings.TrimSpace(text[at+1:]), rows: filters[0]}
		if amount, unit, ok := field.SplitUnit(given.amount); ok {
			given.amount, given.unit = amount, unit
		}
		s.ranges.given = append(s.ranges.given, given)
		s.keeper.keep(s.header, given.rows.column)
	}
	return nil
}

// settleGiven converts the given ranges. A bare number has the unit that it would have
// in a row, and so not one that is only written in the fixed range.
func (r *ranges) settleGiven(n *numeric, opts Options, log *message.Log) (err error) {
	bare := r.unit
	if opts.FixedRange != "" {
		bare = field.Unit(opts.RangeUnit)
	}
	for i := range r.given {
		given := &r.given[i]
		flag := numeric{plain: true, factor: 1, scale: n.scale, check: n.check}
		if unit := cmp.Or(given.unit, bare); unit != "" {
			flag.factor = field.Conversion(unit, n.unit)
		}
		if given.value, _, err = flag.read([]byte(given.amount)); err != nil {
			return refuse("write it like type=repeater:10km", "the range of {range-for=%q} %v", given.text, err)
		}
		if given.unit == "" && given.value != 0 && flag.factor != n.factor {
			log.Warn("{range-for=%q} has no unit, so it was read in %s, not in the %s of {fixed-range}; add its unit", given.text, n.unit, r.unit)
		}
	}
	return nil
}

// givenFor returns the last given range that a row meets the condition of, or nil.
func (r *ranges) givenFor(cells [][]byte) *givenRange {
	for i := range slices.Backward(r.given) {
		if given := &r.given[i]; given.rows.accepts(cellAt(cells, given.rows.column)) {
			return given
		}
	}
	return nil
}

// checkGivenRanges refuses one that no site takes, which is probably misspelt.
func (c *collector) checkGivenRanges() error {
	k := &c.keeper
	for _, given := range c.ranges.given {
		if filters := []filter{k.keepFor(c.header, given.rows)}; k.meeting(filters) == nil {
			held := message.Plain(k.held(filters))
			if len(c.filters) > 0 {
				held += ", in the rows that {where} reads"
			}
			return refuse(held, "no site is as {range-for=%q} asks", given.text)
		}
	}
	return nil
}
