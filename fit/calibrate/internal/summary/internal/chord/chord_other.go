//go:build !amd64 || purego

package chord

// Add adds n pairs: each chord from first on, with the one that is apart later.
func (s *Sums) Add(v *Velocities, first, n, apart int, t *Thresholds) {
	s.addPortable(v, first, n, apart, t)
}
