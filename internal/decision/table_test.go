package decision

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/law"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/estimate/runlaw"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/fit/calibrate"
	"github.com/levyfit/levyfit/fit/measured"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/internal/quantity"
	. "github.com/levyfit/levyfit/internal/testutil"
	"github.com/levyfit/levyfit/internal/warning"
)

// A finding adds to the evidence of a test case.
type finding func(*Evidence)

// Each layer gets values of its own, so that a value tells where it came from.
const (
	motionAlpha, motionD      = 0.5, 7
	cutMu, runsMu, runsD      = 4, 3, 6
	walkMu, motionGammaPerMu  = 1, 2
	runsAlpha, runsGammaPerMu = 0.45, 5
)

func about(value float64) *estimate.Quantity {
	return estimate.Between(value, 0.8*value, 1.2*value, "")
}

func certain(m walk.Model) estimate.Uncertain {
	p := fit.ParametersOf(m)
	return estimate.Uncertain{Best: p, Draws: slices.Repeat([]estimate.Parameters{p}, 40)}
}

func walkWith(runTime law.Law) walk.Model {
	return walk.Model{Dim: 2, RunTime: runTime, Turn: walk.Turn{Kappa: 1}, Speed: walk.Speed{Mean: 1}}
}

func spreads(kind motion.Kind, levy motion.Support) finding {
	return func(e *Evidence) {
		e.Motion = &motion.Motion{Kind: kind, Levy: levy, Reach: 100, Window: motion.Window{From: 5, To: 80}, PersistenceTime: about(2)}
		if kind == motion.Diffusive {
			e.Motion.D = about(motionD)
		}
		if levy == motion.LevySupported {
			e.Motion.Tail = &motion.Tail{Window: e.Motion.Window, Alpha: about(motionAlpha), GammaOverMu: about(motionGammaPerMu), D1Alpha: about(9)}
		}
	}
}

// walks gives a walk that fits, with a power tail of some α or, if it is not nil, a rival law.
func walks(regime fit.Regime, alpha float64, rival law.Law) finding {
	return func(e *Evidence) {
		m := walkWith(law.Lomax{Alpha: alpha, Scale: math.Abs(alpha) * walkMu})
		power := calibrate.Fit{Law: "power", Model: m, Uncertain: certain(m)}
		report := calibrate.Report{Goodness: calibrate.Goodness{Fits: true}, Support: &calibrate.Range{From: 1, To: 50}}
		e.Walk = &calibrate.Result{Regime: regime, Power: power, Chosen: power, Report: report}
		if rival != nil {
			e.Walk.Chosen = calibrate.Fit{Law: "rival", Model: walkWith(rival), Uncertain: certain(walkWith(rival))}
		}
	}
}

func curves(e *Evidence) {
	for _, f := range []*calibrate.Fit{&e.Walk.Power, &e.Walk.Chosen} {
		f.Model.Wobble = 0.1
		f.Uncertain = certain(f.Model)
	}
}

// turnTimes gives times between sharp turns with a power tail from 2 to 90, and a cut-off and a curving time unless they are 0.
func turnTimes(cutoff, curving float64) finding {
	return func(e *Evidence) {
		e.RunTimes = &runlaw.Runs{
			Law:  runlaw.Law{Kind: runlaw.Power, From: 2, To: 90},
			Tail: &runlaw.Tail{Alpha: about(runsAlpha), GammaOverMu: about(runsGammaPerMu), D1Alpha: about(8)},
		}
		if cutoff > 0 {
			e.RunTimes.Cutoff = about(cutoff)
		}
		if curving > 0 {
			e.RunTimes.CurvingTime = about(curving)
		}
	}
}

// threeKinds has three kinds of run beat a power law by a lead in Akaike's criterion.
func threeKinds(lead float64) finding {
	return func(e *Evidence) {
		scores := []runlaw.Score{{Law: "three-exponential"}, {Law: "power", Score: lead}}
		e.RunTimes = &runlaw.Runs{Law: runlaw.Law{Kind: runlaw.Broad, From: 2, To: 90, Scores: scores}}
	}
}

