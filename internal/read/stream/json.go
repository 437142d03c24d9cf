package stream

import (
	"bytes"
	"io"
	"regexp"
	"strings"
)

// isJSON tells an object or an array of them from a first cell such as {GUID} or [m].
// It looks past Markdown's fence, so that the error about that is one about JSON.
func isJSON(start []byte) bool {
	if bytes.HasPrefix(start, []byte("```")) {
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

// pastComments returns text from its first character that is neither a space nor in a comment.
func pastComments(text []byte) []byte {
	for {
		switch text = bytes.TrimLeft(text, " \t\r\n\x1e"); {
		case bytes.HasPrefix(text, []byte("//")):
			_, text, _ = bytes.Cut(text, []byte("\n"))
		case bytes.HasPrefix(text, []byte("/*")):
			_, text, _ = bytes.Cut(text, []byte("*/"))
		default:
			return text
		}
	}
}

// startJSON moves past the comments above JSON. The lines keep their numbers.
func (f *File) startJSON() error {
	f.Format = JSON
	comments := f.Head[:len(f.Head)-len(pastComments(f.Head))]
	if len(comments) == 0 {
		return nil
	}
	lineEnds := strings.Repeat("\n", bytes.Count(comments, []byte("\n")))
	f.Text.Discard(len(comments)) // cannot fail: these bytes have been read
	return f.start(io.MultiReader(strings.NewReader(lineEnds), f.Text))
}

// assignment matches the start of a script that holds JSON for a web map.
var assignment = regexp.MustCompile(`^((export )?(var|let|const) +[\w$]+|module\.exports) *=\s*[\[{]`)

// meshNodes precedes the JSON among the settings that meshtastic --info prints.
var meshNodes = []byte("\nNodes in mesh: ")

func isMeshInfo(start []byte) bool {
	before, after, _ := bytes.Cut(start, meshNodes)
	return isJSON(after) && bytes.Contains(before, []byte("My info: "))
}

// keepMeshNodes makes that JSON the whole text. The lines keep their numbers.
func (f *File) keepMeshNodes() error {
	text, err := io.ReadAll(io.LimitReader(f.Text, MaxRow+1))
	if err != nil {
		return err
	}
	if len(text) > MaxRow || bytes.Count(text, meshNodes) > 1 {
		return Refuse(`keep only the JSON after one "Nodes in mesh:"`, "the file holds more than one Meshtastic report")
	}
	before, nodes, _ := bytes.Cut(text, meshNodes)
	nodes, _, _ = bytes.Cut(nodes, []byte("\nPreferences: "))
	f.Format = JSON
	return f.start(bytes.NewReader(append(bytes.Repeat([]byte("\n"), bytes.Count(before, []byte("\n"))+1), nodes...)))
}
