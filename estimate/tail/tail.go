// Package tail fits laws to a sample of durations or lengths, and judges whether
// it has a power tail.
//
// Estimate makes a Fit. Its methods do the slower work, each on its own: Resample
// gives intervals, PValue the goodness of fit, and Compare the likelihood ratios
// that Judge turns into a verdict. All take the values to be independent.
//
// An exponent here is that of the density, which is the walk's α plus 2.
package tail

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/warning"
)

// Law names a family of laws.
type Law string

const (
	// Power is a power tail with the simplest body that the data allow: Lomax,
	// a hard minimum (Pareto), or a free one (Burr).
	Power Law = "power"
	// Pareto is a pure power law from Xmin on.
	Pareto Law = "pareto"
	// Lomax is Power with the body of law.Lomax.
	Lomax Law = "lomax"
	// Burr is Power with the body of law.Burr.
	Burr Law = "burr"
	// PowerCutoff is Power with its survival multiplied by an exponential one.
	PowerCutoff Law = "power-cutoff"
)

// The laws without a power tail.
const (
	Exponential      Law = "exponential"
	Gamma            Law = "gamma"
	LogNormal        Law = "lognormal"
	TwoExponential   Law = "two-exponential"
	ThreeExponential Law = "three-exponential"
)

// Laws lists every law, the default first.
func Laws() []Law {
	return []Law{Power, Pareto, Lomax, Burr, PowerCutoff, Exponential, Gamma, LogNormal, TwoExponential, ThreeExponential}
}

// Data is a sample.
type Data struct {
	// Values that are missing (NaN), zero or negative are counted and left out.
	Values []float64
	// Censored is nil, or marks each value whose true size is larger.
	Censored []bool
}

// Options says what to fit. The zero value is the default.
type Options struct {
	// Law is Power if empty.
	Law Law
	// Xmin and Xmax limit the fit to the values between them, both included; 0 is no
	// limit. For Pareto, an Xmin of 0 is scanned for. A limit such as 0.5637 is taken
	// for a rounded value, and includes those within a unit of its last digit.
	Xmin, Xmax float64
	// Discrete says whether the values are multiples of one step; nil finds out.
	Discrete *bool
}

// Validate reports the first option that is out of range.
func (o Options) Validate() error {
	switch {
	case o.Law != "" && !slices.Contains(Laws(), o.Law):
		return fmt.Errorf("law is %q; it must be one of %v", o.Law, Laws())
	case !(o.Xmin >= 0) || math.IsInf(o.Xmin, 0):
		return fmt.Errorf("xmin is %g; it must be a positive number", o.Xmin)
	case !(o.Xmax >= 0) || math.IsInf(o.Xmax, 0):
		return fmt.Errorf("xmax is %g; it must be a positive number", o.Xmax)
	case o.Xmax > 0 && o.Xmax <= o.Xmin:
		return fmt.Errorf("xmax is %g; it must be above xmin, which is %g", o.Xmax, o.Xmin)
	}
	return nil
}

// Counts says what became of the values. All but Total and Censored add up to Total.
type Counts struct {
	Total    int `json:"total"`
	Missing  int `json:"missing"`
	Zero     int `json:"zero"`
	Negative int `json:"negative"`
	Below    int `json:"below_xmin"`
	Above    int `json:"above_xmax"`
	Fitted   int `json:"fitted"`
	// Censored counts those of the fitted values that are censored.
	Censored int `json:"censored"`
}

// Parameter is a parameter of a law, named as in package law.
type Parameter struct {
	Name string `json:"name"`
	estimate.Quantity
}

// Estimates holds the parameters of a law.
type Estimates struct {
	// Exponent is the density exponent, or nil for a law without a power tail.
	Exponent *estimate.Quantity
	// Parameters holds the others, and "xmin" if it was scanned for.
	Parameters []Parameter
}

// Fit is a law fitted by maximum likelihood. Only its exponent has an interval,
// from the profile likelihood at this Xmin; Resample gives the rest.
type Fit struct {
	Law Law
	// Body is Lomax, Burr or Pareto for a law with a power tail, and otherwise empty.
	Body Law
	Estimates
	// Xmin and Xmax are the range of the law; Xmax is 0 if it has no end.
	Xmin, Xmax float64
	// Scanned says that Xmin is the value with the least Distance.
	Scanned bool
	// Step is the spacing of a discrete law's values, or 0 for a continuous law.
	Step float64
	// StepReason says why the law is discrete or continuous.
	StepReason    string
	Counts        Counts
	LogLikelihood float64
	// Distance is the Kolmogorov–Smirnov distance between the law and the values,
	// by the Kaplan–Meier estimate where some are censored.
	Distance float64
	Warnings []ingest.Warning

	// all includes the values that a scan left below Xmin.
	all  sample
	best fitted
}

