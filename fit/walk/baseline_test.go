package walk_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/levyfit/levyfit/fit/walk"
	. "github.com/levyfit/levyfit/internal/testutil"
)

// obviousRadius is the paper's Algorithm 1 at α = ½, μ = 1 and κ = 10, written
// without tables: the oracle and the speed baseline of the simulator.
func obviousRadius(rng *rand.Rand, end float64) float64 {
	var x, y float64
	heading := 2 * math.Pi * rng.Float64()
	for t := 0.0; t < end; {
		run := min(0.5*(math.Pow(1-rng.Float64(), -1/1.5)-1), end-t)
		x, y, t = x+run*math.Cos(heading), y+run*math.Sin(heading), t+run
		heading += bestFisher(rng, 10)
	}
	return math.Hypot(x, y)
}

// bestFisher draws a von Mises angle by Best and Fisher's rejection method.
func bestFisher(rng *rand.Rand, kappa float64) float64 {
	a := 1 + math.Sqrt(1+4*kappa*kappa)
	b := (a - math.Sqrt(2*a)) / (2 * kappa)
	r := (1 + b*b) / (2 * b)
	for {
		z := math.Cos(math.Pi * rng.Float64())
		f := (1 + r*z) / (r + z)
		c, u := kappa*(r-f), rng.Float64()
		if u < c*(2-c) || math.Log(c/u)+1 >= c {
			return math.Copysign(math.Acos(f), rng.Float64()-0.5)
		}
	}
}

func TestAgreesWithTheObviousSimulator(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	want := make([]float64, 20000)
	for i := range want {
		want[i] = obviousRadius(rng, 200)
	}
	slices.Sort(want)
	got := radii(t, paper, walk.Camera{}, 200)
	limit := 1.95 * math.Sqrt(1/float64(len(got))+1/float64(len(want))) // exceeded with probability 0.001
	Near(t, "KS distance", stat.KolmogorovSmirnov(got, nil, want, nil), 0, limit)
}

const benchmarkTime = 1e5 // the mean run takes 1

func BenchmarkRunsObvious(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 1))
	for b.Loop() {
		obviousRadius(rng, benchmarkTime)
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/benchmarkTime, "ns/run")
}

// Run with -cpu 1, and again with -cpu 2, to see the scaling with cores.
func BenchmarkRuns(b *testing.B) {
	const walkers = 100
	sim := Must(walk.New(paper, walk.Camera{}))
	for b.Loop() {
		Must(sim.Radii(b.Context(), walk.Sample{Walkers: walkers, Seed: 1}, benchmarkTime))
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/benchmarkTime/walkers, "ns/run")
}
