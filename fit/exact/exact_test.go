package exact_test

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/levyfit/levyfit/estimate/law"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/fit/exact"
	"github.com/levyfit/levyfit/fit/walk"
	. "github.com/levyfit/levyfit/internal/testutil"
)

func lomax(dim int, alpha, kappa float64, start walk.Start) walk.Model {
	return walk.Model{Dim: dim, RunTime: law.LomaxWithMean(alpha, 1), Turn: walk.Turn{Kappa: kappa}, Speed: walk.Speed{Mean: 1}, Start: start}
}

func walkOf(row Row) walk.Model {
	return lomax(row.Dim(), row.Float("alpha"), row.Float("kappa"), walk.Start(row["start"]))
}

func TestCharacteristicMatchesReference(t *testing.T) {
	for _, row := range Reference(t, "characteristic_exact.csv") {
		Near(t, fmt.Sprint(row), Must(exact.Characteristic(walkOf(row), row.Float("k"), row.Float("t"))), row.Float("value"), 1e-5)
	}
}

func TestMSDMatchesReference(t *testing.T) {
	for _, row := range Reference(t, "msd_exact.csv") {
		Near(t, fmt.Sprint(row), Must(exact.MSD(walkOf(row), row.Float("t"))), row.Float("msd"), 1e-5*row.Float("msd"))
	}
}

// With exponential runs and uniform turns in 2D, the density has a closed form
// (Stadje 1987), with an atom of weight e^−t at the front.
func TestPearsonWalkMatchesItsClosedForm(t *testing.T) {
	const time = 3.0
	p := Must(exact.NewProfile(t.Context(), walk.Model{Dim: 2, RunTime: law.Exponential{Scale: 1}, Speed: walk.Speed{Mean: 1}}, time, exact.Options{}))
	Near(t, "front", p.Front, time, 0)
	Near(t, "front share", p.FrontShare, math.Exp(-time), 1e-9)
	for _, r := range []float64{0.1, 1, 2, 2.5, 2.95, 2.999} {
		root := math.Sqrt(time*time - r*r)
		Near(t, fmt.Sprint("CDF at ", r), p.CDF(r), -math.Expm1(root-time), 1e-3)
		if density := math.Exp(root-time) / (2 * math.Pi * root); r < 2.9 {
			Near(t, fmt.Sprint("density at ", r), p.Density(r), density, 0.005*density)
		}
	}
	Near(t, "CDF at the front", p.CDF(time), 1, 0)
}

func changed(m walk.Model, change func(*walk.Model)) walk.Model {
	change(&m)
	return m
}

func withLaw(l law.Law) walk.Model {
	return changed(lomax(2, 0.5, 1, walk.Stationary), func(m *walk.Model) { m.RunTime = l })
}

func TestCDFAndMSDAgreeWithTheSimulator(t *testing.T) {
	short, long := []float64{1, 10}, []float64{1, 10, 100}
	if LongTests() {
		long = append(long, 1000)
	}
	for name, test := range map[string]struct {
		walk.Model
		times []float64
	}{
		"paper":         {lomax(2, 0.5, 10, walk.Fresh), long},
		"3D":            {lomax(3, 0.25, 2, walk.Stationary), long},
		"1D, reversing": {lomax(1, 0.75, -1, walk.Stationary), long},
		"reversing":     {lomax(2, 0.5, -2, walk.Fresh), short},
		"mixed turns":   {changed(lomax(3, 0.5, 4, walk.Fresh), func(m *walk.Model) { m.Turn.ReversalShare, m.Turn.ReversalKappa = 0.3, 2 }), short},
		"rests":         {changed(lomax(2, 0.5, 2, walk.Stationary), func(m *walk.Model) { m.Rest, m.Restless = 0.5, 0.6 }), short},
		"varying speed": {changed(lomax(2, 0.5, 2, walk.Stationary), func(m *walk.Model) { m.Speed.CV, m.Rest = 0.3, 0.3 }), []float64{1, 100}},
		"wide speeds":   {changed(lomax(3, 0.5, 1, walk.Fresh), func(m *walk.Model) { m.Speed.CV = 1 }), short},
		"narrow speeds": {changed(lomax(1, 0.5, 0, walk.Fresh), func(m *walk.Model) { m.Speed.CV = 0.01 }), short},
		"infinite mean": {changed(lomax(2, 0.5, 1, walk.Fresh), func(m *walk.Model) { m.RunTime = law.Lomax{Alpha: -0.3, Scale: 1} }), short},
		"exponential":   {withLaw(law.Exponential{Scale: 1}), long[len(long)-1:]},
		"gamma":         {withLaw(law.Gamma{Shape: 0.3, Scale: 3}), short},
		"log-normal":    {withLaw(law.LogNormal{Shape: 1.2, Scale: 0.5}), short},
		"mixture":       {withLaw(law.Mixture{Weights: []float64{0.9, 0.1}, Scales: []float64{0.5, 5.5}}), short},
		"hump":          {withLaw(law.Burr{Alpha: 0.5, Scale: 0.4, Shape: 6}), short},
		"cut-off":       {withLaw(law.Tempered{Power: law.Burr{Alpha: 0.2, Scale: 0.5, Shape: 1}, Cutoff: 6}), short},
	} {
		t.Run(name, func(t *testing.T) {
			if name != "paper" && name != "3D" && name != "exponential" {
				Long(t)
			}
			for _, time := range test.times {
				const walkers = 40000
				p := Must(exact.NewProfile(t.Context(), test.Model, time, exact.Options{}))
				radii := Must(Must(walk.New(test.Model, walk.Camera{})).Radii(t.Context(), walk.Sample{Walkers: walkers, Seed: 1}, time))
				var ks float64
				squares := make([]float64, walkers)
				for i, r := range radii {
					if squares[i] = r * r; i%100 == 50 && r > 1e-9 && math.Abs(r-p.Front) > 1e-6*time {
						ks = max(ks, math.Abs(p.CDF(r)-float64(i)/walkers))
					}
				}
				// Chance exceeds this bound once in 10⁴ times.
				Near(t, fmt.Sprintf("%s at t = %g: KS distance%s", name, time, p.Simulated), ks, 0, 2.23/math.Sqrt(walkers))
				mean, sd := stat.MeanStdDev(squares, nil)
				Near(t, fmt.Sprintf("%s at t = %g: MSD", name, time), p.MSD, mean, 4*sd/math.Sqrt(walkers))
				if p.Simulated != "" {
					t.Errorf("%s at t = %g was simulated: %s", name, time, p.Simulated)
				}
			}
		})
	}
}

