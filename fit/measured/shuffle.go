package measured

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/levyfit/levyfit/ingest"
)

// CanShuffle reports whether the walk knows where its tracks were cut, as one from Runs.Walk does.
func (w *Walk) CanShuffle() bool { return len(w.pieces) > 0 && len(w.pieces) == len(w.Tracks) }

// Shuffle overwrites a track with the pieces of Tracks[individual] in a random order, from the origin.
//
// If the pieces are independent, every such track is as likely as the one that was filmed,
// whatever the laws of the runs and turns, which makes this the null of a permutation test. The
// first and the last piece keep their places, since the film cuts them short. It therefore does
// not matter whether the film began with a run or in the middle of one.
func (w *Walk) Shuffle(into *ingest.Track, individual int, rng *rand.Rand) {
	t := w.Tracks[individual]
	pieces := w.pieces[individual]
	resize(into, t)
	order := make([]int, len(pieces))
	for i := range order {
		order[i] = i
	}
	if len(order) > 2 {
		inner := order[1 : len(order)-1]
		rng.Shuffle(len(inner), func(i, j int) { inner[i], inner[j] = inner[j], inner[i] })
	}
	axes := pieces[0].axes
	for _, k := range order {
		p := &pieces[k]
		if k > 0 {
			w.spin(&axes, rng)
		}
		p.appendTo(into, t, axes)
		axes[0], axes[1] = rotated(axes[0], axes[1], p.turn)
	}
}

// resize leaves a track with one point at the origin, and room for those of another.
func resize(t *ingest.Track, like ingest.Track) {
	t.T = append(slices.Grow(t.T[:0], len(like.T)), like.T[0])
	if len(t.Pos) != len(like.Pos) {
		t.Pos = make([][]float64, len(like.Pos))
	}
	for axis, x := range t.Pos {
		t.Pos[axis] = append(slices.Grow(x[:0], len(like.T)), 0)
	}
}

// spin turns axes at random about the first. In 2D that mirrors them half of the time.
func (w *Walk) spin(axes *[3]r3.Vec, rng *rand.Rand) {
	switch {
	case w.Dim == 3:
		axes[1], axes[2] = rotated(axes[1], axes[2], 2*math.Pi*rng.Float64())
	case !w.Measured.Handed && rng.IntN(2) == 0:
		axes[1] = r3.Scale(-1, axes[1])
	}
}

// rotated turns two perpendicular vectors in their plane, the first towards the second.
func rotated(a, b r3.Vec, angle float64) (r3.Vec, r3.Vec) {
	sin, cos := math.Sincos(angle)
	return r3.Add(r3.Scale(cos, a), r3.Scale(sin, b)), r3.Sub(r3.Scale(cos, b), r3.Scale(sin, a))
}

// appendTo continues a track with a piece of another, laid along the given axes.
func (p *piece) appendTo(into *ingest.Track, from ingest.Track, axes [3]r3.Vec) {
	joint := len(into.T) - 1
	delay := into.T[joint] - from.T[p.first]
	for _, time := range from.T[p.first+1 : p.last+1] {
		into.T = append(into.T, time+delay)
	}
	for axis := range into.Pos {
		// row is this axis's row of the rotation that takes the piece's axes to the given ones.
		var row r3.Vec
		for k, own := range p.axes {
			row = r3.Add(row, r3.Scale(component(axes[k], axis), own))
		}
		into.Pos[axis] = into.Pos[axis][:len(into.T)]
		out := into.Pos[axis][joint+1:]
		for i := range out {
			out[i] = into.Pos[axis][joint]
		}
		for source, x := range from.Pos {
			weight := component(row, source)
			for i, at := range x[p.first+1 : p.last+1] {
				out[i] += weight * (at - x[p.first])
			}
		}
	}
}

func component(v r3.Vec, axis int) float64 { return [3]float64{v.X, v.Y, v.Z}[axis] }
