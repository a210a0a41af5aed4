package ingest

import (
	"math"
	"slices"
)

// undoRounding restores even steps where a steady camera's times were rounded
// on export. At 30 frames a second to two decimals, steps read 0.03 or 0.04, and
// speeds would scatter by a sixth. No time moves by more than the rounding.
func (s *source) undoRounding() {
	if !jitters(s.tracks) {
		return
	}
	grain, measured := decimalGrain(s.tracks), measureSampling(s.tracks)
	if grain == 0 || measured.steps < 10 || measured.interval < 2.2*grain {
		return
	}
	fits := make([]frameFit, len(s.tracks))
	var covariance, variance float64
	origin := math.Inf(1)
	for i, t := range s.tracks {
		fits[i] = fitFrames(t.T, measured.interval)
		covariance, variance, origin = covariance+fits[i].covariance, variance+fits[i].variance, min(origin, t.T[0])
	}
	interval := tidy(covariance / variance)
	for i, t := range s.tracks {
		if !fits[i].within(t.T, interval, 0.75*grain) {
			return
		}
	}
	for i, t := range s.tracks {
		// Tracks filmed together keep the same times.
		start, first := origin, math.Round((t.T[0]-origin)/interval)
		if own := fits[i].start(interval); math.Abs(origin+first*interval-own) > 1.25*grain {
			start, first = own, 0
		}
		for k, frame := range fits[i].frames {
			t.T[k] = start + (first+frame)*interval
		}
	}
	s.summary.TimeRounding = grain
}

// jitters reports whether the first steps of the tracks are other than whole
// multiples of one step. It spares most files the passes above.
func jitters(tracks []Track) bool {
	var steps []float64
	for _, t := range tracks {
		for i := 1; i < len(t.T) && len(steps) < 10_000; i++ {
			steps = append(steps, t.T[i]-t.T[i-1])
		}
	}
	if len(steps) == 0 {
		return false
	}
	least := slices.Min(steps)
	return slices.ContainsFunc(steps, func(step float64) bool { return math.Abs(math.Remainder(step/least, 1)) > 1e-6 })
}

// decimalGrain returns the largest of 0.1 to 0.000001 of which every time is a
// multiple, or 0. Whole numbers get 1.
func decimalGrain(tracks []Track) float64 {
	scale := 1.0
	for _, t := range tracks {
		for _, v := range t.T {
			for math.Abs(v*scale-math.Round(v*scale)) > 1e-7+1e-15*math.Abs(v*scale) {
				if scale *= 10; scale > 1e6 {
					return 0
				}
			}
		}
	}
	return 1 / scale
}

// frameFit holds the sums that fit a line to a track's times against its frames.
type frameFit struct {
	frames               []float64
	meanFrame, meanTime  float64
	covariance, variance float64
}

func fitFrames(times []float64, interval float64) frameFit {
	f := frameFit{frames: make([]float64, len(times))}
	n := float64(len(times))
	for i, t := range times {
		if i > 0 {
			f.frames[i] = f.frames[i-1] + max(1, math.Round((t-times[i-1])/interval))
		}
		f.meanFrame += f.frames[i] / n
		f.meanTime += t / n
	}
	for i, t := range times {
		d := f.frames[i] - f.meanFrame
		f.covariance += d * (t - f.meanTime)
		f.variance += d * d
	}
	return f
}

func (f frameFit) start(interval float64) float64 { return f.meanTime - f.meanFrame*interval }

// within reports whether every time is near its frame's.
func (f frameFit) within(times []float64, interval, tolerance float64) bool {
	start := f.start(interval)
	for i, t := range times {
		if !(math.Abs(t-start-f.frames[i]*interval) <= tolerance) {
			return false
		}
	}
	return true
}
