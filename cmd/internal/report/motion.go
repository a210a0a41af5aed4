package report

import (
	"fmt"
	"image/color"
	"slices"

	"github.com/levyfit/levyfit/cmd/internal/report/figure"
	"github.com/levyfit/levyfit/cmd/internal/words"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/quantity"
)

// Curve returns the points of a measured curve, up to where its band grows wider than all of it.
func Curve(points []motion.Point) []motion.Point {
	var largest float64
	for i, p := range points {
		if largest = max(largest, p.Value, -p.Value); p.Low == nil || p.High == nil || *p.High-*p.Low > 2*largest {
			return points[:i]
		}
	}
	return points
}

// CurvePanels returns the axes of the MSD, of D(t) and of the autocorrelation.
func CurvePanels(units ingest.Units) (msd, d, autocorrelation figure.Panel) {
	lag, squared := logarithmic("time lag", units.Time), units.Length+"²"
	zero := figure.Series{Name: "zero", Unlisted: true, Kind: figure.Horizontal, Style: guideStyle, Y: []float64{0}}
	return figure.Panel{Title: "mean squared displacement", X: lag, Y: logarithmic("MSD", squared)},
		figure.Panel{Title: "running diffusion coefficient", X: lag, Y: labelled("D(t)", squared+"/"+units.Time), Series: []figure.Series{zero}},
		figure.Panel{Title: "velocity autocorrelation", X: lag, Y: labelled("mean of v(t)·v(t + lag)", squared+"/"+units.Time+"²"), Series: []figure.Series{zero}}
}

func measuredSeries(points []motion.Point) []figure.Series {
	band := figure.Series{Name: "95% band", Kind: figure.Band, Style: figure.Style{Color: figure.Tint(figure.Blue)}}
	dots := figure.Series{Name: "measured", Kind: figure.Dots, Style: observedStyle}
	for _, p := range Curve(points) {
		band.AddRange(p.Time, p.Value, *p.Low, *p.High)
		dots.Add(p.Time, p.Value)
	}
	return []figure.Series{band, dots}
}

// stagesOf returns the stages. Results of earlier releases hold only the last.
func stagesOf(m *motion.Motion) []motion.Stage {
	if m.Stages != nil || m.Kind == motion.Unclear {
		return m.Stages
	}
	return []motion.Stage{{Kind: m.Kind, Window: m.Window, Exponent: m.MSDExponent}}
}

// A stageStyle is how a stage is named in a legend, told in a sentence and shaded in a figure.
type stageStyle struct {
	name, verb string
	color      color.NRGBA
}

func styleOf(stage motion.Stage) stageStyle {
	// nearlyStraight is the least exponent of a straight stage. A persistent one below it is all bend.
	const nearlyStraight = 1.75
	switch stage.Kind {
	case motion.Diffusive:
		return stageStyle{"diffusive", "spread by ordinary diffusion", figure.Orange}
	case motion.Superdiffusive:
		return stageStyle{"superdiffusive", "spread faster than by diffusion", figure.Green}
	case motion.Subdiffusive:
		return stageStyle{"subdiffusive", "spread more slowly than by diffusion, as if held back", figure.Purple}
	case motion.Confined:
		return stageStyle{"confined", "get no further", figure.Purple}
	}
	if stage.Exponent != nil && stage.Exponent.Value >= nearlyStraight {
		return stageStyle{"straight", "move nearly straight", figure.Grey}
	}
	return stageStyle{"persistent", "keep some of their direction", figure.Grey}
}

// stageSeries shades each stage, and names it with its exponent.
func stageSeries(m *motion.Motion) (series []figure.Series) {
	for _, stage := range stagesOf(m) {
		style := styleOf(stage)
		name := style.name
		if stage.Exponent != nil {
			name += ", exponent " + words.Interval(stage.Exponent)
		}
		series = append(series, figure.Series{Name: name, Kind: figure.Span, Style: figure.Style{Color: figure.Faint(style.color, 0.17)}, X: []float64{stage.From, stage.To}})
	}
	return series
}

