//go:build !amd64 || purego

package chord

// Add adds n pairs: each chord from first on, with the one that is apart later.
func (s *Sums) Add(v *Velocities, first, n, apart int, t *Thresholds) {
	s.addPortable(v, first, n, apart, t)
}

// Drain adds the sums to totals, and clears them.
func (s *Sums) Drain(totals []float64) { s.drainPortable(totals) }

// Measure sets v to a factor times the moves along x over so many frames, which start a stride apart.
func Measure(v []float32, x []float64, frames, stride int, factor float64) {
	measurePortable(v, x, frames, stride, factor)
}
