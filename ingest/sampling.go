package ingest

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
)

// sampling describes the time steps of some tracks.
type sampling struct {
	steps int
	// interval is the usual step, or 0 if there are no steps.
	interval float64
	// irregular is set when many steps are no whole number of intervals.
	irregular bool
	// maxGap is the default for Options.MaxGap that suits these steps.
	maxGap float64
}

// samplings measures groups of tracks together and one by one. A group with too
// few steps to speak for itself gets the pooled result.
func samplings(groups [][]Track) (pooled sampling, own []sampling) {
	pooled = measureSampling(slices.Concat(groups...))
	own = slices.Repeat([]sampling{pooled}, len(groups))
	if len(groups) > 1 {
		for i, tracks := range groups {
			if s := measureSampling(tracks); s.steps >= 10 {
				own[i] = s
			}
		}
	}
	return pooled, own
}

// measureSampling takes the mean of the steps near the median for the interval:
// the median ignores gaps, and the mean undoes rounded times.
func measureSampling(tracks []Track) sampling {
	var s sampling
	for _, t := range tracks {
		s.steps += len(t.T) - 1
	}
	if s.steps == 0 {
		return s
	}
	sample := sortedSteps(tracks, s.steps)
	median := sample[(len(sample)-1)/2]
	var excess, n float64
	for _, t := range tracks {
		for i := 1; i < len(t.T); i++ {
			if d := t.T[i] - t.T[i-1] - median; math.Abs(d) < 0.49*median {
				excess += d
				n++
			}
		}
	}
	s.interval = tidy(median + excess/n)
	uneven := 0
	for _, step := range sample {
		if !wholeFrames(step / s.interval) {
			uneven++
		}
	}
	s.irregular = uneven >= 5 && uneven > len(sample)/50
	s.maxGap = s.suitableMaxGap(sample)
	return s
}

// sortedSteps returns all the time steps, or a fixed sample of very many.
func sortedSteps(tracks []Track, steps int) []float64 {
	const enough = 100_000
	spread := 2*(steps/enough) + 1 // uneven strides miss no periodic pattern
	rng := rand.New(rand.NewPCG(1, 1))
	var sample []float64
	i := 0
	for _, t := range tracks {
		for ; i < len(t.T)-1; i += 1 + rng.IntN(spread) {
			sample = append(sample, t.T[i+1]-t.T[i])
		}
		i -= len(t.T) - 1
	}
	slices.Sort(sample)
	return sample
}

func wholeFrames(frames float64) bool {
	return frames > 0.5 && math.Abs(frames-math.Round(frames)) <= 0.25
}

// tidy removes the error of floating-point subtraction: 0.05 stays 0.05.
func tidy(v float64) float64 {
	v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'g', 12, 64), 64)
	return v
}
