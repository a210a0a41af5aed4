package main

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/internal/warning"
)

// wrong reports a finding that the truth contradicts. To leave something open is not wrong,
// and nor is an interval's occasional miss, which the tables count apart.
func (t trial) wrong() bool {
	kind := t.truth.Kind
	tailed := kind == "levy" || kind == "truncated"
	switch {
	case t.LevyRange != nil:
		return !tailed || kind == "levy" && t.Regime == fit.Diffusive
	case t.Regime == fit.Diffusive:
		return kind != "diffusive" && kind != "mimic"
	}
	return t.Regime == fit.Ballistic || tailed && t.Levy == motion.LevyRejected
}

// falseAlarms returns the warnings of a change, of groups or of a faulty recording, none of which a steady mover's film has.
func (t trial) falseAlarms() (codes []warning.Code) {
	for _, code := range []warning.Code{
		warning.Subgroups, warning.OutlierTrack, warning.Spikes, warning.Bursts, warning.Periodic,
		warning.FlatAxis, warning.ZInSlices, warning.StageShake, warning.UnevenFlow,
	} {
		isTrue := code == warning.Spikes && strings.Contains(t.film.Case, "glitch")
		if warning.Any(t.Warnings, code) && !isTrue {
			codes = append(codes, code)
		}
	}
	if !t.Motion.Steady {
		codes = append(codes, warning.Unsteady)
	}
	return codes
}

// A comparison is an estimate with its true value, which is 0 where that is unknown.
type comparison func(trial) (got *estimate.Quantity, want float64)

func ofAlpha(t trial) (*estimate.Quantity, float64)   { return t.Estimates.Alpha, t.truth.Alpha }
func ofD1Alpha(t trial) (*estimate.Quantity, float64) { return t.Estimates.D1Alpha, t.truth.D1Alpha }
func ofD(t trial) (*estimate.Quantity, float64)       { return t.Estimates.DEff, t.truth.D }

// A score says how an estimate did in the trials where its truth is known.
type score struct {
	known int
	// misses holds the errors of the established values.
	misses []float64
	// given counts the intervals, those of open values too, and covered those that hold the truth.
	given, covered int
}

func (c comparison) score(trials []trial, relative bool) (s score) {
	for _, t := range trials {
		got, want := c(t)
		s.add(got, want, relative)
	}
	return s
}

func (s *score) add(got *estimate.Quantity, want float64, relative bool) {
	if want == 0 {
		return
	}
	s.known++
	if got == nil {
		return
	}
	s.given++
	if holds(got, want) {
		s.covered++
	}
	switch {
	case got.Open:
	case relative:
		s.misses = append(s.misses, got.Value/want-1)
	default:
		s.misses = append(s.misses, got.Value-want)
	}
}

func outOf(count, total int) string {
	if total == 0 {
		return "–"
	}
	return fmt.Sprintf("%d/%d", count, total)
}

func (s score) coverage() string { return outOf(s.covered, s.given) }

func (s score) within(limit float64) string {
	return outOf(countOf(s.misses, func(miss float64) bool { return math.Abs(miss) <= limit }), s.known)
}

func (s score) bias(format string, factor float64) string {
	if len(s.misses) < 2 {
		return "–"
	}
	mean, spread := stat.MeanStdDev(s.misses, nil)
	return fmt.Sprintf(format, factor*mean, factor*spread)
}

func countOf[T any](all []T, holds func(T) bool) int {
	return len(slices.DeleteFunc(slices.Clone(all), func(t T) bool { return !holds(t) }))
}

// moverTables gathers the rows of the Lévy walks, and those of the other movers.
type moverTables struct{ levy, others strings.Builder }

func (m *moverTables) add(name string, trials []trial) {
	named := func(regime fit.Regime) int {
		return countOf(trials, func(t trial) bool { return answerOf(&t.Result) == regime })
	}
	row := func(to *strings.Builder, cells ...string) {
		alarms := countOf(trials, func(t trial) bool { return t.falseAlarms() != nil })
		fmt.Fprintf(to, "| %s | %d | %d | %d | %d | %d | %s |\n", name, len(trials), named(fit.Levy), named(fit.Diffusive), countOf(trials, trial.wrong), alarms, strings.Join(cells, " | "))
	}
	if trials[0].truth.Kind == "levy" {
		alpha := comparison(ofAlpha).score(trials, false)
		row(&m.levy, alpha.bias("%+.2f ± %.2f", 1), alpha.within(0.12), alpha.coverage(), comparison(ofD1Alpha).score(trials, true).coverage())
		return
	}
	var kinds []string
	for _, kind := range []motion.Kind{motion.Diffusive, motion.Superdiffusive, motion.Subdiffusive, motion.Confined, motion.Persistent, motion.Unclear} {
		if n := countOf(trials, func(t trial) bool { return t.Motion.Kind == kind }); n > 0 {
			kinds = append(kinds, fmt.Sprintf("%s %d", kind, n))
		}
	}
	d := comparison(ofD).score(trials, true)
	row(&m.others, strings.Join(kinds, ", "), fmt.Sprint(countOf(trials, func(t trial) bool { return t.Motion.Levy == motion.LevyRejected })),
		d.bias("%+.0f ± %.0f%%", 100), d.within(0.1), d.within(0.25), d.coverage())
}

func (m *moverTables) String() (tables string) {
	table := func(rows *strings.Builder, columns ...string) {
		if rows.Len() > 0 {
			tables += fmt.Sprintf("| mover | films | `levy` | `diffusive` | wrong | false alarms | %s |\n%s|\n%s\n", strings.Join(columns, " | "), strings.Repeat("|---", 6+len(columns)), rows)
		}
	}
	table(&m.levy, "error in α", "α within 0.12", "α covered", "D₁₊α covered")
	table(&m.others, "kind of motion", "Lévy rejected", "error in D", "within 10%", "within 25%", "D covered")
	return tables
}
