package points

import "slices"

// dropConflicts removes every point at a time for which the track has two
// positions, since nothing says which is right, and returns their number.
func (t *Track) dropConflicts() int {
	kept := 0
	for from, end := 0, 0; from < len(t.T); from = end {
		agree := true
		for end = from + 1; end < len(t.T) && t.T[end] == t.T[from]; end++ {
			agree = agree && !slices.ContainsFunc(t.Pos, func(x []float64) bool { return x[end] != x[from] })
		}
		if !agree {
			continue
		}
		copy(t.T[kept:], t.T[from:end])
		for _, x := range t.Pos {
			copy(x[kept:], x[from:end])
		}
		kept += end - from
	}
	dropped := len(t.T) - kept
	*t = t.Slice(0, kept)
	return dropped
}
