package main

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/levyfit/levyfit/analysis"
	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/validate"
)

// A measure is an estimate with the error that it should stay within.
type measure struct {
	name     string
	of       func(fit.Estimates) *estimate.Quantity
	relative bool
	target   float64
}

var measures = []measure{
	{"α", func(e fit.Estimates) *estimate.Quantity { return e.Alpha }, false, 0.07},
	{"μ", func(e fit.Estimates) *estimate.Quantity { return e.Mu }, true, 0.1},
	{"ψ", func(e fit.Estimates) *estimate.Quantity { return e.Psi }, false, 0.03},
	{"D₂", func(e fit.Estimates) *estimate.Quantity { return e.D2 }, true, 0.15},
	{"D₁₊α", func(e fit.Estimates) *estimate.Quantity { return e.D1Alpha }, true, 0.35},
	{"D_eff", func(e fit.Estimates) *estimate.Quantity { return e.DEff }, true, 0.1},
}

func (o outcome) truth() fit.Estimates {
	return fit.Summarise(estimate.Uncertain{Best: fit.ParametersOf(o.Walk.Model())}, fit.Undetermined, o.Data.Units, 1)
}

// errorOf returns an estimate's error, which is +Inf if it is missing. It is not
// ok where the measure does not apply to the true walk.
func (m measure) errorOf(o outcome, e fit.Estimates) (miss float64, ok bool) {
	truth := o.truth()
	want, got := m.of(truth), m.of(e)
	switch {
	case want == nil, want == truth.D2 && math.Abs(truth.Psi.Value) <= 0.3, want == truth.Alpha && want.Value > 1:
		return 0, false
	case got == nil:
		return math.Inf(1), true
	case m.relative:
		return got.Value/want.Value - 1, true
	}
	return got.Value - want.Value, true
}

func (m measure) within(miss float64) bool { return math.Abs(miss) <= m.target }

func percent(count, total int) string {
	return fmt.Sprintf("%.0f%%", 100*float64(count)/float64(total))
}

// cells returns the bias and spread, the share within the target, and the
// coverage of one set of estimates, or nothing if the measure never applies.
func (m measure) cells(outcomes []outcome, pick func(outcome) fit.Estimates) string {
	var misses []float64
	var cases, within, covered int
	for _, o := range outcomes {
		miss, ok := m.errorOf(o, pick(o))
		if !ok {
			continue
		}
		if cases++; math.IsInf(miss, 0) {
			continue
		}
		misses = append(misses, miss)
		if m.within(miss) {
			within++
		}
		if low, high := m.of(pick(o)).Interval(); low <= m.of(o.truth()).Value && m.of(o.truth()).Value <= high {
			covered++
		}
	}
	if cases == 0 {
		return ""
	}
	size := "none given"
	if slices.Sort(misses); len(misses) > 1 {
		at := func(p float64) float64 { return stat.Quantile(p, stat.Empirical, misses, nil) }
		if size = fmt.Sprintf("%+.3f ± %.3f", at(0.5), (at(0.841)-at(0.159))/2); m.relative {
			size = fmt.Sprintf("%+.1f ± %.1f%%", 100*at(0.5), 50*(at(0.841)-at(0.159)))
		}
	}
	return fmt.Sprintf("%s | %s | %s", size, percent(within, cases), percent(covered, cases))
}

// accuracyTables gathers the rows of the two tables.
type accuracyTables struct{ errors, regimes strings.Builder }

func (t *accuracyTables) add(name string, outcomes []outcome) {
	for _, m := range measures {
		if best := m.cells(outcomes, func(o outcome) fit.Estimates { return o.Estimates }); best != "" {
			fmt.Fprintf(&t.errors, "| %s | %s | %s | %s |\n", name, m.name, best, m.cells(outcomes, func(o outcome) fit.Estimates { return o.Segmented }))
		}
	}
	share := func(holds func(outcome) bool) string {
		return percent(len(slices.DeleteFunc(slices.Clone(outcomes), func(o outcome) bool { return !holds(o) })), len(outcomes))
	}
	fmt.Fprintf(&t.regimes, "| %s | %d |", name, len(outcomes))
	for _, regime := range []fit.Regime{fit.Levy, fit.Diffusive, fit.Ballistic, fit.Undetermined} {
		fmt.Fprintf(&t.regimes, " %s |", share(func(o outcome) bool { return answerOf(&o.Result) == regime }))
	}
	for _, verdict := range []validate.Verdict{validate.Pass, validate.Fail} {
		fmt.Fprintf(&t.regimes, " %s |", share(func(o outcome) bool { return o.Validation.Verdict == verdict }))
	}
	fmt.Fprintf(&t.regimes, " %s | %s |\n", share(outcome.meetsEveryTarget), violations(outcomes))
}

// answerOf counts a Lévy range as a Lévy walk, whatever regime follows it.
func answerOf(r *analysis.Result) fit.Regime {
	if r.LevyRange != nil {
		return fit.Levy
	}
	return r.Regime
}

// violations lists how often any assumption, and each one, is found violated.
func violations(outcomes []outcome) string {
	counts, withAny := map[string]int{}, 0
	for _, o := range outcomes {
		violated := slices.DeleteFunc(slices.Clone(o.Assumptions), func(a validate.Assumption) bool { return a.Status != validate.Violated })
		for _, a := range violated {
			counts[a.Code]++
		}
		withAny += min(1, len(violated))
	}
	parts := []string{"any " + percent(withAny, len(outcomes))}
	for _, code := range slices.Sorted(maps.Keys(counts)) {
		parts = append(parts, code+" "+percent(counts[code], len(outcomes)))
	}
	return strings.Join(parts, ", ")
}

// meetsEveryTarget also asks for a pass, and for the true regime.
func (o outcome) meetsEveryTarget() bool {
	for _, m := range measures {
		if miss, ok := m.errorOf(o, o.Estimates); ok && !m.within(miss) {
			return false
		}
	}
	regime := fit.Diffusive
	if o.truth().D1Alpha != nil {
		regime = fit.Levy
	}
	return answerOf(&o.Result) == regime && o.Validation.Verdict == validate.Pass
}

func (t *accuracyTables) String() string {
	return "| scenario | estimate | calibrated: bias ± spread | on target | covered | segmented: bias ± spread | on target | covered |\n" +
		strings.Repeat("|---", 8) + "|\n" + t.errors.String() +
		"\n| scenario | replicates | levy | diffusive | ballistic | undetermined | pass | fail | every target met | assumptions found violated |\n" +
		strings.Repeat("|---", 10) + "|\n" + t.regimes.String()
}
