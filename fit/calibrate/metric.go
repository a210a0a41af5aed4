package calibrate

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/levyfit/levyfit/fit/calibrate/internal/chord"
)

// A metric weighs the differences between observed and simulated summaries.
//
// A difference has two parts. One is chance, whose covariance comes from
// simulated tracks. The other is the model's own error, taken as random with one
// size for every summary, the misfit, and as alike at neighbouring scales. The
// misfit is estimated with each comparison. It is zero for a true model; for any
// other it keeps the fit from chasing details, and widens the intervals.
type metric struct {
	// rotation takes differences to coordinates in which chance has unit
	// covariance, and a unit misfit has the diagonal covariance exposure.
	rotation *mat.Dense
	exposure []float64
	// allowance is the share of chance that a fit may leave unmatched: 1, or less for a rough fit.
	allowance float64
}

const (
	// Summaries are nearly collinear, and their thinnest directions are set by
	// rare events. A ridge, relative and absolute, keeps those from dominating.
	relativeRidge = 0.002
	absoluteRidge = 1e-4
	// A walk that cannot match the tracks would buy small gains in detail by
	// missing their overall levels, by as much as chance could excuse.
	// roughAllowance makes it follow the tracks that it was given.
	roughAllowance = 0.05
	// misfitMemory is the correlation of the model's error between neighbouring scales.
	misfitMemory = 0.6
	// distanceMisfit allows less error in the summaries of distance. A walk that
	// cannot match everything should first match how far walkers get.
	distanceMisfit = 0.2
	// covarianceMisfit is smaller because a covariance of shares is.
	covarianceMisfit = 0.1
	// openingMisfit allows more error in a track's first frames, where trackers falter.
	openingMisfit = 15
)

// deviations returns a row for each unit's tally: how far it moves the summaries
// of the data from their mean over all the tallies.
func (f *fitter) deviations(tallies []tally) *mat.Dense {
	means := f.total(tallies).means()
	rows := mat.NewDense(len(tallies), f.size(), nil)
	for i, t := range tallies {
		row := rows.RawRowView(i)
		for k, n := range f.counts {
			if n > 0 {
				row[k] = (t.sum[k] - t.count[k]*means[k]) / n
			}
		}
	}
	return rows
}

// covariance returns the covariance of the sum of the design's units, from rows
// that each hold one unit's deviation.
func (f *fitter) covariance(rows mat.Matrix) *mat.SymDense {
	n, _ := rows.Dims()
	var c mat.SymDense
	c.SymOuterK(float64(len(f.units))/float64(max(1, n-1)), rows.T())
	return &c
}

var errSingular = errors.New("the summaries of the tracks are not numbers that can be compared")

// newMetric takes the tallies of simulated units.
func (f *fitter) newMetric(tallies []tally) (*metric, error) {
	chance, n := f.covariance(f.deviations(tallies)), f.size()
	for i := range n {
		chance.SetSym(i, i, chance.At(i, i)*(1+relativeRidge)+absoluteRidge*absoluteRidge)
	}
	var cholesky mat.Cholesky
	var root, whiten mat.TriDense
	if !cholesky.Factorize(chance) {
		return nil, errSingular
	}
	cholesky.LTo(&root)
	if err := whiten.InverseTri(&root); err != nil {
		return nil, errSingular
	}

	misfit := mat.NewDense(n, n, nil)
	misfit.Apply(func(i, j int, _ float64) float64 { return f.misfitCovariance(i, j) }, misfit)
	exposure, axes := eigen(sandwich(&whiten, misfit))
	m := &metric{rotation: &mat.Dense{}, exposure: exposure, allowance: 1}
	if f.roughOnly {
		m.allowance = roughAllowance
	}
	m.rotation.Mul(axes.T(), &whiten)
	return m, nil
}

// misfitCovariance returns the covariance of the model's error in two summaries,
// for a unit misfit.
func (d *design) misfitCovariance(i, j int) float64 {
	chords := len(d.scales) * chord.Kinds
	switch kind := i % chord.Kinds; {
	case max(i, j) < chords && kind == j%chord.Kinds:
		alike := math.Pow(misfitMemory, math.Abs(float64((i-j)/chord.Kinds)))
		if kind >= chord.Still && kind <= chord.NotFast {
			return alike * distanceMisfit * distanceMisfit
		}
		return alike
	case i != j:
		return 0
	case i == d.size()-1:
		return distanceMisfit * distanceMisfit
	case (i-chords)%halfKinds == opening:
		return openingMisfit * openingMisfit
	}
	return covarianceMisfit * covarianceMisfit
}

func (m *metric) rotate(v []float64) []float64 { return times(m.rotation, v) }

// A judgement is the metric's view of one set of differences.
type judgement struct {
	// cost is −2 ln likelihood, up to a constant. Without misfit it is χ².
	cost, misfit float64
	// weights holds one over the variance of each rotated difference.
	weights []float64
}

// judge finds the most likely misfit of rotated differences, whose simulation
// added a share noise to the variance of chance.
func (m *metric) judge(z []float64, noise float64) judgement {
	chance := m.allowance + noise
	best := judgement{cost: floats.Dot(z, z) / chance}
	for misfit := 1e-4; misfit < 1 && (misfit < 0.002 || misfit < 4*best.misfit || best.cost > 300); misfit *= 1.15 {
		var cost float64
		for i, v := range z {
			excess := misfit * misfit * m.exposure[i]
			cost += v*v/(chance+excess) + math.Log1p(excess/chance)
		}
		if cost < best.cost {
			best.cost, best.misfit = cost, misfit
		}
	}
	best.weights = m.weights(noise, best.misfit)
	return best
}

func (m *metric) weights(noise, misfit float64) []float64 {
	weights := make([]float64, len(m.exposure))
	for i, exposure := range m.exposure {
		weights[i] = 1 / (m.allowance + noise + misfit*misfit*exposure)
	}
	return weights
}
