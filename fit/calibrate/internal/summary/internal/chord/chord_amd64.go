//go:build !purego

package chord

import "golang.org/x/sys/cpu"

var (
	constants = [4]float32{1, tiny, alignedScale, sameSpeedShare}
	// masks gives, from index Lanes − n on, a mask of the first n lanes.
	masks = [2 * Lanes]int32{-1, -1, -1, -1, -1, -1, -1, -1}
)

//go:noescape
func addAVX2(s *Sums, x, y, z *float32, n, apart int, t *Thresholds, constants *[4]float32, lastMask *int32)

// Add adds n pairs: each chord from first on, with the one that is apart later.
func (s *Sums) Add(v *Velocities, first, n, apart int, t *Thresholds) {
	if !cpu.X86.HasAVX2 || n <= 0 {
		s.addPortable(v, first, n, apart, t)
		return
	}
	last := first + apart + n + Lanes - 2
	_, _, _ = v[0][last], v[1][last], v[2][last]
	addAVX2(s, &v[0][first], &v[1][first], &v[2][first], n, apart, t, &constants, &masks[(Lanes-n%Lanes)%Lanes])
}

//go:noescape
func drainAVX2(s *Sums, totals *[Kinds]float64)

// Drain adds the sums to totals, and clears them.
func (s *Sums) Drain(totals []float64) {
	if cpu.X86.HasAVX2 {
		drainAVX2(s, (*[Kinds]float64)(totals))
	} else {
		s.drainPortable(totals)
	}
}

// measureAVX2 takes a positive multiple of four chords.
//
//go:noescape
func measureAVX2(v *float32, from, to *float64, n, stride int, factor float64)

// Measure sets v to a factor times the moves along x over so many frames, which start a stride apart.
func Measure(v []float32, x []float64, frames, stride int, factor float64) {
	if !cpu.X86.HasAVX2 || len(v) < 4 {
		measurePortable(v, x, frames, stride, factor)
		return
	}
	last := len(v) - 4
	_ = x[(last+3)*stride+frames]
	measureAVX2(&v[0], &x[0], &x[frames], len(v)&^3, stride, factor)
	measureAVX2(&v[last], &x[last*stride], &x[last*stride+frames], 4, stride, factor)
}
