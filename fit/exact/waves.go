package exact

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/levyfit/levyfit/estimate/law"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/internal/numeric"
)

// bessel sets out[n] so that (−i)ⁿ·out[n] is the mean over headings of
// exp(−iyx) times polynomial n: cos y and sin y in 1D, Jₙ(y) in 2D, and the
// spherical jₙ(y) in 3D.
func bessel(dim int, y float64, out []float64) {
	if y < 1e-12 {
		clear(out)
		out[0] = 1
		return
	}
	sin, cos := math.Sincos(y)
	first, shift := [2]float64{cos, sin}, float64(dim-2)
	switch dim {
	case 2:
		first = [2]float64{math.J0(y), math.J1(y)}
	case 3:
		first = [2]float64{sin / y, (sin/y - cos) / y}
	}
	copy(out, first[:])
	// The recurrence is stable upwards while n < y. Beyond that, ratios come from its far end.
	stable := int(min(float64(len(out)), y+1))
	for n := 2; n < stable; n++ {
		out[n] = (2*float64(n-1)+shift)/y*out[n-1] - out[n-2]
	}
	if dim == 1 || stable == len(out) {
		return
	}
	var ratio float64
	for n := len(out) + 25; n >= stable; n-- {
		ratio = y / (2*float64(n) + shift - y*ratio)
		if n < len(out) {
			out[n] = ratio
		}
	}
	for n := stable; n < len(out); n++ {
		out[n] *= out[n-1]
	}
}

// leastCV is the variation of speed below which it counts as constant.
const leastCV = 1e-4

func speedLaw(s walk.Speed) law.Gamma {
	return law.Gamma{Shape: 1 / (s.CV * s.CV), Scale: s.Mean * s.CV * s.CV}
}

// topSpeed returns a speed that all but one run in 10⁵ stay under.
func topSpeed(s walk.Speed) float64 {
	if s.CV < leastCV {
		return s.Mean
	}
	return speedLaw(s).InverseSurvival(1e-5)
}

// waves tabulates the mean of bessel(s·y) over the speed s, against y = kτ. A
// spread of speeds damps the oscillations, and the points then draw apart.
type waves struct {
	// Point i lies at knee·sinh(i·step/knee).
	step, knee float64
	values     [][]float64
}

func newWaves(dim, orders int, speed walk.Speed, most float64) *waves {
	w := &waves{step: 0.15 / speed.Mean / (1 + 3*speed.CV), knee: 8 / speed.Mean / max(speed.CV, 1e-9)}
	w.values = make([][]float64, int(w.place(most))+2*interpolationPoints)
	scratch := make([]float64, orders)
	for i := range w.values {
		y := w.knee * math.Sinh(float64(i)*w.step/w.knee)
		w.values[i] = make([]float64, orders)
		if speed.CV < leastCV || i == 0 {
			bessel(dim, speed.Mean*y, w.values[i])
			continue
		}
		speedNodes(speed, y, func(s, weight float64) {
			bessel(dim, s*y, scratch)
			floats.AddScaled(w.values[i], weight, scratch)
		})
	}
	return w
}

// speedNodes visits a quadrature rule for means over the speed of a function that
// oscillates with s·y.
func speedNodes(speed walk.Speed, y float64, visit func(s, weight float64)) {
	l := speedLaw(speed)
	// Fast oscillations cancel, and are faded out where the density is smooth over many.
	fadeFrom := math.Inf(1)
	if y*speed.Mean*speed.CV > 40 {
		fadeFrom = (2*mostHarmonics + 60) / y
	}
	low, high := max(1e-6*speed.Mean/(1+y*speed.Mean), speed.Mean*(1-7*speed.CV)), speed.Mean*(1+7*speed.CV+20*speed.CV*speed.CV)
	visit(low/2, 1-l.Survival(low))
	for s := low; s < min(high, fadeFrom+60/y); {
		next := s + min(3*s, 2*speed.Mean*speed.CV, 12/y)
		numeric.Nodes(s, next, func(s, weight float64) {
			visit(s, weight*math.Exp(l.LogDensity(s))*math.Erfc((s-fadeFrom)*y/10)/2)
		})
		s = next
	}
}

func (w *waves) place(y float64) float64 { return math.Asinh(y/w.knee) * w.knee / w.step }

const interpolationPoints = 6

// at sets out to the values at y, and returns it.
func (w *waves) at(y float64, out []float64) []float64 {
	x := w.place(y)
	first := max(0, int(x)-interpolationPoints/2+1)
	x -= float64(first)
	a, b, c, d, e, f := x, x-1, x-2, x-3, x-4, x-5
	weights := [interpolationPoints]float64{-b * c * d * e * f / 120, a * c * d * e * f / 24, -a * b * d * e * f / 12, a * b * c * e * f / 12, -a * b * c * d * f / 24, a * b * c * d * e / 120}
	clear(out)
	for i, weight := range weights {
		floats.AddScaled(out, weight, w.values[first+i])
	}
	return out
}
