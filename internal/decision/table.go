package decision

import (
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/fit"
)

// Code names a row of the table. Scripts rely on its spelling, and docs/answer.md lists them all.
type Code string

// The codes of the regime's rows.
const (
	RunTimesThenPlateau Code = "run_times_then_plateau"
	RunTimesThenHeld    Code = "run_times_then_held"
	RunTimes            Code = "run_times"
	WalkThenPlateau     Code = "walk_then_plateau"
	TailContested       Code = "tail_contested"
	ThreeKindsOfRun     Code = "three_kinds_of_run"
	StretchesAndWalk    Code = "straight_stretches_and_walk"
	Stretches           Code = "straight_stretches"
	WalkInfiniteMean    Code = "walk_infinite_mean"
	CurvingHidesTail    Code = "curving_hides_tail"
	WalkCurvingTail     Code = "walk_curving_tail"
	WalkTail            Code = "walk_tail"
	Ageing              Code = "ageing"
	PlateauContested    Code = "plateau_contested"
	Plateau             Code = "plateau"
	WalkDiffuses        Code = "walk_diffuses"
	OtherMotion         Code = "other_motion"
	TooLittleEvidence   Code = "too_little_evidence"
)

// A regimeRow names the regime where its condition holds, and that of no row above it.
type regimeRow struct {
	code   Code
	when   func(*facts) bool
	regime fit.Regime
	levy   motion.Support
	reason func(*facts) string
	// span gives the Lévy range, in the rows that have one.
	span func(*facts) *Range
}

// regimeRows first takes a tail that only the run times can measure. Then the motion speaks, since
// it needs no model of short times. A walk that fits adds what only a model can: a sharper α,
// and a tail or its absence where gentle turns or curving hide them from the long scales.
var regimeRows = []regimeRow{
	{
		code: RunTimesThenPlateau, regime: fit.Diffusive, levy: motion.LevySupported, reason: (*facts).runTimesReason, span: (*facts).rangeOfRunTimes,
		when: func(f *facts) bool {
			return f.Tail == FromRuns && f.hasPlateau() && (f.byRunTimes.Ends() || f.motionLevelsOff())
		},
	},
	{
		code: RunTimesThenHeld, regime: fit.Undetermined, levy: motion.LevySupported, reason: (*facts).runTimesReason, span: (*facts).rangeOfRunTimes,
		when: func(f *facts) bool { return f.Tail == FromRuns && f.isHeldBack() },
	},
	{
		code: RunTimes, regime: fit.Levy, levy: motion.LevySupported, reason: (*facts).runTimesReason, span: (*facts).rangeOfRunTimes,
		when: func(f *facts) bool { return f.Tail == FromRuns },
	},
	{
		code: TailContested, regime: fit.Undetermined, levy: motion.LevyOpen, reason: (*facts).bothReasons,
		when: func(f *facts) bool { return f.motionSupports() && f.walkForgetsBeforeTheTail() },
	},
	{
		// The motion pools individuals, whose differences can smooth three kinds of run into a power law.
		code: ThreeKindsOfRun, regime: fit.Undetermined, levy: motion.LevyOpen, reason: (*facts).threeKindsReason,
		when: func(f *facts) bool { return f.Tail == FromMotion && f.runTimesPreferThreeKinds() },
	},
	{
		code: StretchesAndWalk, regime: fit.Levy, levy: motion.LevySupported, reason: (*facts).sharpenedReason, span: (*facts).motionRange,
		when: func(f *facts) bool { return f.motionSupports() && f.Tail == FromWalk },
	},
	{
		code: Stretches, regime: fit.Levy, levy: motion.LevySupported, reason: (*facts).motionReason, span: (*facts).motionRange,
		when: (*facts).motionSupports,
	},
	{
		// The paper's Lévy walk has a finite mean run, so this is none.
		code: WalkInfiniteMean, regime: fit.Ballistic, levy: motion.LevyRejected, reason: (*facts).walkReason,
		when: func(f *facts) bool { return f.walkShows(fit.Ballistic) && (f.tailCurves() || !f.motionRejects()) },
	},
	{
		code: WalkThenPlateau, regime: fit.Diffusive, levy: motion.LevySupported, reason: (*facts).walkReason, span: (*facts).walkRange,
		when: func(f *facts) bool { return f.walkShows(fit.Levy) && f.tailCurves() && f.hasPlateau() },
	},
	{
		// The motion looks for runs that stay straight, so it cannot see the tail of runs that curve.
		code: CurvingHidesTail, regime: fit.Levy, levy: motion.LevySupported, reason: (*facts).overrulingReason, span: (*facts).walkRange,
		when: func(f *facts) bool { return f.walkShows(fit.Levy) && f.tailCurves() && f.motionRejects() },
	},
	{
		code: WalkCurvingTail, regime: fit.Levy, levy: motion.LevySupported, reason: (*facts).walkReason, span: (*facts).walkRange,
		when: func(f *facts) bool { return f.walkShows(fit.Levy) && f.tailCurves() },
	},
	{
		code: WalkTail, regime: fit.Levy, levy: motion.LevySupported, reason: (*facts).walkReason, span: (*facts).walkRange,
		when: func(f *facts) bool { return f.walkShows(fit.Levy) && !f.motionRejects() },
	},
	{
		// Averaged over time such movers seem to diffuse, with a D that depends on how long they were filmed.
		code: Ageing, regime: fit.Undetermined, levy: motion.LevyRejected, reason: (*facts).ageingReason,
		when: func(f *facts) bool { return f.ages() && f.motionRejects() },
	},
	{
		// Gentle turns make D₂ so large that a weak tail's share of the spreading is lost in the plateau's band.
		code: PlateauContested, regime: fit.Undetermined, levy: motion.LevyOpen, reason: (*facts).hiddenTailReason,
		when: func(f *facts) bool { return f.motionLevelsOff() && f.walkHasHeavyTail() },
	},
	{
		code: Plateau, regime: fit.Diffusive, levy: motion.LevyRejected, reason: (*facts).motionReason,
		when: (*facts).motionLevelsOff,
	},
	{
		code: WalkDiffuses, regime: fit.Diffusive, levy: motion.LevyRejected, reason: (*facts).lawsReason,
		when: func(f *facts) bool { return f.inFreeSpace() && f.walkForgetsWithinTheTracks() },
	},
	{
		code: OtherMotion, regime: fit.Undetermined, levy: motion.LevyRejected, reason: (*facts).motionReason,
		when: (*facts).motionRejects,
	},
	{
		code: TooLittleEvidence, regime: fit.Undetermined, levy: motion.LevyOpen, reason: (*facts).motionReason,
		when: otherwise,
	},
}

