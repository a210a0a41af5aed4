package motion

import (
	"math"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/internal/numeric"
)

// A plateau is a range of D(t) over which it neither rises nor falls.
type plateau struct {
	Window
	d statistic
	// systematicError is the share by which D may still have been moving.
	systematicError float64
	// exponent is the MSD's.
	exponent statistic
}

func (p *plateau) quantity(f *film) *estimate.Quantity {
	return f.amongIndividuals(p.d.scaled(1/f.frame), f.moverOfGroup).positiveQuantity(p.errorIn(f), f.diffusionUnit())
}

// errorIn returns the systematic error of D in a film. A smooth fit leaves a little of an uneven flow
// behind, which adds about a tenth to D where movers head for a point.
func (p *plateau) errorIn(f *film) float64 {
	const leftOfFlow = 0.1
	if f.shared.Field != nil {
		return math.Hypot(p.systematicError, leftOfFlow)
	}
	return p.systematicError
}

// plateauSpan is the factor on a plateau's first lag within which it is measured: three samples on.
const plateauSpan = 4

// levelIn returns the D of a spreading at the lags where the plateau is measured, or as near to them as it gets.
func (p *plateau) levelIn(s *spreading) statistic {
	from, last := s.samplesUpTo(p.From), len(s.d)-1
	return s.d[min(last, from+1)].mean(s.d[min(last, from+2)].statistic)
}

// like returns a D that was measured at the plateau's lags, and that may be 0.
func (p *plateau) like(f *film, d statistic) *estimate.Quantity {
	d = f.amongIndividuals(d.scaled(1/f.frame), f.moverOfGroup)
	if d.lower(numeric.Z95) > 0 {
		return d.positiveQuantity(p.errorIn(f), f.diffusionUnit())
	}
	return d.quantity(f.diffusionUnit()).Within(0, math.Inf(1))
}

// byAxis shares the plateau among the axes as a spreading does.
func (p *plateau) byAxis(f *film, s *spreading) []*estimate.Quantity {
	quantities := make([]*estimate.Quantity, s.dim)
	for axis := range quantities {
		quantities[axis] = p.like(f, p.d.times(p.levelIn(s.alongAxis(axis)).over(p.levelIn(s))))
	}
	return quantities
}

func (f *film) diffusionUnit() string { return f.Units.Length + "²/" + f.Units.Time }

func (p *plateau) trend() trend {
	return trend{kind: Diffusive, Window: p.Window, exponent: &p.exponent}
}

const (
	// A real change of D by nearChange, within a factor of four in time, ends a plateau. Less
	// would deny one to large films, in which any change is significant. It is therefore also
	// the least systematic error of D. Further on, where a chance change must not end it, that takes farChange.
	nearChange, farChange = 0.02, 0.15
	// mostSystematicError bounds the error that D's last change before a plateau suggests,
	// since that change may be the whole of a steep rise.
	mostSystematicError = 0.1
	// A plateau's window ends where a change by the share unseenChange could go unseen.
	unseenChange = 0.5

	// steepestLevel is the power of time that D must be shown to grow less than. A Lévy walk
	// with α up to 0.75 grows faster; for the rest, straight stretches are the sharper test.
	steepestLevel = 0.25
	// After a slow rise that bound is lowered, but not below flattestLevel, which few films could show.
	flattestLevel = 0.1
	// levelDeviate is the normal deviate with which it is shown: chance exceeds it 3.6% of the time.
	levelDeviate = 1.8

	// fewestSamples of D are needed to see how it ends: those that span a factor of about three in time.
	fewestSamples = 4
)

// findPlateau returns the plateau that D ends in, or nil. A plateau that D later rises
// from is not the end; one that it falls from must be long, or it is only the top of a hump.
func (s *spreading) findPlateau() *plateau {
	// Chance gives a notable change within a factor of four in one film of fifteen. That is the price of not taking
	// a slow rise or the top of a hump for a plateau, and movers that keep no direction have neither.
	nearDeviate := certain
	if s.mayKeepDirection() {
		nearDeviate = notable
	}
	last := len(s.d) - 1
	for from := 0; from+twofold <= last; from++ {
		if !s.spreadsAt(from) {
			continue
		}
		until := s.levelUntil(from, nearDeviate)
		if until < last && (until < from+eightfold || s.growth(from, until+1).value > 0) {
			continue
		}
		if !s.shownLevel(from, until) {
			continue
		}
		if p := s.plateauBetween(from, until); p.d.value > 0 {
			return p
		}
	}
	return s.nearPlateau()
}

// spreadsAt reports whether a sample of D is shown to be above 0. A few individuals that differ in speed
// leave the height of the whole curve unsure, so it is enough to show that for its ratio to their squared speed.
func (s *spreading) spreadsAt(k int) bool {
	return s.d[k].lower(certain) > 0 || s.d[k].over(s.squaredSpeed).lower(certain) > 0
}

