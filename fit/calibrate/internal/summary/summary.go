package summary

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/levyfit/levyfit/fit/calibrate/internal/moments"
	"github.com/levyfit/levyfit/fit/calibrate/internal/summary/internal/chord"
)

// The summaries of a set of tracks are the mean of each chord function at each
// scale, followed by some that compare the two halves of each track, at the
// first few odd-numbered scales. The last is the mean velocity along any drift.
const (
	// opening is how much straighter a track's first window is than its second
	// half. It tells a fresh start from a stationary one.
	opening = iota
	// halfTurning and halfSpeed are covariances between the halves' means, which
	// grow when individuals differ.
	halfTurning
	halfSpeed
	halfKinds
)

// Halves are compared at up to mostHalvedScales scales, in pieces that have two pairs of chords for each half.
const mostHalvedScales, fewestHalvedPairs = 3, 4

// halvedScales returns the number of scales at which halves are compared.
func (d *Design) halvedScales() int { return min(mostHalvedScales, len(d.scales)/2) }

// size returns the number of summaries.
func (d *Design) size() int { return len(d.scales)*chord.Kinds + d.halvedScales()*halfKinds + 1 }

// A summariser holds the buffers of one goroutine.
type summariser struct {
	*Design
	// along is the direction of drift, in the positions that are summarised.
	along      []float64
	velocities chord.Velocities
	weights    []float64
	sums       chord.Sums
	halves     [2][chord.Kinds]float64
}

// summarise adds a piece, with the given positions, to a tally. The positions'
// unit is perStep steps.
func (s *summariser) summarise(into moments.Tally, p piece, pos [][]float64, perStep float64) {
	if s.Flow != nil {
		last := len(p.times) - 1
		for axis, weight := range s.along {
			into.Sum[len(into.Sum)-1] += weight * perStep * (pos[axis][last] - pos[axis][0])
		}
		into.Count[len(into.Count)-1] += p.times[last]
	}
	for k := range s.scales {
		sc := &s.scales[k]
		apart := sc.frames / sc.stride
		pairs := (len(p.times)-1-2*sc.frames)/sc.stride + 1
		if len(p.times) <= 2*sc.frames {
			return
		}
		s.setVelocities(p, pos, sc, pairs+apart, perStep/sc.speed)

		sum := into.Sum[k*chord.Kinds : (k+1)*chord.Kinds]
		floats.AddConst(float64(pairs), into.Count[k*chord.Kinds:(k+1)*chord.Kinds])
		if k%2 == 0 || k/2 >= s.halvedScales() || pairs < fewestHalvedPairs {
			s.sums.Add(&s.velocities, 0, pairs, apart, &sc.thresholds)
			s.sums.Drain(sum)
			continue
		}
		halves := &s.halves
		*halves = [2][chord.Kinds]float64{}
		for h := range halves {
			from, to := h*pairs/2, (h+1)*pairs/2
			s.sums.Add(&s.velocities, from, to-from, apart, &sc.thresholds)
			s.sums.Drain(halves[h][:])
			floats.Add(sum, halves[h][:])
			floats.Scale(1/float64(to-from), halves[h][:])
		}
		at := len(s.scales)*chord.Kinds + k/2*halfKinds
		weight := float64(pairs)
		var first [chord.Kinds]float64
		s.sums.Add(&s.velocities, 0, 1, apart, &sc.thresholds)
		s.sums.Drain(first[:])
		into.Sum[at+opening] += weight * (first[chord.Unchanged+1] - halves[1][chord.Unchanged+1])
		into.Sum[at+halfTurning] += weight * (halves[0][chord.Aligned] - sc.aligned) * (halves[1][chord.Aligned] - sc.aligned)
		into.Sum[at+halfSpeed] += weight * (halves[0][chord.Middling] - sc.middling) * (halves[1][chord.Middling] - sc.middling)
		floats.AddConst(weight, into.Count[at:at+halfKinds])
	}
}

// setVelocities measures n chords. Across a gap a chord takes longer, and its
// velocity is over that longer time; no point is invented.
func (s *summariser) setVelocities(p piece, pos [][]float64, sc *scale, n int, factor float64) {
	for axis, v := range s.velocities {
		if len(v) < n+chord.Lanes {
			s.velocities[axis] = make([]float32, 2*n+chord.Lanes)
		}
	}
	frames, stride := sc.frames, sc.stride
	if p.regular {
		factor /= float64(frames)
		for axis, x := range pos {
			chord.Measure(s.velocities[axis][:n], x, frames, stride, factor)
		}
		return
	}
	s.weights = slices.Grow(s.weights[:0], n)[:n]
	for i := range s.weights {
		s.weights[i] = factor / (p.times[i*stride+frames] - p.times[i*stride])
	}
	for axis, x := range pos {
		later, v := x[frames:], s.velocities[axis][:n]
		for i, w := range s.weights {
			v[i] = float32((later[i*stride] - x[i*stride]) * w)
		}
	}
}

// centre sets the means about which the halves' covariances are taken.
func (d *Design) centre() {
	if len(d.scales) == 0 {
		return
	}
	means := moments.Total(d.Observe()).Means()
	for k := range d.scales {
		d.scales[k].aligned = Fixed(means[k*chord.Kinds+chord.Aligned], centreBits)
		d.scales[k].middling = Fixed(means[k*chord.Kinds+chord.Middling], centreBits)
	}
}

// Observe returns the data's tally for each unit.
func (d *Design) Observe() []moments.Tally {
	s := summariser{Design: d, along: d.Flow}
	tallies := make([]moments.Tally, len(d.units))
	for i, u := range d.units {
		tallies[i] = moments.NewTally(d.size())
		for _, p := range u.pieces {
			s.summarise(tallies[i], p, p.pos, 1/d.Step)
		}
	}
	return tallies
}
