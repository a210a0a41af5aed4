package report

import (
	"math"

	"github.com/levyfit/levyfit/cmd/internal/report/figure"
	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/internal/quantity"
)

func (s *subject) sensitivity() figure.Figure {
	if len(s.Sensitivity) == 0 {
		return figure.Figure{}
	}
	var names []string
	for _, v := range s.Sensitivity {
		names = append(names, v.Label())
	}
	row := figure.Row{Height: 50 + 17*float64(len(names))}
	add := func(title string, x figure.Axis, of func(fit.Estimates) *estimate.Quantity) {
		if q := of(s.Estimates); q == nil || q.Open {
			return
		}
		p := figure.Panel{Title: title, X: x, Y: figure.Axis{Names: names, Hidden: len(row.Panels) > 0}}
		calibrated := figure.Series{Name: "walk fitted through the camera", Kind: figure.Intervals, Style: figure.Style{Color: figure.Blue, Size: 2.6}}
		segmented := figure.Series{Name: "runs as cut", Kind: figure.Intervals, Style: figure.Style{Color: figure.Grey}}
		for i, v := range s.Sensitivity {
			if v.Fitted() {
				calibrated.AddQuantity(i, of(v.Estimates))
			} else {
				segmented.AddQuantity(i, of(v.Estimates))
			}
		}
		if s.truth != nil && of(*s.truth) != nil {
			p.Series = append(p.Series, figure.Series{Name: "truth", Kind: figure.Vertical, Style: equationStyle, X: []float64{of(*s.truth).Value}})
		}
		p.Series = append(p.Series, calibrated, segmented)
		row.Panels = append(row.Panels, p)
	}
	add("tail exponent", s.alphaAxis(), func(e fit.Estimates) *estimate.Quantity { return e.Alpha })
	add("mean run time", logarithmic("μ", s.units.Time), func(e fit.Estimates) *estimate.Quantity { return e.Mu })
	add("persistence", labelled("ψ", ""), func(e fit.Estimates) *estimate.Quantity { return e.Psi })
	add("speed while running", labelled("speed", s.units.Length+"/"+s.units.Time), func(e fit.Estimates) *estimate.Quantity { return e.SpeedMean })
	if row.Panels == nil {
		return figure.Figure{}
	}
	return figure.Figure{
		Title: "Sensitivity to the method and the frame rate",
		Caption: "Estimates under a power tail with their 95% intervals, from each segmentation method and with frames left out. " +
			"Those of the fitted walk should agree with one another. Those of the runs as cut usually do not, as the camera biases them. " +
			"An arrow means that the interval goes on, and an arrow alone that the value is beyond the axis too.",
		Rows: []figure.Row{row},
	}
}

// alphaAxis ends soon after α = 1, since all steeper tails mean the same: none.
func (s *subject) alphaAxis() figure.Axis {
	const steepest = 4
	a := figure.Axis{Label: "α", Max: 1.1}
	for _, v := range s.Sensitivity {
		if alpha := v.Estimates.Alpha; quantity.Known(alpha) {
			low, high := alpha.Interval()
			a.Min, a.Max = math.Max(-1, min(a.Min, low-0.05)), min(steepest, max(a.Max, high+0.1))
		}
	}
	return a
}