func walled(e *Evidence)        { e.Motion.Edge, e.Motion.Limit = motion.ByWalls, motion.ByWalls }
func levelsOffLate(e *Evidence) { e.Motion.Window.From = 40 }
func misfits(e *Evidence)       { e.Walk.Report.Goodness.Fits = false }
func bentBody(e *Evidence)      { e.Walk.Report.Effects = []calibrate.Effect{{Name: "free_body"}} }
func briefWalk(e *Evidence)     { e.Walk.Report.Unresolved = true }
func inView(e *Evidence)        { e.Motion.Edge = motion.ByView }
func jitters(e *Evidence)       { e.Motion.PersistenceTime = nil }
func bouts(e *Evidence)         { e.Violated = map[warning.Code]float64{warning.CorrelatedRuns: 0.2} }
func alternates(e *Evidence)    { e.Violated = map[warning.Code]float64{warning.CorrelatedRuns: -0.2} }
func briefRuns(e *Evidence)     { e.Runs.Resolved = false }
func fewTracks(e *Evidence)     { e.Runs.Draws = nil }

func spikes(e *Evidence) { e.Spiky = true }
func tires(e *Evidence)  { e.Motion.Change = &motion.Change{Onset: motion.Gradual} }
func ages(e *Evidence)   { e.Motion.Change = &motion.Change{Onset: motion.Ageing} }

func noRuns(e *Evidence) {
	e.Runs = &measured.Runs{RestShare: about(0.1)}
	e.Runless = true
}

var (
	tail      = spreads(motion.Superdiffusive, motion.LevySupported)
	persists  = spreads(motion.Persistent, motion.LevyOpen)
	plateau   = spreads(motion.Diffusive, motion.LevyRejected)
	bends     = spreads(motion.Superdiffusive, motion.LevyRejected)
	confined  = spreads(motion.Confined, motion.LevyRejected)
	levyWalk  = walks(fit.Levy, 0.55, nil)
	shortRuns = walks(fit.Diffusive, 99, law.Exponential{Scale: walkMu})
	longRival = walks(fit.Diffusive, 0.4, law.Mixture{Weights: []float64{0.99, 0.01}, Scales: []float64{1, 100}})
)

// evidenceOf returns tracks with runs that can be made out, and then the findings.
func evidenceOf(findings []finding) Evidence {
	e := Evidence{Dim: 2, SpreadTime: 100, Segmented: new(certain(walkWith(law.LomaxWithMean(0.9, cutMu))))}
	e.Runs = &measured.Runs{
		Found: true, Resolved: true, Uncertain: certain(walkWith(law.Exponential{Scale: runsMu})),
		TurnRate: about(0.3), RestShare: about(0.1), Curving: about(0.01), DEff: about(runsD),
	}
	for _, add := range findings {
		add(&e)
	}
	return e
}

