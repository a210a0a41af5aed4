package ingest

import (
	"math"
	"slices"
)

// burstInterval returns the time from one burst of points to the next, or 0 if the tracks are not
// sampled in bursts. Bursts are pieces that come at even times, and cover little of the recording.
func burstInterval(tracks []Track, s sampling) float64 {
	const (
		// mostWatched is the share of the time below which lags cannot bridge the gaps. It is one
		// over the frames that the measurement of the motion allows for each point.
		mostWatched = 0.25
		// Over half of the bursts, and at least fewestBursts, must come within evenShare of the usual time.
		// Gaps of random length put 7% there, and ten such by chance are out of the question.
		fewestBursts, evenShare = 10, 0.1
	)
	var intervals []float64
	var unwatched, duration float64
	for _, t := range tracks {
		duration += t.duration()
		start := t.T[0]
		for i := 1; i < len(t.T); i++ {
			if step := t.T[i] - t.T[i-1]; s.isGap(step) {
				unwatched += step
				intervals = append(intervals, t.T[i]-start)
				start = t.T[i]
			}
		}
	}
	if len(intervals) < fewestBursts || duration-unwatched > mostWatched*duration {
		return 0
	}
	slices.Sort(intervals)
	usual := intervals[len(intervals)/2]
	even := 0
	for _, interval := range intervals {
		if math.Abs(interval/usual-1) < evenShare {
			even++
		}
	}
	if even < fewestBursts || 2*even <= len(intervals) {
		return 0
	}
	return tidy(usual)
}

// isGap reports whether a step in time is beyond the default limit.
func (s sampling) isGap(step float64) bool { return step > (s.maxGap+gapSlack)*s.interval }

// onlyJitter reports whether the steps within bursts are mostly noise.
func onlyJitter(tracks []Track, s sampling) bool {
	// Consecutive steps share a point, so their correlation is −1/2 times the share of noise in their squares.
	// This is a share of four fifths, which more than doubles the speed.
	const ofNoise = -0.4
	var products, squares float64
	for _, t := range tracks {
		for i := 2; i < len(t.T); i++ {
			if s.isGap(t.T[i]-t.T[i-1]) || s.isGap(t.T[i-1]-t.T[i-2]) {
				continue
			}
			for _, x := range t.Pos {
				first, second := x[i-1]-x[i-2], x[i]-x[i-1]
				products += first * second
				squares += (first*first + second*second) / 2
			}
		}
	}
	return products < ofNoise*squares
}
