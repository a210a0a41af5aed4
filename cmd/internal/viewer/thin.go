package viewer

import (
	"math"
	"slices"

	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/ingest/segment"
)

// marks says what happens at a point, or on the step that leads to it. js/data.js has the same bits.
type marks uint8

const (
	// begins is on the first point of a piece, to which no step leads.
	begins marks = 1 << iota
	turns
	rests
)

// markRuns returns the marks of each of so many points, in the memory of a spare slice.
func markRuns(spare []marks, points int, runs []segment.Run) []marks {
	marked := slices.Grow(spare[:0], points)[:points]
	clear(marked)
	for _, r := range runs {
		if beginsWithTurn(r) {
			marked[r.First] |= turns
		}
		for i := r.First + 1; r.Rest && i <= r.Last; i++ {
			marked[i] |= rests
		}
	}
	return marked
}

func beginsWithTurn(r segment.Run) bool { return !math.IsNaN(r.Turn) }

// A step leads to a point that is kept, from the one that was kept before it.
type step struct {
	to int
	// speed is along the path through every recorded point, so thinning does not lower it.
	speed float64
	marks marks
}

// thin visits both ends of a piece, and one point in each window of so many between them.
func thin(piece ingest.Track, marked []marks, window int, visit func(step)) {
	visit(step{marks: begins})
	last := len(piece.T) - 1
	from := 0
	for start := 1; start < last; start += window {
		to := start + keptOf(marked[start:min(start+window, last)])
		visit(stepBetween(piece, marked, from, to))
		from = to
	}
	visit(stepBetween(piece, marked, from, last))
}

// keptOf returns the place of the point to keep from a window: its last turn, so that corners stay where they were, or else its end.
func keptOf(window []marks) int {
	for i, m := range slices.Backward(window) {
		if m&turns != 0 {
			return i
		}
	}
	return len(window) - 1
}

// stepBetween joins the steps between two points into one, which is a rest if most of them are.
func stepBetween(piece ingest.Track, marked []marks, from, to int) step {
	var length float64
	resting := 0
	for i := from + 1; i <= to; i++ {
		length += piece.Distance(i-1, i)
		if marked[i]&rests != 0 {
			resting++
		}
	}
	s := step{to: to, speed: length / (piece.T[to] - piece.T[from]), marks: marked[to] & turns}
	if 2*resting > to-from {
		s.marks |= rests
	}
	return s
}
