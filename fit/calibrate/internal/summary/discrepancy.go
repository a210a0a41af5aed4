package summary

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/levyfit/levyfit/fit/calibrate/internal/summary/internal/chord"
)

// These say how a walk that is nearly right errs, beside its error in a share of chord pairs.
// They are judgements, and not measurements; a true walk has no such error for them to weigh.
const (
	// alikeScales is the correlation of the error between neighbouring scales, whose chords half overlap.
	alikeScales = 0.6
	// A walk that cannot match everything should first match how far walkers get.
	inDistance = 0.2
	// A covariance of shares is itself about a tenth of a share.
	inCovariance = 0.1
	// Trackers falter in a track's first frames.
	inOpening = 15
)

// Discrepancy returns the covariance of a walk's own error in the summaries, for a misfit of 1.
func (d *Design) Discrepancy() mat.Matrix {
	chords := len(d.scales) * chord.Kinds
	m := mat.NewDense(d.size(), d.size(), nil)
	m.Apply(func(i, j int, _ float64) float64 {
		kind := i % chord.Kinds
		switch {
		case max(i, j) < chords && kind == j%chord.Kinds:
			alike := math.Pow(alikeScales, math.Abs(float64((i-j)/chord.Kinds)))
			if kind >= chord.Still && kind <= chord.NotFast {
				return alike * inDistance * inDistance
			}
			return alike
		case i != j:
			return 0
		case i == d.size()-1:
			return inDistance * inDistance
		case (i-chords)%halfKinds == opening:
			return inOpening * inOpening
		}
		return inCovariance * inCovariance
	}, m)
	return m
}