// levelUntil returns the last sample up to which D stays as it is at another. A change soon after that one
// counts from nearDeviate standard errors.
func (s *spreading) levelUntil(from int, nearDeviate float64) int {
	for to := from + 1; to < len(s.d); to++ {
		g := s.growth(from, to)
		var allowed float64
		if to <= from+fourfold {
			allowed = max(nearChange, g.margin(nearDeviate))
		} else {
			allowed = max(farChange, g.margin(certain))
		}
		if math.Abs(g.value) > allowed {
			return to - 1
		}
	}
	return len(s.d) - 1
}

// shownLevel reports whether D is shown to be level about a sample, and not merely too
// noisy to be seen moving. It must also be twice as level as it was before, which a
// weak power law never is.
func (s *spreading) shownLevel(at, until int) bool {
	var steepest float64
	for k := 0; k < at && k+twofold < len(s.d); k++ {
		if slope := s.dExponent(k, k+twofold); math.Abs(slope.value) > slope.margin(notable) {
			steepest = max(steepest, math.Abs(slope.value))
		}
	}
	bound := steepestLevel
	if steepest > 0 {
		// Where direction is lost within a frame or two, most of the rise comes before the first sample.
		// Noise only adds to a single step's square, so the rise from that is never overstated by it.
		firstStep := sample{statistic: s.msd[0].scaled(1 / (2 * float64(s.dim))), lag: 1.0 / 2}
		if rise := exponentBetween(firstStep, s.d[1]).lower(notable); rise > steepest {
			steepest = rise
		}
		bound = max(flattestLevel, min(bound, steepest/2))
	}
	for from := max(0, at-twofold); from <= at; from++ {
		for to := max(at+1, from+twofold); to <= until; to++ {
			g := s.growth(from, to)
			ratio := s.d[to].lag / s.d[from].lag
			if s.d[from].value > 0 && g.upper(levelDeviate) < math.Pow(ratio, bound)-1 && g.lower(levelDeviate) > math.Pow(ratio, -bound)-1 {
				return true
			}
		}
	}
	return false
}

// plateauBetween measures D where it is level from one sample until another.
func (s *spreading) plateauBetween(from, until int) *plateau {
	systematicError := nearChange
	if from > 0 {
		lastChange := math.Abs(s.growth(from-1, from+1).value) / 2
		systematicError = min(mostSystematicError, max(nearChange, lastChange))
	}
	to := from + twofold
	for to < until && s.growth(from, to+1).margin(numeric.Z95) < unseenChange {
		to++
	}
	return &plateau{
		Window: Window{From: s.d[from].from, To: s.d[to].to},
		// The first level sample is level partly by chance, so the value is taken just after it.
		d:               s.d[from+1].mean(s.d[from+2].statistic),
		systematicError: systematicError,
		exponent:        s.dExponent(from, min(to, from+fourfold)).plusOne(),
	}
}

// nearPlateau returns the plateau of a curve that ends just short of it, or nil. The
// autocorrelation must be seen falling much faster than any Lévy walk's, with little left.
// D then takes in the rest, as if that fell on exponentially.
func (s *spreading) nearPlateau() *plateau {
	const (
		// fastFall is the exponent that the autocorrelation must be shown to exceed: a Lévy walk's 1, and a margin.
		fastFall = 1.25
		// steepestEnd is the exponent that D must be shown to end under. It is laxer than on a plateau, as D still rises.
		steepestEnd = 1.5 * steepestLevel
		// mostAdded is the share of D that may be extrapolated. All of it also counts as an error.
		mostAdded = 0.15
	)
	last := len(s.d) - 1
	if len(s.d) < fewestSamples || !(s.d[last].value > 0) {
		return nil
	}
	var decayTime float64
	final := len(s.autocorrelation) - 1
	late := s.autocorrelation[final]
	for _, early := range s.autocorrelation[final-twofold : final] {
		ratio := late.over(early.statistic)
		if early.lower(certain) > 0 && ratio.value > 0 && ratio.upper(notable) < math.Pow(late.lag/early.lag, -fastFall) {
			decayTime = (late.lag - early.lag) / -math.Log(ratio.value)
		}
	}
	slope := s.dExponent(last-1, last)
	if decayTime == 0 || !(slope.upper(notable) < steepestEnd) {
		return nil
	}
	step := s.d[last].lag - s.d[last-1].lag
	added := s.growth(last-1, last).value / math.Expm1(step/decayTime)
	if added > mostAdded {
		return nil
	}
	return &plateau{
		Window:          Window{From: s.d[last-1].from, To: s.d[last].to},
		d:               s.d[last].scaled(1 + added),
		systematicError: nearChange + added,
		exponent:        slope.plusOne(),
	}
}