const (
	// fewestValues is the fewest uncensored values for a scan, or a law of several parameters.
	fewestValues = 10
	// fewestToJudge is the fewest on which a verdict is given.
	fewestToJudge = 50
)

// Estimate fits a law to data.
func Estimate(ctx context.Context, data Data, o Options) (*Fit, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	if o.Law == "" {
		o.Law = Power
	}
	levels, counts, err := tally(data)
	if err != nil {
		return nil, err
	}
	step, reason, err := chooseStep(levels, o.Discrete)
	if err != nil {
		return nil, err
	}
	f, err := fitOnGrid(ctx, levels, counts, o, step)
	if err == nil && o.Law == Pareto && o.Discrete == nil && step > 0 && f.stepIsNegligible() {
		reason += ", but steps so small move the exponent by under a tenth of its standard error"
		f, err = fitOnGrid(ctx, levels, counts, o, 0)
	}
	if err != nil {
		return nil, err
	}
	f.StepReason = reason
	f.Estimates = f.estimates()
	f.Warnings = f.warnings()
	return f, ctx.Err()
}

// fitOnGrid fits a discrete law with the given step, or a continuous one for 0.
func fitOnGrid(ctx context.Context, levels []level, counts Counts, o Options, step float64) (*Fit, error) {
	f := &Fit{Law: o.Law, Step: step, Scanned: o.Law == Pareto && o.Xmin == 0, all: newSample(levels, newWindow(o, step))}
	if err := f.all.checkSize(o); err != nil {
		return nil, err
	}
	var err error
	if f.Scanned {
		f.best = new(scanner).scan(f.all)
	} else if f.best, err = fitBest(ctx, f.all, familiesOf(o.Law)); err != nil {
		return nil, err
	}
	s := f.best.sample
	f.LogLikelihood, f.Distance = f.best.logLikelihood(), f.best.distance()
	if !finite(f.LogLikelihood) || !finite(f.Distance) {
		return nil, fmt.Errorf("the %s law cannot be fitted to these values; try another law, or set xmin and xmax", o.Law)
	}
	f.Body, f.Xmin = f.best.family.body, s.tidy(s.low)
	if f.Body == Pareto {
		f.Xmin = s.tidy(s.minimum())
	}
	if o.Xmax > 0 {
		f.Xmax = s.tidy(s.high)
	}
	exact, censored := s.size()
	counts.Fitted, counts.Censored, counts.Above = int(exact+censored), int(censored), int(s.beyond)
	counts.Below = counts.Total - counts.Missing - counts.Zero - counts.Negative - counts.Fitted - counts.Above
	f.Counts = counts
	return f, nil
}

func (f *Fit) estimates() Estimates {
	var e Estimates
	if f.Body != "" {
		e.Exponent = f.best.profileExponent()
	}
	for _, p := range f.parameters(f.best) {
		e.Parameters = append(e.Parameters, Parameter{p.name, estimate.Quantity{Value: p.value}})
	}
	return e
}

// parameters lists all but the exponent, for the fit itself or that of a resample.
func (f *Fit) parameters(of fitted) []named {
	if f.Scanned {
		return []named{{"xmin", of.sample.tidy(of.sample.low)}}
	}
	return of.curve.parameters()
}

// warnings lists what a reader of the estimates must know.
func (f *Fit) warnings() []ingest.Warning {
	var warnings []ingest.Warning
	warn := func(applies bool, code warning.Code, format string, args ...any) {
		if applies {
			warnings = append(warnings, code.New(format, args...))
		}
	}
	c := f.Counts
	exact := c.Fitted - c.Censored
	warn(c.Missing+c.Zero+c.Negative > 0, warning.ValuesLeftOut,
		"%d missing, %d zero and %d negative values were left out, of %d.", c.Missing, c.Zero, c.Negative, c.Total)
	warn(f.Step == 0 && f.all.moved > 0, warning.LimitRounded,
		"xmin or xmax looks like a rounded value, so values within its last digit were fitted too: %.0f.", f.all.moved)
	warn(exact < fewestToJudge, warning.FewValues, "The fit rests on %d uncensored values; a verdict needs at least %d.", exact, fewestToJudge)
	commonest := slices.MaxFunc(f.best.sample.levels, func(a, b level) int { return int(a.exact - b.exact) })
	warn(f.Step == 0 && commonest.exact > max(5, math.Sqrt(float64(exact))), warning.Ties,
		"%.0f values equal %g, which no continuous law allows; the fit and its tests may be off.", commonest.exact, commonest.x)
	if f.Exponent != nil {
		power := f.Exponent.Value - 1 + f.best.shift()
		warn(power < 10*leastPower, warning.ExponentAtLimit, "The exponent stopped at its lower limit of %g; the density may be flatter still.", 1-f.best.shift())
		warn(power > 0.9*mostPower, warning.ExponentAtLimit, "The exponent stopped at its upper limit; the tail falls faster than any power.")
	}
	return warnings
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }
