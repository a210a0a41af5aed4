package compare

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/law"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest"
	. "github.com/levyfit/levyfit/internal/testutil"
)

// uncertain returns a walk whose α and ln μ have correlated errors.
func uncertain(alpha, speed, se, rho float64) (u estimate.Uncertain) {
	at := func(x, y float64) estimate.Parameters {
		runs := law.LomaxWithMean(alpha*math.Exp(se/alpha*x), math.Exp(se*(rho*x+math.Sqrt(1-rho*rho)*y)))
		return fit.ParametersOf(walk.Model{Dim: 2, RunTime: runs, Speed: walk.Speed{Mean: speed}})
	}
	rng := rand.New(rand.NewPCG(1, 0))
	for range 600 {
		x, y := rng.NormFloat64(), rng.NormFloat64()
		u.Draws = append(u.Draws, at(x, y), at(-x, -y))
	}
	u.Best = at(0, 0)
	return u
}

// The truth is the interval that the draws themselves give at the other time.
func TestTheSpreadAtAnotherTimeIsNotTooSure(t *testing.T) {
	var ratios []float64
	for _, test := range []struct{ alpha, se, rho float64 }{{0.3, 0.02, -0.9}, {0.4, 0.06, -0.9}, {0.5, 0.05, -0.5}, {0.7, 0.02, -0.7}, {0.7, 0.07, -0.7}, {0.5, 0.02, 0.5}} {
		for _, speed := range []float64{1e-4, 0.1, 1, 30} { // the unit of length decides how much the intervals reveal
			u := uncertain(test.alpha, speed, test.se, test.rho)
			known := fit.Summarise(u, fit.Levy, ingest.Units{}, 60)
			for _, time := range []float64{5, 50, 70, 200, 600, 3000, 1e5} {
				got, want := meanOf(spreadAt(&known, time), true), meanOf(fit.Summarise(u, fit.Levy, ingest.Units{}, time).Spread, true)
				Near(t, "ln spread", got.value, want.value, 1e-9)
				if got.down < 0.85*want.down || got.up < 0.85*want.up {
					t.Errorf("%+v, speed %g, t = %g: errors %.3g and %.3g, truly %.3g and %.3g", test, speed, time, got.down, got.up, want.down, want.up)
				}
				ratios = append(ratios, (got.down+got.up)/(want.down+want.up))
			}
		}
	}
	slices.Sort(ratios)
	t.Logf("width over true width: %.2f to %.2f, median %.2f", ratios[0], ratios[len(ratios)-1], ratios[len(ratios)/2])
	if median := ratios[len(ratios)/2]; median > 1.5 {
		t.Errorf("the intervals are usually %.2f times too wide", median)
	}
}
