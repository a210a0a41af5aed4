package measured_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/law"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest"
	. "github.com/levyfit/levyfit/internal/testutil"
)

const walkers, frames = 60, 1000

// film records exponential runs of so many frames on average, at a speed of 1.
func film(t *testing.T, m walk.Model, meanRun float64) *ingest.Dataset {
	m.RunTime = law.Exponential{Scale: meanRun}
	m.Speed = walk.Speed{Mean: 1}
	simulator := Must(walk.New(m, walk.Camera{Noise: 0.02}))
	tracks := Must(simulator.Tracks(t.Context(), walk.Sample{Walkers: walkers, Seed: 1}, walk.Frames(frames, 1)))
	return &ingest.Dataset{Tracks: tracks, Dim: m.Dim, FrameInterval: 1}
}

// Of n exponential runs, the mean has a standard error of μ/√n. The tolerances are three standard errors.
func TestNoGentleTurnsAreAddedWhereAllAreSharp(t *testing.T) {
	const meanRun = 50
	angles := []float64{1.4, 1.7, 2, 2.3}
	var cosines []float64
	for _, angle := range angles {
		cosines = append(cosines, math.Cos(angle))
	}
	truePsi, spread := stat.PopMeanStdDev(cosines, nil)
	root := math.Sqrt(walkers * frames / meanRun)
	for _, dim := range []int{2, 3} {
		r := measure(t, film(t, walk.Model{Dim: dim, Turn: walk.Turn{Measured: angles}}, meanRun), 1)
		Near(t, "μ", r.Best.Mu, meanRun, 3*meanRun/root)
		Near(t, "ψ", r.Best.Psi, truePsi, 3*spread/root)
		Near(t, "share of gentle turns", r.Counted.Gentle, 0, 3/root/root) // the rule of three
	}
}

// Turns that go anywhere have cosines of mean 0 and variance ½, and a sixth of them are gentle.
func TestNoGentleTurnsAreAddedWhereTheyAreSeenAtStops(t *testing.T) {
	const meanRun, meanRest = 50, 25
	r := measure(t, film(t, walk.Model{Dim: 2, Rest: meanRest}, meanRun), 1)
	root := math.Sqrt(walkers * frames / (meanRun + meanRest))
	Near(t, "share of gentle turns", r.Counted.Gentle, 0, 3*math.Sqrt(1.0/6)/root)
	Near(t, "ψ", r.Best.Psi, 0, 3*math.Sqrt(0.5)/root)
	low, high := r.Quantity("", mu).Interval()
	if low > meanRun || high < meanRun {
		t.Errorf("μ is from %g to %g", low, high)
	}
}

func TestTheCountedTurnsAddUp(t *testing.T) {
	data, _ := record("levy+sway", 2)
	r := measure(t, data, 1)
	Near(t, "the shares", r.Seen+r.Counted.Gentle+r.Counted.Close, 1, 1e-9)
	Near(t, "least angle", r.Counted.LeastDegrees, 25, 0)
	Near(t, "least time", r.Counted.LeastTime, (r.Scale.Time+data.FrameInterval)/2, 1e-9)
}

func TestRunsThatCannotBeMadeOutStayOpen(t *testing.T) {
	brief, _ := record("stepped", 2)
	briefAndNoisy, _ := record("stepped+jitter", 2)
	onALine, _ := record("levy", 1)
	for name, data := range map[string]*ingest.Dataset{
		"brief runs": brief, "brief runs under jitter": briefAndNoisy, "on a line": onALine,
		"gentle turns": film(t, walk.Model{Dim: 2, Turn: walk.Turn{Kappa: 10}}, 10),
	} {
		r := measure(t, data, 1)
		if !r.Found || r.Resolved || r.Counted != nil {
			t.Errorf("%s: found %t, resolved %t, counted %v", name, r.Found, r.Resolved, r.Counted)
		}
	}
}

// The corrected values may scatter 1.3 times as much as those of the runs as cut.
func TestTwoFilmsOfOneStrainAgree(t *testing.T) {
	standardError := func(q *estimate.Quantity) float64 {
		low, high := q.Interval()
		return (high - low) / (2 * 1.96)
	}
	var best []estimate.Parameters
	var muError, psiError float64
	for _, path := range RealData(t, "ecoli-replicates/*") {
		r := measure(t, Must(ingest.Read(t.Context(), []string{path}, ingest.Options{})), 1)
		best = append(best, r.Best)
		for _, cut := range r.ByScale {
			if cut.Frames == r.Scale.Frames {
				muError = math.Hypot(muError, standardError(cut.Mu)/cut.Mu.Value)
				psiError = math.Hypot(psiError, standardError(cut.Psi))
			}
		}
	}
	Near(t, "ln μ", math.Log(best[0].Mu), math.Log(best[1].Mu), 1.96*1.3*muError)
	Near(t, "ψ", best[0].Psi, best[1].Psi, 1.96*1.3*psiError)
}
