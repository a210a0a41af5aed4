package moments_test

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/levyfit/levyfit/fit/calibrate/internal/moments"
	. "github.com/levyfit/levyfit/internal/testutil"
)

// A normal is a Gaussian law by its mean and the logarithm of its width. Some of its values
// may be squared about the mean, which skews it; that is never a free parameter.
type normal struct{ mean, logWidth, skew float64 }

func (n normal) Coordinates() []float64        { return []float64{n.mean, n.logWidth} }
func (n normal) Bounds() (low, high []float64) { return []float64{-1, -3}, []float64{5, 3} }
func (n normal) At(x []float64) normal         { return normal{x[0], x[1], n.skew} }

const units, perUnit, summaries = 100, 50, 6

// unit tallies soft shares of values below six thresholds.
func (n normal) unit(seed uint64, index int) moments.Tally {
	rng, t := rand.New(rand.NewPCG(seed, uint64(index))), moments.NewTally(summaries)
	for range perUnit {
		z := rng.NormFloat64()
		x := n.mean + math.Exp(n.logWidth)*(z+n.skew*(z*z-1))
		for k := range summaries {
			t.Sum[k], t.Count[k] = t.Sum[k]+1/(1+math.Exp(2*(x-float64(k-1)))), t.Count[k]+1
		}
	}
	return t
}

func simulate(_ context.Context, jobs []moments.Job[normal], _ bool) ([][]moments.Tally, error) {
	tallies := make([][]moments.Tally, len(jobs))
	for i, j := range jobs {
		for u := range j.Units {
			tallies[i] = append(tallies[i], j.Point.unit(j.Seed, u))
		}
	}
	return tallies, nil
}

var large = moments.Sample{Units: 12 * units, Seed: 2}

func fit(t *testing.T, truth normal) (*moments.Solver[normal], *moments.Appraisal[normal]) {
	data := Must(simulate(t.Context(), []moments.Job[normal]{{truth, moments.Sample{Units: units, Seed: 1}}}, true))[0]
	s := moments.NewSolver(moments.Problem[normal]{
		Data: data, Observed: moments.Total(data).Means(), Simulate: simulate, Discrepancy: mat.NewDiagDense(summaries, []float64{1, 1, 1, 1, 1, 1}),
	})
	f := moments.From(normal{mean: 0.5, logWidth: 0.7})
	for range 2 {
		if err := s.Weigh(t.Context(), f.Point, moments.Sample{Units: large.Units, Seed: 3}); err != nil {
			t.Fatal(err)
		}
		f = Must(s.Search(t.Context(), f, moments.Effort{Centre: large, Derivatives: []moments.Sample{{units, 4}, {units, 5}}, Central: true, Tolerance: 2, Rounds: 8}))
	}
	return s, Must(s.Appraise(t.Context(), f, moments.Sample{Units: large.Units, Seed: 6}, nil))
}

// Maximum likelihood gives the mean a variance of σ²/N, and ln σ one of 1/2N. Smooth shares
// hold nearly all of that information, and the simulation adds a twelfth.
func TestATrueModelIsFoundAsWellAsItCanBe(t *testing.T) {
	_, a := fit(t, normal{mean: 1.5})
	for i, c := range []struct{ truth, stdErr float64 }{{1.5, math.Sqrt(1.0 / units / perUnit)}, {0, math.Sqrt(0.5 / units / perUnit)}} {
		Near(t, "coordinate", a.Point.Coordinates()[i], c.truth, 3.5*c.stdErr)
		Near(t, "its standard error", math.Sqrt(a.Covariance.At(i, i)), 1.15*c.stdErr, 0.25*c.stdErr)
	}
	if !a.Converged || a.PValue < 0.001 {
		t.Errorf("converged: %t, %+v", a.Converged, a.Goodness)
	}
}

func TestAWrongModelMisfitsAndTheScoreTestNamesWhatItLacks(t *testing.T) {
	shift := func(p normal, step []float64) normal { return normal{p.mean + step[0], p.logWidth + step[1], p.skew} }
	for _, skew := range []float64{0, 0.12} {
		s, a := fit(t, normal{mean: 1.5, skew: skew})
		probe := a.Point
		probe.skew = 0.1
		test := Must(s.ScoreTests(t.Context(), a.Fit, []normal{probe}, shift, large, large))[0]
		if wrong := skew > 0; a.PValue < 0.001 != wrong || a.Misfit > 0.003 != wrong {
			t.Errorf("with a skew of %g: %+v", skew, a.Goodness)
		}
		Near(t, "skew", 0.1*test.Size, skew, 0.1*3.5*test.StdErr)
	}
}

func TestASearchStopsAtABound(t *testing.T) {
	_, a := fit(t, normal{mean: -1.3})
	for _, p := range append(a.Draws(1), a.Point) {
		if p.mean < -1 {
			t.Fatalf("a mean of %g", p.mean)
		}
	}
	Near(t, "mean", a.Point.mean, -1, 1e-9)
}
