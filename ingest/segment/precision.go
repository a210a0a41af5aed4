package segment

import (
	"math"
	"sort"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/numeric"
)

// Precision says how exactly positions were recorded.
type Precision struct {
	// Noise is the standard deviation of the localisation error on each axis,
	// apart from rounding.
	Noise float64 `json:"noise"`
	// Pixel is the grid that x and y were rounded to, or 0 if none shows.
	Pixel float64 `json:"pixel"`
	// Holds says that positions often repeat exactly, with no grid coarse enough
	// to explain it: the tracker keeps a position until the walker moves.
	Holds bool `json:"holds"`
}

// Total returns the standard deviation of noise and rounding together.
func (p Precision) Total() float64 { return math.Sqrt(p.Noise*p.Noise + p.Pixel*p.Pixel/12) }

// precisionSample is about the most triples of points that are looked at.
const precisionSample = 50_000

// measurePrecision estimates the noise from how far points lie off the line
// through their two neighbours. Turns add to that distance, so only its smallest
// values are used.
func measurePrecision(data *ingest.Dataset) Precision {
	every := 1 + data.Points()/precisionSample
	offLine, steps := make([]float64, 0, precisionSample), make([]float64, 0, 2*precisionSample)
	var moving, still, bent int
	i := every
	for _, t := range data.Tracks {
		for ; i+1 < len(t.T); i += every {
			before, after := point(t, i).minus(point(t, i-1)), point(t, i+1).minus(point(t, i))
			w := (t.T[i] - t.T[i-1]) / (t.T[i+1] - t.T[i-1])
			off := before.times(1 - w).minus(after.times(w))
			size := before.dot(before) + after.dot(after)
			if size == 0 {
				still++
				continue // a tracker that repeats a position says nothing of its noise
			}
			moving++
			if off.dot(off) > 1e-12*size {
				bent++
			}
			offLine = append(offLine, off.dot(off)/(1+w*w+(1-w)*(1-w)))
			steps = append(steps, math.Abs(before.x), math.Abs(before.y))
		}
		i -= max(0, len(t.T)-2)
	}
	var p Precision
	if float64(bent) > 0.55*float64(moving) { // exact motion along a lattice is not rounding
		p.Pixel = grid(steps)
	}
	p.Noise = math.Sqrt(max(0, noiseVariance(offLine, data.Dim)-p.Pixel*p.Pixel/12))
	p.Holds = still > moving/100 && p.Pixel < p.Noise/2
	return p
}

// noiseVariance returns the σ² for which the smallest values follow σ²·χ²(dim).
// From a low quantile, it repeatedly matches the median of the values that are
// under the 90% point of that law.
func noiseVariance(values []float64, dim int) float64 {
	if len(values) == 0 {
		return 0
	}
	numeric.Sort(values)
	chi := chiSquared[dim-1]
	variance := values[len(values)/5] / chi.low
	for i, before := 0, -1.0; i < 30 && variance != before; i++ {
		before, variance = variance, values[sort.SearchFloat64s(values, chi.cut*variance)/2]/chi.middle
	}
	return variance
}

// chiSquared holds the quantiles that noiseVariance needs, for 1 to 3 degrees of freedom.
var chiSquared = func() (q [3]struct{ low, middle, cut float64 }) {
	for i := range q {
		chi := distuv.ChiSquared{K: float64(i + 1)}
		q[i].low, q[i].middle, q[i].cut = chi.Quantile(0.2), chi.Quantile(0.45), chi.Quantile(0.9)
	}
	return q
}()

// grid returns the unit of which the small steps are whole multiples, or 0.
func grid(steps []float64) float64 {
	numeric.Sort(steps)
	if len(steps) == 0 {
		return 0
	}
	steps = steps[sort.SearchFloat64s(steps, 1e-9*steps[len(steps)-1]):]
	const enough, multiples = 20, 12
	if len(steps) < enough || steps[0] == 0 {
		return 0
	}
	unit := steps[len(steps)/200] // a few interpolated points do not hide the grid
	small := steps[:sort.SearchFloat64s(steps, multiples*unit)]
	var length, units float64
	var whole int
	for _, step := range small {
		if n := math.Round(step / unit); n > 0 && math.Abs(step/unit-n) < 0.12 {
			length, units, whole = length+step, units+n, whole+1
			unit = length / units
		}
	}
	if whole < enough || float64(whole) < 0.95*float64(len(small)) {
		return 0
	}
	return unit
}
