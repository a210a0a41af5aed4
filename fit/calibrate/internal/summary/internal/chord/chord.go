// Package chord sums smooth, bounded functions of pairs of consecutive chords of
// a track. It is the innermost loop of calibration.
//
// Sums are kept in eight lanes of single precision, so that the portable code and
// the vector code give the same bits.
package chord

import "math"

// The functions that are summed, for chord velocities a and b in units of their
// usual size. Most are soft shares: near 1 below a threshold, and near 0 above it.
const (
	Cosine        = iota // of the angle between a and b
	CosineSquared        // tells reversals from right angles
	Aligned              // the angle is under about 0.3 rad
	SameSpeed            // the speeds are within about 15%
	Still                // |a| is under each of four speeds
	Slow
	Middling
	NotFast
	Unchanged // |b − a| is under each of four thresholds, the first at the noise
	_
	_
	_
	Kinds
)

// Lanes is the number of pairs handled at once.
const Lanes = 8

// Sums accumulates each function, lane by lane.
type Sums [Kinds][Lanes]float32

func (s *Sums) drainPortable(totals []float64) {
	for kind := range s {
		l := &s[kind]
		totals[kind] += float64(((l[0] + l[1]) + (l[2] + l[3])) + ((l[4] + l[5]) + (l[6] + l[7])))
	}
	*s = Sums{}
}

// Thresholds holds one over the square of each threshold: four of speed, then
// four of the change in velocity.
type Thresholds [8]float32

// Velocities holds the chords' velocities by axis, with zeros on the axes that a
// walk lacks. Each slice has Lanes spare elements at its end.
type Velocities [3][]float32

func measurePortable(v []float32, x []float64, frames, stride int, factor float64) {
	for i := range v {
		v[i] = float32((x[i*stride+frames] - x[i*stride]) * factor)
	}
}

// Constants of the functions.
const (
	tiny           = 0.002 // a squared speed below which direction fades out
	alignedScale   = 20    // one over 1 − cos 0.32
	sameSpeedShare = 0.02  // the square of the relative change in speed
)

// addPortable is Add in plain Go. The conversions keep compilers from fusing a
// product with a sum, which would round differently.
func (s *Sums) addPortable(v *Velocities, first, n, apart int, t *Thresholds) {
	soft := func(u float32) float32 { return 1 / (float32(u*u) + 1) }
	dot := func(ax, ay, az, bx, by, bz float32) float32 { return float32(ax*bx) + float32(ay*by) + float32(az*bz) }
	for i := range n {
		j, lane := first+i, i%Lanes
		ax, ay, az := v[0][j], v[1][j], v[2][j]
		bx, by, bz := v[0][j+apart], v[1][j+apart], v[2][j+apart]
		a2, b2 := dot(ax, ay, az, ax, ay, az), dot(bx, by, bz, bx, by, bz)
		change := dot(bx-ax, by-ay, bz-az, bx-ax, by-ay, bz-az)
		cos := dot(ax, ay, az, bx, by, bz) / sqrt((a2+tiny)*(b2+tiny))
		s[Cosine][lane] += cos
		s[CosineSquared][lane] += float32(cos * cos)
		s[Aligned][lane] += soft((1 - cos) * alignedScale)
		both := (a2 + tiny) + (b2 + tiny)
		allowed := float32(float32(both*both) * sameSpeedShare)
		s[SameSpeed][lane] += allowed / (float32((a2-b2)*(a2-b2)) + allowed)
		for k := range 4 {
			s[Still+k][lane] += soft(a2 * t[k])
			s[Unchanged+k][lane] += soft(change * t[4+k])
		}
	}
}

func sqrt(x float32) float32 { return float32(math.Sqrt(float64(x))) }
