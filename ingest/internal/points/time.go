package points

import (
	"cmp"
	"math"
	"slices"
)

type timedRow struct {
	t   float64
	row int32
}

// timeSorter sorts one track after another, reusing its storage.
type timeSorter struct {
	sorted []timedRow
	ends   []int32
}

// sort orders times and rows together, by time and then by row. A track's times
// are spread about evenly, so dealing them into as many buckets leaves next to
// nothing to compare; at worst, one bucket gets them all.
func (s *timeSorter) sort(times []float64, rows []int32) {
	low, high := times[0], times[0]
	for _, t := range times {
		if t < low {
			low = t
		} else if t > high {
			high = t
		}
	}
	n := len(times)
	scale := float64(n-1) / (high - low)
	if math.IsInf(scale, 0) || scale == 0 {
		low, scale = 0, 0
	}
	bucket := func(t float64) int { return min(int((t-low)*scale+0.5), n-1) }

	s.sorted, s.ends = slices.Grow(s.sorted[:0], n)[:n], slices.Grow(s.ends[:0], n+1)[:n+1]
	clear(s.ends)
	for _, t := range times {
		s.ends[bucket(t)+1]++
	}
	for b := range n {
		s.ends[b+1] += s.ends[b]
	}
	for i, t := range times {
		b := bucket(t)
		s.sorted[s.ends[b]] = timedRow{t, rows[i]}
		s.ends[b]++
	}
	start := int32(0)
	for _, end := range s.ends[:n] {
		if end-start > 1 {
			slices.SortFunc(s.sorted[start:end], func(a, b timedRow) int { return cmp.Or(cmp.Compare(a.t, b.t), cmp.Compare(a.row, b.row)) })
		}
		start = end
	}
	for i, r := range s.sorted {
		times[i], rows[i] = r.t, r.row
	}
}