// A subject is some estimates, by their keys in tables, that are decided together.
type subject struct {
	keys []string
	rows []estimateRow
}

// An estimateRow decides a subject where its condition holds, and that of no row above it.
type estimateRow struct {
	code   Code
	when   func(*facts) bool
	from   func(*facts) Source
	status Status
	// dropInterval is for a value whose interval rests on a model that does not hold.
	dropInterval bool
}

// These two codes replace that of a row which would establish a value that its source
// does not have, or has without any bound.
const (
	undefined  Code = "undefined"
	noInterval Code = "no_interval"
)

// The rows that several subjects share.
var (
	spiky        = estimateRow{code: "spikes", when: func(f *facts) bool { return f.Spiky }, from: theCuts, status: Open, dropInterval: true}
	changingRuns = estimateRow{code: "changing", when: func(f *facts) bool { return f.changes() && !f.jitters() }, from: theCuts, status: Open, dropInterval: true}
	changingTail = estimateRow{code: "changing", when: func(f *facts) bool { return f.changes() && f.hasTail() }, from: nearestTail, status: Open}
	walkFits     = estimateRow{code: "walk_fits", when: (*facts).walkStands, from: theWalk, status: Established}
	runsFound    = estimateRow{code: "runs_found", when: (*facts).runsFound, from: theRuns, status: Established}

	walkOnlyRows = []estimateRow{
		{code: "no_walk", when: func(f *facts) bool { return !f.walkStands() }, from: nothing, status: Open},
		{code: "regime_undetermined", when: func(f *facts) bool { return f.undetermined() && !f.hasPlateau() }, from: theWalk, status: Open},
		walkFits,
	}

	tailRows = []estimateRow{
		{code: "tail_of_walk", when: func(f *facts) bool { return f.hasTail() && f.Tail == FromWalk }, from: theWalk, status: Established},
		{code: "tail_of_runs", when: func(f *facts) bool { return f.Tail == FromRuns }, from: theRuns, status: Established},
		{code: "tail_of_motion", when: (*facts).hasTail, from: theMotion, status: Established},
		{code: "no_levy_walk", when: (*facts).levyRejected, from: nearestTail, status: Inapplicable},
		{code: "tail_not_shown", when: otherwise, from: nearestTail, status: Open},
	}
)

