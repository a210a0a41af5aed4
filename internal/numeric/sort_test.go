package numeric_test

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/levyfit/levyfit/internal/numeric"
)

// samples holds spread, heavy-tailed, tied and extreme numbers, of many sizes.
func samples() (all [][]float64) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, draw := range []func() float64{
		rng.NormFloat64,
		func() float64 { return math.Pow(rng.Float64(), -20) },
		func() float64 { return float64(rng.IntN(4)) },
		func() float64 {
			return []float64{math.Inf(-1), 0, 5e-324, 1 + 1e-15*rng.Float64(), math.Inf(1)}[rng.IntN(5)]
		},
	} {
		for _, n := range []int{0, 1, 2, 24, 25, 100, 5000} {
			x := make([]float64, n)
			for i := range x {
				x[i] = draw()
			}
			all = append(all, x)
		}
	}
	return all
}

func TestSortAgreesWithTheStandardLibrary(t *testing.T) {
	for i, x := range samples() {
		want := slices.Sorted(slices.Values(x))
		if numeric.Sort(x); !slices.Equal(x, want) {
			t.Errorf("sample %d is out of order", i)
		}
	}
}

func TestWeightedMedianAgreesWithSorting(t *testing.T) {
	for i, values := range samples() {
		var x []numeric.Weighted
		var left, want float64
		for k, v := range values {
			x, left = append(x, numeric.Weighted{Value: v, Weight: float64(k % 7)}), left+float64(k%7)/2
		}
		for _, w := range slices.SortedFunc(slices.Values(x), func(a, b numeric.Weighted) int { return cmp.Compare(a.Value, b.Value) }) {
			if want, left = w.Value, left-w.Weight; left <= 0 {
				break
			}
		}
		if got := numeric.WeightedMedian(x); got != want {
			t.Errorf("sample %d: %g, want %g", i, got, want)
		}
	}
}
