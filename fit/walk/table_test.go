package walk

import (
	"math"
	"testing"

	"github.com/levyfit/levyfit/estimate/law"
	"github.com/levyfit/levyfit/internal/testutil"
)

func TestTableDrawsAreTheLawsQuantiles(t *testing.T) {
	l := law.LomaxWithMean(0.25, 1)
	table, s := newTable(l.InverseSurvival), stream(1).child(0)
	var draws [batch]float64
	var rare int
	for first := uint64(0); first < 2e6; first += batch {
		table.fill(&draws, s, first)
		for i, got := range draws {
			p, tolerance := fullRank(s, first+uint64(i))/(1<<32), 2e-4
			if math.Abs(p) < 0x1p-17 {
				rare, tolerance = rare+1, 1e-12
			}
			if p < 0 {
				p++
			}
			if want := l.InverseSurvival(p); math.Abs(got-want) > tolerance*want {
				t.Fatalf("the draw at survival %g is %g, want %g", p, got, want)
			}
		}
	}
	if rare == 0 {
		t.Error("no draw fell in the exact tails")
	}
}

// The remainder of a Lomax run is Lomax with one power less.
func TestRemainderMatchesClosedForms(t *testing.T) {
	for whole, rest := range map[law.Law]law.Law{
		law.Lomax{Alpha: 0.1, Scale: 2}: law.Lomax{Alpha: -0.9, Scale: 2},
		law.Lomax{Alpha: 0.5, Scale: 2}: law.Lomax{Alpha: -0.5, Scale: 2},
		law.Exponential{Scale: 3}:       law.Exponential{Scale: 3},
	} {
		r := newRemainder(newTable(whole.InverseSurvival))
		for _, p := range []float64{0.999, 0.9, 0.5, 0.1, 0.03} {
			testutil.Near(t, "survival of the remainder", rest.Survival(r.inverseSurvival(p)), p, 1e-4*p)
		}
	}
}

func TestDirectionIsCosineAndSine(t *testing.T) {
	for i := range uint64(10000) {
		heading := uint32(stream(1).at(i))
		cos, sin := direction(heading)
		testutil.Near(t, "cos", cos, math.Cos(2*math.Pi*float64(heading)/wholeTurn), 5e-9)
		testutil.Near(t, "sin", sin, math.Sin(2*math.Pi*float64(heading)/wholeTurn), 5e-9)
	}
}

// Interpolation between knots must give way where a quantile function has a kink or steps.
func TestTablesHoldLawsThatAreHardToInterpolate(t *testing.T) {
	for name, inverse := range map[string]func(float64) float64{
		"gamma":   law.Gamma{Shape: 0.3, Scale: 1}.InverseSurvival,
		"mixture": law.Mixture{Weights: []float64{0.99, 0.01}, Scales: []float64{1, 1e4}}.InverseSurvival,
		"steps":   sampleInverse([]float64{1, 2, 3, 5, 8, 13, 21}),
	} {
		table := newTable(inverse)
		for cell := range sideCells {
			for _, rank := range []float64{cellStart(cell), -cellStart(cell)} {
				testutil.Near(t, name, table.at(rank), table.exact(rank), 2e-5*table.exact(rank))
			}
		}
	}
}