func TestEveryRowOfTheRegime(t *testing.T) {
	reached := map[Code]bool{}
	for _, c := range []struct {
		name     string
		findings []finding
		code     Code
		regime   fit.Regime
		levy     motion.Support
		tail     Source
	}{
		{"a tail needs no walk", []finding{tail}, Stretches, fit.Levy, "supported", FromMotion},
		{"a walk that fits sharpens it", []finding{tail, levyWalk}, StretchesAndWalk, fit.Levy, "supported", FromWalk},
		{"one that misfits does not", []finding{tail, levyWalk, misfits}, Stretches, fit.Levy, "supported", FromMotion},
		{"nor one whose body may bend its tail", []finding{tail, levyWalk, bentBody}, Stretches, fit.Levy, "supported", FromMotion},
		{"nor one that the long scales contradict", []finding{tail, walks(fit.Levy, 0.75, nil)}, Stretches, fit.Levy, "supported", FromMotion},
		{"a rival as long as the tracks does not deny it", []finding{tail, longRival}, Stretches, fit.Levy, "supported", FromMotion},
		{"short runs that fit do", []finding{tail, shortRuns}, TailContested, fit.Undetermined, "open", FromMotion},
		{"and so do three kinds of run that clearly fit better", []finding{tail, threeKinds(40)}, ThreeKindsOfRun, fit.Undetermined, "open", FromMotion},
		{"but not by a lead that chance gives", []finding{tail, threeKinds(7)}, Stretches, fit.Levy, "supported", FromMotion},
		{"nor against a walk that fits", []finding{tail, levyWalk, threeKinds(40)}, StretchesAndWalk, fit.Levy, "supported", FromWalk},
		{"movers that age only seem to diffuse", []finding{plateau, ages}, Ageing, fit.Undetermined, "rejected", ""},
		{"those that tire still do", []finding{plateau, tires}, Plateau, fit.Diffusive, "rejected", ""},
		{"a plateau needs no walk", []finding{plateau}, Plateau, fit.Diffusive, "rejected", ""},
		{"and beats a heavy tail that misfits", []finding{plateau, levyWalk, misfits}, Plateau, fit.Diffusive, "rejected", ""},
		{"and agrees with a light one", []finding{plateau, walks(fit.Undetermined, 1.2, nil)}, Plateau, fit.Diffusive, "rejected", FromWalk},
		{"a heavy tail that fits may hide in it", []finding{plateau, levyWalk}, PlateauContested, fit.Undetermined, "open", FromWalk},
		{"though a cut-off fits as well", []finding{plateau, walks(fit.Undetermined, 0.75, nil)}, PlateauContested, fit.Undetermined, "open", FromWalk},
		{"and one of curving runs foresees it", []finding{plateau, levyWalk, curves}, WalkThenPlateau, fit.Diffusive, "supported", FromWalk},
		{"or explains the paths that bend", []finding{bends, levyWalk, curves}, CurvingHidesTail, fit.Levy, "supported", FromWalk},
		{"so do the times between turns", []finding{bends, turnTimes(0, 30)}, RunTimes, fit.Levy, "supported", FromRuns},
		{"unless they come in bouts", []finding{bends, turnTimes(0, 30), bouts}, OtherMotion, fit.Undetermined, "rejected", ""},
		{"though they may alternate", []finding{bends, turnTimes(0, 30), alternates}, RunTimes, fit.Levy, "supported", FromRuns},
		{"or curve within a factor of ten", []finding{bends, turnTimes(0, 15)}, OtherMotion, fit.Undetermined, "rejected", ""},
		{"a walk that curves is sharper than they", []finding{bends, turnTimes(0, 30), levyWalk, curves}, CurvingHidesTail, fit.Levy, "supported", FromWalk},
		{"and so is the motion, if nothing ends", []finding{tail, turnTimes(0, 0)}, Stretches, fit.Levy, "supported", FromMotion},
		{"but a cut-off biases both", []finding{tail, levyWalk, turnTimes(30, 0)}, RunTimes, fit.Levy, "supported", FromRuns},
		{"a plateau may follow their range", []finding{plateau, turnTimes(30, 0)}, RunTimesThenPlateau, fit.Diffusive, "supported", FromRuns},
		{"and so may confinement", []finding{confined, turnTimes(30, 0)}, RunTimesThenHeld, fit.Undetermined, "supported", FromRuns},
		{"walls do not hide that plateau", []finding{plateau, walled, turnTimes(30, 0)}, RunTimesThenPlateau, fit.Diffusive, "supported", FromRuns},
		{"a straight walk does not cost them their range", []finding{bends, turnTimes(0, 30), levyWalk}, RunTimes, fit.Levy, "supported", FromRuns},
		{"and leaves none if it comes early", []finding{plateau, turnTimes(0, 0)}, Plateau, fit.Diffusive, "rejected", ""},
		{"a plateau with straight stretches left", []finding{spreads(motion.Diffusive, motion.LevyOpen)}, TooLittleEvidence, fit.Undetermined, "open", ""},
		{"a walk sees a tail through gentle turns", []finding{persists, levyWalk}, WalkTail, fit.Levy, "supported", FromWalk},
		{"and through curving", []finding{persists, levyWalk, curves}, WalkCurvingTail, fit.Levy, "supported", FromWalk},
		{"or an infinite mean", []finding{persists, walks(fit.Ballistic, -0.3, nil)}, WalkInfiniteMean, fit.Ballistic, "rejected", FromWalk},
		{"unless it misfits", []finding{persists, levyWalk, misfits}, TooLittleEvidence, fit.Undetermined, "open", ""},
		{"or its body is bent", []finding{persists, levyWalk, bentBody}, TooLittleEvidence, fit.Undetermined, "open", ""},
		{"or bouts mimic a tail", []finding{persists, levyWalk, bouts}, TooLittleEvidence, fit.Undetermined, "open", FromWalk},
		{"a walk sees short runs through gentle turns", []finding{persists, shortRuns}, WalkDiffuses, fit.Diffusive, "rejected", ""},
		{"but not a memory as long as the tracks", []finding{persists, longRival}, TooLittleEvidence, fit.Undetermined, "open", ""},
		{"unless curving ends it", []finding{persists, longRival, curves}, WalkDiffuses, fit.Diffusive, "rejected", ""},
		{"nor through a view", []finding{persists, shortRuns, inView}, TooLittleEvidence, fit.Undetermined, "open", ""},
		{"superdiffusion without runs", []finding{bends, levyWalk}, OtherMotion, fit.Undetermined, "rejected", FromWalk},
		{"confinement", []finding{confined, shortRuns}, OtherMotion, fit.Undetermined, "rejected", ""},
	} {
		e := evidenceOf(c.findings)
		got := Conclude(e)
		if got.Code != c.code || got.Regime != c.regime || got.Levy != c.levy || got.Tail != c.tail {
			t.Errorf("%s: %+v, want %s, %s, %s and the tail from %q", c.name, got, c.code, c.regime, c.levy, c.tail)
		}
		if c.tail != "" && got.ByWalk != (c.tail == FromWalk) {
			t.Errorf("%s: the tail is from the %s, but ByWalk is %t", c.name, c.tail, got.ByWalk)
		}
		if (got.Range != nil) != (c.levy == motion.LevySupported) {
			t.Errorf("%s: the range is %+v", c.name, got.Range)
		}
		// No release that left the answer unsaid had a range before another regime, or looked for ageing.
		stored := StoredLevy(got.Regime, e.Motion.Kind, e.Motion.Levy)
		if stored != c.levy && c.code != Ageing && (got.Range == nil || got.Regime == fit.Levy) {
			t.Errorf("%s: an earlier release's results would be read as %s", c.name, stored)
		}
		reached[got.Code] = true
	}
	for _, row := range regimeRows {
		if !reached[row.code] {
			t.Errorf("no case reaches the row %s", row.code)
		}
	}
}

