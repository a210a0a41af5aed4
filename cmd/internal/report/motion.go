package report

import (
	"fmt"
	"io"
	"math"
	"strings"
	"text/tabwriter"

	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/cmd/internal/report/figure"
	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/internal/text"
)

// A measureLine is a measure of the motion, as people are shown it.
type measureLine struct{ Label, Meaning, Value, Unit string }

// adding returns a function that adds a line for each quantity that is established.
func adding(lines *[]measureLine) func(label, meaning string, q *estimate.Quantity) {
	return func(label, meaning string, q *estimate.Quantity) {
		if q != nil && !q.Open {
			*lines = append(*lines, measureLine{label, meaning, interval(q), q.Unit})
		}
	}
}

func measureLines(m *motion.Motion) (lines []measureLine) {
	add := adding(&lines)
	add("diffusion coefficient D", "the plateau of D(t)", m.D)
	add("MSD exponent", "1 for diffusion, 2 for straight lines, 0 in confinement", m.MSDExponent)
	add("persistence time", "the time in which direction is mostly lost", m.PersistenceTime)
	add("speed", "length of the paths over their duration", m.Speed)
	add("straightness", "net displacement over path length", m.Straightness)
	if m.Drift != nil {
		add("drift", "the speed at which all move together", m.Drift.Speed)
	}
	return lines
}

// WriteMeasurement writes how tracks spread, for a terminal.
func WriteMeasurement(w io.Writer, r *pipeline.Measurement) error {
	var b strings.Builder
	m, paragraph := r.Motion, paragraphs(&b)
	paragraph("Data", "%d tracks, %d points, %dD, a frame every %s %s", r.Data.Tracks, r.Data.Points, r.Data.Dimension, text.Rounded(r.Data.FrameInterval), r.Data.Units.Time)
	paragraph("Motion", "%s; a Lévy walk is %s.", m.Kind, m.Levy)
	paragraph("Why", "%s", sentence(m.Reason))
	lines := measureLines(m)
	if t := m.Tail; m.Levy == motion.LevySupported {
		lines = append(lines, measureLine{Label: "tail exponent α", Value: interval(t.Alpha)}, measureLine{Label: "D₁₊α", Value: interval(t.D1Alpha), Unit: t.D1Alpha.Unit})
	}
	table := tabwriter.NewWriter(&b, 0, 0, 2, ' ', 0)
	fmt.Fprint(table, "\n\tvalue (95% interval)\tunit\n")
	for _, l := range lines {
		fmt.Fprintf(table, "%s\t%s\t%s\n", l.Label, l.Value, l.Unit)
	}
	if err := table.Flush(); err != nil {
		return err
	}
	return text.WriteLines(w, b.String())
}

// curve returns the series of a measured curve, up to where its band grows wider than all of it.
func curve(points []motion.Point) []figure.Series {
	band := figure.Series{Name: "95% band", Kind: figure.Band, Style: figure.Style{Color: figure.Tint(figure.Blue)}}
	dots := figure.Series{Name: "measured", Kind: figure.Dots, Style: observedStyle}
	var largest float64
	for _, p := range points {
		if largest = max(largest, math.Abs(p.Value)); p.Low == nil || p.High == nil || *p.High-*p.Low > 2*largest {
			break
		}
		band.AddRange(p.Time, p.Value, *p.Low, *p.High)
		dots.Add(p.Time, p.Value)
	}
	return []figure.Series{band, dots}
}

func (s *subject) spreading() figure.Figure {
	m := s.Motion
	if len(curve(m.Curves.D)[0].X) < 3 {
		return figure.Figure{}
	}
	window := figure.Series{Name: "where the motion is " + string(m.Kind), Kind: figure.Vertical, Style: equationStyle, X: []float64{m.Window.From, m.Window.To}}
	if m.Kind == motion.Unclear {
		window = figure.Series{Unlisted: true}
	}
	zero := figure.Series{Name: "zero", Unlisted: true, Kind: figure.Horizontal, Style: guideStyle, Y: []float64{0}}
	d := append(curve(m.Curves.D), zero, window)
	if m.D != nil {
		d = append(d, figure.Series{Name: "plateau D", Kind: figure.Horizontal, Style: fittedStyle, Y: []float64{m.D.Value}})
	}
	lag, squared := logarithmic("lag", s.units.Time), s.units.Length+"²"
	return figure.Figure{
		Title: "Spreading against time",
		Caption: "D(t) is how fast the tracks are spreading after a lag t. It levels off for diffusion, keeps rising for a Lévy walk or while direction is kept, " +
			"and falls to zero in confinement. Any drift is taken out, and any view is corrected for.",
		Rows: []figure.Row{{Height: 215, Panels: []figure.Panel{
			{Title: "running diffusion coefficient", X: lag, Y: labelled("D(t)", squared+"/"+s.units.Time), Series: d},
			{Title: "mean squared displacement", X: lag, Y: logarithmic("MSD", squared), Series: append(curve(m.Curves.MSD), window)},
			{Title: "velocity autocorrelation", X: lag, Y: labelled("mean of v(t)·v(t + lag)", squared+"/"+s.units.Time+"²"), Series: append(curve(m.Curves.Autocorrelation), zero)},
		}}},
	}
}
