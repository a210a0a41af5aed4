package report

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/levyfit/levyfit/cmd/internal/report/figure"
	"github.com/levyfit/levyfit/fit/exact"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/internal/text"
	"github.com/levyfit/levyfit/validate"
)

// curves holds the four kinds of m⁰, or their residuals.
type curves struct{ observed, simulated, exact, asymptotic figure.Series }

func (c *curves) add(s validate.Shell) {
	for _, one := range []struct {
		to    *figure.Series
		value float64
	}{{&c.observed, s.Observed}, {&c.simulated, s.Simulated}, {&c.exact, s.Exact}, {&c.asymptotic, s.Asymptotic}} {
		if !math.IsNaN(one.value) {
			one.to.Add(s.Radius, one.value)
		}
	}
}

func (c *curves) series(observed figure.Kind) []figure.Series {
	c.simulated.Name, c.simulated.Style = "simulated", fittedStyle
	c.exact.Name, c.exact.Style = "exact", exactStyle
	c.asymptotic.Name, c.asymptotic.Style = "asymptotic (the diffusion equation)", equationStyle
	c.observed.Name, c.observed.Kind, c.observed.Style = "observed", observed, figure.Style{Color: figure.Black, Size: 1.7}
	return []figure.Series{c.simulated, c.exact, c.asymptotic, c.observed}
}

// merged keeps the shells that are at least so wide and hold at least that share
// of the simulated walkers, up to a radius. The last may hold fewer.
func merged(shells []validate.Shell, width, share, reach float64) (kept []validate.Shell) {
	var inner validate.Shell
	for i, s := range shells {
		last := s.Radius >= reach || i == len(shells)-1
		if last || s.Radius-inner.Radius >= width && (s.Simulated-inner.Simulated >= share || s.Simulated > 0.5) {
			kept, inner = append(kept, s), s
		}
		if last {
			break
		}
	}
	return kept
}

// densities turns shells into the densities between them.
func densities(shells []validate.Shell, dim int) (c curves) {
	var inner validate.Shell
	for _, s := range shells {
		c.add(s.Densities(inner, dim))
		inner = s
	}
	return c
}

// densityAxis spans the curves, within a range that a reader can take in.
func (s *subject) densityAxis(c curves, decades float64) figure.Axis {
	a := logarithmic("density", "per "+s.units.Length+[]string{"", "²", "³"}[s.Dataset.Dim-1])
	a.Max = 1.5 * slices.Max(slices.Concat(c.observed.Y, c.simulated.Y, c.exact.Y, c.asymptotic.Y, []float64{0}))
	a.Min = a.Max / 20
	for _, density := range slices.Concat(c.observed.Y, c.simulated.Y) {
		if density > 0 {
			a.Min = max(min(a.Min, density/2), a.Max*math.Pow(10, -decades))
		}
	}
	return a
}

// shownLags picks up to three lags, from the first to the last with enough displacements to draw, and any that failed.
func shownLags(v validate.Result) []validate.Lag {
	n := len(v.Lags)
	for n > 3 && v.Lags[n-1].Displacements < 300 {
		n--
	}
	picked := []int{0, (n - 1) / 2, n - 1}
	if v.Verdict == validate.Fail {
		worst, largest := 0, 0.0
		for i, l := range v.Lags {
			if l.PValue <= v.Significance && l.Distance > largest {
				worst, largest = i, l.Distance
			}
		}
		if !slices.Contains(picked, worst) {
			picked[1] = worst
		}
	}
	slices.Sort(picked)
	var lags []validate.Lag
	for _, i := range slices.Compact(picked) {
		lags = append(lags, v.Lags[i])
	}
	return lags
}

func (s *subject) densityAtLags() figure.Figure {
	if len(s.Validation.Lags) == 0 {
		return figure.Figure{}
	}
	top, bottom := figure.Row{Height: 205}, figure.Row{Height: 150}
	for _, l := range shownLags(s.Validation) {
		density, residual := s.lagPanels(l)
		top.Panels, bottom.Panels = append(top.Panels, density), append(bottom.Panels, residual)
	}
	f := figure.Figure{
		Title: "How far walkers get: m⁰ at several lags",
		Caption: "Above, the density m⁰ of displacements. Below, the share of displacements within each distance, less the simulated share; " +
			"a curve that leaves the panel is further off than it can show. The simulation is the fitted walk through the camera, " +
			"and the check compares the observed dots with it alone. The exact and asymptotic curves know no camera, whose noise blurs a sharp front at short lags." + s.standIn(),
		Rows: []figure.Row{top, bottom},
	}
	if start := s.Provenance.Config.Validation.Start; start == string(walk.Fresh) || start == "fitted" && s.Model.Start == walk.Fresh {
		f.Caption += " This walk starts afresh with each track. The analytic curves are for that start, while the others pool all stretches of a track, so they need not agree."
	}
	return f
}

func (s *subject) lagPanels(l validate.Lag) (density, residual figure.Panel) {
	distance := labelled("distance", s.units.Length)
	for _, shell := range l.Profile {
		if distance.Max = 1.15 * shell.Radius; min(shell.Observed, shell.Simulated) > 0.995 {
			break
		}
	}
	shells := merged(l.Profile, distance.Max/32, min(0.05, 8/float64(l.Displacements)), distance.Max)
	c, tolerance := densities(shells, s.Dataset.Dim), s.Validation.Tolerance
	var gaps curves
	for _, shell := range merged(l.Profile, distance.Max/60, 0, distance.Max) {
		gaps.add(validate.Shell{
			Radius: shell.Radius, Simulated: 0, Observed: shell.Observed - shell.Simulated,
			Exact: shell.Exact - shell.Simulated, Asymptotic: shell.Asymptotic - shell.Simulated,
		})
	}
	band := figure.Series{Name: "tolerance", Kind: figure.Band, Style: figure.Style{Color: figure.Pale}}
	band.AddRange(0, 0, -tolerance, tolerance)
	band.AddRange(distance.Max, 0, -tolerance, tolerance)
	reach := max(2.4*tolerance, 1.2*l.KS)

	title := fmt.Sprintf("lag %s", text.Amount(l.Time, s.units.Time))
	return figure.Panel{Title: title, X: distance, Y: s.densityAxis(c, 5), Series: c.series(figure.Dots)},
		figure.Panel{
			Title: "residuals, " + title, X: distance, Y: figure.Axis{Label: "share less simulated", Min: -reach, Max: reach},
			Series: append([]figure.Series{band}, gaps.series(figure.Dots)...),
		}
}

// standIn says in a sentence why lags have no exact solution, if any has none.
func (s *subject) standIn() string {
	lags, o := s.Validation.Lags, s.Provenance.Config.Validation
	missing := slices.IndexFunc(lags, func(l validate.Lag) bool { return l.ExactKS == nil })
	switch {
	case missing < 0:
		return ""
	case uncovered(exact.Covers(s.Model.Model)) != "":
		return standsIn(uncovered(exact.Covers(s.Model.Model)))
	case o.Turns == "measured" || o.Speeds == "measured":
		return standsIn("measured turns or speeds")
	}
	return standsIn(fmt.Sprintf("lags from %s on, which hold too many runs", text.Amount(lags[missing].Time, s.units.Time)))
}

func standsIn(what string) string {
	return " The exact solution does not cover " + what + ", so the simulator stands in for it."
}

// uncovered returns what an error of package exact says is outside the solution, or "".
func uncovered(err error) string {
	if !errors.Is(err, exact.ErrUnsolved) {
		return ""
	}
	return strings.TrimPrefix(err.Error(), exact.ErrUnsolved.Error()+": ")
}
