package motion

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A law is a shape for the fall of a share with time, up to a factor.
type law func(t float64) float64

func exponential(time float64) law {
	return func(t float64) float64 { return math.Exp(-t / time) }
}

func power(alpha, shift float64) law {
	return func(t float64) float64 { return math.Exp(-alpha * math.Log(t+shift)) }
}

func (m law) times(factor float64) law {
	return func(t float64) float64 { return factor * m(t) }
}

// A decay is a share at several times, to which laws are fitted by generalised least squares.
type decay struct {
	times, shares []float64
	// covariance is that of the relative errors.
	covariance *mat.SymDense
	// whiten takes relative errors to independent ones of unit variance. level is a
	// constant 1 so whitened.
	whiten mat.TriDense
	level  []float64
	// observe, if not nil, returns what the stretches at the i-th time would see of a law. It is linear in the law.
	observe func(m law, i int) float64
}

const (
	// roughness is the relative error in a share that no smooth law is asked to follow. Without
	// it, the precise shares of short chords would decide every fit.
	roughness = 0.007
	// Each variance is raised by the share leastRidge + ridgePerGroup/groups. This keeps a
	// covariance from few groups from being trusted in its thinnest directions, at some cost in
	// the power to tell laws apart.
	leastRidge, ridgePerGroup = 0.012, 2.5
)

// newDecay takes positive shares.
func newDecay(times []float64, shares []statistic) *decay {
	d := &decay{times: times, covariance: mat.NewSymDense(len(times), nil)}
	for i, s := range shares {
		d.shares = append(d.shares, s.value)
		for j, t := range shares[:i+1] {
			d.covariance.SetSym(i, j, s.covariance(t)/(s.value*t.value))
		}
	}
	ridge := leastRidge + ridgePerGroup/float64(len(shares[0].influence))
	return d.widened(func(i, j int) float64 {
		if i != j {
			return 0
		}
		return ridge*d.covariance.At(i, i) + roughness*roughness
	})
}

// withSharedError returns the decay with a further error, of a known shape and a standard normal size.
func (d *decay) withSharedError(shape law) *decay {
	return d.widened(func(i, j int) float64 { return shape(d.times[i]) * shape(d.times[j]) })
}

// withSystematicErrors returns the decay with further errors of known sizes, which change little in a factor of ten in time.
func (d *decay) withSystematicErrors(sizes []float64) *decay {
	return d.widened(func(i, j int) float64 {
		apart := math.Log10(d.times[i] / d.times[j])
		return sizes[i] * sizes[j] * math.Exp(-apart*apart/2)
	})
}

func (d *decay) widened(covariance func(i, j int) float64) *decay {
	wider := &decay{times: d.times, shares: d.shares, covariance: mat.NewSymDense(len(d.times), nil), observe: d.observe}
	for i := range d.times {
		for j := range i + 1 {
			wider.covariance.SetSym(i, j, d.covariance.At(i, j)+covariance(i, j))
		}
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

// seen returns what the stretches at the i-th time see of a law.
func (d *decay) seen(m law, i int) float64 {
	if d.observe != nil {
		return d.observe(m, i)
	}
	return m(d.times[i])
}

// fit returns the χ² of a law at its best factor, and the logarithm of that factor.
func (d *decay) fit(m law) (chiSquare, logFactor float64) {
	return d.fitSeen(func(i int) float64 { return d.seen(m, i) })
}

// fitSeen compares cube roots. The last shares rest on a count of a few long runs, whose
// likelihood is nearly normal on that scale (Anscombe 1953). On a logarithmic one, three runs
// would say too little against a law that expects none.
func (d *decay) fitSeen(seen func(i int) float64) (chiSquare, logFactor float64) {
	roots := d.whitened(func(i int) float64 { return math.Cbrt(seen(i) / d.shares[i]) })
	factor := floats.Dot(roots, d.level) / floats.Dot(roots, roots)
	if !(factor > 0) {
		return math.Inf(1), 0
	}
	floats.Scale(factor, roots)
	// The relative error of a share, and its logarithm, are this many times those of its root.
	const cube = 3
	distance := cube * floats.Distance(roots, d.level, 2)
	return distance * distance, cube * math.Log(factor)
}

// factorError returns the standard error of fit's logFactor.
func (d *decay) factorError() float64 { return 1 / floats.Norm(d.level, 2) }

func (d *decay) first() float64 { return d.times[0] }
func (d *decay) last() float64  { return d.times[len(d.times)-1] }

// exponent returns the power with which the share falls, and its standard error.
func (d *decay) exponent() (alpha, stdErr float64) {
	x := d.whitened(func(i int) float64 { return -math.Log(d.times[i]) })
	y := d.whitened(func(i int) float64 { return math.Log(d.shares[i]) })
	floats.AddScaled(x, -floats.Dot(x, d.level)/floats.Dot(d.level, d.level), d.level)
	return floats.Dot(x, y) / floats.Dot(x, x), 1 / floats.Norm(x, 2)
}
