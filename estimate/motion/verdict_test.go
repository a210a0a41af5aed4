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
			trend: trend{kind: Superdiffusive, Window: Window{From: 20, To: 600}},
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
		return func(e *evidence) {
			e.confinement = &confinement{trend: trend{kind: Confined, Window: Window{From: 300, To: 900}}, byWalls: byWalls, neverKeepsDirection: noDirection}
		}
	}
	kind := func(k Kind) func(*evidence) { return func(e *evidence) { e.trend.kind = k } }
	alpha := func(low, value, high float64) func(*evidence) {
		return func(e *evidence) { e.tail.alpha = interval{value: value, low: low, high: high} }
	}
	recurrence := func(value, stdErr float64) func(*evidence) {
		return func(e *evidence) { e.tail.recurrence = new(known(value, stdErr, 0)) }
	}
	fewGroups := func(e *evidence) { e.tooFewGroups = true }
	final := func(e *evidence) {
		e.plateauIsFinal = true
		e.plateau = &plateau{Window: Window{From: 30, To: 200}}
	}
	bySlower := func(e *evidence) { e.bySlower = true }
	bending := func(e *evidence) { e.bends = &bends{Window: Window{From: 100, To: 700}, carried: known(0.2, 0.02, 0)} }
	afterRuns := func(e *evidence) { e.bends.afterRuns = true }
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
		{"too few groups", changes{fewGroups, noTail}, finding{levy: LevyOpen, because: "", needs: Needs{Longer: some, MoreTracks: some}}},
		{"self-confined, with no direction", changes{confined(false, true), final}, finding{levy: LevyRejected, because: "keep no direction", needs: Needs{}}},
		{"self-confined", changes{confined(false, false), final}, finding{levy: LevyOpen, because: "confinement", needs: Needs{Wider: some}}},
		{"final plateau", changes{final, walls}, finding{levy: LevyRejected, because: "forgotten their direction", needs: Needs{}}},
		{"final plateau", changes{final, bySlower}, finding{levy: LevyRejected, because: "beyond 5 s only the slower ones", needs: Needs{}}},
		{"some individuals", changes{recurrence(3, 0.1), brief, walls}, finding{levy: LevyRejected, because: "3.0 times as likely", needs: Needs{}}},
		{"power law", nil, finding{levy: LevySupported, because: "carry 90% of the persistence, and grow rare as a power law with α = 0.5 (0.4 to 0.6)", needs: Needs{}}},
		{"power law", changes{walls}, finding{levy: LevySupported, because: "power law", needs: Needs{}}},
		{"curving runs", changes{bending, afterRuns, notCarried}, finding{levy: LevyOpen, because: "slowly curve", needs: Needs{Longer: some}}},
		{"bending paths", changes{bending, notCarried, walls}, finding{levy: LevyRejected, because: "only 20%", needs: Needs{}}},
		{"subdiffusive, with no direction", changes{kind(Subdiffusive), noDirection, noTail, walls}, finding{levy: LevyRejected, because: "keep no direction", needs: Needs{}}},
		{"walled in, with no direction", changes{confined(true, true), noTail}, finding{levy: LevyRejected, because: "keep no direction", needs: Needs{}}},
		{"walled in", changes{walls, kind(Diffusive), brief}, finding{levy: LevyOpen, because: "confinement", needs: Needs{Wider: some}}},
		{"plateau that is not final", changes{kind(Diffusive), brief}, finding{levy: LevyOpen, because: "a few long straight stretches", needs: Needs{Longer: some, MoreTracks: some}}},
		{"subdiffusive", changes{kind(Subdiffusive), noTail}, finding{levy: LevyOpen, because: "turns the movers back", needs: Needs{Wider: some}}},
		{"no tail", changes{noTail}, finding{levy: LevyOpen, because: "", needs: Needs{Longer: some}}},
		{"no tail", changes{noTail, noisyD}, finding{levy: LevyOpen, because: "", needs: Needs{Longer: some, MoreTracks: 16}}},
		{"tail not carried", changes{notCarried, recurrence(3, 0.1), brief}, finding{levy: LevyOpen, because: "the paths curve", needs: Needs{Longer: some}}},
		{"under a decade", changes{brief, alpha(1.2, 1.5, 1.8)}, finding{levy: LevyOpen, because: "less than a factor of ten", needs: Needs{Longer: 4}}},
		{"too steep", changes{alpha(1.2, 1.5, 1.8)}, finding{levy: LevyOpen, because: "faster than in a Lévy walk from 2 to 60 s", needs: Needs{Longer: some}}},
		{"maybe too steep", changes{alpha(0, 0.75, 1.5)}, finding{levy: LevyOpen, because: "may be too rare", needs: Needs{MoreTracks: 9}}},
		{"maybe flat", changes{alpha(0, 0.3, 0.6), recurrence(1.6, 0.3)}, finding{levy: LevyOpen, because: "never turn", needs: Needs{Longer: some, MoreTracks: 1.2 * 1.2}}},
		{"maybe some individuals", changes{recurrence(1.6, 0.3)}, finding{levy: LevyOpen, because: "may belong to some", needs: Needs{Longer: some, MoreTracks: some}}},
		{"rival law", changes{rival}, finding{levy: LevyOpen, because: "a rival would explain the straight stretches from 2 to 60 s", needs: Needs{Longer: some}}},
	} {
		e := levyEvidence(c.changes...)
		name := ruleFor(e).name
		reached[name] = true
		got := decide(e)
		if name != c.rule || got.levy != c.want.levy || got.needs != c.want.needs || !strings.Contains(got.because, c.want.because) {
			t.Errorf("%q gives %+v, want %q with %+v", name, got, c.rule, c.want)
		}
		if (got.levy == LevyRejected) != (got.over.To > got.over.From) {
			t.Errorf("%q is %s over %+v", name, got.levy, got.over)
		}
	}
	for _, r := range rules {
		if !reached[r.name] {
			t.Errorf("no case reaches %q", r.name)
		}
	}
}