func TestAnAnswerThatOverrulesTheMotionSaysWhy(t *testing.T) {
	if got := Conclude(evidenceOf([]finding{bends, levyWalk, curves})); !strings.Contains(got.Reason, "the motion alone rejects a Lévy walk") {
		t.Error(got.Reason)
	}
}

func TestWhatEndsARange(t *testing.T) {
	for name, c := range map[string]struct {
		findings []finding
		from, to float64
		by       Ending
	}{
		"straight stretches":        {[]finding{tail}, 5, 80, ByTracks},
		"both layers":               {[]finding{tail, turnTimes(0, 0)}, 2, 90, ByTracks},
		"a walk":                    {[]finding{persists, levyWalk}, 1, 50, ByTracks},
		"a walk that curves":        {[]finding{persists, levyWalk, curves}, 1, 10, ByCurving},
		"run times":                 {[]finding{persists, turnTimes(0, 0)}, 2, 90, ByTracks},
		"an end far beyond them":    {[]finding{persists, turnTimes(0, 500)}, 2, 90, ByTracks},
		"an end just beyond them":   {[]finding{persists, turnTimes(120, 0)}, 2, 90, ByCutoff},
		"the earlier of two ends":   {[]finding{persists, turnTimes(60, 30)}, 2, 30, ByCurving},
		"a plateau alone":           {[]finding{plateau, levelsOffLate, turnTimes(0, 0)}, 2, 40, ByCutoff},
		"walls that cut runs short": {[]finding{persists, walled, turnTimes(30, 0)}, 2, 30, ByView},
	} {
		if got := Conclude(evidenceOf(c.findings)).Range; got == nil || got.From != c.from || got.To != c.to || got.EndedBy != c.by {
			t.Errorf("%s: %+v, want %g to %g by %s", name, got, c.from, c.to, c.by)
		}
	}
}

