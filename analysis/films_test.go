package analysis_test

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/levyfit/levyfit/ingest"
)

// This file makes simple movers, and records them as experiments do. A frame lasts one unit of time.

// A path holds one slice of positions an axis.
type path = [][]float64

// furth returns Fürth's persistent walk with a diffusion coefficient, from a random place within a cube.
// With a persistence time of 0 it is Brownian motion.
func furth(rng *rand.Rand, dim, frames int, d, persistence, side float64) path {
	const substeps = 4
	p := make(path, dim)
	for axis := range p {
		x := side * rng.Float64()
		keep := math.Exp(-1 / (substeps * persistence))
		// The velocity's variance times the sum of its correlations is 2D.
		spread := math.Sqrt(2 * d * substeps * (1 - keep) / (1 + keep))
		v := spread * rng.NormFloat64()
		for range frames {
			p[axis] = append(p[axis], x)
			for range substeps {
				v = keep*v + spread*math.Sqrt(1-keep*keep)*rng.NormFloat64()
				x += v / substeps
			}
		}
	}
	return p
}

// seenIn returns the track of a path in some of its frames.
func seenIn(p path, seen func(frame int) bool) ingest.Track {
	t := ingest.Track{Pos: make(path, len(p))}
	for frame := range p[0] {
		if seen(frame) {
			t.T = append(t.T, float64(frame))
			for axis, x := range p {
				t.Pos[axis] = append(t.Pos[axis], x[frame])
			}
		}
	}
	return t
}

func always(int) bool { return true }

// filmOf returns some tracks, each made by a function.
func filmOf(seed uint64, count int, track func(rng *rand.Rand, i int) ingest.Track) []ingest.Track {
	rng := rand.New(rand.NewPCG(seed, 1))
	tracks := make([]ingest.Track, count)
	for i := range tracks {
		tracks[i] = track(rng, i)
	}
	return tracks
}

// carriedBy adds to a path in the plane the way that a flow takes it.
func carriedBy(p path, flow func(x, y float64) (vx, vy float64)) path {
	var dx, dy float64
	for i := range p[0] {
		p[0][i] += dx
		p[1][i] += dy
		vx, vy := flow(p[0][i], p[1][i])
		dx += vx
		dy += vy
	}
	return p
}

// throughViews returns the stays within some views of walkers with D = 2.5, which fill a periodic square of side 420
// about the origin. The axes are then turned by an angle.
func throughViews(degrees float64, inside func(x, y float64) bool) (tracks []ingest.Track) {
	const side, frames = 420, 600
	rng := rand.New(rand.NewPCG(1, 2))
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	for range 2500 {
		p := furth(rng, 2, frames, 2.5, 3, side)
		stay := ingest.Track{Pos: make(path, 2)}
		for i := range frames {
			x, y := math.Remainder(p[0][i], side), math.Remainder(p[1][i], side)
			if inside(x, y) {
				stay.T = append(stay.T, float64(i))
				stay.Pos[0] = append(stay.Pos[0], cos*x-sin*y)
				stay.Pos[1] = append(stay.Pos[1], sin*x+cos*y)
			}
			if len(stay.T) > 0 && (!inside(x, y) || i == frames-1) {
				tracks = append(tracks, stay)
				stay = ingest.Track{Pos: make(path, 2)}
			}
		}
	}
	return slices.DeleteFunc(tracks, func(t ingest.Track) bool { return len(t.T) < 2 })
}
