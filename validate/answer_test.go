package validate_test

import (
	"slices"
	"testing"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/law"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/fit/calibrate"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/validate"
)

type finding func(*validate.Findings)

func spreads(kind motion.Kind, levy motion.Support) finding {
	return func(f *validate.Findings) {
		f.Motion = &motion.Motion{Kind: kind, Levy: levy, Reach: 100, Window: motion.Window{From: 5, To: 80}, Tail: &motion.Tail{Alpha: estimate.Between(0.5, 0.4, 0.6, "")}}
	}
}

// walks gives a walk that fits, with a power tail of some α or, if it is not nil, a rival law.
func walks(regime fit.Regime, alpha float64, rival law.Law) finding {
	return func(f *validate.Findings) {
		p := estimate.Parameters{Dim: 2, Alpha: alpha}
		power := calibrate.Fit{Law: "power", Model: walk.Model{Dim: 2, RunTime: law.Lomax{Alpha: alpha, Scale: 1}}, Uncertain: estimate.Uncertain{Best: p, Draws: slices.Repeat([]estimate.Parameters{p}, 100)}}
		f.Walk = &calibrate.Result{Regime: regime, Power: power, Chosen: power, Report: calibrate.Report{Goodness: calibrate.Goodness{Fits: true}}}
		if rival != nil {
			f.Walk.Chosen.Law, f.Walk.Chosen.Model.RunTime = "rival", rival
		}
	}
}

func violates(code string) finding {
	return func(f *validate.Findings) {
		f.Assumptions = []validate.Assumption{{Code: code, Status: validate.Violated}}
	}
}

func TestConclude(t *testing.T) {
	var (
		tail, persists = spreads(motion.Superdiffusive, motion.LevySupported), spreads(motion.Persistent, motion.LevyOpen)
		plateau        = spreads(motion.Diffusive, motion.LevyRejected)
		levyWalk       = walks(fit.Levy, 0.55, nil)
		shortRuns      = walks(fit.Diffusive, 99, law.Exponential{Scale: 1})
		longRival      = walks(fit.Diffusive, 0.4, law.Mixture{Weights: []float64{0.99, 0.01}, Scales: []float64{1, 100}})
		misfits        = func(f *validate.Findings) { f.Walk.Report.Goodness.Fits = false }
		bentBody       = func(f *validate.Findings) { f.Walk.Report.Effects = []calibrate.Effect{{Name: "free_body"}} }
		curves         = func(f *validate.Findings) { f.Walk.Power.Model.Wobble, f.Walk.Chosen.Model.Wobble = 0.1, 0.1 }
		inView         = func(f *validate.Findings) { f.Motion.Edge = motion.ByView }
	)
	for _, c := range []struct {
		name     string
		findings []finding
		regime   fit.Regime
		source   validate.Source
	}{
		{"a tail needs no walk", []finding{tail}, fit.Levy, validate.FromMotion},
		{"a walk that fits sharpens it", []finding{tail, levyWalk}, fit.Levy, validate.FromWalk},
		{"one that misfits does not", []finding{tail, levyWalk, misfits}, fit.Levy, validate.FromMotion},
		{"nor one whose body may bend its tail", []finding{tail, levyWalk, bentBody}, fit.Levy, validate.FromMotion},
		{"nor one that the long scales contradict", []finding{tail, walks(fit.Levy, 0.75, nil)}, fit.Levy, validate.FromMotion},
		{"a rival as long as the tracks does not deny it", []finding{tail, longRival}, fit.Levy, validate.FromMotion},
		{"short runs that fit do", []finding{tail, shortRuns}, fit.Undetermined, validate.FromMotion},
		{"a plateau needs no walk", []finding{plateau}, fit.Diffusive, ""},
		{"and beats a heavy tail that misfits", []finding{plateau, levyWalk, misfits}, fit.Diffusive, ""},
		{"and agrees with a light one", []finding{plateau, walks(fit.Undetermined, 1.2, nil)}, fit.Diffusive, validate.FromWalk},
		{"a heavy tail that fits may hide in it", []finding{plateau, levyWalk}, fit.Undetermined, validate.FromWalk},
		{"though a cut-off fits as well", []finding{plateau, walks(fit.Undetermined, 0.75, nil)}, fit.Undetermined, validate.FromWalk},
		{"and one of curving runs foresees it", []finding{plateau, levyWalk, curves}, fit.Levy, validate.FromWalk},
		{"a plateau with straight stretches left", []finding{spreads(motion.Diffusive, motion.LevyOpen)}, fit.Undetermined, ""},
		{"a walk sees a tail through gentle turns", []finding{persists, levyWalk}, fit.Levy, validate.FromWalk},
		{"or an infinite mean", []finding{persists, walks(fit.Ballistic, -0.3, nil)}, fit.Ballistic, validate.FromWalk},
		{"unless it misfits", []finding{persists, levyWalk, misfits}, fit.Undetermined, ""},
		{"or its body is bent", []finding{persists, levyWalk, bentBody}, fit.Undetermined, ""},
		{"or bouts mimic a tail", []finding{persists, levyWalk, violates("correlated_runs")}, fit.Undetermined, validate.FromWalk},
		{"a walk sees short runs through gentle turns", []finding{persists, shortRuns}, fit.Diffusive, ""},
		{"but not a memory as long as the tracks", []finding{persists, longRival}, fit.Undetermined, ""},
		{"unless curving ends it", []finding{persists, longRival, curves}, fit.Diffusive, ""},
		{"nor through a view", []finding{persists, shortRuns, inView}, fit.Undetermined, ""},
		{"superdiffusion without runs", []finding{spreads(motion.Superdiffusive, motion.LevyRejected), levyWalk}, fit.Undetermined, validate.FromWalk},
		{"confinement", []finding{spreads(motion.Confined, motion.LevyRejected), shortRuns}, fit.Undetermined, ""},
	} {
		var f validate.Findings
		for _, add := range c.findings {
			add(&f)
		}
		if got := validate.Conclude(f); got.Regime != c.regime || got.Tail != c.source || got.Walk && c.source == validate.FromMotion || !got.Walk && c.source == validate.FromWalk {
			t.Errorf("%s: %s with the tail from %q, want %s and %q", c.name, got.Regime, got.Tail, c.regime, c.source)
		}
	}
}
