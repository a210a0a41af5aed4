package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/cmd/internal/words"
	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/internal/quantity"
	"github.com/levyfit/levyfit/internal/text"
)

// A line is one established quantity, as people are shown it. Cut is its value on the runs as cut.
type line struct{ Label, Meaning, Truth, Value, Remark, Cut, Unit string }

// A table has columns for the truth and for the runs as cut only where it says so.
type table struct {
	Lines            []line
	HasTruth, HasCut bool
}

// add appends those of some quantities that are established. Truth may be nil.
func (t *table) add(r *pipeline.Results, truth *fit.Estimates, specs ...quantity.Spec) {
	for _, s := range specs {
		q := s.Shown(s.Of(r.Quantities()))
		if q == nil {
			continue
		}
		l := line{Label: s.Label, Meaning: s.Meaning, Value: words.Interval(q), Unit: text.Unit(q.Unit), Truth: words.Value(s.Of(quantity.Set{Estimates: truth}))}
		if s.Name == "spread" {
			l.Unit += fmt.Sprintf(" at t = %s", text.Amount(r.Estimates.SpreadTime, r.Data.Units.Time))
		}
		if s.Scale == quantity.Positive && vague(q) {
			l.Remark = "not pinned down"
		}
		if cut := s.Of(quantity.Set{Estimates: &r.Segmented}); quantity.Known(cut) {
			l.Cut = words.Value(cut)
		}
		t.Lines, t.HasTruth = append(t.Lines, l), truth != nil
	}
}

// vague reports whether the interval of a positive quantity spans more than a factor of ten,
// without merely being close to zero.
func vague(q *estimate.Quantity) bool {
	low, high := q.Interval()
	return math.IsInf(high, 1) && q.Low != nil || low > 0 && high > 10*low || q.Value > 0 && high > 10*q.Value && q.High != nil
}

func specs(keys ...string) (all []quantity.Spec) {
	for _, key := range keys {
		all = append(all, quantity.ByKey(key))
	}
	return all
}

// toQuote returns the few quantities that sum these tracks up.
func toQuote(r *pipeline.Results) []quantity.Spec {
	var keys []string
	switch {
	case hasParts(r.Motion): // their own tables are what to quote
		keys = []string{"alpha"}
		if r.Motion.Change != nil && r.Motion.Change.Onset == motion.Ageing {
			keys = append(keys, "motion_msd_exponent_from_start")
		}
	case r.LevyRange.Ends():
		keys = []string{"alpha", "d_1_alpha", "crossover_time", "d_eff", "mu", "psi", "speed_mean"}
	case r.Regime == fit.Levy || r.Regime == fit.Ballistic:
		keys = []string{"alpha", "d_1_alpha", "mu", "psi", "speed_mean", "d2", "crossover_time"}
	case r.Motion.Kind == motion.Unclear:
		keys = []string{"motion_speed", "motion_straightness", "motion_net_displacement", "motion_turning_angle", "mu", "psi"}
	case r.Motion.Jitters() && !quantity.Known(r.Estimates.Mu):
		keys = []string{"d_eff", "motion_msd_exponent"}
	default:
		keys = []string{"d_eff", "motion_speed", "mu", "psi", "motion_persistence_time", "rest_share", "motion_msd_exponent", "motion_straightness"}
	}
	const most = 6
	chosen := slices.DeleteFunc(specs(keys...), func(s quantity.Spec) bool {
		q := s.Shown(s.Of(r.Quantities()))
		return q == nil || s.Scale == quantity.Positive && vague(q) && s.Name != "d_1_alpha" || s.Name == "rest_share" && (q.Value < 0.05 || !quantity.Known(r.Estimates.Mu))
	})
	return chosen[:min(most, len(chosen))]
}

