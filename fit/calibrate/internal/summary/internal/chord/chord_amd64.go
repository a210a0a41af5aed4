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
