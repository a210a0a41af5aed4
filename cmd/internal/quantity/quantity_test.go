package quantity

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/fit"
)

func TestEveryQuantityOfTheResultsIsDeclaredOnce(t *testing.T) {
	var keys []string
	for _, s := range All {
		if fields[place{s.Section, s.Name}] == nil || slices.Contains(keys, s.Key()) {
			t.Errorf("%s is not in the results, or is declared twice", s.Key())
		}
		keys = append(keys, s.Key())
	}
	for at := range fields {
		if names := Names(at.section); names != nil && !slices.Contains(names, at.name) {
			t.Errorf("%s.%s is not declared", at.section, at.name)
		}
	}
}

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
		e := fit.Estimates{
			Alpha: estimate.Between(test.alpha[0], test.alpha[1], test.alpha[2], ""), Mu: estimate.Between(test.mu[0], test.mu[1], test.mu[2], ""),
			SpeedMean: estimate.Between(2, 1, 3, ""),
		}
		OpenEarlier(&e, test.regime, test.poorFit)
		var open []string
		for _, s := range In(Estimates) {
			if q := s.Of(Set{Estimates: &e}); q != nil && s.Shown(q) == nil {
				open = append(open, s.Name)
			}
		}
		if strings.Join(open, " ") != test.open {
			t.Errorf("%s leaves %v open, want %q", name, open, test.open)
		}
	}
}

func TestBoundsStayWithinWhatIsPossible(t *testing.T) {
	set := Set{Estimates: &fit.Estimates{Psi: estimate.Between(0.9, 0.5, 1.3, ""), Mu: estimate.Between(1, math.Inf(-1), 2, "")}}
	set.HoldInRange()
	if psi, mu := set.Estimates.Psi, ByKey("mu").Shown(set.Estimates.Mu); *psi.High != 1 || *mu.Low != 0 {
		t.Errorf("ψ is %v and μ is %v", psi, mu)
	}
}
