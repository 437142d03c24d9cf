package render

import "slices"

// An Overlay is what an answer shows on a picture.
type Overlay struct {
	Colouring
	Marks []Marks // later ones lie on top
	// Share, unless nil, has the demand drawn. It returns the part of a row that is covered, or [Weightless].
	Share func(row int) float64

	// The rest is the legend of a plot.
	Title string
	Ramp  *Ramp
	Keys  []Key
	Notes []Note
}

// With adds the marks and notes of another overlay.
func (o Overlay) With(other Overlay) Overlay {
	o.Marks = slices.Concat(o.Marks, other.Marks)
	o.Notes = slices.Concat(o.Notes, other.Notes)
	return o
}

// A Symbol is a way to show a site.
type Symbol int

const (
	Dot      Symbol = iota // in the colour of a class
	Mast                   // a triangle
	Ring                   // of any size
	Hollow                 // a client's dot
	Line                   // a link
	Plus                   // a new site
	Patch                  // demand, in the colour of a share
	Disc                   // a range
	Gradient               // the colours of all shares
)

// Marks put one symbol on some sites, in order of rank. Where there is no room, the last are left out.
type Marks struct {
	Symbol Symbol
	Len    int
	Site   func(rank int) int
	Size   func(rank int) float64 // of a Ring, from 0 to 1
}

// A Ramp shows the colours of the values from 0 to Most, between two labels.
type Ramp struct {
	Most      int
	Low, High string
}

// A Key explains a symbol, or the dots of a class.
type Key struct {
	Symbol Symbol
	Class  uint8
	Share  float64 // of a Patch
	Text   string
}

// A Note is a key on a line of its own. After Lead it lists as many of the Examples as fit.
type Note struct {
	Key
	Lead     string
	Examples []string
}
