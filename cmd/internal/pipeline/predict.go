package pipeline

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/levyfit/levyfit/cmd/internal/config"
	"github.com/levyfit/levyfit/estimate/law"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/fit/exact"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/decision"
	"github.com/levyfit/levyfit/internal/quantity"
	"github.com/levyfit/levyfit/internal/text"
	"github.com/levyfit/levyfit/internal/warning"
	"github.com/levyfit/levyfit/validate"
)

// Prediction is the theory of one walk. A value that diverges or does not apply is nil.
type Prediction struct {
	Alpha            *float64 `json:"alpha"`
	Mu               *float64 `json:"mu"`
	Gamma            *float64 `json:"gamma"`
	Psi              *float64 `json:"psi"`
	D2               *float64 `json:"d2"`
	D2SpeedCorrected *float64 `json:"d2_speed_corrected"`
	D1Alpha          *float64 `json:"d_1_alpha"`
	D1AlphaAsPrinted *float64 `json:"d_1_alpha_as_printed"`
	DEff             *float64 `json:"d_eff"`
	DEffAsPrinted    *float64 `json:"d_eff_as_printed"`
	CrossoverTime    *float64 `json:"crossover_time"`

	Time   float64    `json:"time"`
	Start  walk.Start `json:"start"`
	Spread *float64   `json:"spread"`
	// MSD, the front and the exact columns of Profile are the walk's own at Time.
	MSD *float64 `json:"msd"`
	// Front is the distance of the walkers that have kept their heading at one
	// speed. Their share is in the exact CDF, and not in the exact density.
	Front      *float64 `json:"front"`
	FrontShare *float64 `json:"front_share"`
	// Simulated says why those come from the simulator, or is empty if they are exact.
	Simulated string  `json:"simulated"`
	Profile   []Point `json:"profile"`
	// AsymptoticKS is the distance between the equation and the walk at Time.
	AsymptoticKS *float64     `json:"asymptotic_ks"`
	Asymptotic   *exact.Onset `json:"asymptotic"`
	// Units is nil unless the walk was fitted to data.
	Units    *ingest.Units    `json:"units"`
	Warnings []ingest.Warning `json:"warnings"`
}

// Coefficient is a field of a Prediction that is also among the estimates.
type Coefficient struct {
	quantity.Spec
	Value **float64
}

// Coefficients returns those that hold at any time, matched to the estimates by their keys.
func (p *Prediction) Coefficients() (all []Coefficient) {
	for field, value := range reflect.ValueOf(p).Elem().Fields() {
		if key := field.Tag.Get("json"); key != "spread" && slices.Contains(quantity.Names(quantity.Estimates), key) {
			all = append(all, Coefficient{quantity.ByKey(key), value.Addr().Interface().(**float64)})
		}
	}
	return all
}

// Point is m⁰ at one distance from the start.
type Point struct {
	R                 float64  `json:"r"`
	AsymptoticDensity *float64 `json:"asymptotic_density"`
	AsymptoticCDF     *float64 `json:"asymptotic_cdf"`
	// RangeDensity and RangeCDF are those of the paper's equation before a Lévy walk ends, where it does.
	// They are nil at later times, when the asymptotic ones hold.
	RangeDensity *float64 `json:"range_density"`
	RangeCDF     *float64 `json:"range_cdf"`
	ExactDensity *float64 `json:"exact_density"`
	ExactCDF     *float64 `json:"exact_cdf"`
}

func finite(x float64) *float64 {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return nil
	}
	return &x
}

