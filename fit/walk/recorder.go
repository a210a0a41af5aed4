package walk

import (
	"context"
	"math"
	"slices"
)

// A Recorder simulates tracks one at a time in buffers that it reuses. Each
// goroutine needs its own.
type Recorder struct {
	// Stratified spreads the first runs of consecutive tracks evenly over their
	// law. Each track keeps its law, but tracks are no longer independent, and
	// means over many of them converge faster.
	Stratified bool

	path path
	pos  [3][]float64
}

// Record returns the positions, by axis, at which the camera sees walker number
// index at the given increasing times. The walker is at the origin at times[0].
// The result is valid until the next call.
func (r *Recorder) Record(ctx context.Context, seed uint64, index int, times []float64) ([][]float64, error) {
	track := stream(seed).child(uint64(index))
	rank := track.child(streamStart).at(0)
	if r.Stratified {
		rank = scramble(seed) + uint64(index)*golden
	}
	r.path.reset(track, uniform(rank))
	for axis := range r.pos {
		r.pos[axis] = slices.Grow(r.pos[axis][:0], len(times))[:len(times)]
	}
	if err := r.follow(ctx, times); err != nil {
		return nil, err
	}
	pos := r.pos[:r.path.sim.model.Dim]
	r.path.sim.camera.expose(pos, track.child(streamNoise))
	return pos, nil
}

// follow sets r.pos to the true positions.
func (r *Recorder) follow(ctx context.Context, times []float64) error {
	x, y, z := r.pos[0][:len(times)], r.pos[1][:len(times)], r.pos[2][:len(times)]
	for i, batches := 0, 1; i < len(times); batches++ {
		if batches%4096 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		legs, k := r.path.next(), 0
		for origin, end := times[0], r.path.time; i < len(times) && times[i]-origin <= end; i++ {
			t := times[i] - origin
			for legs[k].end < t {
				k++
			}
			l := &legs[k]
			t -= l.start
			x[i], y[i], z[i] = l.from[0]+t*l.velocity[0], l.from[1]+t*l.velocity[1], l.from[2]+t*l.velocity[2]
		}
	}
	return nil
}

// expose turns true positions into recorded ones.
func (c Camera) expose(pos [][]float64, s stream) {
	for axis, x := range pos {
		errors := s.child(uint64(axis))
		if c.Noise > 0 {
			addNormals(x, c.Noise, errors)
		}
		if c.Pixel > 0 && axis < 2 {
			phase := uniform(errors.at(math.MaxUint64)) // the origin lies anywhere within a pixel
			for i := range x {
				x[i] = c.Pixel * math.Floor(x[i]/c.Pixel+phase)
			}
		}
	}
}

// addNormals adds independent Gaussian numbers of standard deviation sd to x.
func addNormals(x []float64, sd float64, s stream) {
	table := normals()
	var n uint64
	for ; len(x) >= 4; x, n = x[4:], n+1 {
		word := s.at(n)
		x[0] += sd * float64(table[uint16(word)])
		x[1] += sd * float64(table[uint16(word>>16)])
		x[2] += sd * float64(table[uint16(word>>32)])
		x[3] += sd * float64(table[uint16(word>>48)])
	}
	for i := range x {
		x[i] += sd * float64(table[uint16(s.at(n)>>(16*i))])
	}
}
