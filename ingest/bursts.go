package ingest

import (
	"math"
	"slices"
)

// burstInterval returns the time from one burst of points to the next, or 0 if the tracks are not
// sampled in bursts. Bursts are pieces that come at even times, and cover little of the recording.
func burstInterval(tracks []Track, longestStep float64) float64 {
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
			if step := t.T[i] - t.T[i-1]; step > longestStep {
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
