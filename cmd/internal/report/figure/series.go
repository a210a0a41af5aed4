package figure

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A plotter draws a series within its panel's axes.
type plotter struct {
	Series
	x, y Axis
}

// A placer turns data into points on a canvas.
type placer func(x, y float64) vg.Point

// Plot makes a plotter a plot.Plotter.
func (s plotter) Plot(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	at := func(x, y float64) vg.Point { return vg.Point{X: toX(x), Y: toY(y)} }
	switch s.Kind {
	case Line, Steps:
		s.drawLine(c, at)
	case Band:
		s.drawBand(c, at)
	case Intervals:
		s.drawIntervals(c, at)
	case Horizontal, Vertical:
		s.drawRules(c, at)
	case Bars:
		s.drawBars(c, at)
	case Span:
		c.SetColor(s.Color)
		c.Fill(vg.Rectangle{Min: at(s.x.clamp(s.X[0]), s.y.Min), Max: at(s.x.clamp(s.X[1]), s.y.Max)}.Path())
	case Rose:
		s.drawRose(c, at)
	case Disc:
		s.drawDisc(c, at)
	case colorBar:
		const shades = 96
		for i := range shades {
			left := c.X(float64(i) / shades)
			c.SetColor(shade((float64(i) + 0.5) / shades))
			c.Fill(vg.Rectangle{Min: vg.Point{X: left, Y: c.Min.Y}, Max: c.Max}.Path())
		}
	default:
		for i, x := range s.X {
			if s.x.holds(x) && s.y.holds(s.Y[i]) {
				s.drawMark(c, at(x, s.Y[i]))
			}
		}
	}
}

func (a Axis) holds(v float64) bool    { return v >= a.Min && v <= a.Max }
func (a Axis) clamp(v float64) float64 { return max(a.Min, min(a.Max, v)) }

func (s Style) line() draw.LineStyle {
	style := draw.LineStyle{Color: s.Color, Width: vg.Length(cmp.Or(s.Size, 1.3))}
	for _, d := range s.Dashes {
		style.Dashes = append(style.Dashes, vg.Length(d))
	}
	return style
}

func (s plotter) drawLine(c draw.Canvas, at placer) {
	pieces := [][]vg.Point{nil}
	for i, x := range s.X {
		last := &pieces[len(pieces)-1]
		if s.Kind == Steps && len(*last) > 0 && s.x.shows(x) {
			*last = append(*last, at(x, s.Y[i-1]))
		}
		if s.x.shows(x) && s.y.shows(s.Y[i]) {
			*last = append(*last, at(x, s.Y[i]))
		} else if len(*last) > 0 {
			pieces = append(pieces, nil)
		}
	}
	for _, piece := range pieces {
		if len(piece) > 1 {
			c.StrokeLines(s.line(), c.ClipLinesXY(piece)...)
		}
	}
}

func (s plotter) drawBand(c draw.Canvas, at placer) {
	var lower, upper []vg.Point
	for i, x := range s.X {
		if s.x.holds(x) && !math.IsNaN(s.Low[i]) && !math.IsNaN(s.High[i]) {
			lower, upper = append(lower, at(x, s.y.clamp(s.Low[i]))), append(upper, at(x, s.y.clamp(s.High[i])))
		}
	}
	slices.Reverse(upper)
	c.FillPolygon(s.Color, append(lower, upper...))
}

func (s plotter) drawIntervals(c draw.Canvas, at placer) {
	for i, x := range s.X {
		if !s.y.holds(s.Y[i]) || math.IsNaN(s.Low[i]) || math.IsNaN(s.High[i]) {
			continue
		}
		low, high := at(s.x.clamp(s.Low[i]), s.Y[i]), at(s.x.clamp(s.High[i]), s.Y[i])
		c.StrokeLines(Style{Color: s.Color}.line(), []vg.Point{low, high})
		arrow := func(tip vg.Point, back vg.Length) {
			c.FillPolygon(s.Color, []vg.Point{tip, tip.Add(vg.Point{X: back, Y: 3}), tip.Add(vg.Point{X: back, Y: -3})})
		}
		if s.Low[i] < s.x.Min {
			arrow(low, 6)
		}
		if s.High[i] > s.x.Max {
			arrow(high, -6)
		}
		if s.x.holds(x) {
			s.drawMark(c, at(x, s.Y[i]))
		}
	}
}

// drawBars leaves the cap off an end that is beyond the axis.
func (s plotter) drawBars(c draw.Canvas, at placer) {
	for i, x := range s.X {
		dash := func(y float64, half vg.Length, width float64) {
			if s.y.holds(y) {
				p := at(x, y)
				c.StrokeLine2(Style{Color: s.Color, Size: width}.line(), p.X-half, p.Y, p.X+half, p.Y)
			}
		}
		if !math.IsNaN(s.Low[i]) && !math.IsNaN(s.High[i]) {
			c.StrokeLines(Style{Color: s.Color, Size: 1}.line(), []vg.Point{at(x, s.y.clamp(s.Low[i])), at(x, s.y.clamp(s.High[i]))})
		}
		dash(s.Y[i], 13, 1.6)
		dash(s.Low[i], 4, 1)
		dash(s.High[i], 4, 1)
	}
}

