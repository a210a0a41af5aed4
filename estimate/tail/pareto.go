package tail

import (
	"math"

	"github.com/levyfit/levyfit/estimate/law"
)

// Limits of the survival exponent, which this package calls the power.
const (
	leastPower = 1e-4
	mostPower  = 1 + law.LargestAlpha
)

// pareto has a density or, with a step, a probability proportional to
// x^(−1−power) from its minimum on. A rate other than 0 then multiplies its
// survival by an exponential one.
type pareto struct {
	power, minimum, step, rate float64
	logMinimum                 float64
	// logSum normalises the discrete law.
	logSum float64
}

func newPareto(power, minimum, step, rate float64) pareto {
	p := pareto{power: power, minimum: minimum, step: step, rate: rate, logMinimum: math.Log(minimum)}
	if step > 0 {
		p.logSum = math.Log(zetaRatio(1+power, minimum/step))
	}
	return p
}

func (p pareto) logAbove(x float64) float64 {
	next := x + p.step
	if next <= p.minimum+p.step/2 {
		return 0
	}
	log, cut := math.Log(next)-p.logMinimum, p.rate*(next-p.minimum)
	if p.step == 0 {
		return -p.power*log - cut
	}
	return math.Log(zetaRatio(1+p.power, next/p.step)) - p.logSum - (1+p.power)*log - cut
}

func (p pareto) logMass(x float64) float64 {
	log, cut := math.Log(x)-p.logMinimum, p.rate*(x-p.minimum)
	if p.step == 0 {
		return math.Log(p.power/x+p.rate) - p.power*log - cut
	}
	mass := -(1+p.power)*log - p.logSum - cut
	if p.rate > 0 {
		mass += math.Log1p(-math.Expm1(-p.rate*p.step) * (zetaRatio(1+p.power, x/p.step) - 1))
	}
	return mass
}

func (p pareto) logInverse(logP float64) float64 {
	log := -logP / p.power
	if p.rate > 0 {
		// The hazard is convex in ln x, so Newton's method falls to the root from any upper bound.
		rate := p.rate * p.minimum
		log = min(log, math.Log1p(-logP/rate))
		for step := 1.0; step > 1e-9; log -= step {
			step = (p.power*log + rate*math.Expm1(log) + logP) / (p.power + rate*math.Exp(log))
		}
	}
	return p.logMinimum + log
}

func (p pareto) parameters() []named {
	if p.rate > 0 {
		return []named{{"cutoff", 1 / p.rate}}
	}
	return nil
}

// zetaRatio returns Σ ((q+k)/q)^(−s) over k ≥ 0, by the Euler–Maclaurin formula.
// That is Hurwitz's ζ(s, q) over its first term, which would underflow for large q.
func zetaRatio(s, q float64) float64 {
	sum, term, k := 0.0, 1.0, q
	for k < 8+2*s && term > 1e-17 {
		sum, k = sum+term, k+1
		term = math.Exp(s * math.Log(q/k))
	}
	h := 1 / (k * k)
	series := 1 - (s+1)*(s+2)*h/60*(1-(s+3)*(s+4)*h/42*(1-(s+5)*(s+6)*h/40))
	return sum + term*(k/(s-1)+0.5+s/(12*k)*series)
}

// paretoSums holds what a Pareto likelihood needs of the values from a minimum on.
type paretoSums struct {
	exact, censored float64
	// exactLogs and censoredLogs are the sums of ln(x/minimum).
	exactLogs, censoredLogs float64
}

// lower moves the minimum down to l, by the given gap in ln x.
func (p *paretoSums) lower(l *level, gap float64) {
	p.exactLogs, p.censoredLogs = p.exactLogs+p.exact*gap, p.censoredLogs+p.censored*gap
	p.exact, p.censored = p.exact+l.exact, p.censored+l.censored
}

// hill returns Hill's estimate, which is the most likely power of a continuous law without end.
func (p *paretoSums) hill() float64 {
	return clamp(p.exact/(p.exactLogs+p.censoredLogs), leastPower, mostPower)
}

func (w window) hillIsExact() bool { return w.step == 0 && math.IsInf(w.high, 1) }

// mostLikelyPower fits a Pareto law that starts where the sample's window does.
func (p *paretoSums) mostLikelyPower(s *sample, guess float64) float64 {
	if s.hillIsExact() {
		return p.hill()
	}
	var censored []node
	if p.censored > 0 {
		censored = compress(s.levels, func(l *level) float64 { return l.censored })
	}
	odds := s.beyondOdds()
	shift := s.powerShift()
	return -shift + climb(guess+shift, func(power float64) float64 {
		power -= shift
		m := newModel(paretoIn(s.window, power, s.low), s.window)
		sum := p.exact*m.logExact(s.low) - (1+power)*p.exactLogs
		for _, n := range censored {
			sum += n.weight * m.logCensored(n.x, odds)
		}
		return sum
	})
}

// climb returns the power at which a log likelihood peaks, by Newton's method.
func climb(power float64, f func(power float64) float64) float64 {
	for range 60 {
		centre := max(power, 2*leastPower)
		h := min(max(1e-3*centre, 1e-3), centre/2)
		below, at, above := f(centre-h), f(centre), f(centre+h)
		step := math.Copysign(centre, above-below)
		if bend := 2*at - below - above; bend > 0 {
			step = h * (above - below) / (2 * bend)
		}
		next := clamp(centre+clamp(step, -0.75*centre, 3*centre), leastPower, mostPower)
		if !(math.Abs(next-power) > 3e-4*power) {
			return next
		}
		power = next
	}
	return power
}

func clamp(x, low, high float64) float64 {
	if x < low {
		return low
	} else if x > high {
		return high
	}
	return x
}

// fitPareto fits a Pareto law that starts at the given minimum, and returns its power.
func fitPareto(s sample, minimum float64) float64 {
	for s.levels[0].x < minimum {
		s.levels = s.levels[1:]
	}
	s.low = minimum
	var sums paretoSums
	at := s.levels[len(s.levels)-1].log
	for i := len(s.levels) - 1; i >= 0; i-- {
		sums.lower(&s.levels[i], at-s.levels[i].log)
		at = s.levels[i].log
	}
	sums.lower(&level{}, at-math.Log(minimum))
	return sums.mostLikelyPower(&s, sums.hill())
}
