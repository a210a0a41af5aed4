package motion

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A memory is a shape for the fall of a share with time, up to a factor.
type memory func(t float64) float64

func exponential(time float64) memory {
	return func(t float64) float64 { return math.Exp(-t / time) }
}

func power(alpha, shift float64) memory {
	return func(t float64) float64 { return math.Exp(-alpha * math.Log(t+shift)) }
}

func (m memory) times(factor float64) memory {
	return func(t float64) float64 { return factor * m(t) }
}

// A decay is the logarithm of a share at several times, to which memories are fitted
// by generalised least squares.
type decay struct {
	times, logs []float64
	covariance  *mat.SymDense
	// whiten takes differences from logs to independent ones of unit variance. level is a
	// constant 1 so whitened.
	whiten mat.TriDense
	level  []float64
	// observe, if not nil, returns what the windows at the i-th time would see of a memory. It is linear in the memory.
	observe func(m memory, i int) float64
}

// roughness is the error in a share's logarithm that no smooth law is asked to follow.
// The ridge keeps a covariance from few groups from being trusted in its thinnest directions.
const roughness, ridge = 0.015, 0.02

// newDecay takes positive shares.
func newDecay(times []float64, shares []statistic) *decay {
	d := &decay{times: times, covariance: mat.NewSymDense(len(times), nil)}
	for i, s := range shares {
		d.logs = append(d.logs, math.Log(s.value))
		for j, t := range shares[:i+1] {
			d.covariance.SetSym(i, j, s.covariance(t)/(s.value*t.value))
		}
		d.covariance.SetSym(i, i, d.covariance.At(i, i)*(1+ridge)+roughness*roughness)
	}
	return d.allowing()
}

// allowing returns the decay with further errors, each of a known shape and a standard normal size.
func (d *decay) allowing(shapes ...memory) *decay {
	n := len(d.times)
	wider := &decay{times: d.times, logs: d.logs, covariance: mat.NewSymDense(n, nil), observe: d.observe}
	wider.covariance.CopySym(d.covariance)
	for _, shape := range shapes {
		v := mat.NewVecDense(n, nil)
		for i, t := range d.times {
			v.SetVec(i, shape(t))
		}
		wider.covariance.SymRankOne(wider.covariance, 1, v)
	}
	var cholesky mat.Cholesky
	var root mat.TriDense
	if !cholesky.Factorize(wider.covariance) {
		panic("motion: a covariance with a ridge is not positive")
	}
	cholesky.LTo(&root)
	_ = wider.whiten.InverseTri(&root) // it warns only of lost digits, and the ridge bounds those
	wider.level = wider.whitened(func(int) float64 { return 1 })
	return wider
}

func (d *decay) whitened(at func(i int) float64) []float64 {
	out := make([]float64, len(d.times))
	for j := range out {
		x := at(j)
		for i := j; i < len(out); i++ {
			out[i] += d.whiten.At(i, j) * x
		}
	}
	return out
}

// seen returns what the windows at the i-th time see of a memory.
func (d *decay) seen(m memory, i int) float64 {
	if d.observe != nil {
		return d.observe(m, i)
	}
	return m(d.times[i])
}

// fit returns the χ² of a memory at its best factor, and the logarithm of that factor.
func (d *decay) fit(m memory) (chiSquare, logFactor float64) {
	return d.fitSeen(func(i int) float64 { return d.seen(m, i) })
}

func (d *decay) fitSeen(seen func(i int) float64) (chiSquare, logFactor float64) {
	left := d.whitened(func(i int) float64 { return d.logs[i] - math.Log(seen(i)) })
	logFactor = floats.Dot(left, d.level) / floats.Dot(d.level, d.level)
	floats.AddScaled(left, -logFactor, d.level)
	if chiSquare = floats.Dot(left, left); math.IsNaN(chiSquare) {
		return math.Inf(1), 0
	}
	return chiSquare, logFactor
}

// factorError returns the standard error of fit's logFactor.
func (d *decay) factorError() float64 { return 1 / floats.Norm(d.level, 2) }

// least returns the smallest χ² of the memories that each passes to its argument.
func (d *decay) least(each func(try func(memory))) float64 {
	best := math.Inf(1)
	each(func(m memory) {
		chiSquare, _ := d.fit(m)
		best = min(best, chiSquare)
	})
	return best
}

func (d *decay) last() float64 { return d.times[len(d.times)-1] }

// timeScales returns times that rise by 12% each, from well before the decay's first up to a limit.
func (d *decay) timeScales(longest float64) (times []float64) {
	for t := longest; t > d.times[0]/4; t /= 1.12 {
		times = append(times, t)
	}
	return times
}

// The functions below return Akaike's criterion for a family: χ² plus 2 a parameter.

// powerScore is for a power law, shifted by up to so many frames. Exponents above
// steepest count as finite memory.
func (d *decay) powerScore(shift float64) float64 {
	const steepest = 1.2
	return 6 + d.least(func(try func(memory)) {
		for alpha := 0.02; alpha <= steepest; alpha += 0.02 {
			for share := -0.2; share <= 1; share += 0.1 {
				try(power(alpha, max(share*shift, -d.times[0]/2)))
			}
		}
	})
}

func (d *decay) exponentialScore() float64 {
	return 4 + d.least(func(try func(memory)) {
		for _, time := range d.timeScales(100 * d.last()) {
			try(exponential(time))
		}
	})
}

// mixtureScore is for two exponentials, neither slower than a limit.
func (d *decay) mixtureScore(slowest float64) float64 {
	times, best := d.timeScales(slowest), math.Inf(1)
	parts := make([][]float64, len(times))
	for k, time := range times {
		for i := range d.times {
			parts[k] = append(parts[k], d.seen(exponential(time), i))
		}
	}
	for k, slow := range parts {
		for j := k + 4; j < len(parts); j += 2 {
			for ratio := 0.25; ratio < 100; ratio *= 1.3 {
				chiSquare, _ := d.fitSeen(func(i int) float64 { return slow[i] + ratio*parts[j][i] })
				best = min(best, chiSquare)
			}
		}
	}
	return 8 + best
}

// cutoffScore is for a power law with an exponential cut-off.
func (d *decay) cutoffScore() float64 {
	return 6 + d.least(func(try func(memory)) {
		for _, time := range d.timeScales(2 * d.last()) {
			for alpha := 0.04; alpha <= 1.5; alpha += 0.04 {
				try(func(t float64) float64 { return math.Exp(-alpha*math.Log(t) - t/time) })
			}
		}
	})
}

// exponent returns the power with which the share falls, and its standard error.
func (d *decay) exponent() (alpha, stdErr float64) {
	x, y := d.whitened(func(i int) float64 { return -math.Log(d.times[i]) }), d.whitened(func(i int) float64 { return d.logs[i] })
	floats.AddScaled(x, -floats.Dot(x, d.level)/floats.Dot(d.level, d.level), d.level)
	return floats.Dot(x, y) / floats.Dot(x, x), 1 / floats.Norm(x, 2)
}