func (s plotter) drawRose(c draw.Canvas, at placer) {
	for i, degrees := range s.X {
		sector := []vg.Point{at(0, 0)}
		for part := -0.5; part <= 0.5; part += 0.25 {
			sin, cos := math.Sincos((degrees/360 + part/float64(len(s.X))) * 2 * math.Pi)
			sector = append(sector, at(s.Y[i]*cos, s.Y[i]*sin))
		}
		c.FillPolygon(Tint(s.Color), sector)
		c.StrokeLines(Style{Color: s.Color, Size: 0.8}.line(), append(sector, sector[0]))
	}
}

func (s plotter) drawRules(c draw.Canvas, at placer) {
	for _, y := range s.Y {
		if s.y.holds(y) {
			c.StrokeLines(s.line(), []vg.Point{at(s.x.Min, y), at(s.x.Max, y)})
		}
	}
	for _, x := range s.X {
		if s.x.holds(x) {
			c.StrokeLines(s.line(), []vg.Point{at(x, s.y.Min), at(x, s.y.Max)})
		}
	}
}

// drawDisc paints circles from the outermost inwards.
func (s plotter) drawDisc(c draw.Canvas, at placer) {
	centre := at(0, 0)
	for i, r := range slices.Backward(s.X) {
		level := math.Log(max(s.Y[i], s.Scale.Min)/s.Scale.Min) / math.Log(s.Scale.Max/s.Scale.Min)
		c.DrawGlyphNoClip(draw.GlyphStyle{Color: shade(level), Radius: at(min(r, s.x.Max), 0).X - centre.X, Shape: draw.CircleGlyph{}}, centre)
	}
}

// shade returns the colour of a level from 0 to 1. It darkens steadily, so it
// reads the same in grey.
func shade(level float64) color.Color {
	stops := [][3]float64{{255, 255, 255}, {237, 248, 177}, {127, 205, 187}, {29, 145, 192}, {37, 52, 148}, {8, 20, 60}}
	if !(level > 0) {
		return color.White
	}
	place := min(level, 0.9999) * float64(len(stops)-1)
	i, part := int(place), place-math.Floor(place)
	mix := func(k int) uint8 { return uint8(stops[i][k] + part*(stops[i+1][k]-stops[i][k])) }
	return color.NRGBA{mix(0), mix(1), mix(2), 0xff}
}

func (s Series) drawMark(c draw.Canvas, at vg.Point) {
	style := draw.GlyphStyle{Color: s.Color, Radius: vg.Length(cmp.Or(s.Size, 2)), Shape: draw.CircleGlyph{}}
	switch s.Kind {
	case Ticks:
		c.StrokeLine2(Style{Color: s.Color, Size: 0.7}.line(), at.X, at.Y-3.5, at.X, at.Y+3.5)
		return
	case Rings:
		var ring vg.Path
		ring.Move(at.Add(vg.Point{X: style.Radius}))
		ring.Arc(at, style.Radius, 0, 2*math.Pi)
		c.SetLineStyle(Style{Color: s.Color, Size: 1}.line())
		c.Stroke(ring)
		return
	case Beads:
		c.DrawGlyphNoClip(draw.GlyphStyle{Color: Black, Radius: style.Radius + 0.7, Shape: style.Shape}, at)
	case Squares:
		style.Shape = draw.BoxGlyph{}
	}
	c.DrawGlyphNoClip(style, at)
}

// drawKey draws the series' sample in the legend, from the middle of its left edge.
func (s Series) drawKey(c draw.Canvas, left vg.Point) {
	right := left.Add(vg.Point{X: legendKey})
	switch s.Kind {
	case Line, Steps, Horizontal, Vertical:
		c.StrokeLines(s.line(), []vg.Point{left, right})
	case Bars:
		middle := left.Add(vg.Point{X: legendKey / 2})
		c.StrokeLines(Style{Color: s.Color, Size: 1.6}.line(), []vg.Point{left, right})
		c.StrokeLine2(Style{Color: s.Color, Size: 1}.line(), middle.X, middle.Y-5, middle.X, middle.Y+5)
	case Band, Span, Rose:
		c.StrokeLines(Style{Color: s.Color, Size: 8}.line(), []vg.Point{left, right})
	case Intervals:
		c.StrokeLines(Style{Color: s.Color}.line(), []vg.Point{left, right})
		s.drawMark(c, left.Add(vg.Point{X: legendKey / 2}))
	default:
		s.drawMark(c, left.Add(vg.Point{X: legendKey - 5}))
	}
}