// Predict returns the coefficients of a walk, and m⁰ at time t and the given radii.
// If the walk was fitted, from holds its results, and is otherwise nil.
func Predict(ctx context.Context, m walk.Model, from *Results, t float64, radii []float64, settings config.Config) (*Prediction, error) {
	p := fit.ParametersOf(m)
	c := fit.Compute(p)
	out := &Prediction{
		Alpha: finite(p.Alpha), Mu: finite(p.Mu), Gamma: finite(p.Gamma), Psi: finite(p.Psi),
		D2: finite(c.D2), D2SpeedCorrected: finite(c.D2SpeedCorrected), DEff: finite(c.DEff), DEffAsPrinted: finite(c.DEffAsPrinted),
		CrossoverTime: finite(p.CrossoverTime()), Time: t, Start: m.Start, Profile: make([]Point, len(radii)), Warnings: []ingest.Warning{},
	}
	if out.Gamma != nil {
		out.D1Alpha, out.D1AlphaAsPrinted, out.Spread = finite(c.D1Alpha), finite(c.D1AlphaAsPrinted), finite(c.Spread(p.Alpha, t))
	}
	equation, undefined := fit.NewAsymptotic(p)
	if from != nil {
		out.restOn(from)
	} else if cut, ok := m.RunTime.(law.Tempered); ok {
		out.addTailBefore(cut, m)
	}
	if m.Measured != nil {
		var own *fit.Asymptotic
		own, undefined = decision.Equation(from.Regime, from.Estimates, m.Dim)
		if own != nil {
			equation = *own
		}
	}
	for i, r := range radii {
		out.Profile[i].R = r
	}
	out.addRange(m.Dim, from)
	if len(m.Drift) > 0 {
		m.Drift = nil
		warning.Add(&out.Warnings, warning.Drift, "The walk drifts. Distances here are from the moving centre.")
	}
	profile, err := out.addExact(ctx, m, settings.Workers)
	if err != nil {
		return nil, err
	}
	if undefined != nil {
		warning.Add(&out.Warnings, warning.AsymptoticUndefined, "The long-time m⁰ is undefined: %v.", undefined)
		return out, nil
	}
	for i, r := range radii {
		out.Profile[i].AsymptoticDensity, out.Profile[i].AsymptoticCDF = finite(equation.Density(t, r)), finite(equation.CDF(t, r))
	}
	tolerance := settings.Validation.Tolerance
	if profile != nil {
		out.AsymptoticKS = finite(profile.KS(equation))
		if out.AsymptoticKS != nil && *out.AsymptoticKS > tolerance && len(radii) > 0 {
			warning.Add(&out.Warnings, warning.NotAsymptotic, "At t = %g the diffusion equation is still %.2g from the walk; use the exact columns.", t, *out.AsymptoticKS)
		}
	}
	if from != nil && !decision.HasOnset(from.Regime, from.Estimates, from.Calibrated()) {
		return out, nil
	}
	out.Asymptotic, err = exact.FindOnset(ctx, m, equation, tolerance, settings.Workers)
	return out, err
}

// addTailBefore adds the coefficients that hold before a cut-off. They are those of the uncut tail, with the mean run of the cut one.
func (p *Prediction) addTailBefore(cut law.Tempered, m walk.Model) {
	within := fit.ParametersOf(m)
	m.RunTime = cut.Power
	uncut := fit.ParametersOf(m)
	within.Alpha = uncut.Alpha
	within.Gamma = uncut.Gamma
	within.SpeedMoment1Alpha = uncut.SpeedMoment1Alpha
	p.Alpha = finite(within.Alpha)
	p.Gamma = finite(within.Gamma)
	p.CrossoverTime = finite(min(cut.Cutoff, within.CrossoverTime()))
	if p.Gamma == nil {
		return
	}
	c := fit.Compute(within)
	p.D1Alpha = finite(c.D1Alpha)
	p.D1AlphaAsPrinted = finite(c.D1AlphaAsPrinted)
	p.Spread = finite(c.Spread(within.Alpha, p.Time))
}

// addRange adds the paper's equation for a Lévy walk that ends, or warns that it has ended by the time asked for.
func (p *Prediction) addRange(dim int, from *Results) {
	end := p.CrossoverTime
	if end == nil && from != nil && from.LevyRange != nil && from.Regime != fit.Levy {
		end = &from.LevyRange.To // only the motion showed the end
	}
	if end == nil || p.Alpha == nil || p.D1Alpha == nil {
		return
	}
	if p.Time > *end {
		warning.Add(&p.Warnings, warning.PastCrossover, "The Lévy walk ends near t = %s, so D₁₊α and the spread do not hold at t = %g.", text.Rounded(*end), p.Time)
		return
	}
	equation := p.rangeEquation(dim, from)
	if equation == nil {
		return
	}
	for i, point := range p.Profile {
		p.Profile[i].RangeDensity = finite(equation.Density(p.Time, point.R))
		p.Profile[i].RangeCDF = finite(equation.CDF(p.Time, point.R))
	}
}

