package calibrate

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/levyfit/levyfit/estimate/law"
	"github.com/levyfit/levyfit/fit/calibrate/internal/summary"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/numeric"
)

// A space gives candidates their meaning for one recording: the walks that they stand for, and their units.
type space struct {
	*summary.Design
	// pixel, in steps, and holds are what is known of the camera.
	pixel float64
	holds bool
}

// walkOf returns the walk and the camera of a candidate, in frames and steps.
func (s space) walkOf(c candidate) (walk.Model, walk.Camera) {
	m := walk.Model{
		Dim: s.Dim, RunTime: c.family.law(c), Start: c.start,
		Turn:  walk.Turn{Kappa: c.value(kappa)},
		Speed: walk.Speed{Mean: c.value(speed), CV: c.value(speedCV), Memory: max(0, c.value(speedMemory)), Spread: c.value(speedSpread)},
		Rest:  c.value(rest), Restless: max(0, 1-c.value(restShare)), Wobble: c.value(wobble), RunTimeSpread: c.value(runTimeSpread), Still: c.value(still),
	}
	if c.has(fluctuating) {
		m.Speed.Fluctuation = c.value(fluctuation)
		m.Speed.FluctuationTime = c.value(fluctuationTime)
	}
	if c.has(drifting) {
		m.Drift = []float64{c.value(drift)} // simulations flow along x, whichever way the data do
	}
	if c.has(reversals) {
		m.Turn.ReversalShare = c.value(reversalShare)
		m.Turn.ReversalKappa = c.value(reversalKappa)
	}
	return m, walk.Camera{Noise: c.value(noise), Pixel: s.pixel, Holds: s.holds, Smoothing: min(c.value(smoothing), descriptions[smoothing].most)}
}

// inDataUnits returns a candidate's walk and camera in the units of the data.
func (s space) inDataUnits(c candidate) (walk.Model, walk.Camera) {
	m, camera := s.walkOf(c)
	if c.has(drifting) {
		m.Drift = floats.ScaleTo(make([]float64, s.Dim), m.Drift[0], s.Flow)
	}
	m = m.Rescaled(s.Step, s.Frame)
	camera.Noise *= s.Step
	camera.Pixel *= s.Step
	return m, camera
}

// inUnits returns a parameter's value in the units of the data.
func (s space) inUnits(p parameter, v float64, units ingest.Units) (float64, string) {
	switch p {
	case noise:
		return v * s.Step, units.Length
	case cutoff:
		return s.Frame / v, units.Time
	case rest, fluctuationTime:
		return v * s.Frame, units.Time
	case wobble:
		return v / s.Frame, "rad²/" + units.Time
	case drift:
		return v * s.Step / s.Frame, units.Length + "/" + units.Time
	case smoothing:
		return v, "frame²"
	}
	return v, ""
}

// nearestIn returns c with the law of another family that is nearest to its own
// over the times that the tracks span.
func (s space) nearestIn(to *family, c candidate) candidate {
	// weakPull draws towards the typical law, and so settles ties. The whole distance is magnified
	// so that the minimiser, whose tolerance suits a likelihood, does not stop early.
	const weakPull, magnification, firstStep = 1e-4, 100, 0.5
	target := s.rootNoTurnChances(c.family.law(c))
	c = c.without(freeBody).without(cutOff)
	c.family = to
	start := make([]float64, len(to.own))
	for p, v := range to.typical {
		start[p] = to.own[p].coordinate(v)
	}
	at := func(x []float64) candidate {
		copy(c.x[:], x)
		return c.clamped()
	}
	x, _ := numeric.Minimise(func(x []float64) float64 {
		within := at(x)
		var sum float64
		for i, v := range s.rootNoTurnChances(to.law(within)) {
			sum += (v - target[i]) * (v - target[i])
		}
		for p := range x { // the second term keeps the bounds
			sum += weakPull*(x[p]-start[p])*(x[p]-start[p]) + (x[p]-within.x[p])*(x[p]-within.x[p])
		}
		return magnification * sum
	}, start, firstStep)
	for p := range x {
		x[p] = summary.Fixed(x[p], nearestLawBits)
	}
	return at(x)
}

// rootNoTurnChances returns the root of the chance that a window holds no turn, for windows that
// double from a quarter of a frame to the longest that is summarised.
func (s space) rootNoTurnChances(l law.Law) []float64 {
	// areas holds the integral of the survival up to each window, by Simpson's rule.
	var areas []float64
	var area, from float64
	for to := 0.25; to <= s.Longest(); to *= 2 {
		area += (to - from) * (l.Survival(from) + 4*l.Survival((from+to)/2) + l.Survival(to)) / 6
		areas = append(areas, area)
		from = to
	}
	// The mean may be infinite, and is held to mostMean times the part of it that the windows see.
	// overOne keeps the root away from zero, where it is infinitely steep.
	const mostMean, overOne = 3, 1.001
	mean := max(area, min(l.Mean(), mostMean*area))
	roots := make([]float64, len(areas))
	for i := range roots {
		roots[i] = math.Sqrt(overOne - areas[i]/mean)
	}
	return roots
}