// none stands for a quantity that is null.
var none = math.NaN()

// lomaxD1Alpha is the paper's D₁₊α in the plane, for Lomax runs with a mean and a speed of 1.
func lomaxD1Alpha(alpha float64) float64 {
	gamma := -math.Pow(alpha, 1+alpha) * math.Gamma(-alpha)
	return gamma * math.Sin(alpha*math.Pi/2) * math.Gamma(1+alpha/2) / math.Gamma(1.5+alpha/2) / math.SqrtPi
}

// estimateCases give values that follow from the findings by hand.
var estimateCases = []struct {
	key      string
	findings []finding
	want     Basis
	value    float64
}{
	{"alpha", []finding{tail, levyWalk}, Basis{FromWalk, Established, "tail_of_walk"}, 0.55},
	{"alpha", []finding{tail, tires}, Basis{FromMotion, Established, "tail_of_motion"}, motionAlpha},
	{"d_1_alpha", []finding{tail, tires}, Basis{FromMotion, Open, "changing"}, 9},
	{"spread", []finding{tail, tires}, Basis{"", Open, "changing"}, none},
	{"d_eff", []finding{plateau, tires}, Basis{FromMotion, Open, "changing"}, motionD},
	{"runs_d_eff", []finding{plateau, tires}, Basis{FromRuns, Open, "changing"}, runsD},
	{"mu", []finding{plateau, tires}, Basis{FromSegmented, Open, "changing"}, cutMu},
	{"speed_mean", []finding{plateau, tires}, Basis{FromSegmented, Open, "changing"}, 1},
	{"rest_share", []finding{plateau, noRuns, tires}, Basis{FromSegmented, Open, "changing"}, 0.1},
	{"mu", []finding{plateau, spikes}, Basis{FromSegmented, Open, "spikes"}, cutMu},
	{"speed_mean", []finding{plateau, spikes}, Basis{FromSegmented, Open, "spikes"}, 1},
	{"rest_share", []finding{plateau, noRuns, spikes}, Basis{FromSegmented, Open, "spikes"}, 0.1},
	{"alpha", []finding{tail}, Basis{FromMotion, Established, "tail_of_motion"}, motionAlpha},
	{"alpha", []finding{plateau}, Basis{FromSegmented, Inapplicable, "no_levy_walk"}, 0.9},
	{"alpha", []finding{persists, longRival}, Basis{FromWalk, Open, "tail_not_shown"}, 0.4},
	{"alpha", []finding{tail, shortRuns}, Basis{FromMotion, Open, "tail_not_shown"}, motionAlpha},
	{"alpha", []finding{plateau, turnTimes(30, 0)}, Basis{FromRuns, Established, "tail_of_runs"}, runsAlpha},
	{"spread", []finding{tail, levyWalk}, Basis{FromWalk, Established, "tail_of_walk"}, math.Pow(100*lomaxD1Alpha(0.55), 1/1.55)},
	{"spread", []finding{plateau, turnTimes(30, 0)}, Basis{"", Inapplicable, "beyond_range"}, none},
	{"gamma", []finding{plateau, turnTimes(30, 0)}, Basis{FromRuns, Established, "tail_of_runs"}, runsGammaPerMu * runsMu},
	{"d_eff", []finding{plateau, levelsOffLate, turnTimes(0, 0)}, Basis{FromRuns, Established, "end_of_range"}, motionD},
	{"d_eff", []finding{confined, turnTimes(30, 0)}, Basis{"", Open, "regime_undetermined"}, none},
	{"d_eff", []finding{plateau, walled, turnTimes(30, 0)}, Basis{FromMotion, Established, "plateau"}, motionD},
	{"crossover_time", []finding{bends, turnTimes(0, 30)}, Basis{FromRuns, Established, "end_of_range"}, 30},
	{"d_1_alpha_as_printed", []finding{tail}, Basis{"", Inapplicable, undefined}, none},

	// For Lomax's law, γ = −τ₀^(1+α)·Γ(−α).
	{"gamma", []finding{tail, levyWalk}, Basis{FromWalk, Established, "tail_of_walk"}, -math.Pow(0.55, 1.55) * math.Gamma(-0.55)},
	{"gamma", []finding{tail}, Basis{FromMotion, Established, "tail_of_motion"}, motionGammaPerMu * runsMu},
	{"gamma", []finding{tail, briefRuns}, Basis{FromMotion, Open, "needs_mu"}, motionGammaPerMu * runsMu},
	{"gamma", []finding{plateau}, Basis{"", Inapplicable, "no_levy_walk"}, none},
	{"gamma", []finding{tail, shortRuns}, Basis{FromMotion, Open, "tail_not_shown"}, motionGammaPerMu * runsMu},

	{"mu", []finding{tail, levyWalk}, Basis{FromWalk, Established, "walk_fits"}, walkMu},
	{"mu", []finding{plateau, shortRuns, noRuns}, Basis{FromWalk, Established, "walk_fits"}, walkMu},
	{"mu", []finding{plateau, shortRuns, noRuns, curves}, Basis{FromWalk, Open, "walk_unresolved"}, walkMu},
	{"mu", []finding{tail, levyWalk, briefWalk}, Basis{FromWalk, Open, "walk_unresolved"}, walkMu},
	{"mu", []finding{tail, levyWalk, misfits}, Basis{FromRuns, Established, "runs_resolved"}, runsMu},
	{"mu", []finding{plateau, fewTracks}, Basis{FromRuns, Open, noInterval}, runsMu},
	{"mu", []finding{plateau, briefRuns}, Basis{FromRuns, Open, "runs_unresolved"}, runsMu},
	{"mu", []finding{plateau, noRuns, jitters}, Basis{FromSegmented, Inapplicable, "jitter"}, cutMu},
	{"mu", []finding{plateau, noRuns}, Basis{FromSegmented, Open, "no_runs"}, cutMu},

	{"speed_mean", []finding{tail, levyWalk}, Basis{FromWalk, Established, "walk_fits"}, 1},
	{"speed_mean", []finding{plateau, briefRuns}, Basis{FromRuns, Established, "runs_found"}, 1},
	{"speed_mean", []finding{plateau, noRuns}, Basis{FromSegmented, Open, "no_runs"}, 1},

	{"rest_share", []finding{tail, levyWalk}, Basis{FromWalk, Established, "walk_fits"}, 0.1},
	{"rest_share", []finding{plateau}, Basis{FromRuns, Established, "runs_resolved"}, 0.1},
	{"rest_share", []finding{plateau, noRuns, jitters}, Basis{FromSegmented, Inapplicable, "jitter"}, 0.1},
	{"rest_share", []finding{plateau, noRuns}, Basis{FromSegmented, Established, "as_cut"}, 0.1},

	// Exponential runs of mean 1 at a speed of 1 have D = 1/(2(1 − ψ)), and κ = 1 gives ψ = I₁(1)/I₀(1) = 0.44639.
	{"d_eff", []finding{plateau, shortRuns}, Basis{FromMotion, Established, "plateau"}, motionD},
	{"d_eff", []finding{plateau, levyWalk, curves}, Basis{FromMotion, Established, "plateau"}, motionD},
	{"d_eff", []finding{persists}, Basis{FromRuns, Open, "regime_undetermined"}, runsD},
	{"d_eff", []finding{confined, shortRuns}, Basis{FromWalk, Open, "regime_undetermined"}, 0.5 / (1 - 0.44639)},
	{"d_eff", []finding{persists, shortRuns}, Basis{FromWalk, Established, "walk_fits"}, 0.5 / (1 - 0.44639)},
	{"d_eff", []finding{tail, levyWalk}, Basis{"", Inapplicable, "superdiffusive"}, none},

	{"crossover_time", []finding{tail}, Basis{"", Open, "no_walk"}, none},
	{"crossover_time", []finding{persists, levyWalk, curves, bouts}, Basis{FromWalk, Open, "regime_undetermined"}, 10},
	{"crossover_time", []finding{persists, levyWalk, curves}, Basis{FromWalk, Established, "walk_fits"}, 10},

	{"runs_d_eff", []finding{tail}, Basis{FromRuns, Inapplicable, "superdiffusive"}, runsD},
	{"runs_d_eff", []finding{plateau}, Basis{FromRuns, Established, "runs_found"}, runsD},
	{"runs_d_eff", []finding{plateau, noRuns}, Basis{"", Open, "no_runs"}, none},
}