// rangeEquation returns nil if D₂ is negative, as the equation's solution is then no density.
func (p *Prediction) rangeEquation(dim int, from *Results) *fit.Asymptotic {
	if from != nil {
		equation, _ := decision.RangeEquation(from.Estimates, dim)
		return equation
	}
	if p.D2SpeedCorrected == nil || *p.D2SpeedCorrected < 0 {
		return nil
	}
	return &fit.Asymptotic{Dim: dim, Alpha: *p.Alpha, D2: *p.D2SpeedCorrected, D1Alpha: *p.D1Alpha}
}

// restOn brings a prediction into line with what the results behind it establish.
func (p *Prediction) restOn(r *Results) {
	p.Units = &r.Data.Units
	// The estimates are the walk's own, unless it is a measured one or lacks the tail that the runs show.
	measured := !r.Calibrated() || r.TailSource == validate.FromRuns
	var open []string
	for _, c := range p.Coefficients() {
		switch from := c.Of(r.Quantities()); {
		case from != nil && from.Open:
			*c.Value = nil
			if c.Compared && r.LeavesOpen(c.Spec) {
				open = append(open, c.Label)
			}
		case measured && from != nil:
			*c.Value = new(from.Value)
		case measured:
			*c.Value = nil
		}
	}
	p.Spread = nil
	if p.Alpha != nil && p.D1Alpha != nil {
		p.Spread = finite(fit.Coefficients{D1Alpha: *p.D1Alpha}.Spread(*p.Alpha, p.Time))
	}
	if open != nil {
		warning.Add(&p.Warnings, warning.Open, "These results leave %s open, so no value is given.", strings.Join(open, ", "))
	}
	if m := r.Motion; m != nil && p.Time > m.Reach && r.Regime == fit.Undetermined {
		warning.Add(&p.Warnings, warning.BeyondTheTracks, "The tracks show nothing beyond t = %s, and leave open how spreading goes on. This prediction rests on that open value, and may be far off.", text.Rounded(m.Reach))
	} else if m != nil && m.Kind == motion.Confined {
		warning.Add(&p.Warnings, warning.Confinement, "The tracks are confined, and this prediction is for free space.")
	}
	if r.Validation.Verdict != validate.Pass {
		warning.Add(&p.Warnings, warning.NotValidated, "This walk did not pass its check against the tracks: %s.", r.Validation.Reason)
	}
}

// addExact adds the walk's own distribution. It returns nil if the time is too long for one.
func (p *Prediction) addExact(ctx context.Context, m walk.Model, workers int) (*exact.Profile, error) {
	if msd, err := exact.MSD(m, p.Time); err == nil {
		p.MSD = finite(msd)
	}
	profile, err := exact.NewProfile(ctx, m, p.Time, exact.Options{Quick: len(p.Profile) == 0, Workers: workers})
	if errors.Is(err, exact.ErrUnsolved) {
		warning.Add(&p.Warnings, warning.ExactUndefined, "There is no exact m⁰, as %v.", err)
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	p.Simulated = profile.Simulated
	if p.Simulated != "" {
		warning.Add(&p.Warnings, warning.Simulated, "The exact solution does not cover %s, so the exact columns come from the simulator, with its sampling error.", p.Simulated)
	}
	if p.MSD == nil {
		p.MSD = finite(profile.MSD)
	}
	if profile.Front > 0 {
		p.Front, p.FrontShare = &profile.Front, &profile.FrontShare
	}
	for i, point := range p.Profile {
		p.Profile[i].ExactDensity, p.Profile[i].ExactCDF = finite(profile.Density(point.R)), finite(profile.CDF(point.R))
	}
	return profile, nil
}
