package motion

import (
	"strings"
	"testing"

	"github.com/levyfit/levyfit/ingest"
)

// levyEvidence returns the evidence of a clear Lévy walk, after some changes.
func levyEvidence(changes ...func(*evidence)) *evidence {
	e := &evidence{
		film: &film{Dataset: &ingest.Dataset{Units: ingest.Units{Time: "s"}}, frame: 0.1},
		all:  &spreading{reach: 50},
		reading: reading{
			trend: trend{kind: Superdiffusive},
			tail: &tailEvidence{
				window:     Window{From: 20, To: 600},
				alpha:      interval{value: 0.5, low: 0.4, high: 0.6},
				carried:    known(0.9, 0.02, 0),
				recurrence: new(known(1, 0.05, 0)),
				pastBody:   decade,
			},
		},
	}
	for _, change := range changes {
		change(e)
	}
	if e.tail != nil {
		e.tail.faults = e.tail.findFaults()
	}
	return e
}

func TestEveryRuleIsReachedInItsOrder(t *testing.T) {
	type changes = []func(*evidence)
	confined := func(byWalls, noDirection bool) func(*evidence) {
		return func(e *evidence) { e.confinement = &confinement{byWalls: byWalls, neverKeepsDirection: noDirection} }
	}
	kind := func(k Kind) func(*evidence) { return func(e *evidence) { e.trend.kind = k } }
	alpha := func(low, value, high float64) func(*evidence) {
		return func(e *evidence) { e.tail.alpha = interval{value: value, low: low, high: high} }
	}
	recurrence := func(value, stdErr float64) func(*evidence) {
		return func(e *evidence) { e.tail.recurrence = new(known(value, stdErr, 0)) }
	}
	fewGroups := func(e *evidence) { e.tooFewGroups = true }
	final := func(e *evidence) { e.plateauIsFinal = true }
	bySlower := func(e *evidence) { e.bySlower = true }
	bending := func(e *evidence) { e.amidBending = new(known(0.2, 0.02, 0)) }
	noDirection := func(e *evidence) { e.neverKeepsDirection = true }
	noTail := func(e *evidence) { e.tail = nil }
	notCarried := func(e *evidence) { e.tail.carried = known(0.2, 0.02, 0) }
	brief := func(e *evidence) { e.tail.pastBody = decade - fourfold }
	noisyD := func(e *evidence) { e.growthError = new(0.4) }
	rival := func(e *evidence) { e.tail.rival = "a rival" }
	walls := confined(true, false)

	// Most cases also hold the ground for a later rule, which must give way.
	reached := map[string]bool{}
	for _, c := range []struct {
		rule    string
		changes changes
		want    finding
	}{
		{"too few groups", changes{fewGroups, noTail}, finding{LevyOpen, "", Needs{Longer: 4, MoreTracks: 4}}},
		{"self-confined, with no direction", changes{confined(false, true), final}, finding{LevyRejected, "never keep a direction", Needs{}}},
		{"self-confined", changes{confined(false, false), final}, finding{LevyOpen, "confinement", Needs{Wider: 3}}},
		{"final plateau", changes{final, walls}, finding{LevyRejected, "forget their direction", Needs{}}},
		{"final plateau", changes{final, bySlower}, finding{LevyRejected, "beyond 5 s only the slower ones", Needs{}}},
		{"some individuals", changes{recurrence(3, 0.1), brief, walls}, finding{LevyRejected, "3.0 times as likely", Needs{}}},
		{"power law", nil, finding{LevySupported, "carry 90% of the persistence, and grow rare as a power law with α = 0.5 (0.4 to 0.6)", Needs{}}},
		{"power law", changes{walls}, finding{LevySupported, "power law", Needs{}}},
		{"bending paths", changes{bending, notCarried, walls}, finding{LevyRejected, "only 20%", Needs{}}},
		{"subdiffusive, with no direction", changes{kind(Subdiffusive), noDirection, noTail, walls}, finding{LevyRejected, "never keep a direction", Needs{}}},
		{"walled in, with no direction", changes{confined(true, true), noTail}, finding{LevyRejected, "never keep a direction", Needs{}}},
		{"walled in", changes{walls, kind(Diffusive), brief}, finding{LevyOpen, "confinement", Needs{Wider: 3}}},
		{"plateau that is not final", changes{kind(Diffusive), brief}, finding{LevyOpen, "a few long straight stretches", Needs{Longer: 3, MoreTracks: 4}}},
		{"subdiffusive", changes{kind(Subdiffusive), noTail}, finding{LevyOpen, "turns the movers back", Needs{Wider: 3}}},
		{"no tail", changes{noTail}, finding{LevyOpen, "", Needs{Longer: 4}}},
		{"no tail", changes{noTail, noisyD}, finding{LevyOpen, "", Needs{Longer: 2, MoreTracks: 16}}},
		{"tail not carried", changes{notCarried, recurrence(3, 0.1), brief}, finding{LevyOpen, "the paths curve", Needs{Longer: 3}}},
		{"under a decade", changes{brief, alpha(1.2, 1.5, 1.8)}, finding{LevyOpen, "less than a factor of ten", Needs{Longer: 4}}},
		{"too steep", changes{alpha(1.2, 1.5, 1.8)}, finding{LevyOpen, "faster than in a Lévy walk from 2 to 60 s", Needs{Longer: 3}}},
		{"maybe too steep", changes{alpha(0, 0.75, 1.5)}, finding{LevyOpen, "may be too rare", Needs{MoreTracks: 9}}},
		{"maybe flat", changes{alpha(0, 0.3, 0.6), recurrence(1.6, 0.3)}, finding{LevyOpen, "never turn", Needs{Longer: 3, MoreTracks: 2}}},
		{"maybe some individuals", changes{recurrence(1.6, 0.3)}, finding{LevyOpen, "may belong to some", Needs{Longer: 2, MoreTracks: 4}}},
		{"rival law", changes{rival}, finding{LevyOpen, "a rival would explain the straight stretches from 2 to 60 s", Needs{Longer: 3}}},
	} {
		e := levyEvidence(c.changes...)
		name := ruleFor(e).name
		reached[name] = true
		got := decide(e)
		if name != c.rule || got.levy != c.want.levy || got.needs != c.want.needs || !strings.Contains(got.because, c.want.because) {
			t.Errorf("%q gives %+v, want %q with %+v", name, got, c.rule, c.want)
		}
	}
	for _, r := range rules {
		if !reached[r.name] {
			t.Errorf("no case reaches %q", r.name)
		}
	}
}
