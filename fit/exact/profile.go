package exact

import (
	"context"
	"errors"
	"math"
	"strings"

	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/fit/internal/radial"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/internal/parallel"
)

// Options says how a Profile is computed. The zero value is the default.
type Options struct {
	// Quick trades an error of about 0.001 in the CDF for one of 0.005, at a tenth of the work.
	Quick bool
	// Workers is the number of goroutines; 0 means one a core.
	Workers int
}

// Profile is the distribution of a walker's distance from its start, at one time.
type Profile struct {
	// Simulated says why the profile comes from the simulator, or is empty if it is exact.
	Simulated string
	MSD       float64
	// Front is the distance of the walkers that have kept their heading, and FrontShare
	// their share, if all have one speed. They count in CDF, and not in Density.
	Front, FrontShare float64

	dim int
	t   float64
	// modes, unbroken and unmoved describe the walkers within edge.
	modes             []mode
	unbroken, unmoved float64
	speed             walk.Speed
	// Beyond edge lies a share outer of the walkers, apart from the front. They
	// are spread as the sample is.
	edge, outer float64
	sample      sample
}

// A mode is a wavenumber with its weight in the Fourier inversion.
type mode struct{ k, weight float64 }

// NewProfile solves the walk at time t or, where the solution does not cover it,
// simulates it. It returns ErrUnsolved only if t is too long for either.
func NewProfile(ctx context.Context, m walk.Model, t float64, o Options) (*Profile, error) {
	p, err := solveProfile(ctx, m, t, o)
	if !errors.Is(err, ErrUnsolved) {
		return p, err
	}
	p = &Profile{Simulated: strings.TrimPrefix(err.Error(), unsolved("").Error()), dim: m.Dim, t: t, outer: 1}
	p.sample, err = simulate(ctx, m, t, 1, o)
	if err != nil {
		return nil, err
	}
	if len(p.sample) == 0 {
		return nil, unsolved("a time of so many runs, which is also too long to simulate")
	}
	for _, r := range p.sample {
		p.MSD += r * r / float64(len(p.sample))
	}
	return p, nil
}

// mostModes bounds the work, which grows as its square.
const mostModes = 900

func solveProfile(ctx context.Context, m walk.Model, t float64, o Options) (*Profile, error) {
	msd, err := MSD(m, t)
	if err != nil {
		return nil, err
	}
	n, reach := resolution(m, t, msd, o)
	if n > mostModes {
		return nil, unsolved("a time of so many runs")
	}
	p := &Profile{MSD: msd, dim: m.Dim, t: t, speed: m.Speed, modes: modes(m.Dim, n, reach), edge: reach}
	top, fineness := p.modes[n-1].k, precision{harmonic: 1e-4, phase: 0.9}
	if o.Quick {
		fineness.harmonic = 2e-3
	}
	s, err := newSolver(m, t, top, fineness)
	if err != nil {
		return nil, err
	}
	err = parallel.For(ctx, o.Workers, n, func(i int) error {
		// The filter keeps the front's ringing close to the front.
		mode := &p.modes[n-1-i]
		mode.weight *= math.Exp(-9*math.Pow(mode.k/top, 6)) * s.turned(mode.k)
		return nil
	})
	if err != nil {
		return nil, err
	}
	p.unbroken, p.unmoved = s.unbroken, s.unmoved
	if m.Speed.CV < leastCV {
		p.Front = m.Speed.Mean * t
		p.FrontShare = s.unbroken
		p.unbroken = 0
	}
	// Walkers that have barely turned pile up behind a sharp front, more finely
	// than any number of modes resolves. Their share is exact, and their spread is simulated.
	if blur := 9 * reach / float64(n); m.Speed.CV*m.Speed.Mean*t < blur/2 && reach > m.Speed.Mean*t {
		p.edge = m.Speed.Mean*t - blur
	}
	p.outer = max(0, 1-p.FrontShare-p.within(p.edge))
	if p.edge < reach && p.outer > 1e-4 {
		all, err := simulate(ctx, m, t, p.outer, o)
		if err != nil {
			return nil, err
		}
		p.sample = all.between(p.edge, p.Front*(1-1e-7))
		if beyond := all.between(p.edge, 0); m.Dim == 1 && p.Front > 0 && len(beyond) > 0 {
			// On a line, a turn that does not reverse leaves the walker on the front.
			both := p.FrontShare + p.outer
			p.outer = min(p.outer, both*float64(len(p.sample))/float64(len(beyond)))
			p.FrontShare = both - p.outer
		}
	}
	if len(p.sample) < 2 {
		p.sample = sample{p.edge, max(p.edge, m.Speed.Mean*t)}
	}
	return p, nil
}

// resolution returns the number of modes, and the distance that they span.
func resolution(m walk.Model, t, msd float64, o Options) (n int, reach float64) {
	least, perWidth := 200.0, 4.5
	if o.Quick {
		least, perWidth = 64, 2.2
	}
	reach, width := 1.08*topSpeed(m.Speed)*t, math.Sqrt(msd/float64(2*m.Dim))
	p := fit.ParametersOf(m)
	p.Psi = max(0, p.Psi) // reversals narrow the core, which the factor below allows for
	if equation, err := fit.NewAsymptotic(p); err == nil {
		width = min(width, equation.Width(t)*min(1, 1+m.Turn.Persistence(m.Dim)/2))
	}
	// At most one walker in 10⁴ gets further than 100 root mean squares (Markov).
	reach = min(reach, 100*math.Sqrt(msd))
	return int(min(1e9, max(least, perWidth*topSpeed(m.Speed)*t/width*min(1, reach/(topSpeed(m.Speed)*t))))), reach
}

// modes returns the terms of the Fourier or Fourier–Bessel series of a density
// that vanishes beyond reach.
func modes(dim, n int, reach float64) []mode {
	out := make([]mode, n)
	for i := range out {
		out[i] = mode{(float64(i) + 0.5) * math.Pi / reach, math.Pi / reach}
		if dim == 2 {
			zero := (float64(i) + 0.75) * math.Pi
			for range 4 {
				zero += math.J0(zero) / math.J1(zero)
			}
			out[i] = mode{zero / reach, 2 / (reach * zero * math.J1(zero) * math.J1(zero))}
		}
	}
	return out
}

// within is the CDF for r up to the edge.
func (p *Profile) within(r float64) float64 {
	sum := p.unmoved
	for _, m := range p.modes {
		sum += m.weight * radial.Ball(p.dim, m.k, r)
	}
	if p.unbroken > 0 {
		sum += p.unbroken * (1 - speedLaw(p.speed).Survival(r/p.t))
	}
	return max(0, min(1, sum))
}

// CDF returns the probability of being within distance r.
func (p *Profile) CDF(r float64) float64 {
	switch {
	case r < p.edge:
		return min(p.within(r), 1-p.FrontShare-p.outer)
	case p.Front > 0 && r >= p.Front:
		return 1
	}
	return 1 - p.FrontShare - p.outer*(1-p.sample.cdf(r))
}

// Density returns m⁰ at distance r, per unit of length, area or volume.
func (p *Profile) Density(r float64) float64 {
	if r >= p.edge {
		return p.outer * p.sample.density(p.dim, r)
	}
	var sum float64
	for _, m := range p.modes {
		sum += m.weight * radial.Density(p.dim, m.k, r)
	}
	if p.unbroken > 0 && r > 0 {
		sum += p.unbroken * math.Exp(speedLaw(p.speed).LogDensity(r/p.t)) / (p.t * radial.SphereArea(p.dim) * math.Pow(r, float64(p.dim-1)))
	}
	return max(0, sum)
}