// A run that only curves has the MSD of a worm-like chain.
func TestOtherEffectsAreSimulatedAndSaySo(t *testing.T) {
	m := walk.Model{Dim: 2, RunTime: law.Exponential{Scale: 1e9}, Speed: walk.Speed{Mean: 1}, Wobble: 1}
	if _, err := exact.MSD(m, 2); !errors.Is(err, exact.ErrUnsolved) {
		t.Errorf("error = %v", err)
	}
	p := Must(exact.NewProfile(t.Context(), m, 2, exact.Options{Quick: true}))
	Near(t, "MSD", p.MSD, 2*(2+math.Expm1(-2)), 0.025) // four standard errors of 30,000 walkers
	if !strings.Contains(p.Simulated, "curved runs") {
		t.Errorf("simulated = %q", p.Simulated)
	}
}

// Separate simulations of 10⁴ to 4·10⁴ walkers gave these distances, to two decimals.
func TestDistanceFromTheEquation(t *testing.T) {
	for _, test := range []struct{ alpha, kappa, time, ks float64 }{
		{0.25, 0, 10, 0.21}, {0.25, 0, 1000, 0.10}, {0.5, 0, 100, 0.06}, {0.5, 10, 10, 0.79}, {0.5, 10, 100, 0.17}, {0.8, 0, 1000, 0.22},
	} {
		m := lomax(2, test.alpha, test.kappa, walk.Fresh)
		p := Must(exact.NewProfile(t.Context(), m, test.time, exact.Options{Quick: true}))
		Near(t, fmt.Sprint(test), p.KS(Must(fit.NewAsymptotic(fit.ParametersOf(m)))), test.ks, 0.015)
	}
}

func TestOnset(t *testing.T) {
	onset := func(alpha, kappa float64) *exact.Onset {
		m := lomax(2, alpha, kappa, walk.Fresh)
		return Must(exact.FindOnset(t.Context(), m, Must(fit.NewAsymptotic(fit.ParametersOf(m))), 0.05, 0))
	}
	// Simulations gave 0.17 at t = 100 and 0.03 at t = 1000.
	if o := onset(0.5, 10); o.Extrapolated || *o.Time < 100 || *o.Time > 1000 {
		t.Errorf("onset at %g: %+v", *o.Time, o)
	}
	// They gave 0.16 at t = 10⁴.
	if o := onset(0.8, 0); !o.Extrapolated || *o.Time < 1e5 {
		t.Errorf("onset at %g: %+v", *o.Time, o)
	}
}

func BenchmarkProfile(b *testing.B) {
	for _, m := range []walk.Model{lomax(2, 0.5, 10, walk.Stationary), lomax(3, 0.5, 10, walk.Fresh), lomax(2, 0.5, 0, walk.Fresh)} {
		for _, time := range []float64{1, 1000} {
			b.Run(fmt.Sprintf("%dD/kappa=%g/t=%g", m.Dim, m.Turn.Kappa, time), func(b *testing.B) {
				for b.Loop() {
					Must(exact.NewProfile(b.Context(), m, time, exact.Options{}))
				}
			})
		}
	}
}
