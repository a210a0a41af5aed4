package motion

import "math"

// An unturned is a measure of R(t), the chance that a mover met at random does not turn
// for a time t. In a Lévy walk it falls as t^(−α).
type unturned struct {
	statistic
	time float64
	// doubt is the standard deviation of its bias, as a share of it.
	doubt float64
}

// The times for which the two measures show no turn, in chords. The outer chords are 2 apart,
// and need to lie mostly, not wholly, within the run.
const correlatedTime, straightTime = 2.08, 2.35

// Turns that tend to keep the direction add to a correlation at all angles, so those that no run
// can give tell how much. These are the factors, by dimension.
var (
	// fromLoose gives what they add to the straight share, from the windows that are only loosely straight.
	// Even angles would make it 1 in the plane and 1/3 in space, but a third of those hold the end of a run.
	fromLoose = [...]float64{2: 0.65, 3: 0.22}
	// fromOblique gives what they add to the whole autocorrelation.
	fromOblique = [...]float64{2: 6.5, 3: 3.4}
)

// unturned weighs two measures of R(t), which err in opposite ways. The whole autocorrelation is
// blind to sway and jitter, but takes in series of gentle turns. The straight share takes in
// less of those and varies less, but sway and jitter hide some of it. Each is weighted by the
// inverse square of the error that the windows at this scale suggest for it.
func (s scale) unturned(dim int) unturned {
	if dim == 1 { // on a line, a turn that does not reverse leaves no trace
		return unturned{s.correlated, correlatedTime * s.chord, 0.42 * math.Pow(max(0, s.correlated.value), 0.7)}
	}
	// The ends of runs give this share of the autocorrelation even where turns keep no direction.
	const runEnds = 0.09
	gentle := s.oblique.scaled(fromOblique[dim])
	whole := s.correlated.minus(gentle.scaled(0.45)) // jitter adds oblique windows too, so only a part is taken out
	leaked := 0.43 * min(1, math.Abs(gentle.value/max(s.correlated.value, tiny)-runEnds))

	straight := s.straight.minus(s.loose.minus(s.straight).scaled(fromLoose[dim]))
	// Halving the tolerance takes half as many gentle turns out as doubling it lets in. What more it takes is noise.
	noisy := max(0, min(3, logRatio(s.straight, s.tight)-logRatio(s.loose, s.straight)/2))
	hidden := math.Hypot(0.5*noisy, 0.35/s.chord)

	chance := math.Hypot(whole.minus(straight).stdErr()/max(s.straight.value, tiny), 2*roughness)
	w := hidden * hidden / (hidden*hidden + leaked*leaked + chance*chance)
	return unturned{
		whole.scaled(w).plus(straight.scaled(1 - w)),
		(w*correlatedTime + (1-w)*straightTime) * s.chord,
		1.3 * math.Hypot(w*leaked, (1-w)*hidden),
	}
}

// tiny stands for a share that chance has left at or below 0.
const tiny = 1e-9

func logRatio(a, b statistic) float64 { return math.Log(max(a.value, tiny) / max(b.value, tiny)) }

// unturnedDecay returns the decay of R(t) over some scales, with an allowance for its bias.
func unturnedDecay(scales []scale) *decay {
	var times, doubts []float64
	var shares []statistic
	for _, at := range scales {
		times, shares, doubts = append(times, at.r.time), append(shares, at.r.statistic), append(doubts, at.r.doubt)
	}
	return newDecay(times, shares).doubting(doubts)
}