func quoted(r *pipeline.Results, truth *fit.Estimates) (t table) {
	add := func(label, meaning string, q *estimate.Quantity) {
		if quantity.Known(q) {
			t.Lines = append(t.Lines, line{Label: label, Meaning: meaning, Truth: words.Value(nil), Value: words.Interval(q), Unit: text.Unit(q.Unit)})
		}
	}
	if fit := r.Motion.Fit; fit != nil {
		lags := ", lags " + text.Rounded(fit.From) + " to " + text.Amount(fit.To, r.Data.Units.Time)
		add("fitted D"+lags, "from a straight line through the MSD, as the settings ask", fit.D)
		add("fitted MSD exponent"+lags, "from a power law through the MSD", fit.MSDExponent)
	}
	t.add(r, truth, toQuote(r)...)
	if d := r.Motion.Drift; d != nil {
		add("drift", "the speed at which all move together", d.Speed)
	}
	return t
}

func plainTable(r *pipeline.Results) (t table) {
	t.add(r, nil, slices.DeleteFunc(quantity.In(quantity.Motion), func(s quantity.Spec) bool { return s.Name == "d" })...)
	t.add(r, nil, quantity.ByKey("rest_share"))
	t.Lines = append(t.Lines, byAxis(r)...)
	return t
}

// byAxis returns D along each axis, where there are several.
func byAxis(r *pipeline.Results) (lines []line) {
	for axis, d := range r.Motion.DByAxis {
		if quantity.Known(d) && len(r.Motion.DByAxis) > 1 {
			lines = append(lines, line{Label: "D along " + "xyz"[axis:axis+1], Meaning: "the mean over the axes is D", Value: words.Interval(d), Unit: text.Unit(d.Unit)})
		}
	}
	return lines
}

// directions gives the Rayleigh test where the tracks favour a direction, and is otherwise empty.
func directions(m *motion.Motion) string {
	// This is the usual level. A drift is stated whatever the test says.
	const level = 0.05
	if m.Rayleigh == nil || m.Rayleigh.PValue >= level && m.Drift == nil {
		return ""
	}
	return words.Sentence(Rayleigh(m.Rayleigh))
}

// Rayleigh spells the test of the tracks' net directions, as a clause.
func Rayleigh(test *motion.Rayleigh) string {
	p := "= " + words.About(test.PValue)
	if test.PValue < 1e-4 {
		p = "< 0.0001"
	}
	return fmt.Sprintf("the net directions of %s have a mean resultant length of %.2f, where 1 is all alike (Rayleigh test, p %s)", words.Count(test.Tracks, "track"), test.Resultant, p)
}

func runTable(r *pipeline.Results, truth *fit.Estimates) (t table) {
	t.add(r, truth, slices.DeleteFunc(slices.Concat(quantity.In(quantity.Estimates), quantity.In(quantity.Runs)), func(s quantity.Spec) bool {
		return s.Name == "rest_share" || s.Key() == "d_eff" && r.Motion.D != nil && !r.Runs.Found
	})...)
	t.HasCut = slices.ContainsFunc(t.Lines, func(l line) bool { return l.Cut != "" })
	return t
}

// leftOpen names the main quantities that have no value to show, or is empty.
func leftOpen(r *pipeline.Results) string {
	var names []string
	for _, s := range specs("alpha", "d_eff", "mu", "psi") {
		if r.LeavesOpen(s) {
			names = append(names, s.Label)
		}
	}
	if names == nil {
		return ""
	}
	return "These tracks leave open: " + words.Listed(names) + "."
}

// An effectLine is a fitted effect as the page shows it.
type effectLine struct{ Name, Measure, Size, Unit string }

func effectLines(r *pipeline.Results) (lines []effectLine) {
	if !r.Calibrated() {
		return nil
	}
	add := func(name, measure string, size *estimate.Quantity) {
		if size != nil {
			lines = append(lines, effectLine{name, measure, words.Interval(size), text.Unit(size.Unit)})
		}
	}
	for _, e := range r.Calibration.Effects {
		add(effectName(e.Name), effectWords[e.Name].size, e.Size)
	}
	add("localisation noise", "standard deviation on each axis", r.Calibration.Noise)
	return lines
}
