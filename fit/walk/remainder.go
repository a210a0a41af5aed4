package walk

import (
	"math"
	"sort"
)

// A remainder samples what is left of a run that is met at a random moment. Its
// density is F(t)/μ, where F is the run-time survival, and it needs nothing of
// the law but the points of F that its table already holds.
type remainder struct {
	// At time[i], F is survival[i] and its integral from there on is beyond[i].
	time, survival, beyond []float64
}

func newRemainder(t *table) *remainder {
	r := &remainder{}
	add := func(time, survival float64) {
		r.time = append(r.time, time)
		r.survival = append(r.survival, survival)
	}
	add(0, 1)
	for cell := range sideCells {
		add(t.at(-cellStart(cell)), 1-cellStart(cell)/(1<<32))
	}
	for cell := sideCells - 1; cell >= 0; cell-- {
		add(t.at(cellStart(cell)), cellStart(cell)/(1<<32))
	}
	for p := cellStart(0) / (1 << 33); p > 0x1p-64; p /= 2 {
		add(t.inverseSurvival(p), p)
	}

	// F is taken as a power of t between points, and past the last one.
	last := len(r.time) - 1
	r.beyond = make([]float64, last+1)
	r.beyond[last] = r.time[last] * r.survival[last] / max(r.exponent(last-1)-1, 1e-9)
	for i := last - 1; i >= 0; i-- {
		area := (r.time[i+1] - r.time[i]) * (r.survival[i] + r.survival[i+1]) / 2
		if i >= 2*sideCells && r.time[i+1] > r.time[i] {
			area = (r.time[i]*r.survival[i] - r.time[i+1]*r.survival[i+1]) / (r.exponent(i) - 1)
		}
		r.beyond[i] = r.beyond[i+1] + area
	}
	return r
}

// exponent returns the power with which F falls between points i and i+1.
func (r *remainder) exponent(i int) float64 {
	return math.Log(r.survival[i]/r.survival[i+1]) / math.Log(r.time[i+1]/r.time[i])
}

// inverseSurvival returns the remainder that is exceeded with probability p.
func (r *remainder) inverseSurvival(p float64) float64 {
	area := p * r.beyond[0]
	i := sort.Search(len(r.beyond), func(i int) bool { return r.beyond[i] < area })
	if i == len(r.beyond) {
		return r.time[i-1] // over 2⁶⁴ times rarer than the median run: it outlasts any recording
	}
	if i <= 2*sideCells {
		return r.time[i-1] + (r.time[i]-r.time[i-1])*(r.beyond[i-1]-area)/(r.beyond[i-1]-r.beyond[i])
	}
	share := math.Log(r.beyond[i-1]/area) / math.Log(r.beyond[i-1]/r.beyond[i])
	return r.time[i-1] * math.Pow(r.time[i]/r.time[i-1], share)
}
