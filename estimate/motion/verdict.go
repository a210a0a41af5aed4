package motion

import (
	"fmt"
	"math"

	"github.com/levyfit/levyfit/internal/text"
)

// A finding says whether the tracks are a Lévy walk, and why.
type finding struct {
	levy Support
	// because is a clause, and may be empty.
	because string
	needs   Needs
	// over is the span of lags, in frames, that a rejection is about.
	over Window
}

// A rule gives a finding where it applies.
type rule struct {
	name    string
	applies func(*evidence) bool
	finding func(*evidence) finding
}

// decide returns the finding of the first rule that applies.
func decide(e *evidence) finding { return ruleFor(e).finding(e) }

func ruleFor(e *evidence) rule {
	for _, r := range rules {
		if r.applies(e) {
			return r
		}
	}
	panic("motion: the last rule must always apply")
}

const (
	keepNoDirection = "the movers keep no direction, as Lévy walkers must"
	cutShort        = "confinement cuts long runs short, which would hide a Lévy walk"
	// percent turns a share into a percentage.
	percent = 100
)

var rules = []rule{
	{
		name:    "too few groups",
		applies: func(e *evidence) bool { return e.tooFewGroups },
		finding: open(Needs{Longer: some, MoreTracks: some}, ""),
	},

	// Without walls, confinement is the movers' own motion, and outranks what comes before it.
	{
		name: "self-confined, with no direction",
		applies: func(e *evidence) bool {
			return e.confinement != nil && !e.confinement.byWalls && e.confinement.neverKeepsDirection
		},
		finding: (*evidence).noDirection,
	},
	{
		name:    "self-confined",
		applies: func(e *evidence) bool { return e.confinement != nil && !e.confinement.byWalls },
		finding: open(Needs{Wider: some}, cutShort),
	},

	// What the movers do away from any walls may settle the question.
	{
		name:    "final plateau",
		applies: func(e *evidence) bool { return e.plateauIsFinal },
		finding: func(e *evidence) finding {
			return rejected(e.diffusion(), "the movers have forgotten their direction"+e.slowerCaveat())
		},
	},
	{
		name:    "some individuals",
		applies: func(e *evidence) bool { return e.tail.isIndividual() },
		finding: func(e *evidence) finding {
			because := fmt.Sprintf("the straight stretches belong to some individuals or bouts, and not to all: one makes another %.1f times as likely", e.tail.recurrence.value)
			return rejected(e.tail.window, because+e.slowerCaveat())
		},
	},
	{
		name:    "power law",
		applies: func(e *evidence) bool { return e.tail.isPowerLaw() },
		finding: func(e *evidence) finding {
			because := fmt.Sprintf("straight stretches within individuals carry %.0f%% of the persistence, and grow rare as a power law with α = %s, which no finite memory matches",
				percent*min(1, e.tail.carried.value), e.tail.reportedAlpha().quantity(false))
			return finding{levy: LevySupported, because: because}
		},
	},
	{
		name:    "curving runs",
		applies: func(e *evidence) bool { return e.bends != nil && e.bends.afterRuns },
		finding: open(Needs{Longer: some}, "the movers make runs that slowly curve, so straight stretches cannot show how long those last"),
	},
	{
		name:    "bending paths",
		applies: func(e *evidence) bool { return e.bends != nil },
		finding: func(e *evidence) finding {
			carried := text.Rounded(math.Round(percent * max(0, e.bends.carried.value)))
			return rejected(e.bends.Window, "straight stretches carry only "+carried+"% of the persistence, and the rest lies in paths that keep bending")
		},
	},
	{
		name:    "subdiffusive, with no direction",
		applies: func(e *evidence) bool { return e.neverKeepsDirection },
		finding: (*evidence).noDirection,
	},

	// If it does not, walls are what stands in the way.
	{
		name:    "walled in, with no direction",
		applies: func(e *evidence) bool { return e.confinement != nil && e.confinement.neverKeepsDirection },
		finding: (*evidence).noDirection,
	},
	{
		name:    "walled in",
		applies: func(e *evidence) bool { return e.confinement != nil },
		finding: open(Needs{Wider: some}, cutShort),
	},

	// The question is open. D(t) gives the reason if it can.
	{
		name:    "plateau that is not final",
		applies: func(e *evidence) bool { return e.trend.kind == Diffusive },
		finding: open(Needs{Longer: some, MoreTracks: some}, "a few long straight stretches remain, which could be the tail of a Lévy walk"),
	},
	{
		name:    "subdiffusive",
		applies: func(e *evidence) bool { return e.trend.kind == Subdiffusive },
		finding: open(Needs{Wider: some}, "something turns the movers back, which would hide a Lévy walk"),
	},

	// Otherwise the tail gives it.
	{
		name:    "no tail",
		applies: func(e *evidence) bool { return e.tail == nil },
		finding: func(e *evidence) finding { return e.openTail(Needs{Longer: some}, "") },
	},
	{
		name:    "tail not carried",
		applies: func(e *evidence) bool { return e.tail.faults.notCarried },
		finding: func(e *evidence) finding {
			return e.openTail(Needs{Longer: some}, "the paths curve, and no very long straight runs are seen")
		},
	},
	{
		name:    "under a decade",
		applies: func(e *evidence) bool { return e.tail.faults.underADecade },
		finding: func(e *evidence) finding {
			doublings := float64(decade-e.tail.pastBody) / twofold
			return e.openTail(Needs{Longer: math.Pow(2, doublings)}, "unusually long runs can be followed over less than a factor of ten in time")
		},
	},
	{
		name:    "too steep",
		applies: func(e *evidence) bool { return e.tail.faults.tooSteep },
		finding: func(e *evidence) finding {
			return e.openTail(Needs{Longer: some}, "straight stretches grow rare faster than in a Lévy walk "+e.tailSpan()+", but the tracks end before that is final")
		},
	},
	{
		name:    "maybe too steep",
		applies: func(e *evidence) bool { return e.tail.faults.maybeTooSteep },
		finding: func(e *evidence) finding {
			alpha := e.tail.alpha
			needs := Needs{MoreTracks: moreTracks(alpha.high-alpha.value, 1-alpha.value)}
			return e.openTail(needs, "long straight stretches may be too rare to keep the spreading from ending as diffusion")
		},
	},
	{
		name:    "maybe flat",
		applies: func(e *evidence) bool { return e.tail.faults.maybeFlat },
		finding: func(e *evidence) finding {
			alpha := e.tail.alpha
			needs := Needs{Longer: some, MoreTracks: moreTracks(alpha.value-alpha.low, alpha.value-flattestAlpha)}
			return e.openTail(needs, "too few straight stretches are seen to end, so some walkers may simply never turn")
		},
	},
	{
		name:    "maybe some individuals",
		applies: func(e *evidence) bool { return e.tail.faults.maybeSomeIndividuals },
		finding: func(e *evidence) finding {
			return e.openTail(Needs{Longer: some, MoreTracks: some}, "the straight stretches may belong to some individuals, and not to all")
		},
	},
	{
		name:    "rival law",
		applies: func(*evidence) bool { return true }, // a tail without faults that is no power law has one
		finding: func(e *evidence) finding {
			return e.openTail(Needs{Longer: some}, e.tail.rival+" would explain the straight stretches "+e.tailSpan()+" as well as a Lévy walk does")
		},
	},
}

