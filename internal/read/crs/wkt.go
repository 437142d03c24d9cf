package crs

import (
	"cmp"
	"math"
	"slices"
	"strings"
)

const maxDepth = 32

// A node is KEYWORD[...] in well-known text.
type node struct {
	keyword  string   // in upper case
	values   []string // its texts, numbers and bare words
	children []*node
}

// readNode reads the node at the start of text. It returns nil if that is malformed.
func readNode(text string, depth int) (_ *node, rest string) {
	open := strings.IndexAny(text, "[(")
	if open < 0 || depth > maxDepth {
		return nil, ""
	}
	n := &node{keyword: strings.ToUpper(strings.TrimSpace(text[:open]))}
	for text = text[open+1:]; ; {
		text = strings.TrimLeft(text, ", \t\r\n")
		switch end := strings.IndexAny(text, `[]()",`); {
		case end < 0:
			return nil, ""
		case text[0] == ']' || text[0] == ')':
			return n, text[1:]
		case text[0] == '"':
			end = 0
			for end < len(text) && text[end] == '"' { // a doubled quote goes on
				length := strings.IndexByte(text[end+1:], '"')
				if length < 0 {
					return nil, ""
				}
				end += length + 2
			}
			n.values, text = append(n.values, strings.ReplaceAll(text[1:end-1], `""`, `"`)), text[end:]
		case text[end] == '[' || text[end] == '(':
			var child *node
			if child, text = readNode(text, depth+1); child == nil {
				return nil, ""
			}
			n.children = append(n.children, child)
		default:
			n.values, text = append(n.values, strings.TrimSpace(text[:end])), text[end:]
		}
	}
}

// all returns the children with any of these keywords. Like child and value, it takes a nil node.
func (n *node) all(keywords ...string) (found []*node) {
	if n != nil {
		for _, child := range n.children {
			if slices.Contains(keywords, child.keyword) {
				found = append(found, child)
			}
		}
	}
	return found
}

func (n *node) child(keywords ...string) *node {
	if found := n.all(keywords...); found != nil {
		return found[0]
	}
	return nil
}

func (n *node) value(i int) string {
	if n == nil || i >= len(n.values) {
		return ""
	}
	return n.values[i]
}

// unit returns the metres or radians in the unit of an axis, or 0.
func (n *node) unit(axis int) float64 {
	if source := n.child("SOURCECRS"); source != nil && source.children != nil {
		return source.children[0].unit(axis)
	}
	units := []string{"UNIT", "LENGTHUNIT", "ANGLEUNIT"}
	unit := n.child(units...)
	if axes := n.all("AXIS"); axis < len(axes) {
		unit = cmp.Or(axes[axis].child(units...), unit)
	}
	if strings.EqualFold(unit.value(0), "unknown") && number(unit.value(1)) == 1 {
		return 0
	}
	return number(unit.value(1))
}

// measure returns a value in the given unit. It is in that already, unless the node has its own.
func (n *node) measure(i int, unit float64) float64 {
	if own := n.unit(0); own != 0 && math.Abs(own/unit-1) > 1e-6 {
		return number(n.value(i)) * own / unit
	}
	return number(n.value(i))
}

func (n *node) ellipsoid() *node { return n.child("DATUM", "ENSEMBLE").child("SPHEROID", "ELLIPSOID") }

func parseWKT(text string) System {
	// Esri writes a vertical system after the horizontal one, so read a list.
	list, _ := readNode("["+text+"]", 0)
	if list == nil || list.children == nil {
		return System{Kind: Unknown, Name: "malformed well-known text"}
	}
	s := list.joined()
	if authority, _ := s.Code(); s.Kind == Plane && authority != "EPSG" && (authority != "" || s.projection.axis != 0) {
		s.WKT = text
	}
	return s
}

// joined returns the system of the first child, with the heights of a vertical one.
func (n *node) joined() System {
	if n == nil || n.children == nil {
		return System{Kind: Unknown, Name: n.value(0)}
	}
	s := n.children[0].system()
	if len(n.children) > 1 {
		if vertical := n.all("VERT_CS", "VERTCS", "VERTCRS", "VERTICALCRS", "BOUNDCRS"); vertical != nil && vertical[len(vertical)-1] != n.children[0] {
			s.Height = heightUnit(vertical[len(vertical)-1].unit(0))
		}
	}
	return s
}

func (n *node) system() System {
	s := System{Kind: Unknown, Name: n.value(0)}
	switch n.keyword {
	case "COMPD_CS", "COMPOUNDCRS":
		s = n.joined()
	case "BOUNDCRS":
		s = n.child("SOURCECRS").joined()
	case "GEOGCS", "GEOGCRS", "GEOGRAPHICCRS", "GEODCRS", "GEODETICCRS":
		if isDegree(n.unit(0)) && n.child("DERIVINGCONVERSION") == nil {
			meridian := n.child("PRIMEM", "PRIMEMERIDIAN")
			s = degrees(s.Name, n.ellipsoid().measure(1, 1), meridian.measure(1, degree))
		}
	case "PROJCS", "PROJCRS", "PROJECTEDCRS":
		if n.unit(0) > 0 {
			s = n.projection().system(s.Name)
		}
	case "LOCAL_CS", "ENGCRS", "ENGINEERINGCRS":
		s = projection{unit: n.unit(0)}.system(s.Name)
	}
	if axes := n.all("AXIS"); len(axes) == 3 && axes[2].child("LENGTHUNIT") != nil {
		s.Height = heightUnit(n.unit(2))
	}
	id := n.child("AUTHORITY", "ID")
	return s.identified(id.value(0), id.value(1))
}

func (n *node) projection() projection {
	conversion := cmp.Or(n.child("CONVERSION"), n)
	p := projection{family: familyOf(conversion.child("PROJECTION", "METHOD").value(0)), unit: n.unit(0)}
	for _, parameter := range conversion.all("PARAMETER") {
		p.set(parameter.value(0), number(parameter.value(1)), cmp.Or(parameter.unit(0), p.unit))
	}
	ellipsoid := n.child("GEOGCS", "BASEGEOGCRS", "BASEGEODCRS").ellipsoid()
	p.axis, p.flattening = ellipsoid.measure(1, 1), number(ellipsoid.value(2))
	// The first version of the text cannot say that Web Mercator treats its ellipsoid as a sphere.
	name := strings.ToLower(n.value(0))
	if p.family == mercator && (strings.Contains(n.child("EXTENSION").value(1), "+b=6378137") ||
		slices.ContainsFunc([]string{"pseudo", "web", "popular", "google"}, func(word string) bool { return strings.Contains(name, word) })) {
		p.family = webMercator
	}
	return p
}
