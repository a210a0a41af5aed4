package segment

import (
	"math"

	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/numeric"
)

// A vector is a struct, and not an array, so that the compiler keeps it in registers.
type vector struct{ x, y, z float64 }

func point(t ingest.Track, i int) vector {
	switch len(t.Pos) {
	case 1:
		return vector{x: t.Pos[0][i]}
	case 2:
		return vector{x: t.Pos[0][i], y: t.Pos[1][i]}
	}
	return vector{t.Pos[0][i], t.Pos[1][i], t.Pos[2][i]}
}

func (a vector) plus(b vector) vector   { return vector{a.x + b.x, a.y + b.y, a.z + b.z} }
func (a vector) minus(b vector) vector  { return vector{a.x - b.x, a.y - b.y, a.z - b.z} }
func (a vector) times(s float64) vector { return vector{a.x * s, a.y * s, a.z * s} }
func (a vector) dot(b vector) float64   { return a.x*b.x + a.y*b.y + a.z*b.z }
func (a vector) norm() float64          { return math.Sqrt(a.dot(a)) }

// angleTo returns the angle from a to b, which is signed in a plane.
func (a vector) angleTo(b vector, dim int) float64 {
	cross := vector{a.y*b.z - a.z*b.y, a.z*b.x - a.x*b.z, a.x*b.y - a.y*b.x}
	if dim == 2 {
		return math.Atan2(cross.z, a.dot(b))
	}
	return math.Atan2(cross.norm(), a.dot(b))
}

// A piece is a stretch of track with one velocity. A track's pieces cover it.
type piece struct {
	first, last int
	velocity    vector
	rest        bool
}

// chord returns the piece that goes straight from point first to point last.
func chord(t ingest.Track, first, last int) piece {
	v := point(t, last).minus(point(t, first)).times(1 / (t.T[last] - t.T[first]))
	return piece{first: first, last: last, velocity: v, rest: v == vector{}}
}

// runningSpeed returns the speed below which half of the distance is covered.
// Unlike the median over time, it does not fall when the walker mostly rests.
func runningSpeed(t ingest.Track, pieces int, pieceAt func(i int) piece) float64 {
	speeds := make([]numeric.Weighted, pieces)
	for i := range speeds {
		p := pieceAt(i)
		speed := p.velocity.norm()
		speeds[i] = numeric.Weighted{Value: speed, Weight: speed * (t.T[p.last] - t.T[p.first])}
	}
	return numeric.WeightedMedian(speeds)
}

// toRuns measures the pieces, joining consecutive rests. A positive axis, counted
// from 1, measures lengths along that axis alone.
func toRuns(t ingest.Track, pieces []piece, axis int) []Run {
	runs := make([]Run, 0, len(pieces))
	var heading vector
	for _, p := range pieces {
		if n := len(runs); p.rest && n > 0 && runs[n-1].Rest {
			p = chord(t, int(runs[n-1].First), p.last)
			p.rest, runs = true, runs[:n-1]
		}
		r := Run{
			First: int32(p.first), Last: int32(p.last), Duration: t.T[p.last] - t.T[p.first], Turn: math.NaN(),
			CutStart: p.first == 0, CutEnd: p.last == len(t.T)-1, Rest: p.rest, Axis: uint8(axis),
		}
		r.Length = p.velocity.norm() * r.Duration
		if axis > 0 {
			r.Length = math.Abs(t.Pos[axis-1][p.last] - t.Pos[axis-1][p.first])
		}
		if !p.rest {
			if heading != (vector{}) {
				r.Turn = heading.angleTo(p.velocity, len(t.Pos))
			}
			heading = p.velocity
		}
		runs = append(runs, r)
	}
	return runs
}
