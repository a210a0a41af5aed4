package runlaw

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/ingest"
)

// bends holds squared angles from a chord to the second after it, and to the fourth.
type bends struct{ near, far []float64 }

// curvingTime returns the time in which long stretches lose their direction, or nil if they are not seen to.
//
// A heading that diffuses at a rate k has moved by a mean squared angle of 2kt after a time t. That is
// compared between chords two and four apart, which share no point, so that noise drops out. The chords last the given time.
func curvingTime(data *ingest.Dataset, stretches [][]stretch, chord float64) *estimate.Quantity {
	// The windows are dealt into groups, whose scatter gives the error. Each needs enough for a quartile.
	const groups, fewestWindows = 8, 10
	if data.Dim == 1 {
		return nil
	}
	frames := max(1, int(math.Round(chord/data.FrameInterval)))
	all := bendsOf(data, stretches, frames)
	size := len(all.near) / groups
	if size < fewestWindows {
		return nil
	}
	rate := func(from, to int) float64 {
		growth := meanSquare(all.far[from:to], data.Dim) - meanSquare(all.near[from:to], data.Dim)
		return growth / (2 * 2 * float64(frames) * data.FrameInterval)
	}
	var rates []float64
	for g := range groups {
		rates = append(rates, rate(g*size, (g+1)*size))
	}
	best := rate(0, len(all.near))
	margin := distuv.StudentsT{Sigma: 1, Nu: groups - 1}.Quantile(0.975) * stat.StdDev(rates, nil) / math.Sqrt(groups)
	if !(best > margin) {
		return nil
	}
	return estimate.Between(1/best, 1/(best+margin), 1/(best-margin), data.Units.Time)
}

// bendsOf measures every window of five chords within a stretch. It keeps a chord away from the stretch's ends,
// where the short runs that unseen turns join to a long one mostly lie.
func bendsOf(data *ingest.Dataset, stretches [][]stretch, frames int) (b bends) {
	squaredAngle := func(a, b r3.Vec) float64 {
		angle := math.Atan2(r3.Norm(r3.Cross(a, b)), r3.Dot(a, b))
		return angle * angle
	}
	for i, t := range data.Tracks {
		chordAt := func(start int) r3.Vec { return move(t, start, start+frames) }
		for _, s := range stretches[i] {
			for start := s.first + frames; start+6*frames <= s.last; start += frames {
				b.near = append(b.near, squaredAngle(chordAt(start), chordAt(start+2*frames)))
				b.far = append(b.far, squaredAngle(chordAt(start), chordAt(start+4*frames)))
			}
		}
	}
	return b
}

// meanSquare returns the mean of squared Gaussian angles from their lower quartile, which the
// windows that hold a gentle turn hardly move.
func meanSquare(squares []float64, dim int) float64 {
	freedom := float64(dim - 1)
	quartile := stat.Quantile(0.25, stat.Empirical, slices.Sorted(slices.Values(squares)), nil)
	return quartile * freedom / distuv.ChiSquared{K: freedom}.Quantile(0.25)
}
