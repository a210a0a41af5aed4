package validate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/ingest/segment"
)

// fieldOfView looks for tracks that end because the walker left the view: they
// end at its edge, or are the shorter the faster they get on.
func (e *evidence) fieldOfView() finding {
	if len(e.Data.Individuals()) < fewestGroups {
		return untested
	}
	atEdge, selected := e.endsAtEdge(), e.straightEndSooner()
	if selected.violated && !atEdge.violated {
		return selected
	}
	return atEdge
}

// endsAtEdge compares the share of tracks that are lost near a face of the box
// around all points, before the recording ends, with the share of all points that lie there.
func (e *evidence) endsAtEdge() finding {
	var low, high [3]float64
	for axis := range e.Data.Dim {
		low[axis], high[axis] = math.Inf(1), math.Inf(-1)
		for _, t := range e.Data.Tracks {
			low[axis], high[axis] = min(low[axis], floats.Min(t.Pos[axis])), max(high[axis], floats.Max(t.Pos[axis]))
		}
	}
	step := e.Model.Speed.Mean * e.Data.FrameInterval
	near := func(t ingest.Track, i int) bool {
		for axis, x := range t.Pos {
			margin := min(2*step, (high[axis]-low[axis])/20) + (high[axis]-low[axis])/100
			if x[i] < low[axis]+margin || x[i] > high[axis]-margin {
				return true
			}
		}
		return false
	}
	last := math.Inf(-1)
	for _, t := range e.Data.Tracks {
		last = max(last, t.T[len(t.T)-1])
	}
	var ends, points, edgePoints float64
	individuals := e.Data.Individuals()
	for _, mover := range individuals {
		t := mover.Whole()
		if near(t, len(t.T)-1) && t.T[len(t.T)-1] < last-e.Data.FrameInterval/2 {
			ends++
		}
		for i := 0; i < len(t.T); i += 1 + len(t.T)/100 {
			points++
			if near(t, i) {
				edgePoints++
			}
		}
	}
	// The furthest walkers set the box, so some tracks end on each face in any case.
	tracks := float64(len(individuals))
	byChance := distuv.Binomial{N: tracks, P: min(0.99, edgePoints/points+0.03)}
	return tested(ends/tracks, byChance.Survival(ends-1-2*float64(e.Data.Dim)), ends/tracks > 0.15)
}

// straightEndSooner correlates the progress over each track's first frames with
// its length. The two are independent unless tracks are lost by moving on.
func (e *evidence) straightEndSooner() finding {
	var lengths []int
	for _, t := range e.Data.Tracks {
		lengths = append(lengths, len(t.T))
	}
	slices.Sort(lengths)
	n := max(1, lengths[len(lengths)/5]-1)
	size, p := e.own(pairTerms, func(t ingest.Track, _ []segment.Run, sums func(int) []float64) {
		if len(t.T) > n {
			progress := r3.Norm(e.move(t, 0, n)) * e.Data.FrameInterval / (t.T[n] - t.T[0])
			addPair(sums(0), progress, -math.Log((t.T[len(t.T)-1]-t.T[0])/e.Data.FrameInterval))
		}
	}, correlation)
	return tested(size, p, size > 0.15 && lengths[len(lengths)-1] > 2*n)
}