// estimateRows has a subject for every estimate, and for every quantity of the runs.
var estimateRows = []subject{
	{keys: []string{"alpha"}, rows: tailRows},
	{keys: []string{"speed_moment_1_alpha", "d_1_alpha", "d_1_alpha_as_printed"}, rows: append([]estimateRow{changingTail}, tailRows...)},
	{keys: []string{"spread"}, rows: append([]estimateRow{
		changingTail,
		{code: "beyond_range", when: func(f *facts) bool {
			return f.Tail == FromRuns && !f.superdiffusesForEver() && f.SpreadTime > f.Range.To
		}, from: theRuns, status: Inapplicable},
	}, tailRows...)},
	{keys: []string{"gamma"}, rows: append([]estimateRow{
		// The tracks give γ only as γ/μ.
		{code: "needs_mu", when: func(f *facts) bool { return f.hasTail() && !f.resolvesRuns() }, from: nearestTail, status: Open, dropInterval: true},
	}, tailRows...)},
	{keys: []string{"mu", "psi", "d2", "d2_speed_corrected", "turn_rate"}, rows: []estimateRow{
		spiky,
		changingRuns,
		{code: "walk_fits", when: (*facts).walkResolvesRuns, from: theWalk, status: Established},
		{code: "walk_unresolved", when: (*facts).walkStands, from: theWalk, status: Open, dropInterval: true},
		{code: "runs_resolved", when: (*facts).resolvesRuns, from: theRuns, status: Established},
		{code: "runs_unresolved", when: (*facts).runsFound, from: theRuns, status: Open, dropInterval: true},
		{code: "jitter", when: (*facts).jitters, from: theCuts, status: Inapplicable, dropInterval: true},
		{code: "no_runs", when: otherwise, from: theCuts, status: Open, dropInterval: true},
	}},
	{keys: []string{"speed_mean", "speed_moment_2", "curving"}, rows: []estimateRow{
		spiky,
		changingRuns,
		walkFits,
		runsFound,
		{code: "no_runs", when: otherwise, from: theCuts, status: Open},
	}},
	{keys: []string{"rest_share"}, rows: []estimateRow{
		spiky,
		changingRuns,
		{code: "walk_fits", when: func(f *facts) bool { return f.walkStands() && f.runsFound() }, from: theWalk, status: Established},
		{code: "runs_resolved", when: (*facts).runsResolved, from: theRuns, status: Established},
		// The pauses of a mover that only jitters are those of the frame rate.
		{code: "jitter", when: func(f *facts) bool { return f.jitters() && !f.runsFound() }, from: theCuts, status: Inapplicable},
		{code: "as_cut", when: otherwise, from: theCuts, status: Established},
	}},
	{keys: []string{"d_eff"}, rows: []estimateRow{
		{code: "changing", when: func(f *facts) bool { return f.changes() && !f.superdiffusesForEver() }, from: theMotion, status: Open},
		// A plateau within the tracks may come before the longest runs have had their effect.
		{code: "end_of_range", when: func(f *facts) bool { return f.endsByRunTimes() && !f.undetermined() }, from: theRuns, status: Established},
		{code: "plateau", when: func(f *facts) bool { return f.hasPlateau() && !f.superdiffusesForEver() }, from: theMotion, status: Established},
		{code: "regime_undetermined", when: (*facts).undetermined, from: walkOrRuns, status: Open},
		{code: "superdiffusive", when: (*facts).superdiffusesForEver, from: nothing, status: Inapplicable},
		// Without a plateau, only a walk that stands can have named any other regime.
		{code: "walk_fits", when: otherwise, from: theWalk, status: Established},
	}},
	{keys: []string{"d_eff_as_printed"}, rows: walkOnlyRows},
	{keys: []string{"crossover_time"}, rows: append([]estimateRow{
		{code: "end_of_range", when: (*facts).endsByRunTimes, from: theRuns, status: Established},
	}, walkOnlyRows...)},
	{keys: []string{"runs_d_eff"}, rows: []estimateRow{
		{code: "changing", when: (*facts).changes, from: theRuns, status: Open},
		// It then grows with the longest run that happened to be seen.
		{code: "superdiffusive", when: (*facts).superdiffusesForEver, from: theRuns, status: Inapplicable},
		runsFound,
		{code: "no_runs", when: otherwise, from: nothing, status: Open},
	}},
}

func otherwise(*facts) bool { return true }

func theMotion(*facts) Source { return FromMotion }
func theRuns(*facts) Source   { return FromRuns }
func theCuts(*facts) Source   { return FromSegmented }
func theWalk(*facts) Source   { return FromWalk }
func nothing(*facts) Source   { return "" }

func walkOrRuns(f *facts) Source {
	if f.walkStands() {
		return FromWalk
	}
	return FromRuns
}

// nearestTail is the layer that comes nearest to a power tail where none is established.
func nearestTail(f *facts) Source {
	switch {
	case f.Tail != "":
		return f.Tail
	case f.Motion.Tail != nil:
		return FromMotion
	case f.walkStands():
		return FromWalk
	}
	return FromSegmented
}

// Codes lists the codes of the regime's rows.
func Codes() (codes []string) {
	for _, row := range regimeRows {
		codes = append(codes, string(row.code))
	}
	return codes
}
