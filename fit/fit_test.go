package fit

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/law"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest"
	. "github.com/levyfit/levyfit/internal/testutil"
)

func lomaxWalk(dim int, alpha, mu, kappa, speed float64) walk.Model {
	return walk.Model{Dim: dim, RunTime: law.LomaxWithMean(alpha, mu), Turn: walk.Turn{Kappa: kappa}, Speed: walk.Speed{Mean: speed}}
}

func TestUpsilonMatchesReference(t *testing.T) {
	for _, row := range Reference(t, "upsilon.csv") {
		alpha := row.Float("alpha")
		for dim := 1; dim <= 3; dim++ {
			Near(t, fmt.Sprint(dim, row), upsilon(dim, alpha), row.Float(fmt.Sprint("upsilon_", dim)), 1e-12)
		}
		Near(t, fmt.Sprint(row), upsilon3AsPrinted(alpha), row.Float("upsilon_3_as_printed"), 1e-12)
	}
}

func TestCoefficientsMatchReference(t *testing.T) {
	for _, row := range Reference(t, "coefficients.csv") {
		p := ParametersOf(lomaxWalk(row.Dim(), row.Float("alpha"), row.Float("mu"), row.Float("kappa"), row.Float("speed")))
		c := Compute(p)
		for name, got := range map[string]float64{"gamma": p.Gamma, "psi": p.Psi, "d2": c.D2, "d_1_alpha": c.D1Alpha} {
			Near(t, fmt.Sprint(name, row), got, row.Float(name), 1e-11*row.Float(name))
		}
	}
}

// A separate simulation of this walk gave D_eff = 4.18.
func TestSpeedCorrection(t *testing.T) {
	c := Compute(ParametersOf(walk.Model{Dim: 2, RunTime: law.Exponential{Scale: 1}, Turn: walk.Turn{Kappa: 4}, Speed: walk.Speed{Mean: 1, CV: 1}}))
	Near(t, "D_eff", c.DEff, 4.16, 0.005)
	Near(t, "D_eff as printed", c.DEffAsPrinted, 7.33, 0.005)
}

func TestAsymptoticMatchesReference(t *testing.T) {
	for _, row := range Reference(t, "density_asymptotic.csv") {
		a := Asymptotic{Dim: row.Dim(), Alpha: row.Float("alpha"), D2: row.Float("d2"), D1Alpha: row.Float("d_1_alpha")}
		Near(t, fmt.Sprint("density ", row), a.Density(row.Float("t"), row.Float("r")), row.Float("density"), 2e-6*row.Float("density"))
		Near(t, fmt.Sprint("CDF ", row), a.CDF(row.Float("t"), row.Float("r")), row.Float("radial_cdf"), 1e-6)
	}
}

// At α = 0 the density is Cauchy's, on both sides of the switch to the series.
func TestAsymptoticMatchesClosedForms(t *testing.T) {
	cauchy, gaussian := Asymptotic{Dim: 2, D1Alpha: 1}, Asymptotic{Dim: 2, Alpha: 1, D2: 1}
	for _, r := range []float64{0, 1, 5, 39, 41, 1e6} {
		want := math.Pow(1+r*r, -1.5) / (2 * math.Pi)
		Near(t, "Cauchy density", cauchy.Density(1, r), want, 1e-7*want)
		Near(t, "Cauchy CDF", cauchy.CDF(1, r), 1-1/math.Sqrt(1+r*r), 1e-9)
		Near(t, "Gaussian CDF", gaussian.CDF(2, r), 1-math.Exp(-r*r/8), 1e-9)
	}
}

func TestWalksWithoutAnAsymptoticDensitySayWhy(t *testing.T) {
	ballistic := lomaxWalk(2, 1, 1, 1, 1)
	ballistic.RunTime = law.Lomax{Alpha: -0.2, Scale: 1}
	for want, m := range map[string]walk.Model{"negative": lomaxWalk(2, 0.5, 1, -2, 1), "infinite": ballistic, "neither": lomaxWalk(2, 1, 1, 1, 1)} {
		if _, err := NewAsymptotic(ParametersOf(m)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error = %v, want %q", err, want)
		}
	}
}

func TestAnIntervalThatReachesAlphaOneIsUnbounded(t *testing.T) {
	u := estimate.Uncertain{Best: ParametersOf(lomaxWalk(2, 0.9, 1, 1, 1))}
	for i := range 100 {
		u.Draws = append(u.Draws, ParametersOf(lomaxWalk(2, 0.7+0.004*float64(i), 1, 1, 1)))
	}
	e := Summarise(u, Undetermined, ingest.Units{Length: "µm", Time: "s"}, 100)
	if e.D1Alpha.Low == nil || e.D1Alpha.High != nil || e.DEff != nil || e.D1AlphaAsPrinted != nil || e.D2.Unit != "µm²/s" {
		t.Errorf("D₁₊α = %v, D_eff = %v, as printed = %v, unit %q", e.D1Alpha, e.DEff, e.D1AlphaAsPrinted, e.D2.Unit)
	}
	if e := Summarise(u, Diffusive, ingest.Units{}, 100); e.D1Alpha != nil || e.Gamma != nil {
		t.Error("a diffusive walk has fractional terms")
	}
}

// The growth of the simulated mean squared displacement is 2n·D_eff, for a walk
// with every effect that the coefficients allow for.
func TestDEffAgreesWithSimulation(t *testing.T) {
	for name, change := range map[string]func(*walk.Model){
		"rests":        func(m *walk.Model) { m.Rest = 0.7 },
		"rare rests":   func(m *walk.Model) { m.Rest, m.Restless, m.Wobble = 0.7, 0.9, 0.1 },
		"speed memory": func(m *walk.Model) { m.Speed.CV, m.Speed.Memory = 0.8, 0.6 },
		"individuals":  func(m *walk.Model) { m.Rest, m.RunTimeSpread, m.Speed.Spread, m.Still = 0.5, 0.5, 0.4, 0.2 },
		"fluctuation":  func(m *walk.Model) { m.Speed.Fluctuation, m.Speed.FluctuationTime = 0.7, 3 },
		"curved Lévy":  func(m *walk.Model) { m.RunTime, m.Wobble, m.Rest = law.LomaxWithMean(0.4, 1), 0.15, 0.3 },
	} {
		for dim := 2; dim <= 3; dim++ {
			m := walk.Model{Dim: dim, RunTime: law.Exponential{Scale: 1}, Turn: walk.Turn{Kappa: 2}, Speed: walk.Speed{Mean: 1}}
			change(&m)
			tracks := Must(Must(walk.New(m, walk.Camera{})).Tracks(t.Context(), walk.Sample{Walkers: 20000, Seed: 1}, []float64{0, 40, 200}))
			growth := make([]float64, len(tracks))
			for i, track := range tracks {
				early, late := track.Distance(0, 1), track.Distance(0, 2)
				growth[i] = (late*late - early*early) / (160 * 2 * float64(dim))
			}
			mean, sd := stat.MeanStdDev(growth, nil)
			Near(t, fmt.Sprint(name, dim), Compute(ParametersOf(m)).DEff, mean, 4*stat.StdErr(sd, float64(len(growth))))
		}
	}
}

func TestRestsScaleEveryCoefficient(t *testing.T) {
	m := lomaxWalk(2, 0.5, 1, 10, 1)
	m.Rest = 3
	c := Compute(ParametersOf(m))
	Near(t, "D2", c.D2, 9.2275935206126/4, 1e-10)
	Near(t, "D1+α", c.D1Alpha, 0.49311251986477/4, 1e-10)
}
