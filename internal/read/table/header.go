package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/earshot-graph/earshot/internal/read/delimited"
	"github.com/earshot-graph/earshot/internal/read/message"
)

// Header serves tables whose rows hold ids. It moves past any title and the
// header, and returns the names. If there are none it moves past comments only.
// isData keeps a row from being taken for a title or a comment.
func (t *Reader) Header(isHeader, isData func(fields []string) bool) []string {
	if t.Names != nil {
		return t.Names
	}
	for i, row := range t.Head {
		if isHeader(row.Fields) {
			t.Skip(i + 1)
			if t.Separator == delimited.Spaces && row.Fields[0] == "#" {
				return row.Fields[1:]
			}
			return row.Fields
		}
		if isData(row.Fields) {
			break
		}
	}
	t.Skip(max(0, slices.IndexFunc(t.Head, func(row Row) bool { return isData(row.Fields) || !IsComment(row.Fields[0]) })))
	return nil
}

// IsComment reports whether a row that cannot be read as data is a comment, by its first cell.
func IsComment(first string) bool {
	first = strings.TrimSpace(first)
	return strings.HasPrefix(first, "#") && !isSheetError(first) || strings.HasPrefix(first, "//") || strings.HasPrefix(first, "% ") ||
		first == "%" || strings.HasPrefix(first, "```") || first == "\x1a" // the end of a DOS file
}

// isSheetError reports whether text is what a spreadsheet shows for a failed formula.
func isSheetError(text string) bool {
	return text == "#N/A" || text == "#NV" || text == strings.ToUpper(text) && strings.ContainsAny(text[len(text)-1:], "!?") && !strings.Contains(text, " ")
}

// quoteAll lists the names of items for a message.
func quoteAll[T any](items []T) string {
	return message.List(items, 20, func(item T) string { return fmt.Sprintf("%.60v", item) })
}
