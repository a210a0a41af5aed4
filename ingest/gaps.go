package ingest

import (
	"cmp"
	"slices"
	"sort"

	"github.com/levyfit/levyfit/internal/numeric"
)

// In frame intervals.
const (
	defaultMaxGap = 5
	// gapSlack keeps rounded times from tipping a step over the limit.
	gapSlack = 0.49
)

// suitableMaxGap widens the default where long steps are part of the sampling,
// as when a tracker records only movement: it doubles until at most one step in
// 100 is cut. It stops at a break in the range of the sorted steps, since what
// lies beyond one are true interruptions, however many.
func (s sampling) suitableMaxGap(sorted []float64) float64 {
	longer := func(frames float64) int {
		return len(sorted) - sort.SearchFloat64s(sorted, (frames+gapSlack)*s.interval)
	}
	limit := float64(defaultMaxGap)
	if !s.irregular && longer(limit) <= len(sorted)/20 {
		return limit
	}
	for longer(limit) > len(sorted)/100 && longer(limit)-longer(2*limit) >= max(5, longer(limit)/10) {
		limit *= 2
	}
	return limit
}

// restingStep returns the longest step across a gap that counts as a rest, or −1 if the gaps are no rests.
// They are if the movers are mostly found again where they were lost, as when a tracker records only movement.
func restingStep(tracks []Track, interval float64) float64 {
	const (
		// A mover that diffuses unseen for over defaultMaxGap frames is found within nearSteps median steps
		// in 42% of the gaps at most, and a persistent one in fewer.
		nearSteps = 2
		// level is the chance of taking them for rests if even half of the gaps were so. It takes seven gaps.
		level = 0.01
	)
	var across []float64
	for _, t := range tracks {
		for i := 1; i < len(t.T); i++ {
			if t.T[i]-t.T[i-1] > (defaultMaxGap+gapSlack)*interval {
				across = append(across, t.Distance(i-1, i))
			}
		}
	}
	if across == nil {
		return -1
	}
	medianSpeed, _ := jumpFinder{interval}.quantile(tracks, 0.5)
	longest := nearSteps * medianSpeed * interval
	near := slices.DeleteFunc(slices.Clone(across), func(step float64) bool { return step > longest })
	if numeric.BinomialTail(len(near), len(across), 0.5) > level {
		return -1
	}
	return longest
}

// cutAtGaps cuts each track of a file into the pieces between its long gaps. Unless maxGap is given, rests are no gaps.
func (d *Dataset) cutAtGaps(tracks []Track, own sampling, maxGap float64) []Individual {
	s := &d.Summary
	longest := tidy(cmp.Or(maxGap, own.maxGap) * own.interval)
	s.MaxGap = max(s.MaxGap, longest)
	longest += gapSlack * own.interval
	resting := -1.0
	if maxGap == 0 && s.BurstInterval == 0 {
		resting = restingStep(tracks, own.interval)
	}
	individuals := make([]Individual, len(tracks))
	for k, t := range tracks {
		var pieces []Track
		from := 0
		for i := 1; i < len(t.T); i++ {
			step := t.T[i] - t.T[i-1]
			switch {
			case step <= 1.5*own.interval:
			case t.Distance(i-1, i) <= resting:
				s.GapsKept++
				s.GapsAtRest++
			case step <= longest:
				s.GapsKept++
			default:
				s.Splits++
				pieces = append(pieces, t.slice(from, i))
				from = i
			}
		}
		individuals[k] = Individual{ID: t.ID, Pieces: append(pieces, t.slice(from, len(t.T)))}
	}
	return individuals
}
