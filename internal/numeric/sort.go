package numeric

import (
	"math"
	"math/bits"
	"slices"
)

// Sort puts numbers in increasing order, several times faster than slices.Sort. It deals
// them into buckets by their leading bits, and so makes few comparisons. None may be NaN.
func Sort(x []float64) {
	const mostBuckets, small = 2048, 24
	if len(x) <= small {
		insertionSort(x)
		return
	}
	least, most := uint64(math.MaxUint64), uint64(0)
	for _, v := range x {
		least, most = min(least, ordinal(v)), max(most, ordinal(v))
	}
	if least == most {
		return
	}
	shift := uint(max(0, bits.Len64(most-least)-min(bits.Len(uint(len(x))), bits.Len(mostBuckets-1)))) % 64
	var all [mostBuckets]int
	ends := all[:(most-least)>>shift+1]
	for _, v := range x {
		ends[(ordinal(v)-least)>>shift]++
	}
	var start int
	for i, n := range ends {
		ends[i], start = start, start+n
	}
	for _, v := range slices.Clone(x) {
		end := &ends[(ordinal(v)-least)>>shift]
		x[*end] = v
		*end++
	}
	start = 0
	for _, end := range ends {
		if end-start > small {
			Sort(x[start:end])
		}
		start = end
	}
	insertionSort(x) // for the small buckets, all at once
}

// ordinal maps numbers to whole ones in the same order.
func ordinal(v float64) uint64 {
	b := math.Float64bits(v)
	return b ^ (uint64(int64(b)>>63) | 1<<63)
}

func insertionSort(x []float64) {
	for i, v := range x {
		for ; i > 0 && x[i-1] > v; i-- {
			x[i] = x[i-1]
		}
		x[i] = v
	}
}

// Weighted is a value with its weight.
type Weighted struct{ Value, Weight float64 }

// WeightedMedian returns the least value that holds half of the weight together with those
// below it, or 0 if there is none. It reorders x, by Hoare's selection.
func WeightedMedian(x []Weighted) (median float64) {
	var left float64
	for _, w := range x {
		left += w.Weight / 2
	}
	for len(x) > 0 {
		a, b, c := x[0].Value, x[len(x)/2].Value, x[len(x)-1].Value
		median = max(min(a, b), min(max(a, b), c))
		n, below := gatherBelow(x, median)
		if n > 0 && below >= left {
			x = x[:n]
			continue
		}
		equal, weight := 0, 0.0
		if n == 0 { // the pivot is the least value, and is set aside with its equals
			equal, weight = gatherBelow(x, math.Nextafter(median, math.Inf(1)))
			if weight >= left || equal == 0 {
				break
			}
		}
		x, left = x[n+equal:], left-below-weight
	}
	return median
}

// gatherBelow moves the values under a limit to the front, without a branch that depends on them.
func gatherBelow(x []Weighted, limit float64) (n int, weight float64) {
	for i, w := range x {
		x[i], x[n] = x[n], w
		var below int
		if w.Value < limit {
			below = 1
		}
		n += below
	}
	for _, w := range x[:n] {
		weight += w.Weight
	}
	return n, weight
}
