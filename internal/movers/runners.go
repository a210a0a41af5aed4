package movers

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// A spell is a law of run times: a delay plus either an exponential time or, if tailed,
// a Lomax one with the film's α. Its share is of all runs.
type spell struct {
	share, delay, mean float64
	tailed             bool
}

// draw returns a run time or, for a run met under way, what is left of it.
func (l spell) draw(s source, underWay bool) float64 {
	delay, exponent := l.delay, 1+s.alpha
	switch {
	case !underWay:
	case s.Float64() < l.delay/(l.delay+l.mean):
		delay *= s.Float64()
	default:
		delay, exponent = 0, s.alpha
	}
	if l.tailed {
		return delay + s.alpha*l.mean*math.Expm1(min(600, s.ExpFloat64()/exponent))
	}
	return delay + l.mean*s.ExpFloat64()
}

// A runner goes straight for random times, and then turns.
type runner struct {
	spells []spell
	// bias is the weight of the old heading beside a random one; 0 turns anywhere.
	bias float64
	// rest is the mean pause after a run, and spread the half-width of a uniform factor on each run's speed.
	rest, spread float64
	fresh        bool
	// limit, if not nil, draws a time that a run may not outlast.
	limit func() float64
}

func (r runner) meanRun() (mean float64) {
	for _, l := range r.spells {
		mean += l.share * (l.delay + l.mean)
	}
	return mean
}

// survival returns the chance that a run met under way lasts for some time more.
func (r runner) survival(alpha float64) func(time float64) float64 {
	return func(time float64) (sum float64) {
		for _, l := range r.spells {
			past := max(0, time-l.delay) / l.mean
			left := math.Exp(-past)
			if l.tailed {
				left = math.Pow(1+past/alpha, -alpha)
			}
			sum += l.share * (max(0, l.delay-time) + l.mean*left)
		}
		return sum / r.meanRun()
	}
}

func (r runner) runTime(s source, underWay bool) float64 {
	left := s.Float64()
	for _, l := range r.spells {
		share := l.share
		if underWay {
			share *= (l.delay + l.mean) / r.meanRun()
		}
		left -= share
		if left < 0 {
			return l.draw(s, underWay)
		}
	}
	return r.spells[0].draw(s, underWay)
}

func (r runner) turn(s source, heading r3.Vec) r3.Vec {
	return r3.Unit(r3.Add(r3.Scale(r.bias, heading), s.normal()))
}

// persistence returns the mean cosine of a turn, which is that of a projected normal law.
func (r runner) persistence(dim int) float64 {
	n, term, sum := float64(dim), 1.0, 0.0
	for k := 0.0; k < 40; k++ { // Kummer's function M(½, n/2 + 1, −bias²/2)
		sum, term = sum+term, term*(0.5+k)/(n/2+1+k)*(-r.bias*r.bias/2)/(k+1)
	}
	return r.bias * math.Gamma((n+1)/2) / (math.Sqrt2 * math.Gamma(n/2+1)) * sum
}

func (r runner) start(s source) walker {
	heading := s.direction()
	velocity := func() r3.Vec { return r3.Scale(speed*(1+r.spread*(2*s.Float64()-1)), heading) }
	v, left := velocity(), r.firstRun(s)
	resting := s.Float64() < r.rest/(r.rest+r.meanRun())
	if resting {
		v, left = r3.Vec{}, r.rest*s.ExpFloat64()
	}
	return func() (mean r3.Vec) {
		for time := tick; time > 0; {
			step := min(time, left)
			mean, time, left = r3.Add(mean, r3.Scale(step/tick, v)), time-step, left-step
			if left > 0 {
				continue
			}
			if !resting {
				next := r.turn(s, heading)
				s.turned(tick-time, heading, next)
				heading = next
			}
			resting = r.rest > 0 && !resting
			if resting {
				v, left = r3.Vec{}, r.rest*s.ExpFloat64()
			} else {
				v, left = velocity(), r.nextRun(s)
			}
		}
		return mean
	}
}

// levyWalk returns a mover whose last spell has a power tail.
func levyWalk(r runner) mover {
	return func(s source) (Truth, func() walker) {
		a, n, last := s.alpha, float64(s.dim), r.spells[len(r.spells)-1]
		gamma := -last.share * math.Pow(a*last.mean, 1+a) * math.Gamma(-a)
		moment := math.Pow(speed, 1+a) * uniformMoment(r.spread, 1+a)
		directions := math.Gamma(n/2) * math.Gamma(1+a/2) / math.Gamma((n+1+a)/2) / math.SqrtPi
		return Truth{Kind: "levy", Mu: r.meanRun(), Psi: r.persistence(s.dim), Alpha: a, Survival: r.survival(a), D1Alpha: gamma * moment / (r.meanRun() + r.rest) * math.Sin(a*math.Pi/2) * directions},
			func() walker { return r.start(s) }
	}
}

// uniformMoment returns a moment of the uniform law on 1 ± spread.
func uniformMoment(spread, order float64) float64 {
	if spread == 0 {
		return 1
	}
	return (math.Pow(1+spread, order+1) - math.Pow(1-spread, order+1)) / (2 * spread * (order + 1))
}

// exponentialWalk returns a mover whose spells are exponential, and whose turns go anywhere.
func exponentialWalk(kind string, r runner) mover {
	return func(s source) (Truth, func() walker) {
		var halfSquare float64
		for _, l := range r.spells {
			halfSquare += l.share * l.mean * l.mean
		}
		return Truth{Kind: kind, Mu: r.meanRun(), D: speed * speed * halfSquare / (r.meanRun() + r.rest) / float64(s.dim)}, func() walker { return r.start(s) }
	}
}

// composite has two exponential kinds of run. The longer fill 40% of the time, and last from
// 10 s at α = 0.3 to 100 s, the usual film's length, at α = 0.7.
func composite(s source) (Truth, func() walker) {
	long := math.Pow(10, 1+(s.alpha-0.3)/0.4)
	share := 0.4 / (0.4 + 0.6*long)
	return exponentialWalk("mimic", runner{spells: []spell{{share: 1 - share, mean: 1}, {share: share, mean: long}}})(s)
}

// threefold has three exponential kinds of run, in the shares that best imitate a power law. Each
// lasts from 4 times as long as the one before at α = 0.3 to 8 times at α = 0.7, so the longest 8 to 32 s.
func threefold(s source) (Truth, func() walker) {
	step, sum := 1+10*s.alpha, 0.0
	spells := make([]spell, 3)
	for i := range spells {
		spells[i] = spell{share: math.Pow(step, -float64(i)*(1+s.alpha)), mean: 0.5 * math.Pow(step, float64(i))}
		sum += spells[i].share
	}
	for i := range spells {
		spells[i].share /= sum
	}
	return exponentialWalk("mimic", runner{spells: spells})(s)
}

// restless gives each individual its own rate of turning, from a law that makes the
// pooled runs fall with the power of a Lévy walk (Petrovskii et al. 2011).
func restless(s source) (Truth, func() walker) {
	return Truth{Kind: "mimic"}, func() walker {
		rate := 3 * math.Pow(1-s.Float64(), 1/s.alpha)
		return runner{spells: []spell{{share: 1, mean: 1 / rate}}}.start(s)
	}
}
