package walk_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/levyfit/levyfit/estimate/law"
	"github.com/levyfit/levyfit/fit/walk"
	. "github.com/levyfit/levyfit/internal/testutil"
)

// nearMean requires the mean of f over values to lie within four standard errors of want.
func nearMean(t *testing.T, name string, values []float64, f func(float64) float64, want float64) {
	t.Helper()
	mapped := make([]float64, len(values))
	for i, v := range values {
		mapped[i] = f(v)
	}
	mean, sd := stat.MeanStdDev(mapped, nil)
	Near(t, name, mean, want, 4*sd/math.Sqrt(float64(len(values))))
}

func square(r float64) float64 { return r * r }

func radii(t *testing.T, m walk.Model, c walk.Camera, time float64) []float64 {
	t.Helper()
	return Must(Must(walk.New(m, c)).Radii(t.Context(), walk.Sample{Walkers: 40000, Seed: 1}, time))
}

func referenceRadii(t *testing.T, row Row) []float64 {
	t.Helper()
	return radii(t, walk.Model{
		Dim: row.Dim(), RunTime: law.LomaxWithMean(row.Float("alpha"), 1), Start: walk.Start(row["start"]),
		Turn: walk.Turn{Kappa: row.Float("kappa")}, Speed: walk.Speed{Mean: 1},
	}, walk.Camera{}, row.Float("t"))
}

func TestCharacteristicFunctionMatchesReference(t *testing.T) {
	for _, row := range Reference(t, "characteristic_exact.csv") {
		k := row.Float("k")
		wave := func(r float64) float64 { return math.J0(k * r) }
		if row.Dim() == 3 {
			wave = func(r float64) float64 { return math.Sin(k*r) / (k * r) }
		}
		nearMean(t, fmt.Sprint(row), referenceRadii(t, row), wave, row.Float("value"))
	}
}

func TestMSDMatchesReference(t *testing.T) {
	for _, row := range Reference(t, "msd_exact.csv") {
		nearMean(t, fmt.Sprint(row), referenceRadii(t, row), square, row.Float("msd"))
	}
}

// With exponential runs the velocity correlation is a sum of two exponentials,
// one for the mean speed and one for its variance.
func TestExponentialWalkMatchesFurthsFormula(t *testing.T) {
	furth := func(rate, t float64) float64 { return 2 * (rate*t + math.Expm1(-rate*t)) / (rate * rate) }
	tests := []struct {
		turn          walk.Turn
		speed         walk.Speed
		mean, squares float64
	}{
		{walk.Turn{Kappa: 2}, walk.Speed{Mean: 3}, 3, 9},
		{walk.Turn{Kappa: -2}, walk.Speed{Mean: 2, CV: 0.1}, 2, 4.04},
		{walk.Turn{Kappa: 8, ReversalShare: 0.3, ReversalKappa: 3}, walk.Speed{Mean: 1}, 1, 1},
		{walk.Turn{Kappa: 1}, walk.Speed{Mean: 1, CV: 1}, 1, 2},
		{walk.Turn{Measured: []float64{0, 0, 0, math.Pi}}, walk.Speed{Measured: []float64{1, 3}}, 2, 5},
	}
	for dim := 1; dim <= 3; dim++ {
		for _, test := range tests {
			m := walk.Model{Dim: dim, RunTime: law.Exponential{Scale: 0.5}, Turn: test.turn, Speed: test.speed}
			want := square(test.mean)*furth(2*(1-test.turn.Persistence(dim)), 40) + (test.squares-square(test.mean))*furth(2, 40)
			nearMean(t, fmt.Sprint(m), radii(t, m, walk.Camera{}, 40), square, want)
			Near(t, "second speed moment", test.speed.Moment(2), test.squares, 1e-9)
		}
	}
}

