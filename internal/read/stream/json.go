package stream

import (
	"bytes"
	"strings"
)

// isJSON tells an object or an array of them from a first cell such as {GUID} or [m].
// It looks past comments, so that the error about them is one about JSON.
func isJSON(start []byte) bool {
	for bytes.HasPrefix(start, []byte("//")) || bytes.HasPrefix(start, []byte("/*")) || bytes.HasPrefix(start, []byte("```")) {
		_, start, _ = bytes.Cut(start, []byte("\n"))
	}
	for _, next := range []struct{ open, then string }{{"{", `"}'/`}, {"[", "{[]"}} {
		if rest, ok := bytes.CutPrefix(start, []byte(next.open)); ok {
			rest = bytes.TrimLeft(rest, " \t\r\n")
			return len(rest) == 0 || strings.IndexByte(next.then, rest[0]) >= 0
		}
	}
	return false
}
