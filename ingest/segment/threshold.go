package segment

import (
	"math"

	"github.com/levyfit/levyfit/ingest"
)

// byTurn cuts before each step that turns away from the last step that moved.
// A step that does not move stays in its run and so cannot hide a turn.
func byTurn(t ingest.Track, step func(i int) vector, turns func(before, after vector) bool) []piece {
	var pieces []piece
	var before vector
	first := 0
	for i := range len(t.T) - 1 {
		after := step(i)
		if after == (vector{}) {
			continue
		}
		if before != (vector{}) && turns(before, after) {
			pieces, first = append(pieces, chord(t, first, i)), i
		}
		before = after
	}
	return append(pieces, chord(t, first, len(t.T)-1))
}

func byAngle(t ingest.Track, threshold float64) []piece {
	cos := math.Cos(threshold)
	return byTurn(t, func(i int) vector { return point(t, i+1).minus(point(t, i)) },
		func(a, b vector) bool { return a.dot(b) < cos*a.norm()*b.norm() })
}

func byReversal(t ingest.Track, axis int) []piece {
	x := t.Pos[axis]
	return byTurn(t, func(i int) vector { return vector{x: x[i+1] - x[i]} },
		func(a, b vector) bool { return (a.x < 0) != (b.x < 0) })
}

// bySpeed makes runs of the steps that reach a fraction of the running speed,
// and rests of the others.
func bySpeed(t ingest.Track, fraction float64) []piece {
	steps, step := len(t.T)-1, func(i int) piece { return chord(t, i, i+1) }
	limit := fraction * runningSpeed(t, steps, step)
	slow := func(i int) bool { return step(i).velocity.norm() <= limit }
	var pieces []piece
	for first, i := 0, 1; i <= steps; i++ {
		if i == steps || slow(i) != slow(first) {
			p := chord(t, first, i)
			p.rest = p.rest || slow(first)
			pieces, first = append(pieces, p), i
		}
	}
	return pieces
}
