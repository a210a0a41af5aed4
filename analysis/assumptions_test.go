package analysis_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/validate"
)

// The measured walk keeps fewer waypoints as a film grows, and that must not pass for a change in the movers.
func TestBrownianMotionIsSteadyInFilmsOfAnySize(t *testing.T) {
	for _, tracks := range []int{30, 60, 90, 120} {
		film := filmOf(1, tracks, func(rng *rand.Rand, _ int) ingest.Track {
			return seenIn(furth(rng, 2, 500, 1, 0, 1000), always)
		})
		if a := analyse(t, film, quick()); hasWarning(a, "unsteady") {
			t.Errorf("%d tracks: %v", tracks, a.Warnings)
		}
	}
}

// Of free movers, a view keeps those that happen to turn back.
func TestAViewIsNoSignOfConfinement(t *testing.T) {
	strip := func(x, y float64) bool { return math.Abs(x) < 200 && math.Abs(y) < 20 }
	a := analyse(t, throughViews(0, strip), quick())
	if !hasWarning(a, "field_of_view") || hasWarning(a, "confinement") {
		t.Errorf("the warnings are %v", a.Warnings)
	}
	for _, assumption := range a.Assumptions {
		if assumption.Code == "confinement" && assumption.Status != validate.Untested {
			t.Errorf("confinement is %q", assumption.Status)
		}
	}
}
