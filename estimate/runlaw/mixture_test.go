package runlaw

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"

	. "github.com/levyfit/levyfit/internal/testutil"
)

func TestTheMixtureIsLomaxsLawWithItsCutoff(t *testing.T) {
	for _, alpha := range []float64{-0.5, 0.3, 0.9, 3} {
		m := lomax(alpha, 0.4, 0.02)
		for _, time := range []float64{0.3, 1, 10, 100} {
			got, _ := m.survival(time)
			want := math.Pow(1+time/0.4, -1-alpha) * math.Exp(-0.02*time)
			Near(t, "survival", got/want, 1, 0.01)
		}
	}
}

// A geometric sum of exponential times is exponential, with a rate that is lower by the share missed.
func TestJoiningExponentialRunsLowersTheirRate(t *testing.T) {
	got, _ := mixture{weights: []float64{1}, rates: []float64{2}}.joined(0.3).survival(1.5)
	Near(t, "survival", got, math.Exp(-2*0.7*1.5), 1e-9)
}

func TestJoiningMatchesSumsOfDrawnRuns(t *testing.T) {
	const alpha, scale, missed, draws = 0.5, 0.4, 0.6, 200_000
	rng := rand.New(rand.NewPCG(1, 1))
	longer := map[float64]float64{0.5: 0, 3: 0, 30: 0}
	for range draws {
		var sum float64
		for more := true; more; more = rng.Float64() < missed {
			sum += scale * math.Expm1(rng.ExpFloat64()/(1+alpha))
		}
		for time := range longer {
			if sum > time {
				longer[time]++
			}
		}
	}
	m := lomax(alpha, scale, noCutoff).joined(missed)
	for time, count := range longer {
		got, _ := m.survival(time)
		Near(t, "survival", got, count/draws, 4*math.Sqrt(count)/draws)
	}
}

func TestWhatIsLeftOfASpanIsTheIntegralOfItsSurvival(t *testing.T) {
	runs := lomax(0.5, 0.4, 0.05).joined(0.4)
	for name, law := range map[string]shape{"mixture": runs, "cut short": cutShort{runs, 0.1}, "log-normal": logNormalLaw{0.2, 0.8}} {
		integral := quad.Fixed(func(u float64) float64 {
			whole, _ := law.survival(math.Exp(u))
			return whole * math.Exp(u)
		}, math.Log(2), math.Log(2000), 200, nil, 0)
		_, left := law.survival(2)
		Near(t, name, left/integral, 1, 1e-4)
	}
}
