package validate

import (
	"math"

	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/ingest/segment"
)

// The findings of this file are correlations among segmented runs. Segmenting
// makes some of its own, so each is measured against the fitted walk's.

const leastCorrelation = 0.1

func whole(r segment.Run) bool { return !r.Rest && !r.CutStart && !r.CutEnd }

func (e *evidence) correlatedRuns() finding {
	if e.Calibration == nil && !e.knowsRuns() {
		return untested
	}
	size, p := e.excess(pairTerms, func(_ ingest.Track, runs []segment.Run, sums func(int) []float64) {
		previous := math.NaN()
		for _, r := range runs {
			if r.CutStart {
				previous = math.NaN()
			}
			if !whole(r) {
				continue
			}
			log := math.Log(r.Duration / e.Data.FrameInterval)
			if !math.IsNaN(previous) {
				addPair(sums(int(r.First)), previous, log)
			}
			previous = log
		}
	}, correlation)
	return tested(size, p, math.Abs(size) > leastCorrelation)
}

func (e *evidence) speedCoupling() finding {
	if e.Calibration == nil && !e.knowsRuns() {
		return untested
	}
	size, p := e.excess(pairTerms, func(_ ingest.Track, runs []segment.Run, sums func(int) []float64) {
		for _, r := range runs {
			if whole(r) {
				addPair(sums(int(r.First)), math.Log(r.Duration/e.Data.FrameInterval), r.Speed()/e.Model.Speed.Mean)
			}
		}
	}, correlation)
	return tested(size, p, math.Abs(size) > leastCorrelation)
}
