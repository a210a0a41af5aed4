package tail

import (
	"math"
	"math/rand/v2"
	"testing"

	. "github.com/levyfit/levyfit/internal/testutil"
)

// A generator draws one value, by a textbook formula that shares no code with the fits.
type generator func(rng *rand.Rand) float64

func paretoValue(rng *rand.Rand) float64 { return math.Exp(rng.ExpFloat64() / 1.5) }

func lomaxValue(rng *rand.Rand) float64 { return 0.5 * (paretoValue(rng) - 1) }

// burrValue has the shape 3, the scale 1 and the density exponent 2.5.
func burrValue(rng *rand.Rand) float64 { return math.Cbrt(math.Expm1(2 * rng.ExpFloat64())) }

func exponentialValue(rng *rand.Rand) float64 { return 2 * rng.ExpFloat64() }

func logNormalValue(rng *rand.Rand) float64 { return 3 * math.Exp(2*rng.NormFloat64()) }

func twoExponentialValue(rng *rand.Rand) float64 {
	if rng.Float64() < 0.8 {
		return rng.ExpFloat64()
	}
	return 10 * rng.ExpFloat64()
}

func cutOffValue(rng *rand.Rand) float64 { return min(lomaxValue(rng), 5*rng.ExpFloat64()) }

// zipfValue has P(k) ∝ k^(−2.5) from 1 on.
func zipfValue(rng *rand.Rand) float64 { return 1 + float64(rand.NewZipf(rng, 2.5, 1, 1<<40).Uint64()) }

// framesValue is a Lomax value in whole frames of 0.2.
func framesValue(rng *rand.Rand) float64 { return 0.2 * math.Round(lomaxValue(rng)/0.2) }

func generate(g generator, n int, seed uint64) Data {
	rng := rand.New(rand.NewPCG(seed, 99))
	var d Data
	for range n {
		d.Values = append(d.Values, g(rng))
	}
	return d
}

// watched censors each value at an exponential time with the given mean.
func watched(d Data, mean float64, seed uint64) Data {
	rng := rand.New(rand.NewPCG(seed, 98))
	var seen Data
	for _, x := range d.Values {
		end := mean * rng.ExpFloat64()
		if x == math.Trunc(x) {
			end = math.Ceil(end)
		}
		seen.Values, seen.Censored = append(seen.Values, min(x, end)), append(seen.Censored, x > end)
	}
	return seen
}

func mustFit(tb testing.TB, d Data, o Options) *Fit {
	tb.Helper()
	f, err := Estimate(tb.Context(), d, o)
	if err != nil {
		tb.Fatal(err)
	}
	return f
}

func judge(tb testing.TB, f *Fit, resamples int, seed uint64) Verdict {
	goodness := Must(f.PValue(tb.Context(), Bootstrap{Resamples: resamples, Seed: seed}))
	return f.Judge(Must(f.Compare(tb.Context(), 0)), goodness)
}
