package compare

import (
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/levyfit/levyfit/estimate"
)

const (
	significance = 0.05
	// z95 is the half-width of a normal law's 95% interval.
	z95 = 1.959963984540054
)

// A mean is a number with its error, on the linear or the log scale.
type mean struct {
	value float64
	// down and up are the standard errors each way, infinite where an interval is open.
	down, up float64
	// freedom is the degrees of freedom of the error, infinite for an estimate's own interval.
	freedom float64
}

// meanOf reads a quantity's interval as two standard errors.
func meanOf(q *estimate.Quantity, log bool) mean {
	low, high := q.Interval()
	m := mean{q.Value, (q.Value - low) / z95, (high - q.Value) / z95, math.Inf(1)}
	if log {
		return m.through(func(x float64) float64 { return math.Log(max(x, 0)) })
	}
	return m
}

// scatterOf returns the mean of two values or more, with the error that their scatter gives.
func scatterOf(values []float64) mean {
	value, sd := stat.MeanStdDev(values, nil)
	n := float64(len(values))
	if sd <= 1e-12*math.Abs(value) {
		sd = 0
	}
	return mean{value, sd / math.Sqrt(n), sd / math.Sqrt(n), n - 1}
}

// pool returns the weighted mean of independent estimates, with their own errors.
func pool(parts []mean, weights []float64) mean {
	var total float64
	for _, w := range weights {
		total += w
	}
	m := mean{freedom: math.Inf(1)}
	for i, part := range parts {
		share := weights[i] / total
		m.value, m.down, m.up = m.value+share*part.value, math.Hypot(m.down, share*part.down), math.Hypot(m.up, share*part.up)
	}
	return m
}

// through carries a mean to another scale, by a rising function.
func (m mean) through(f func(float64) float64) mean {
	value := f(m.value)
	return mean{value, (value - f(m.value-z95*m.down)) / z95, (f(m.value+z95*m.up) - value) / z95, m.freedom}
}

func (m mean) replicated() bool { return !math.IsInf(m.freedom, 1) }

func (m mean) positive() bool { return m.value > m.reach()*m.down }

// reach is the number of standard errors in half a 95% interval.
func (m mean) reach() float64 {
	if !m.replicated() {
		return z95
	}
	return distuv.StudentsT{Sigma: 1, Nu: m.freedom}.Quantile(1 - significance/2)
}

// reconcile gives a lone replicate the other condition's scatter, where there is
// one, unless its own interval is wider still.
func reconcile(a, b mean) (_, _ mean, _ Method) {
	borrow := func(lone, from mean) mean {
		sd := from.up * math.Sqrt(from.freedom+1)
		return mean{lone.value, max(lone.down, sd), max(lone.up, sd), from.freedom}
	}
	switch {
	case a.replicated() && b.replicated():
		return a, b, Welch
	case a.replicated():
		return a, borrow(b, a), Borrowed
	case b.replicated():
		return borrow(a, b), b, Borrowed
	}
	return a, b, Own
}

// subtract returns a − b. Each end of its interval comes from the arms that face
// it (Zou and Donner's recovery of variances), which for symmetric errors is
// Welch's interval.
func subtract(a, b mean, method Method) mean {
	d := mean{a.value - b.value, math.Hypot(a.down, b.up), math.Hypot(a.up, b.down), a.freedom}
	va, vb := a.down*a.up, b.down*b.up
	if method == Welch && va+vb > 0 && !math.IsInf(va+vb, 0) {
		d.freedom = (va + vb) * (va + vb) / (va*va/a.freedom + vb*vb/b.freedom)
	}
	return d
}

// pValue is that of the hypothesis that the mean is 0. It is under 0.05 just
// when the interval leaves out 0.
func (m mean) pValue() float64 {
	t := m.value / m.down
	if m.value < 0 {
		t = -m.value / m.up
	}
	switch {
	case !(t > 0):
		return 1
	case m.replicated() && !math.IsInf(t, 1):
		return 2 * distuv.StudentsT{Sigma: 1, Nu: m.freedom}.CDF(-t)
	}
	return 2 * distuv.UnitNormal.CDF(-t)
}

// quantity returns the mean with its 95% interval, brought back from the log scale if it is on it.
func (m mean) quantity(log bool, unit string) *estimate.Quantity {
	back := func(x float64) *float64 {
		open := math.IsInf(x, 0)
		if log {
			x = math.Exp(x)
		}
		if open || math.IsNaN(x) || math.IsInf(x, 0) {
			return nil
		}
		return &x
	}
	value := back(m.value)
	if value == nil {
		return nil
	}
	return &estimate.Quantity{Value: *value, Low: back(m.value - m.reach()*m.down), High: back(m.value + m.reach()*m.up), Unit: unit}
}
