package walk

import (
	"context"
	"slices"

	"github.com/levyfit/levyfit/ingest"
)

// A Recorder simulates tracks one at a time in buffers that it reuses. Each
// goroutine needs its own.
type Recorder struct {
	// Stratified spreads the first runs and the individual traits of consecutive
	// tracks evenly over their laws. Each track keeps its law, but tracks are no
	// longer independent, and means over many of them converge faster.
	Stratified bool

	// Individual, if not 0, makes the walkers of a measured walk that one alone, counted from 1.
	Individual int

	path        path
	replay      replay
	pos, normal [3][]float64
	grid        []float64
	kept        []int
}

// irrationals are the fractional parts of the golden ratio, √2, √3 and √7, in 64 bits.
var irrationals = ranks{golden, 0x6a09e667f3bcc909, 0xbb67ae8584caa73b, 0xa54ff53a5f1d36f1}

// Record returns the positions, by axis, at which the camera sees walker number
// index at the given increasing times. The walker is at the origin at times[0].
// The result is valid until the next call.
func (r *Recorder) Record(ctx context.Context, seed uint64, index int, times []float64) ([][]float64, error) {
	track := stream(seed).child(uint64(index))
	m := &r.path.sim.model
	var own ranks
	words := track.child(streamRanks)
	for i := range own {
		own[i] = words.at(uint64(i))
		if r.Stratified {
			own[i] = scramble(seed+irrationals[i]) + uint64(index)*irrationals[i]
		}
	}
	next := r.path.next
	if r.path.sim.population != nil {
		r.replay.reset(r.path.sim, track, r.Individual)
		next = r.replay.next
	} else {
		r.path.reset(track, own)
	}

	grid := times
	if m.meanders() {
		r.grid, r.kept = m.refine(times, r.grid[:0], r.kept[:0])
		grid = r.grid
	}
	for axis := range r.pos {
		r.pos[axis] = slices.Grow(r.pos[axis][:0], len(grid))[:len(grid)]
	}
	if err := r.follow(ctx, grid, next); err != nil {
		return nil, err
	}
	pos := r.pos[:m.Dim]
	if m.meanders() {
		r.meander(grid, track)
		for axis, x := range pos {
			for i, k := range r.kept {
				x[i] = x[k]
			}
			pos[axis] = x[:len(times)]
		}
	}
	for axis, flow := range m.Drift {
		for i, t := range times {
			pos[axis][i] += flow * (t - times[0])
		}
	}
	r.path.sim.camera.expose(pos, times, track.child(streamNoise))
	return pos, nil
}

// Track is Record for a track that is to be kept. It shares the times.
func (r *Recorder) Track(ctx context.Context, seed uint64, index int, times []float64) (ingest.Track, error) {
	pos, err := r.Record(ctx, seed, index, times)
	t := ingest.Track{T: times}
	for _, x := range pos {
		t.Pos = append(t.Pos, slices.Clone(x))
	}
	return t, err
}

// follow sets r.pos to the true positions.
func (r *Recorder) follow(ctx context.Context, times []float64, next func() []leg) error {
	for i, batches := 0, 1; i < len(times); batches++ {
		if batches%4096 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if legs := next(); times[i]-times[0] <= legs[len(legs)-1].end {
			i = film(&r.pos, times, i, legs)
		}
	}
	return nil
}