func TestCameraAddsNoiseAndRounding(t *testing.T) {
	m := walk.Model{Dim: 2, RunTime: law.Exponential{Scale: 1e12}, Speed: walk.Speed{Mean: 1}}
	nearMean(t, "MSD", radii(t, m, walk.Camera{Noise: 0.5, Pixel: 1}, 1), square, 1+4*(0.25+1.0/12))
}

func TestPersistence(t *testing.T) {
	for _, row := range Reference(t, "coefficients.csv") {
		Near(t, fmt.Sprint(row), walk.Turn{Kappa: row.Float("kappa")}.Persistence(row.Dim()), row.Float("psi"), 1e-12)
		Near(t, "kappa", walk.KappaFor(row.Dim(), row.Float("psi")), row.Float("kappa"), 1e-9)
	}
	for _, kappa := range []float64{-3, 500, 9999, 1e5} {
		Near(t, "Langevin", walk.Turn{Kappa: kappa}.Persistence(3), 1/math.Tanh(kappa)-1/kappa, 1e-12)
	}
}

var paper = walk.Model{Dim: 2, RunTime: law.LomaxWithMean(0.5, 1), Turn: walk.Turn{Kappa: 10}, Speed: walk.Speed{Mean: 1}, Start: walk.Fresh}

func TestOutputDependsOnTheSeedAndNotOnWorkers(t *testing.T) {
	sim, times := Must(walk.New(paper, walk.Camera{Noise: 0.1})), walk.Frames(300, 1)
	one := Must(sim.Tracks(t.Context(), walk.Sample{Walkers: 50, Seed: 1, Workers: 1}, times))
	if many := Must(sim.Tracks(t.Context(), walk.Sample{Walkers: 50, Seed: 1, Workers: 7}, times)); !reflect.DeepEqual(one, many) {
		t.Error("tracks differ between 1 and 7 workers")
	}
	if other := Must(sim.Tracks(t.Context(), walk.Sample{Walkers: 50, Seed: 2}, times)); reflect.DeepEqual(one, other) {
		t.Error("two seeds gave the same tracks")
	}
}

func TestAnEndlessWalkCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	m := paper
	m.RunTime = law.Exponential{Scale: 1}
	if _, err := Must(walk.New(m, walk.Camera{})).Recorder().Record(ctx, 1, 0, []float64{0, 1e15}); !errors.Is(err, context.Canceled) {
		t.Errorf("error = %v", err)
	}
}

func TestImpossibleModelsAreRefused(t *testing.T) {
	for want, change := range map[string]func(*walk.Model){
		"dimension":   func(m *walk.Model) { m.Dim = 4 },
		"fresh start": func(m *walk.Model) { m.RunTime, m.Start = law.Lomax{Alpha: -0.2, Scale: 1}, walk.Stationary },
		"median":      func(m *walk.Model) { m.RunTime = law.Exponential{} },
		"kappa":       func(m *walk.Model) { m.Turn.Kappa = math.NaN() },
		"speed":       func(m *walk.Model) { m.Speed.Mean = -1 },
	} {
		m := paper
		change(&m)
		if _, err := walk.New(m, walk.Camera{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error = %v, want one about the %s", err, want)
		}
	}
}

// Reversals of no concentration go anywhere. Their κ is then −0, which must act as 0 does.
func TestReversalsWithoutConcentrationAreUniformTurns(t *testing.T) {
	m := walk.Model{Dim: 2, RunTime: law.Exponential{Scale: 1}, Speed: walk.Speed{Mean: 1}, Turn: walk.Turn{Kappa: 5, ReversalShare: 1}}
	const walkers, time = 4000, 10.0
	var squares []float64
	for _, r := range Must(Must(walk.New(m, walk.Camera{})).Radii(t.Context(), walk.Sample{Walkers: walkers, Seed: 1}, time)) {
		squares = append(squares, r*r)
	}
	mean, deviation := stat.MeanStdDev(squares, nil)
	Near(t, "Fürth's MSD", mean, 2*(time-1+math.Exp(-time)), 4*deviation/math.Sqrt(walkers))
}
