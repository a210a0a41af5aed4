package tail

import (
	"testing"

	. "github.com/levyfit/levyfit/internal/testutil"
)

// BenchmarkScan fits a Pareto law to 20,000 values, with the scan for xmin.
func BenchmarkScan(b *testing.B) {
	for name, g := range map[string]generator{"lomax": lomaxValue, "pareto": paretoValue, "zipf": zipfValue} {
		d := generate(g, 20000, 1)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				mustFit(b, d, Options{Law: Pareto})
			}
		})
	}
}

// BenchmarkPValue uses the 2,500 resamples that tell a p-value to ±0.01.
func BenchmarkPValue(b *testing.B) {
	for _, name := range []Law{Pareto, Power} {
		f := mustFit(b, generate(lomaxValue, 20000, 1), Options{Law: name})
		b.Run(string(name), func(b *testing.B) {
			for b.Loop() {
				Must(f.PValue(b.Context(), Bootstrap{Resamples: 2500}))
			}
		})
	}
}

// BenchmarkAccuracy makes the table for tail in docs/accuracy.md. Each iteration
// analyses a new sample as the tail command does; run it with -benchtime 50x.
func BenchmarkAccuracy(b *testing.B) {
	for _, c := range []struct {
		name string
		g    generator
		n    int
		law  Law
		// watch is the mean time at which values are censored, or 0.
		watch float64
	}{
		{"lomax", lomaxValue, 20000, Power, 0}, {"pareto", paretoValue, 20000, Power, 0}, {"burr", burrValue, 2000, Power, 0},
		{"lomax-censored", lomaxValue, 2000, Power, 10},
		{"pareto-scan", paretoValue, 5000, Pareto, 0}, {"lomax-scan", lomaxValue, 5000, Pareto, 0},
		{"exponential", exponentialValue, 1000, Power, 0}, {"two-exponential", twoExponentialValue, 1000, Power, 0},
		{"lognormal", logNormalValue, 1000, Power, 0}, {"lognormal-scan", logNormalValue, 5000, Pareto, 0},
	} {
		b.Run(c.name, func(b *testing.B) {
			sums := map[string]float64{}
			for seed := uint64(1); b.Loop(); seed++ {
				d := generate(c.g, c.n, seed)
				if c.watch > 0 {
					d = watched(d, c.watch, seed)
				}
				f := mustFit(b, d, Options{Law: c.law})
				if low, high := Must(f.Resample(b.Context(), Bootstrap{Resamples: 200, Seed: seed})).Exponent.Interval(); low < 2.5 && 2.5 < high {
					sums["covered"]++
				}
				verdict := judge(b, f, 200, seed)
				sums["exponent"] += f.Exponent.Value
				sums[string(verdict.PowerLaw)]++
			}
			for name, sum := range sums {
				b.ReportMetric(sum/float64(b.N), name)
			}
		})
	}
}
