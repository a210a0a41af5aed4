package motion

import (
	"github.com/levyfit/levyfit/estimate"
)

func (f *film) speedUnit() string { return f.Units.Length + "/" + f.Units.Time }

// pathMeasures returns the speed and the straightness of the tracks as recorded.
func (f *film) pathMeasures() (speed, straightness *estimate.Quantity) {
	// Speed is a sum over steps, so the blocks of a few tracks can give its error.
	const points = 2000
	var lengths, times, ratios, moving []float64
	for _, t := range f.Tracks {
		block := len(t.T)
		if f.blocks {
			block = min(points, max(shortestBlock, len(t.T)*len(f.Tracks)/blockCount))
		}
		var path float64
		for from := 0; from < len(t.T)-1; from += block {
			to, length := min(from+block, len(t.T)-1), 0.0
			for i := from; i < to; i++ {
				length += t.Distance(i, i+1)
			}
			lengths, times, path = append(lengths, length), append(times, t.T[to]-t.T[from]), path+length
		}
		if path > 0 {
			ratios, moving = append(ratios, t.Distance(0, len(t.T)-1)/path), append(moving, 1)
		}
	}
	speed = total(lengths).over(total(times)).positiveQuantity(0, f.speedUnit())
	if straightness = total(ratios).over(total(moving)).quantity(""); straightness != nil {
		low, high := straightness.Interval()
		straightness = estimate.Between(straightness.Value, max(0, low), min(1, high), "")
	}
	return speed, straightness
}
