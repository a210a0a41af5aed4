package motion

import (
	"math"
	"slices"
	"testing"
)

// known returns a statistic with a standard error. Those of different indices are independent.
func known(value, stdErr float64, index int) statistic {
	const groups = 300
	influence := make([]float64, groups)
	influence[2*index] = stdErr * math.Sqrt((groups-1)/(2.0*groups))
	influence[2*index+1] = -influence[2*index]
	return statistic{value: value, influence: influence}
}

// contestOn sets the laws against shares that follow a survival exactly, up to a longest chord,
// and that are each known to 2%.
func contestOn(r func(t float64) float64, longest int) contest {
	var seen []scale
	for i, chord := range doubling(longest)[1:] {
		time := 2 * float64(chord)
		share := known(r(time), 0.02*r(time), i)
		seen = append(seen, scale{chord: float64(chord), correlated: share, survival: survival{statistic: share, time: time}})
	}
	first := firstOfTail(seen)
	fit := tailFit{tailRange: tailRange{seen: seen, first: first}, shift: shiftPerBody * timeInBody(seen[first].survival)}
	return fit.contest()
}

// lomax is R(t) for Lomax's law of run times.
func lomax(alpha, onset float64) func(float64) float64 {
	return func(t float64) float64 { return math.Pow(1+t/onset, -alpha) }
}

// kinds is R(t) for exponential kinds of run, from the share of the time that each fills by its mean.
func kinds(shares map[float64]float64) func(float64) float64 {
	return func(t float64) (sum float64) {
		for mean, share := range shares {
			sum += share * math.Exp(-t/mean)
		}
		return sum
	}
}

func TestNoRivalIsBeatenWhereItIsTheTruth(t *testing.T) {
	cases := map[string]struct {
		survival func(float64) float64
		longest  int
	}{
		"one kind of long run":                         {kinds(map[float64]float64{100: 1}), 256},
		"a mixture of two kinds of run":                {kinds(map[float64]float64{15: 0.7, 150: 0.3}), 256},
		"a mixture of three kinds of run":              {kinds(map[float64]float64{6: 0.6, 30: 0.3, 160: 0.1}), 256},
		"a limit on how long runs can be":              {func(t float64) float64 { return lomax(0.5, 2)(t) * math.Exp(-t/4000) }, 2048},
		"runs that grow rare too fast for a Lévy walk": {lomax(1.1, 5), 2048},
	}
	for i, r := range rivals {
		c, ok := cases[r.name]
		if !ok {
			t.Fatalf("no case has %s", r.name)
		}
		laws := contestOn(c.survival, c.longest)
		if !r.unbeaten(laws) {
			t.Errorf("the power law beats %s", r.name)
		}
		// An earlier rival may fit too, and is then the one that is named.
		named := slices.IndexFunc(rivals, func(r rival) bool { return r.name == laws.rival() })
		if named < 0 || named > i {
			t.Errorf("%q is named where the truth is %s", laws.rival(), r.name)
		}
	}
}

func TestLongKindsOfRunDoNotPassForATail(t *testing.T) {
	if !contestOn(kinds(map[float64]float64{3: 0.7, 2000: 0.3}), 256).oneKind() {
		t.Error("one long kind among short runs is beaten")
	}
	if !contestOn(kinds(map[float64]float64{20: 0.7, 1000: 0.3}), 256).twoKinds() {
		t.Error("a mixture that outlasts the tracks is beaten")
	}
}

func TestAPowerLawBeatsEveryRival(t *testing.T) {
	for _, alpha := range []float64{0.3, 0.5, 0.7} {
		for _, longest := range []int{256, 2048} {
			if rival := contestOn(lomax(alpha, 10*alpha), longest).rival(); rival != "" {
				t.Errorf("α = %g, with chords of up to %d frames, does not beat %s", alpha, longest, rival)
			}
		}
	}
}
