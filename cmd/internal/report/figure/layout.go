package figure

import (
	"cmp"
	"image/color"
	"math"
	"slices"
	"strings"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Lengths are in points.
const (
	pageWidth  = 640
	margin     = 4
	gap        = 12
	legendLine = 15
	legendKey  = 22
	remarkLine = 11
	fontSize   = 9.5
)

func lettering(size vg.Length) text.Style {
	return text.Style{Color: Black, Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}, Handler: plot.DefaultTextHandler}
}

// plain keeps text on one line, and free of what XML forbids.
func plain(s string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return unicode.ReplacementChar
		}
		return r
	}, s)
}

func (f Figure) size() (width, height vg.Length) {
	_, height = f.legend()
	for _, row := range f.Rows {
		height += vg.Length(row.Height)
	}
	return f.width(), height + margin
}

func (f Figure) width() vg.Length { return vg.Length(cmp.Or(f.Width, pageWidth)) }

// A legendEntry is a series with its place, from the top left corner.
type legendEntry struct {
	Series
	at vg.Point
}

// legend flows the names of the series into lines.
func (f Figure) legend() (entries []legendEntry, height vg.Length) {
	at := vg.Point{X: margin, Y: legendLine / 2}
	for _, row := range f.Rows {
		for _, p := range row.Panels {
			for _, s := range p.Series {
				if s.Unlisted || len(s.X)+len(s.Y) == 0 || slices.ContainsFunc(entries, func(e legendEntry) bool { return e.Name == s.Name }) {
					continue
				}
				width := legendKey + 4 + lettering(fontSize).Width(plain(s.Name))
				if at.X > margin && at.X+width > f.width() {
					at = vg.Point{X: margin, Y: at.Y + legendLine}
				}
				entries, height = append(entries, legendEntry{s, at}), at.Y+legendLine
				at.X += width + gap
			}
		}
	}
	return entries, height
}

func (f Figure) draw(c draw.Canvas) {
	c.SetColor(color.White)
	c.Fill(c.Path())
	entries, height := f.legend()
	label := lettering(fontSize)
	label.YAlign = draw.YCenter
	for _, e := range entries {
		at := vg.Point{X: c.Min.X + e.at.X, Y: c.Max.Y - e.at.Y}
		e.drawKey(c, at)
		c.FillText(label, at.Add(vg.Point{X: legendKey + 4, Y: -1}), plain(e.Name))
	}

	// Rows of as many panels share their columns, so that their axes line up.
	plots, insets := make([][]*plot.Plot, len(f.Rows)), map[[2]int]vg.Length{}
	for i, row := range f.Rows {
		for k, panel := range row.Panels {
			p, column := panel.plot(), [2]int{len(row.Panels), k}
			plots[i], insets[column] = append(plots[i], p), max(insets[column], p.DataCanvas(c).Min.X-c.Min.X)
		}
	}
	top, letter := c.Max.Y-height, 'A'
	for i, row := range f.Rows {
		n := len(row.Panels)
		free := c.Size().X - 2*margin - vg.Length(n-1)*gap
		for k := range n {
			free -= insets[[2]int{n, k}]
		}
		right, bottom := c.Min.X+margin-gap, top-vg.Length(row.Height)
		for k, p := range plots[i] {
			left := right + gap + insets[[2]int{n, k}]
			right = left + free/vg.Length(n)
			left -= p.DataCanvas(c).Min.X - c.Min.X
			cell := draw.Canvas{Canvas: c.Canvas, Rectangle: vg.Rectangle{Min: vg.Point{X: left, Y: bottom + margin}, Max: vg.Point{X: right, Y: top - margin}}}
			if len(row.Panels[k].Series) > 0 {
				row.Panels[k].draw(p, cell)
				if f.Lettered && letter <= 'Z' {
					c.FillText(lettering(fontSize+3), vg.Point{X: left, Y: top - margin - fontSize}, string(letter))
					letter++
				}
			}
		}
		top = bottom
	}
}

func (p Panel) draw(axes *plot.Plot, cell draw.Canvas) {
	if p.Title != "" {
		cell = draw.Crop(cell, 0, 0, 0, -legendLine)
	}
	var remark vg.Length
	if p.Remark != "" {
		cell, remark = draw.Crop(cell, 0, 0, 0, -remarkLine), remarkLine
	}
	if p.Square {
		data := axes.DataCanvas(cell)
		spare := data.Size().X - data.Size().Y
		cell = draw.Crop(cell, max(0, spare)/2, -max(0, spare)/2, max(0, -spare), 0)
	}
	axes.Draw(cell)
	data := axes.DataCanvas(cell)
	write := func(s string, size vg.Length, at vg.Point, rotation float64) {
		style := lettering(size)
		if style.XAlign, style.Rotation = draw.XCenter, rotation; s != "" {
			cell.FillText(style, at, plain(s))
		}
	}
	write(p.Title, fontSize+1, vg.Point{X: data.Center().X, Y: cell.Max.Y + 5 + remark}, 0)
	write(p.Remark, fontSize-1.5, vg.Point{X: data.Center().X, Y: cell.Max.Y + 4}, 0)
	write(p.X.Label, fontSize, vg.Point{X: data.Center().X, Y: cell.Min.Y + 1}, 0)
	write(p.Y.Label, fontSize, vg.Point{X: cell.Min.X + fontSize - 1, Y: data.Center().Y}, math.Pi/2)
}

func (p Panel) plot() *plot.Plot {
	out := plot.New()
	out.BackgroundColor = nil
	x, y := p.ranges()
	x.configure(&out.X)
	if y.configure(&out.Y); y.Names != nil {
		out.Y.Scale = plot.InvertedScale{Normalizer: plot.LinearScale{}}
	}
	if x.slanted() {
		out.X.Tick.Label.Rotation, out.X.Tick.Label.XAlign, out.X.Tick.Label.YAlign = math.Pi/5, draw.XRight, draw.YCenter
	}
	rules := Series{Kind: Horizontal, Style: Style{Color: Pale, Size: 0.6}}
	for i := range y.Names {
		rules.Y = append(rules.Y, float64(i))
	}
	out.Add(plotter{rules, x, y})
	for _, s := range p.Series {
		out.Add(plotter{s, x, y})
	}
	return out
}

// slanted reports whether the names of a horizontal axis might not fit side by side.
func (a Axis) slanted() bool {
	const room = 115
	return slices.ContainsFunc(a.Names, func(name string) bool {
		return lettering(fontSize).Width(plain(name))*vg.Length(len(a.Names)) > room
	})
}

func (a Axis) configure(to *plot.Axis) {
	to.Min, to.Max, to.Tick.Marker = a.Min, a.Max, a
	to.Label.TextStyle.Font, to.Tick.Label.Font = lettering(fontSize).Font, lettering(fontSize-1).Font
	to.Padding, to.Label.Padding, to.Tick.Length = 0, 3, 4
	if a.Label != "" {
		to.Label.Text = " " // room only: plot would pad a log axis for a label that it takes to be off centre
	}
	if a.Log {
		to.Scale = plot.LogScale{}
	}
	if a.Names != nil {
		to.Tick.Label.Font = lettering(fontSize - 0.5).Font
	}
	if a.Hidden {
		to.Width = 0
	}
}
