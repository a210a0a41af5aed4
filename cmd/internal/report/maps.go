package report

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/cmd/internal/report/figure"
	"github.com/levyfit/levyfit/fit/exact"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/internal/text"
	"github.com/levyfit/levyfit/validate"
)

// A spread says where the fitted walk's walkers are at one time, without camera or drift.
type spread struct {
	time   float64
	shells []validate.Shell
	// unsolved says what is outside the exact solution, or is empty.
	unsolved string
}

// newSpread takes the mean duration of a track, or less where that would be slow.
// It returns nil if there is no walk worth showing.
func newSpread(ctx context.Context, a *pipeline.Results) (*spread, error) {
	const mostRuns, mostFrames, work = 200, 2000, 6e6
	if a.Model == nil || len(a.Validation.Lags) == 0 {
		return nil, nil
	}
	m, settings := a.Model.Model, a.Provenance.Config
	m.Drift = nil
	t := min(a.Estimates.SpreadTime, mostRuns*(m.TypicalRun()+m.Rest), mostFrames*a.Dataset.FrameInterval)
	profile, err := exact.NewProfile(ctx, m, t, exact.Options{Quick: true, Workers: settings.Workers})
	if errors.Is(err, exact.ErrUnsolved) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	none := func(float64) float64 { return math.NaN() }
	simulated, solved, asymptotic := profile.CDF, none, none
	if profile.Simulated == "" {
		sim, err := walk.New(m, walk.Camera{})
		if err != nil {
			return nil, err
		}
		radii, err := sim.Radii(ctx, walk.Sample{Walkers: int(work / (100 + t/m.TypicalRun())), Seed: settings.Seed, Workers: settings.Workers}, t)
		if err != nil {
			return nil, err
		}
		solved, simulated = profile.CDF, func(r float64) float64 { return float64(sort.SearchFloat64s(radii, r)) / float64(len(radii)) }
	}
	if a.Equation != nil {
		asymptotic = func(r float64) float64 { return a.Equation.CDF(t, r) }
	}

	// The shells end a little beyond 97% of the walkers. A front then falls within a shell, and not between two.
	const shells, steps = 48, 5000
	step := 10 * math.Sqrt(profile.MSD) / steps
	reach := 1.13 * step * float64(1+sort.Search(steps, func(i int) bool { return simulated(step*float64(i+1)) >= 0.97 }))
	if !(reach > 0) {
		return nil, nil
	}
	out := &spread{time: t, unsolved: profile.Simulated}
	for i := range shells {
		r := reach * float64(i+1) / shells
		out.shells = append(out.shells, validate.Shell{Radius: r, Observed: math.NaN(), Simulated: simulated(r), Exact: solved(r), Asymptotic: asymptotic(r)})
	}
	out.shells = merged(out.shells, 0, 0.004, reach)
	return out, nil
}

func (s *subject) densityMaps() figure.Figure {
	if s.spread == nil {
		return figure.Figure{}
	}
	dim, shells := s.Dataset.Dim, s.spread.shells
	c, reach := densities(shells, dim), shells[len(shells)-1].Radius
	x, y, scale := labelled("x", s.units.Length), labelled("y", s.units.Length), s.densityAxis(c, 7)
	section := figure.Panel{Title: "cross-section along x", X: x, Y: scale}
	section.X.Min, section.X.Max = -reach, reach
	if y := c.simulated.Y; len(y) > 1 && y[0] > 10*y[1] && 3*y[1] > scale.Min {
		scale.Max = 3 * y[1] // walkers that have not moved would take up most of the colours
	}
	x.Min, x.Max, y.Min, y.Max = -reach, reach, -reach, reach
	var radii []float64
	for _, shell := range shells {
		radii = append(radii, shell.Radius)
	}

	maps := figure.Row{Height: 215}
	for i, curve := range c.series(figure.Dots)[:3] {
		if len(curve.Y) != len(radii) {
			continue
		}
		name := []string{"simulated", "exact", "asymptotic"}[i]
		maps.Panels = append(maps.Panels, figure.Panel{Title: name, X: x, Y: y, Square: true, Series: []figure.Series{
			{Name: name, Unlisted: true, Kind: figure.Disc, X: radii, Y: curve.Y, Scale: scale},
		}})
		section.Series = append(section.Series, mirrored(curve))
	}
	f := figure.Figure{
		Title: fmt.Sprintf("Simulated and analytic m⁰ at t = %s", text.Amount(s.spread.time, s.units.Time)),
		Caption: "Walkers of the fitted walk, released at the origin and seen without a camera or drift. " + []string{
			"The walk is on a line, so the cross-section is the whole map.",
			"The walk has no preferred direction, so the maps are averaged over directions.",
			"The maps are the plane z = 0, averaged over directions.",
		}[dim-1],
		Rows: []figure.Row{{Height: 190, Panels: []figure.Panel{section}}},
	}
	if dim > 1 {
		f.Rows = slices.Insert(f.Rows, 0, maps, figure.ColorBar(scale))
	}
	if why := s.spread.unsolved; why != "" && exact.Covers(s.Model.Model) != nil {
		f.Caption += " As at the lags above, the simulator stands in for the exact solution."
	} else if why != "" {
		f.Caption += standsIn(why)
	}
	if s.Equation == nil {
		f.Caption += " The diffusion equation has no solution for these estimates."
	}
	return f
}

// mirrored continues a function of the radius to negative x.
func mirrored(s figure.Series) figure.Series {
	out := s
	out.X, out.Y = nil, nil
	for i, r := range slices.Backward(s.X) {
		out.Add(-r, s.Y[i])
	}
	out.X, out.Y = append(out.X, s.X...), append(out.Y, s.Y...)
	return out
}

func (s *subject) onset() figure.Figure {
	o := s.Asymptotic
	if o == nil || len(o.Distances) == 0 {
		return figure.Figure{}
	}
	line := figure.Series{Name: "equation against walk", Style: figure.Style{Color: figure.Vermilion}}
	for _, d := range o.Distances {
		line.Add(d.Time, d.KS)
	}
	dots := line
	dots.Kind = figure.Dots
	f := figure.Figure{
		Title: "When the diffusion equation begins to hold",
		Caption: "The Kolmogorov–Smirnov distance between the equation's displacements and the fitted walk's. " +
			"The coefficients describe spreading only where it is below the tolerance.",
		Rows: []figure.Row{{Height: 170, Panels: []figure.Panel{{
			X: logarithmic("time", s.units.Time), Y: logarithmic("KS distance", ""),
			Series: []figure.Series{
				line, dots,
				{Name: "tolerance", Kind: figure.Horizontal, Style: figure.Style{Color: figure.Grey, Dashes: []float64{4, 3}}, Y: []float64{o.Tolerance}},
				{Name: "mean duration of a track", Kind: figure.Vertical, Style: observedStyle, X: []float64{s.Estimates.SpreadTime}},
			},
		}}}},
	}
	if o.Simulated != "" {
		f.Caption += " Where the exact solution does not reach, the walk is simulated, and distances under about 0.02 are sampling noise."
	}
	return f
}
