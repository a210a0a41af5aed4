package motion

// A scale says how straight the tracks are over three chords of one length. Its shares
// are velocity products over speed products, so that changes of speed, within or
// between individuals, cancel.
type scale struct {
	// index is the chord's place in the tallies.
	index int
	chord float64
	// correlated is the whole autocorrelation. The next five are the parts of it that such stretches carry.
	correlated, loose, straight, tight, exact, oblique statistic
	survival                                           survival
}

// windowOf returns the times that some scales speak for: from the distance between the
// shortest chords to the span of the longest.
func windowOf(scales []scale) Window {
	return Window{From: 2 * scales[0].chord, To: stretchChords * scales[len(scales)-1].chord}
}

func (s *spreading) scales() (scales []scale) {
	for k, chord := range s.chords {
		speeds := s.of(k, func(t *tally) float64 { return t.speeds })
		if float64(stretchChords*chord) > s.reach || !(speeds.value > 0) || s.fallsInGaps(k, threeChords) {
			continue
		}
		share := func(sum func(*tally) float64) statistic { return s.of(k, sum).over(speeds) }
		at := scale{
			index:      k,
			chord:      float64(chord),
			correlated: share(func(t *tally) float64 { return t.correlated }),
			loose:      share(func(t *tally) float64 { return t.loose }),
			straight:   share(func(t *tally) float64 { return t.straight }),
			tight:      share(func(t *tally) float64 { return t.tight }),
			exact:      share(func(t *tally) float64 { return t.exact }),
			oblique:    share(func(t *tally) float64 { return t.oblique }),
		}
		at.survival = at.measureSurvival(s.dim)
		scales = append(scales, at)
	}
	return scales
}

// sumOf adds a share up over some scales.
func sumOf(scales []scale, share func(scale) statistic) statistic {
	sum := share(scales[0])
	for _, s := range scales[1:] {
		sum = sum.plus(share(s))
	}
	return sum
}

// carriedOver returns the share of the autocorrelation that straight stretches carry over some scales.
func carriedOver(scales []scale) statistic {
	return sumOf(scales, straightShare).over(sumOf(scales, correlatedShare))
}

// recurrenceAt returns how much likelier a stretch is to be straight if an earlier one,
// which headed another way, was. After a turn a Lévy walker has forgotten its last
// run, which makes this about 1. Where some individuals, or some bouts, are straighter
// than others, it is larger.
func (s *spreading) recurrenceAt(at scale) statistic {
	cell := func(first, second int) statistic {
		return s.of(at.index, func(t *tally) float64 { return t.pairs[first][second] })
	}
	both := cell(1, 1)
	first := cell(1, 0).plus(both)
	second := cell(0, 1).plus(both)
	all := first.plus(cell(0, 0)).plus(cell(0, 1))
	return both.over(first).over(second.over(all))
}

// speedProductAt returns the factor that turns a scale's shares into a velocity autocorrelation.
func (s *spreading) speedProductAt(at scale) statistic {
	products := s.of(at.index, func(t *tally) float64 { return t.plainSpeeds })
	squaredSpeeds := s.of(at.index, func(t *tally) float64 { return t.threeChords.squaredSpeed })
	return products.over(squaredSpeeds).times(s.squaredSpeed)
}

// measured returns the longest range of scales at which a share is positive, with a
// relative error within a limit.
func measured(scales []scale, share func(scale) statistic, limit float64) []scale {
	known := func(s scale) bool { return share(s).value > 0 && share(s).stdErr() < limit*share(s).value }
	var longest []scale
	for from := 0; from < len(scales); from++ {
		to := from
		for to < len(scales) && known(scales[to]) {
			to++
		}
		if to-from > len(longest) {
			longest = scales[from:to]
		}
		from = to
	}
	return longest
}

// decayOf returns the decay of a share that is positive at each of the scales.
func decayOf(scales []scale, share func(scale) statistic) *decay {
	var times []float64
	var shares []statistic
	for _, s := range scales {
		times = append(times, 2*s.chord)
		shares = append(shares, share(s))
	}
	return newDecay(times, shares)
}

func survivalShare(s scale) statistic   { return s.survival.statistic }
func straightShare(s scale) statistic   { return s.straight }
func exactShare(s scale) statistic      { return s.exact }
func correlatedShare(s scale) statistic { return s.correlated }

// lastOf returns the last n of some scales, or all if they are fewer.
func lastOf(scales []scale, n int) []scale { return scales[max(0, len(scales)-n):] }
