package motion

import (
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/levyfit/levyfit/estimate"
)

// startSums holds, for one lag, sums over the individuals that are seen both at it and at the lag before.
type startSums struct {
	squares, squaresBefore, count []float64
}

// fromStart returns the MSD from each individual's first point, and its exponent in the window of the motion. Unlike the
// MSD that is averaged over time, it shows movers that age. The view is not corrected for.
func (e *evidence) fromStart() ([]Point, *estimate.Quantity) {
	// The exponent spans at most widest, in which the bend of the first lags has passed.
	const widest = 100
	msd := e.film.meanSquaresFromStart(e.driftPath, e.all.reach)
	_, seen := e.shown()
	var inWindow []sample
	for _, at := range msd {
		if at.lag >= max(seen.From, seen.To/widest) && at.lag <= seen.To {
			inWindow = append(inWindow, at)
		}
	}
	curve := curveOf(msd, e.film.frame, 0, positiveInterval)
	if len(inWindow) <= twofold || seen.kind == Unclear {
		return curve, nil
	}
	return curve, powerOf(inWindow).quantity("").Within(0, mostExponent)
}

// mostExponent bounds that of an MSD from the start. Movers that gain speed steadily give 4.
const mostExponent = 4

// meanSquaresFromStart carries the MSD from lag to lag by its growth in the tracks that last to both,
// so that it does not fall as the fast ones end.
func (f *film) meanSquaresFromStart(drift driftPath, reach float64) (msd []sample) {
	lags := doubling(int(reach))
	units := min(mostGroups, len(f.individuals))
	sums := make([]startSums, len(lags))
	for k := range sums {
		sums[k] = startSums{make([]float64, units), make([]float64, units), make([]float64, units)}
	}
	for _, t := range f.tracks {
		start := r3.Sub(point(t.Track, 0), drift.at(t.T[0]))
		var before float64
		for k := 0; t.isFirst && k < len(lags) && lags[k] < framesIn(t.Track, f.frame); k++ {
			t.resample(f.frame, lags[k], lags[k]+1, func(m moment) {
				square := r3.Norm2(r3.Sub(r3.Sub(m.in(t.Track), drift.at(m.time)), start))
				sums[k].squares[t.mover%units] += square
				sums[k].squaresBefore[t.mover%units] += before
				sums[k].count[t.mover%units]++
				before = square
			})
		}
	}
	for k, s := range sums {
		count := total(s.count)
		if count.value < max(fewestGroups, leastShare*float64(len(f.individuals))) {
			break
		}
		value := total(s.squares).over(count)
		if k > 0 && msd[k-1].value > 0 {
			value = msd[k-1].times(total(s.squares).over(total(s.squaresBefore)))
		}
		msd = append(msd, sample{statistic: value, lag: float64(lags[k])})
	}
	return msd
}
