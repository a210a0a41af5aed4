package runlaw

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	. "github.com/levyfit/levyfit/internal/testutil"
)

// A source draws one individual's times.
type source func(rng *rand.Rand) func() float64

func alike(draw func(*rand.Rand) float64) source {
	return func(rng *rand.Rand) func() float64 { return func() float64 { return draw(rng) } }
}

func lomaxTime(rng *rand.Rand, alpha float64) float64 {
	return 0.5 * math.Expm1(rng.ExpFloat64()/(1+alpha))
}

func kinds(shares, means []float64) source {
	return alike(func(rng *rand.Rand) float64 {
		left := rng.Float64()
		for i, share := range shares {
			if left -= share; left < 0 {
				return means[i] * rng.ExpFloat64()
			}
		}
		return means[0] * rng.ExpFloat64()
	})
}

// watch returns the law of 300 individuals that are watched for a time of 100, from long after they began.
func watch(of source) *comparison {
	const before, film = 3000, 100
	rng := rand.New(rand.NewPCG(1, 2))
	spans := make([][]span, 300)
	for i := range spans {
		next := of(rng)
		for start := -float64(before); start < film; {
			end := start + next()
			if end > 0 {
				spans[i] = append(spans[i], span{duration: min(end, film) - max(start, 0), underWay: start < 0, unfinished: end > film})
			}
			start = end
		}
	}
	return compare(spans, 0.5, 0)
}

func TestEachRivalWinsOnItsOwnTimes(t *testing.T) {
	for want, c := range map[string]struct {
		times source
		kind  Kind
	}{
		"exponential":       {kinds([]float64{1}, []float64{1}), Exponential},
		"two-exponential":   {kinds([]float64{6. / 7, 1. / 7}, []float64{0.5, 4}), Broad},
		"three-exponential": {kinds([]float64{0.8, 0.19, 0.01}, []float64{0.2, 2, 30}), Broad},
		"lognormal":         {alike(func(rng *rand.Rand) float64 { return math.Exp(1.5 * rng.NormFloat64()) }), Broad},
	} {
		t.Run(want, func(t *testing.T) {
			t.Parallel()
			got := watch(c.times)
			law := got.law("s")
			own := slices.IndexFunc(law.Scores, func(s Score) bool { return s.Law == want })
			// A wide log-normal law is so like a power law that ends that it may only be named beside one.
			named := law.Kind == c.kind || want == "lognormal" && slices.Contains(law.AlsoFit, want)
			if !named || own < 0 || law.Scores[own].Score > notable {
				t.Errorf("%s: %+v", law.Kind, law.Scores)
			}
			if law.PrefersThreeKinds() != (want == "three-exponential") {
				t.Errorf("prefers three kinds of run: %t, with %+v", law.PrefersThreeKinds(), law.Scores)
			}
		})
	}
}

func TestIndividualsThatDifferAreEachExponential(t *testing.T) {
	const spread = 0.9
	law := watch(func(rng *rand.Rand) func() float64 {
		mean := math.Exp(spread * rng.NormFloat64())
		return func() float64 { return mean * rng.ExpFloat64() }
	}).law("s")
	if law.Kind != Exponential {
		t.Errorf("%s: %+v", law.Kind, law.Scores)
	}
	// The standard error of a spread is itself over √(2n). The briefest individuals are left out, which narrows it further.
	Near(t, "spread", law.Spread, spread, 5*spread/math.Sqrt(2*300))
}

func TestAPowerLawIsFoundWithOrWithoutItsCutoff(t *testing.T) {
	const alpha = 0.4
	for _, cutoff := range []float64{30, math.Inf(1)} {
		got := watch(alike(func(rng *rand.Rand) float64 { return min(lomaxTime(rng, alpha), cutoff*rng.ExpFloat64()) }))
		law := got.law("s")
		if !got.showsLevyTail() || got.low > alpha || got.high < alpha || (law.Cutoff == nil) != math.IsInf(cutoff, 1) {
			t.Fatalf("with a cut-off at %g: %s, exponent %v, cut-off %v", cutoff, law.Kind, law.Exponent, law.Cutoff)
		}
		if law.Cutoff != nil {
			low, high := law.Cutoff.Interval()
			Near(t, "the logarithm of the cut-off", math.Log(law.Cutoff.Value), math.Log(cutoff), math.Log(high/low))
		}
		for _, p := range law.Survival {
			Near(t, "the fitted survival", math.Log(p.Power), math.Log(p.Observed), math.Log(p.High/p.Low)+0.01)
		}
	}
}

func TestATailOfFiniteVarianceIsNoLevyWalks(t *testing.T) {
	if got := watch(alike(func(rng *rand.Rand) float64 { return 4 * lomaxTime(rng, 1.6) })); got.showsLevyTail() {
		t.Errorf("%+v", got.law("s").Exponent)
	}
}

// A tenth of the movers first go straight for a long time, as animals do that have just been put down. One
// has a single run of a hundred times the mean.
func TestLongOpeningsAndAStrayRunMakeNoLawBroad(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	spans := make([][]span, 100)
	for i := range spans {
		spans[i] = []span{{duration: rng.ExpFloat64(), underWay: true}}
		if i%10 == 0 {
			spans[i][0].duration = 30
		}
		for range 20 {
			spans[i] = append(spans[i], span{duration: rng.ExpFloat64()})
		}
	}
	spans[1][5].duration = 100
	if law := compare(spans, 0.5, 0).law("s"); law.Kind != Exponential {
		t.Errorf("%s: %+v", law.Kind, law.Scores)
	}
}

func TestAFewTimesShowNoLaw(t *testing.T) {
	for _, spans := range [][][]span{nil, {{{duration: 5, underWay: true, unfinished: true}}}, {slices.Repeat([]span{{duration: 3}}, fewestSpans-1)}} {
		if got := compare(spans, 0.5, 0.1); got != nil {
			t.Errorf("%v gives %+v", spans, got.law("s"))
		}
	}
}
