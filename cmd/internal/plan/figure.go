package plan

import (
	"fmt"
	"math"
	"slices"

	"github.com/levyfit/levyfit/cmd/internal/report/figure"
	"github.com/levyfit/levyfit/internal/numeric"
	"github.com/levyfit/levyfit/internal/text"
)

// wilson returns the 95% interval of a share of some films (Wilson 1927).
func wilson(share, films float64) (low, high float64) {
	const squared = numeric.Z95 * numeric.Z95
	centre := (share*films + squared/2) / (films + squared)
	margin := numeric.Z95 * math.Sqrt(share*(1-share)*films+squared/4) / (films + squared)
	return centre - margin, centre + margin
}

// figure has a line for each design: how often it settles the question, and how wide its intervals are.
func (p *Plan) figure() figure.Figure {
	// Each line takes lineHeight points, and the axis below them axisHeight.
	const lineHeight, axisHeight = 18, 55
	var names []string
	settled := figure.Series{Name: "share of films, with its 95% interval", Kind: figure.Intervals, Style: figure.Style{Color: figure.Black}}
	alpha := figure.Series{Name: "α", Kind: figure.Dots, Style: figure.Style{Color: figure.Blue, Size: 3}}
	d := figure.Series{Name: p.nameOfD() + ", as a share of it", Kind: figure.Squares, Style: figure.Style{Color: figure.Vermilion, Size: 3}}
	mu := figure.Series{Name: "μ, as a share of it", Kind: figure.Rings, Style: figure.Style{Color: figure.Green, Size: 3}}
	for i, o := range p.Designs {
		name := fmt.Sprintf("%d × %d, every %s", o.Tracks, o.Frames, text.Amount(o.FrameInterval, p.Units.Time))
		if o.View > 0 {
			name += ", view " + text.Rounded(o.View)
		}
		names = append(names, name)
		low, high := wilson(o.ShareSettled, float64(o.Films))
		settled.AddRange(o.ShareSettled, float64(i), max(0, low), min(1, high))
		for series, width := range map[*figure.Series]*float64{&alpha: o.AlphaHalfWidth, &d: o.DRelativeHalfWidth, &mu: o.MuRelativeHalfWidth} {
			if width != nil {
				series.Add(*width, float64(i))
			}
		}
	}
	enough := figure.Series{Name: "enough", Kind: figure.Vertical, Style: figure.Style{Color: figure.Grey, Dashes: []float64{4, 3}, Size: 1}, X: []float64{enoughSettled}}
	designs := figure.Axis{Label: "tracks × frames", Names: names}
	height := float64(axisHeight + lineHeight*len(names))
	f := figure.Figure{Title: "What each design would show", Rows: []figure.Row{
		{Height: height, Panels: []figure.Panel{{X: figure.Axis{Label: "share of films that settle the question", Min: -0.02, Max: 1.02}, Y: designs, Series: []figure.Series{enough, settled}}}},
	}}
	if widths := slices.DeleteFunc([]figure.Series{alpha, d, mu}, func(s figure.Series) bool { return s.X == nil }); len(widths) > 0 {
		f.Rows = append(f.Rows, figure.Row{Height: height, Panels: []figure.Panel{{X: figure.Axis{Label: "half of the 95% interval", Log: true}, Y: designs, Series: widths}}})
	}
	return f
}