func TestEveryRowOfTheEstimates(t *testing.T) {
	// Subjects may share a row, which is known by its code and its condition.
	type place struct {
		code Code
		when uintptr
	}
	placeOf := func(r estimateRow) place { return place{r.code, reflect.ValueOf(r.when).Pointer()} }
	reached := map[place]bool{}
	for _, c := range estimateCases {
		a := Decide(evidenceOf(c.findings))
		if got := a.Basis[c.key]; got != c.want {
			t.Errorf("%s under %s: %+v, want %+v", c.key, a.Code, got, c.want)
		}
		reached[placeOf(subjectOf(c.key).firstRow(establish(evidenceOf(c.findings))))] = true

		q := quantity.ByKey(c.key).Of(quantity.Set{Estimates: &a.Estimates, Runs: a.Runs})
		if (q == nil) != math.IsNaN(c.value) || q != nil && q.Open == (c.want.Status == Established) {
			t.Errorf("%s, %s: %+v", c.key, c.want.Code, q)
		} else if q != nil {
			Near(t, c.key+", "+string(c.want.Code), q.Value, c.value, 1e-4)
		}
	}
	for _, s := range estimateRows {
		for _, row := range s.rows {
			if !reached[placeOf(row)] {
				t.Errorf("no case reaches the row %s of %s", row.code, s.keys[0])
			}
		}
	}
}

