package ingest

import (
	"cmp"
	"fmt"
	"sort"

	"github.com/levyfit/levyfit/ingest/internal/points"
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

// addPieces cuts tracks at long gaps and at jumps, and adds the pieces to d.
func (d *Dataset) addPieces(tracks []Track, own sampling, o Options) {
	s := &d.Summary
	longest := tidy(cmp.Or(o.MaxGap, own.maxGap) * own.interval)
	s.MaxGap = max(s.MaxGap, longest)
	longest += gapSlack * own.interval
	for _, t := range tracks {
		from, piece := 0, 0
		for i := 1; i < len(t.T); i++ {
			switch step := t.T[i] - t.T[i-1]; {
			case step > longest:
				s.Splits++
			case o.JumpSpeed > 0 && below(o.JumpSpeed*max(step, own.interval), t.Distance(i-1, i)):
				s.Jumps.Cut++
			default:
				if step > 1.5*own.interval {
					s.GapsKept++
				}
				continue
			}
			piece++
			d.addPiece(t, from, i, piece)
			from = i
		}
		if piece > 0 {
			piece++
		}
		d.addPiece(t, from, len(t.T), piece)
	}
}

// addPiece adds points from to end-1 of t. Piece 0 is a whole track.
func (d *Dataset) addPiece(t Track, from, end, piece int) {
	if end-from < 2 {
		d.Summary.LonePoints++
		return
	}
	if piece > 0 {
		t = Track(points.Track(t).Slice(from, end))
		t.ID = fmt.Sprintf("%s#%d", t.ID, piece)
	}
	d.Tracks = append(d.Tracks, t)
}
