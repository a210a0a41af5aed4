package estimate

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/levyfit/levyfit/estimate/law"
	"github.com/levyfit/levyfit/ingest/segment"
	"github.com/levyfit/levyfit/internal/numeric"
)

// A durationClass holds the runs of at least low and fewer than high frames that
// are censored alike. Classes are one frame wide up to 32 frames, and about 4%
// wide beyond, which loses under a thousandth of the information.
type durationClass struct {
	low, high        float64
	cutStart, cutEnd bool
}

func classify(r segment.Run, frame float64) durationClass {
	frames := max(1, math.Round(r.Duration/frame))
	if frames < 32 {
		return durationClass{frames, frames + 1, r.CutStart, r.CutEnd}
	}
	width := math.Exp2(math.Logb(frames) - 4)
	low := width * math.Floor(frames/width)
	return durationClass{low, low + width, r.CutStart, r.CutEnd}
}

// A tailFit is a Lomax law in frames, in coordinates that stay finite as it
// tends to an exponential law.
type tailFit struct {
	// root is the square root of 1/(1+α) − leastShape.
	root float64
	// logScale is ln(τ₀/(1+α)).
	logScale float64
	fresh    bool
	cost     float64
}

// leastShape bounds 1/(1+α).
const leastShape = 1.0 / (1 + law.LargestAlpha)

func (f tailFit) alpha() float64 { return 1/(leastShape+f.root*f.root) - 1 }

func (f tailFit) law(frame float64) law.Lomax {
	return law.Lomax{Alpha: f.alpha(), Scale: frame * math.Exp(f.logScale) * (1 + f.alpha())}
}

// logSpans returns, up to a constant, the log probability that a run which
// starts at a random moment between frames spans at least k of them. That is the
// mean of the survival over [k−1, k].
func logSpans(l law.Lomax, k float64) float64 {
	step := math.Log1p(1 / (l.Scale + k - 1))
	if l.Alpha != 0 {
		step = -math.Expm1(-l.Alpha*step) / l.Alpha
	}
	return math.Log(step) - l.Alpha*math.Log1p((k-1)/l.Scale)
}

// logRemains is logSpans for a run met under way, whose tail is one power heavier.
// Boundaries go to the nearest frame, so the first run is the one that is under
// way half a frame after the start.
func logRemains(l law.Lomax, k float64) float64 {
	return -l.Alpha * math.Log1p((k-1)/l.Scale)
}

// negativeLogLikelihood is conditional on a run's spanning a frame, since
// shorter runs are not seen.
func (s *sample) negativeLogLikelihood(counts []float64, f tailFit) float64 {
	l := f.law(1)
	if !f.fresh && l.Alpha <= 0 {
		return math.Inf(1)
	}
	var cost float64
	spansOne := logSpans(l, 1)
	// Classes are in order, so that one often begins where the last ended.
	var ended durationClass
	var atEnd float64
	for _, i := range s.order {
		c := s.classes[i]
		if counts[i] == 0 {
			continue
		}
		atLeast, seen := logSpans, spansOne
		if c.cutStart && !f.fresh {
			atLeast, seen = logRemains, 0
		}
		logP := atEnd
		if c.cutEnd {
			logP = atLeast(l, (c.low+c.high-1)/2)
		} else {
			if c.low != ended.high || c.cutStart != ended.cutStart {
				logP = atLeast(l, c.low)
			}
			ended = c
			atEnd = atLeast(l, c.high)
			logP += math.Log(-math.Expm1(atEnd - logP))
		}
		cost -= counts[i] * (logP - seen)
	}
	return cost
}

// objective returns the negative log likelihood of a tailFit's two coordinates,
// when block i counts weights[i] times.
func (s *sample) objective(weights []float64, fresh bool) func(x []float64) float64 {
	counts := make([]float64, len(s.classes))
	for i, b := range s.blocks {
		floats.AddScaled(counts[:len(b.counts)], weights[i], b.counts)
	}
	return func(x []float64) float64 {
		return s.negativeLogLikelihood(counts, tailFit{root: x[0], logScale: x[1], fresh: fresh})
	}
}

func (s *sample) fit(weights []float64, start tailFit) *tailFit {
	x, cost := numeric.MinimiseSmooth(s.objective(weights, start.fresh), [2]float64{start.root, start.logScale})
	return &tailFit{x[0], x[1], start.fresh, cost}
}

// refit fits resampled blocks, given the fit to all, which may be nil.
func (s *sample) refit(weights []float64, best *tailFit) *tailFit {
	if best == nil {
		return nil
	}
	// The likelihood is even in the root, so a search that began at 0 would stay there.
	return s.fit(weights, tailFit{root: max(0.1, math.Abs(best.root)), logScale: best.logScale, fresh: best.fresh})
}

// fitEitherStart takes the tracks to start under way, as a camera meets them,
// unless fresh starts are clearly more likely.
func (s *sample) fitEitherStart(weights []float64) *tailFit {
	var logs, n float64
	for _, b := range s.blocks {
		for class, count := range b.counts {
			if count > 0 {
				logs += count * math.Log(s.classes[class].low)
				n += count
			}
		}
	}
	start := tailFit{root: 0.6, logScale: logs / n}
	stationary := s.fit(weights, start)
	start = tailFit{root: max(0.3, math.Abs(stationary.root)), logScale: stationary.logScale, fresh: true}
	const clearly = 3 // in log likelihood
	if fresh := s.fit(weights, start); fresh.cost < stationary.cost-clearly {
		return fresh
	}
	return stationary
}