func TestEveryEstimateIsDecidedOnce(t *testing.T) {
	var keys, want []string
	for _, s := range estimateRows {
		keys = append(keys, s.keys...)
	}
	for _, spec := range slices.Concat(quantity.In(quantity.Estimates), quantity.In(quantity.Runs)) {
		want = append(want, spec.Key())
	}
	if slices.Sort(keys); !slices.Equal(keys, slices.Sorted(slices.Values(want))) {
		t.Errorf("the table decides %v, and the results hold %v", keys, want)
	}
}

func TestDecidingChangesNoEvidence(t *testing.T) {
	for _, c := range estimateCases {
		e := evidenceOf(c.findings)
		snapshot := func() string { return string(Must(json.Marshal([]any{e.Motion, e.Runs}))) }
		before := snapshot()
		Decide(e)
		if after := snapshot(); after != before {
			t.Errorf("%s, %s: the evidence was %s, and is %s", c.key, c.want.Code, before, after)
		}
	}
}

func TestOnlyATrustedTailHasAnInterval(t *testing.T) {
	trusted := Decide(evidenceOf([]finding{tail, shortRuns})).Estimates.Alpha
	guessed := Decide(evidenceOf([]finding{persists, longRival})).Estimates.Alpha
	if unbounded(trusted) || !unbounded(guessed) {
		t.Errorf("the trusted α is %v, and the other %v", trusted, guessed)
	}
}

func TestTheManualListsEveryCode(t *testing.T) {
	page := string(Must(os.ReadFile(filepath.Join(Root(t), "docs", "answer.md"))))
	codes := append(Codes(), string(undefined), string(noInterval))
	for _, s := range estimateRows {
		for _, row := range s.rows {
			codes = append(codes, string(row.code))
		}
	}
	for _, code := range codes {
		if !strings.Contains(page, "`"+code+"`") {
			t.Errorf("docs/answer.md does not explain %s", code)
		}
	}
}