func rejected(over Window, because string) finding {
	return finding{levy: LevyRejected, because: because, over: over}
}

// noDirection is the finding on movers that keep none, from the first lag to the last that shows anything.
func (e *evidence) noDirection() finding {
	_, seen := e.shown()
	return rejected(Window{From: 1, To: seen.To}, keepNoDirection)
}

// diffusion returns the window of the diffusive stage, or that of the plateau if walls hide it in the curves.
func (e *evidence) diffusion() Window {
	for _, stage := range e.stages {
		if stage.kind == Diffusive {
			return stage.Window
		}
	}
	return e.plateau.Window
}

func open(needs Needs, because string) func(*evidence) finding {
	return func(*evidence) finding { return finding{levy: LevyOpen, because: because, needs: needs} }
}

// openTail is the finding on a tail that falls short. If D(t) itself is unclear, its needs come first.
func (e *evidence) openTail(needs Needs, because string) finding {
	if e.growthError != nil {
		needs = Needs{Longer: some, MoreTracks: moreTracks(*e.growthError, wantedError)}
	}
	return finding{levy: LevyOpen, because: because, needs: needs}
}

func (e *evidence) tailSpan() string { return e.film.spell(e.tail.window.scaled(e.film.frame)) }

// slowerCaveat is a clause for a finding that rests on the slower movers, or empty.
func (e *evidence) slowerCaveat() string {
	if !e.bySlower {
		return ""
	}
	return "; beyond " + e.film.spellTime(e.all.reach*e.film.frame) + " only the slower ones can be followed, which until then turn like the rest"
}
