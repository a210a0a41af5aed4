package decision

import (
	"math"
	"strings"
	"testing"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/internal/quantity"
)

func TestWhatTheFirstReleaseDidNotEstablishIsOpen(t *testing.T) {
	inf := math.Inf(1)
	for name, test := range map[string]struct {
		regime    fit.Regime
		poorFit   bool
		alpha, mu [3]float64
		open      string
	}{
		"a Lévy walk":  {fit.Levy, false, [3]float64{0.5, 0.4, 0.6}, [3]float64{1, 0.9, 1.1}, ""},
		"no tail":      {fit.Diffusive, false, [3]float64{99, 20, inf}, [3]float64{1, 0.9, 1.1}, "alpha"},
		"unbounded":    {fit.Undetermined, false, [3]float64{0.5, 0.4, 0.6}, [3]float64{26, -inf, inf}, "alpha mu"},
		"a poor match": {fit.Undetermined, true, [3]float64{0.5, 0.4, 0.6}, [3]float64{1, 0.9, 1.1}, "alpha mu"},
	} {
		e := StoredEstimates(fit.Estimates{
			Alpha: estimate.Between(test.alpha[0], test.alpha[1], test.alpha[2], ""), Mu: estimate.Between(test.mu[0], test.mu[1], test.mu[2], ""),
			SpeedMean: estimate.Between(2, 1, 3, ""),
		}, test.regime, test.poorFit)
		var open []string
		for _, s := range quantity.In(quantity.Estimates) {
			if q := s.Of(quantity.Set{Estimates: &e}); q != nil && q.Open {
				open = append(open, s.Name)
			}
		}
		if strings.Join(open, " ") != test.open {
			t.Errorf("%s leaves %v open, want %q", name, open, test.open)
		}
	}
}

func TestEstimatesBesideTheAnswerStayWithinWhatIsPossible(t *testing.T) {
	e := Qualified(fit.Estimates{Psi: estimate.Between(0.9, 0.5, 1.3, ""), Alpha: estimate.Between(99, 20, math.Inf(1), "")})
	if *e.Psi.High != 1 || e.Psi.Open || !e.Alpha.Open {
		t.Errorf("ψ is %+v and α is %+v", e.Psi, e.Alpha)
	}
}
