// Package figure draws plots from plain descriptions of their numbers.
//
// A Figure is data alone. Its picture and its CSV both come from that data, so
// they cannot disagree. Numbers that an axis cannot show (NaN, infinite, or not
// positive on a log axis) are left out of the picture, and never fail it.
package figure

import (
	"image/color"
	"math"

	"github.com/levyfit/levyfit/estimate"
)

// Figure is a grid of panels under one legend.
type Figure struct {
	// Name is the base name of the figure's files.
	Name           string
	Title, Caption string
	// Width is in points, or 0 for the width of a page.
	Width float64
	Rows  []Row
	// Lettered marks the panels A, B, C …, for a paper to refer to.
	Lettered bool
}

// Row is a row of panels of equal width.
type Row struct {
	// Height is in points.
	Height float64
	Panels []Panel
}

// Panel is one pair of axes. Without series it is left blank.
type Panel struct {
	// Remark is a line of smaller text under the Title.
	Title, Remark string
	X, Y          Axis
	// Series are drawn in order, the last on top.
	Series []Series
	// Square gives both axes the same span and the same length.
	Square bool
}

// Axis describes one axis of a panel.
type Axis struct {
	Label string
	Log   bool
	// Min and Max fix the range. If they are equal, it follows the data.
	Min, Max float64
	// Step is the distance between ticks, or 0 to have it chosen.
	Step float64
	// Names makes an axis a list, with Names[i] at i, and the first on top or on the left.
	Names []string
	// Hidden leaves out the line and the ticks, but keeps its range.
	Hidden bool
}

// Kind says how a series is drawn.
type Kind int

// The kinds of series.
const (
	// Line joins the points. A point that cannot be shown breaks it.
	Line Kind = iota
	// Steps holds each Y until the next X.
	Steps
	// Dots marks the points, as do Beads, which have a black edge, Rings, Squares and Ticks.
	Dots
	Beads
	Rings
	Squares
	Ticks
	// Band fills from Low to High.
	Band
	// Intervals marks each point, with a horizontal bar from Low to High. An
	// end beyond the axis becomes an arrow.
	Intervals
	// Horizontal and Vertical rule the whole panel, at each Y or at each X.
	Horizontal
	Vertical
	// Bars marks each point with a dash, and a vertical bar from Low to High.
	Bars
	// Span shades the whole panel from the first X to the second.
	Span
	// Rose fills a sector about each X, in degrees from the horizontal axis, out to the radius Y.
	Rose
	// Disc maps a function of the radius: Y[i] holds out to X[i], and is coloured on Scale.
	Disc
	colorBar
)

// Series is a set of numbers and the way to draw them.
type Series struct {
	// Name labels the series in the CSV and, once, in the legend.
	Name string
	// Unlisted keeps it out of the legend.
	Unlisted bool
	Kind     Kind
	Style
	X, Y, Low, High []float64
	// Scale is the logarithmic range of a Disc's colours.
	Scale Axis
}

// Add appends a point.
func (s *Series) Add(x, y float64) { s.X, s.Y = append(s.X, x), append(s.Y, y) }

// AddRange appends a point with the ends of its band or interval.
func (s *Series) AddRange(x, y, low, high float64) {
	s.Add(x, y)
	s.Low, s.High = append(s.Low, low), append(s.High, high)
}

// AddQuantity appends to Intervals or Bars a quantity, unless it is nil or open, at a place in the list of Names.
func (s *Series) AddQuantity(place int, q *estimate.Quantity) {
	if q == nil || q.Open {
		return
	}
	if low, high := q.Interval(); s.Kind == Bars {
		s.AddRange(float64(place), q.Value, low, high)
	} else {
		s.AddRange(q.Value, float64(place), low, high)
	}
}

// ColorBar returns the key to the Discs of a scale, as a row of its own.
func ColorBar(scale Axis) Row {
	scale.Log = true
	return Row{Height: 50, Panels: []Panel{{X: scale, Y: Axis{Max: 1, Hidden: true}, Series: []Series{{Kind: colorBar, Unlisted: true}}}}}
}

// Style is the look of a series.
type Style struct {
	Color color.NRGBA
	// Size is the width of a line or the radius of a mark, in points, or 0 for the usual.
	Size float64
	// Dashes alternates lengths of ink and of gap, in points.
	Dashes []float64
}

// The palette is Okabe and Ito's, which colour-blind readers can tell apart, with two greys.
var (
	Black     = color.NRGBA{0x1a, 0x1a, 0x1a, 0xff}
	Grey      = color.NRGBA{0x80, 0x80, 0x80, 0xff}
	Pale      = color.NRGBA{0xe8, 0xe8, 0xe8, 0xff}
	Blue      = color.NRGBA{0x00, 0x72, 0xb2, 0xff}
	Vermilion = color.NRGBA{0xd5, 0x5e, 0x00, 0xff}
	Green     = color.NRGBA{0x00, 0x9e, 0x73, 0xff}
	Orange    = color.NRGBA{0xe6, 0x9f, 0x00, 0xff}
	Purple    = color.NRGBA{0xcc, 0x79, 0xa7, 0xff}
	Sky       = color.NRGBA{0x56, 0xb4, 0xe9, 0xff}
)

// Nth returns the i-th of a sequence of styles that differ in colour and, for
// grey print, in dashes.
func Nth(i int) Style {
	colors := []color.NRGBA{Blue, Vermilion, Green, Orange, Purple, Sky, Grey}
	dashes := [][]float64{nil, {5, 2}, {1.5, 1.5}, {6, 2, 1.5, 2}, {3, 3}, {9, 2}}
	return Style{Color: colors[i%len(colors)], Dashes: dashes[i%len(dashes)]}
}

// Faint returns a colour that lets what is beneath it show.
func Faint(c color.NRGBA, opacity float64) color.NRGBA {
	c.A = uint8(255 * opacity)
	return c
}

// Tint returns a light shade of a colour, for bands.
func Tint(c color.NRGBA) color.NRGBA {
	light := func(v uint8) uint8 { return uint8(math.Round(255 - 0.25*float64(255-v))) }
	return color.NRGBA{light(c.R), light(c.G), light(c.B), 0xff}
}
