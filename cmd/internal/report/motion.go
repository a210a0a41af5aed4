package report

import (
	"fmt"
	"slices"

	"github.com/levyfit/levyfit/cmd/internal/report/figure"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/ingest"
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

const (
	msdCaption = "The mean squared displacement (MSD) is the square of how far the movers get in a given time. It follows the dashed slope for diffusion, and levels off in confinement."
	dCaption   = "D(t) is how fast the movers are spreading after a given time. It levels off for diffusion, and keeps rising for a Lévy walk or while direction is kept."
)

// motionPanels returns the three curves, the one that best shows the kind of motion first.
func (s *subject) motionPanels() (panels []figure.Panel, captions []string) {
	m := s.Motion
	msd, d, autocorrelation := CurvePanels(s.units)
	if len(Curve(m.Curves.MSD)) < 3 {
		return nil, nil
	}
	var window []figure.Series
	if m.Kind != motion.Unclear {
		window = []figure.Series{{Name: string(m.Kind), Kind: figure.Span, Style: figure.Style{Color: figure.Faint(figure.Orange, 0.17)}, X: []float64{m.Window.From, m.Window.To}}}
	}
	msd.Series = slices.Concat(window, measuredSeries(m.Curves.MSD), []figure.Series{s.diffusionSlope()})
	d.Series = slices.Concat(window, d.Series, measuredSeries(m.Curves.D))
	autocorrelation.Series = append(autocorrelation.Series, measuredSeries(m.Curves.Autocorrelation)...)
	if m.D != nil {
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
