package report

import (
	"math"

	"github.com/levyfit/levyfit/cmd/internal/report/figure"
	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/fit"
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
		p := figure.Panel{Title: title, X: x, Y: figure.Axis{Names: names, Hidden: len(row.Panels) > 0}}
		calibrated := figure.Series{Name: "calibrated", Kind: figure.Intervals, Style: figure.Style{Color: figure.Blue, Size: 2.6}}
		segmented := figure.Series{Name: "segmented only", Kind: figure.Intervals, Style: figure.Style{Color: figure.Grey}}
		for i, v := range s.Sensitivity {
			if v.Method == "calibrated" {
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
	add("mean speed", labelled("speed", s.units.Length+"/"+s.units.Time), func(e fit.Estimates) *estimate.Quantity { return e.SpeedMean })
	return figure.Figure{
		Title: "Sensitivity to the method and the frame rate",
		Caption: "Estimates under a power tail with their 95% intervals, from each segmentation method and with frames left out. " +
			"Calibrated values should agree with one another. Segmented ones usually do not, which is the bias that calibration removes. " +
			"An arrow means that the interval goes on, and an arrow alone that the value is beyond the axis too.",
		Rows: []figure.Row{row},
	}
}

// alphaAxis ends soon after α = 1, since all steeper tails mean the same: none.
func (s *subject) alphaAxis() figure.Axis {
	const steepest = 4
	a := figure.Axis{Label: "α", Max: 1.1}
	for _, v := range s.Sensitivity {
		if alpha := v.Estimates.Alpha; alpha != nil {
			low, high := alpha.Interval()
			a.Min, a.Max = math.Max(-1, min(a.Min, low-0.05)), min(steepest, max(a.Max, high+0.1))
		}
	}
	return a
}