// turnsDown reports whether D(t), as it is drawn, stops rising somewhere beyond the motion's window.
func turnsDown(m *motion.Motion) bool {
	points := Curve(m.Curves.D)
	if len(points) == 0 {
		return false
	}
	last := points[len(points)-1]
	return last.Time > m.Window.To && slices.ContainsFunc(points, func(p motion.Point) bool { return p.Value > last.Value })
}

const (
	stagesCaption = " Each stage is shaded, and named with the power of time with which the MSD grows in it."
	msdCaption    = "The mean squared displacement (MSD) is the square of how far the movers get in a given time. It follows the dashed slope for diffusion, and levels off in confinement."
	dCaption      = "D(t) is how fast the movers are spreading after a given time. It levels off for diffusion, and keeps rising for a Lévy walk or while direction is kept."
)

// motionPanels returns the three curves, the one that best shows the kind of motion first.
func (s *subject) motionPanels() (panels []figure.Panel, captions []string) {
	m := s.Motion
	msd, d, autocorrelation := CurvePanels(s.units)
	if len(Curve(m.Curves.MSD)) < 3 {
		return nil, nil
	}
	stages := stageSeries(m)
	msd.Series = slices.Concat(stages, measuredSeries(m.Curves.MSD), []figure.Series{s.diffusionSlope()})
	d.Series = slices.Concat(stages, d.Series, measuredSeries(m.Curves.D))
	autocorrelation.Series = append(autocorrelation.Series, measuredSeries(m.Curves.Autocorrelation)...)
	if quantity.Known(m.D) {
		d.Series = append(d.Series, figure.Series{Name: "plateau", Kind: figure.Horizontal, Style: fittedStyle, Y: []float64{m.D.Value}})
	}
	if slices.Contains([]motion.Kind{motion.Confined, motion.Subdiffusive, motion.Unclear}, m.Kind) || len(Curve(m.Curves.D)) < 3 {
		return []figure.Panel{msd, d, autocorrelation}, []string{msdCaption, dCaption}
	}
	return []figure.Panel{d, msd, autocorrelation}, []string{dCaption, msdCaption}
}

// diffusionSlope returns the MSD of diffusion, through the curve at the start of the window.
func (s *subject) diffusionSlope() figure.Series {
	points := Curve(s.Motion.Curves.MSD)
	through := points[max(0, slices.IndexFunc(points, func(p motion.Point) bool { return p.Time >= s.Motion.Window.From }))]
	slope := figure.Series{Name: "slope of diffusion", Style: figure.Style{Color: figure.Grey, Dashes: []float64{4, 3}, Size: 1}}
	for _, t := range []float64{max(points[0].Time, through.Time/10), min(points[len(points)-1].Time, 10*through.Time)} {
		slope.Add(t, through.Value*t/through.Time)
	}
	return slope
}

func (s *subject) spreading() figure.Figure {
	panels, captions := s.motionPanels()
	if panels == nil {
		return figure.Figure{}
	}
	panels[0].Title = ""
	if len(stagesOf(s.Motion)) > 0 {
		captions[0] += stagesCaption
	}
	return figure.Figure{Title: "Spreading against time", Caption: captions[0], Width: 330, Rows: []figure.Row{{Height: 180, Panels: panels[:1]}}}
}

func (s *subject) curves() figure.Figure {
	panels, captions := s.motionPanels()
	if panels == nil {
		return figure.Figure{}
	}
	return figure.Figure{
		Title:   "Displacement and memory of direction",
		Caption: fmt.Sprintf("%s The autocorrelation falls to zero as the movers forget their direction. Any drift is taken out, and any view is corrected for.", captions[1]),
		Rows:    []figure.Row{{Height: 200, Panels: panels[1:]}},
	}
}
