package motion

import (
	"math"
	"slices"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/internal/numeric"
)

// Tail is the power law with which long straight stretches grow rare, from the long
// scales alone. Its quantities are open unless a Lévy walk is supported. Their values are
// those of a power law without an end, and their intervals allow for any cut-off that the data cannot exclude.
type Tail struct {
	// Window is the range of times that was fitted.
	Window Window             `json:"window"`
	Alpha  *estimate.Quantity `json:"alpha"`
	// The next three are nil unless 0 < α < 1.
	GammaOverMu       *estimate.Quantity `json:"gamma_over_mu"`
	SpeedMoment1Alpha *estimate.Quantity `json:"speed_moment_1_alpha"`
	D1Alpha           *estimate.Quantity `json:"d_1_alpha"`
	// Fresh says that the tracks begin as a run does, which the fit allows for.
	Fresh bool `json:"fresh_start"`
	// Carried is the share of the velocity autocorrelation that straight stretches carry.
	Carried *estimate.Quantity `json:"carried"`
	// Recurrence is how much likelier a stretch is to be straight after an earlier one in
	// another direction: about 1 where individuals are alike. It is nil if it cannot be measured.
	Recurrence *estimate.Quantity `json:"recurrence"`

	// best and plausible are the fit and the edge of its 95% region, in the data's units.
	best      amplitude
	plausible []amplitude
	dim       int
	length    string
}

// An amplitude is a velocity autocorrelation B·t^(−α), with the speed along long runs.
type amplitude struct {
	alpha, b float64
	speedLaw
}

// A speedLaw is log-normal, by the mean and variance of the speed's logarithm when each run
// is weighted by its squared speed.
type speedLaw struct{ logSpeed, logSpread float64 }

// meanSquare returns S².
func (l speedLaw) meanSquare() float64 { return math.Exp(2 * (l.logSpeed - l.logSpread)) }

// speedRatio returns S^(1+α)/S².
func (a amplitude) speedRatio() float64 {
	p := min(a.alpha, 1) - 1
	return math.Exp(p*a.logSpeed + p*p*a.logSpread/2)
}

// weight returns γS²/μ, with its limits outside 0 < α < 1.
func (a amplitude) weight() float64 {
	if a.alpha >= 1 {
		return math.Inf(1)
	}
	return math.Gamma(1-a.alpha) * a.b
}

func (t *Tail) d1Alpha(a amplitude) float64 {
	alpha := max(0, min(1, a.alpha))
	return a.weight() * a.speedRatio() * math.Sin(alpha*math.Pi/2) * numeric.MeanCosinePower(t.dim, 1+alpha)
}

// quantity returns a function of the fit, with its range over the plausible ones.
func (t *Tail) quantity(unit string, open bool, f func(amplitude) float64) *estimate.Quantity {
	low, high := rangeOver(t.plausible, f)
	return quantityBetween(f(t.best), low, high, unit, open)
}

func rangeOver(plausible []amplitude, f func(amplitude) float64) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, a := range plausible {
		low = min(low, f(a))
		high = max(high, f(a))
	}
	return low, high
}

// Spread returns the width (D₁₊α·t)^(1/(1+α)) at a time. It is nil where D1Alpha is,
// and for a Tail that was read back from JSON.
func (t *Tail) Spread(time float64) *estimate.Quantity {
	if t.D1Alpha == nil || t.plausible == nil {
		return nil
	}
	return t.quantity(t.length, t.D1Alpha.Open, func(a amplitude) float64 {
		return math.Pow(t.d1Alpha(a)*time, 1/(1+max(0, min(1, a.alpha))))
	})
}

// inUnits converts an amplitude from frames of some duration.
func (a amplitude) inUnits(frame float64) amplitude {
	a.b *= math.Pow(frame, a.alpha-2)
	a.logSpeed -= math.Log(frame)
	return a
}

// newTail returns a fit in the data's units, with its quantities open or established.
func newTail(e *tailEvidence, f *film, open bool) *Tail {
	t := &Tail{
		Window:  e.window.scaled(f.frame),
		Alpha:   e.reportedAlpha().quantity(open),
		Fresh:   e.fit.fresh,
		Carried: e.carried.quantity("").Within(0, 1),
		best:    e.fit.best.inUnits(f.frame),
		dim:     f.Dim,
		length:  f.Units.Length,
	}
	for _, a := range slices.Concat(e.fit.plausible, e.withCutoff) {
		t.plausible = append(t.plausible, a.inUnits(f.frame))
	}
	if e.recurrence != nil {
		t.Recurrence = e.recurrence.quantity("").Within(0, math.Inf(1))
	}
	if e.alpha.value > 0 && e.alpha.value < 1 {
		length, time := f.Units.Length, f.Units.Time
		t.GammaOverMu = t.quantity(time+"^α", open, func(a amplitude) float64 { return a.weight() / a.meanSquare() })
		t.SpeedMoment1Alpha = t.quantity("("+f.speedUnit()+")^(1+α)", open, func(a amplitude) float64 { return a.meanSquare() * a.speedRatio() })
		t.D1Alpha = t.quantity(length+"^(1+α)/"+time, open, t.d1Alpha)
	}
	return t
}
