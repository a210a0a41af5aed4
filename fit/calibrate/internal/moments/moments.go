// Package moments fits any model that can be simulated, by the method of simulated moments
// (McFadden 1989; Pakes and Pollard 1989): its parameters are moved until the mean summaries of
// simulated data match those of the observed data.
//
// The data come as independent units. Simulations of nearby parameters share their random
// numbers, so that their difference is not lost in the noise.
//
// These words are used throughout:
//
//   - The residual is the observed less the simulated summaries.
//   - Chance is the scatter of the summaries between data sets of one model.
//   - Noise is the scatter that a finite simulation adds, as a share of the variance of chance.
//   - The misfit is the size of the model's own error in a summary, beyond chance and noise.
//   - The cost is −2 ln likelihood of the residual, at the likeliest misfit.
//   - A ridge is a line along which parameters trade against each other at almost no cost.
package moments

import (
	"context"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Tally holds the sum and the count behind each summary.
type Tally struct{ Sum, Count []float64 }

// NewTally returns an empty tally of so many summaries.
func NewTally(size int) Tally { return Tally{make([]float64, size), make([]float64, size)} }

// Total adds up one tally or more.
func Total(tallies []Tally) Tally {
	total := NewTally(len(tallies[0].Sum))
	for _, t := range tallies {
		floats.Add(total.Sum, t.Sum)
		floats.Add(total.Count, t.Count)
	}
	return total
}

// Means returns the summaries. One without a count is 0.
func (t Tally) Means() []float64 {
	means := make([]float64, len(t.Sum))
	for i, n := range t.Count {
		if n > 0 {
			means[i] = t.Sum[i] / n
		}
	}
	return means
}

// Point is a model with values for its parameters. Their coordinates should be scaled so
// that the summaries are roughly linear over a change of ½; the step sizes here assume it.
type Point[P any] interface {
	comparable
	// Coordinates returns those of the free parameters, and Bounds their limits.
	Coordinates() []float64
	Bounds() (low, high []float64)
	// At returns the same model at other coordinates, which may lie out of bounds.
	At(coordinates []float64) P
}

// linearRange is the change of a coordinate over which Point asks the summaries to be roughly linear.
const linearRange = 0.5

// longestLeap bounds a step that is taken on the strength of a linear prediction alone.
const longestLeap = 3 * linearRange

// moved returns a point with a multiple of a step added, within its bounds.
func moved[P Point[P]](p P, step []float64, multiple float64) P {
	x := p.Coordinates()
	low, high := p.Bounds()
	for i := range x {
		x[i] = max(low[i], min(high[i], x[i]+multiple*step[i]))
	}
	return p.At(x)
}

// Sample says how much to simulate, and with which random numbers.
type Sample struct {
	// Units counts through the data's units, and starts again after the last.
	Units int
	Seed  uint64
}

// Job is one point to simulate with one sample.
type Job[P any] struct {
	Point P
	Sample
}

// Problem is a set of data with the means to simulate their like.
type Problem[P any] struct {
	// Data holds a tally for each unit, and Observed the summaries to be matched.
	Data     []Tally
	Observed []float64
	// Simulate returns tallies for each job: one a unit if byUnit, and otherwise any that add up to the total.
	Simulate func(ctx context.Context, jobs []Job[P], byUnit bool) ([][]Tally, error)
	// Discrepancy is the covariance of the model's own error in the summaries, for a misfit of 1.
	Discrepancy mat.Matrix
}

// Solver fits models to one problem. Weigh must be called before anything else.
type Solver[P Point[P]] struct {
	Problem[P]
	counts []float64
	*weighting
}

// NewSolver returns the solver of a problem.
func NewSolver[P Point[P]](p Problem[P]) *Solver[P] {
	return &Solver[P]{Problem: p, counts: Total(p.Data).Count}
}

// noise returns the variance of a sample's summaries over that of the data's.
func (s *Solver[P]) noise(sample Sample) float64 { return float64(len(s.Data)) / float64(sample.Units) }

// Fit is a point with what simulation has shown of it.
type Fit[P any] struct {
	Point     P
	Converged bool
	// residual is the observed less the simulated summaries, and noise the share
	// that its simulation adds to the variance of chance.
	residual []float64
	noise    float64
	// jacobian holds the derivatives of the summaries, or is nil. It is the mean of its independent halves.
	jacobian *mat.Dense
	halves   []*mat.Dense
}

// From returns the start of a search at a point.
func From[P any](p P) *Fit[P] { return &Fit[P]{Point: p} }

// Towards returns the start of a search at a nearby point, whose free parameters are those
// of f with the given indices. It keeps their derivatives, which guide the first step.
func (f *Fit[P]) Towards(p P, kept []int) *Fit[P] {
	rows, _ := f.jacobian.Dims()
	jacobian := mat.NewDense(rows, len(kept), nil)
	for k, i := range kept {
		jacobian.SetCol(k, mat.Col(nil, i, f.jacobian))
	}
	return &Fit[P]{Point: p, jacobian: jacobian}
}

// Precise reports whether the fit's derivatives were measured twice, as Appraise needs.
func (f *Fit[P]) Precise() bool { return len(f.halves) > 1 }

// predict returns the mean summaries of each point.
func (s *Solver[P]) predict(ctx context.Context, points []P, sample Sample) ([][]float64, error) {
	tallies, err := s.simulate(ctx, points, sample, false)
	if err != nil {
		return nil, err
	}
	means := make([][]float64, len(points))
	for i := range means {
		means[i] = Total(tallies[i]).Means()
	}
	return means, nil
}

// Try simulates each point, and moves it no further than onto the grid.
func (s *Solver[P]) Try(ctx context.Context, sample Sample, points ...P) ([]*Fit[P], error) {
	means, err := s.predict(ctx, points, sample)
	fits := make([]*Fit[P], len(means))
	for i := range means {
		fits[i] = &Fit[P]{Point: onGrid(points[i]), residual: difference(s.Observed, means[i]), noise: s.noise(sample)}
	}
	return fits, err
}

// Cost returns a fit's −2 ln likelihood, up to a constant. Without misfit it is χ².
func (s *Solver[P]) Cost(f *Fit[P]) float64 { return s.likelihoodOf(f).cost }

// Misfit returns the likeliest size of the model's own error in a summary.
func (s *Solver[P]) Misfit(f *Fit[P]) float64 { return s.likelihoodOf(f).misfit }

// Excess returns the cost that allowing for the misfit saves, which says how significant it is.
func (s *Solver[P]) Excess(f *Fit[P]) float64 {
	z := s.rotate(f.residual)
	return floats.Dot(z, z)/(1+f.noise) - s.Cost(f)
}

func (s *Solver[P]) likelihoodOf(f *Fit[P]) likelihood {
	return s.profile(s.rotate(f.residual), f.noise)
}
