package export

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Texts are a user's own columns, in UTF-8, with a row for each site.
type Texts interface {
	Names() []string
	Append(dst []byte, column, site int) []byte
}

// CheckTexts returns an error if the format has no way to write the texts of these sites.
func (f Format) CheckTexts(texts Texts, ids IDs) error {
	const mostInSQLite = 1990 // of its 2,000, beside ours
	names := texts.Names()
	switch {
	case f.Name == "mtx" && len(names) > 0:
		return errors.New("a matrix has no place for the sites' columns; write graphml or csv")
	case f.Name == "gpkg" && len(names) > mostInSQLite:
		return fmt.Errorf("a GeoPackage has no room for %d columns; name at most %d, or write parquet or csv", len(names), mostInSQLite)
	case f.allows == nil:
		return nil
	}
	var cell []byte
	for column, name := range names {
		if r, found := f.forbidden(name); found {
			return fmt.Errorf("cannot write the column %q as %s, which forbids the character %U; rename it, or use another format", name, f.Name, r)
		}
		for site := range ids.Len() {
			cell = texts.Append(cell[:0], column, site)
			if r, found := f.forbidden(string(cell)); found {
				return fmt.Errorf("cannot write the %.60q of %q as %s, which forbids the character %U; change the cell, or use another format", name, ids.Append(nil, site), f.Name, r)
			}
		}
	}
	return nil
}

// withCopied turns t.Copied into columns, wherever a format shows the sites.
func (t Table) withCopied(f Format) Table {
	texts := t.Copied
	if t.nodes != nil {
		t.nodes = new(t.nodes.withTexts(texts, Text, f.reserved, texts.Append))
	}
	if t.layer != nil {
		t.layer = new(t.layer.withTexts(texts, jsonText, f.reserved, func(dst []byte, column, _ int) []byte {
			return appendJSONList(dst, t.route, func(dst []byte, site int) []byte {
				return closeJSONString(texts.Append(append(dst, '"'), column, site), len(dst))
			})
		}))
	}
	return t.withTexts(texts, Text, f.reserved, texts.Append)
}

// withTexts adds a column for each of the texts, with the cells of the site in the first column.
// One whose name is taken or reserved, in any case, gets a number: hops_2.
func (t Table) withTexts(texts Texts, kind Kind, reserved []string, appendCell func(dst []byte, column, site int) []byte) Table {
	own, fill, taken := len(t.Columns), t.Fill, map[string]bool{}
	for _, name := range reserved {
		taken[name] = true
	}
	for _, c := range t.Columns {
		taken[c.Name] = true
	}
	t.Columns = slices.Clone(t.Columns)
	for _, name := range texts.Names() {
		free := name
		for number := 2; taken[strings.ToLower(free)]; number++ {
			free = name + "_" + strconv.Itoa(number)
		}
		taken[strings.ToLower(free)] = true
		t.Columns = append(t.Columns, Column{free, kind})
	}
	t.Fill = func(columns []Values, first, end int) {
		fill(columns[:own], first, end)
		for column := range columns[own:] {
			v := &columns[own+column]
			for _, site := range columns[0].Ints {
				v.text = appendCell(v.text, column, site)
				v.Ints = append(v.Ints, len(v.text))
			}
		}
	}
	return t
}
