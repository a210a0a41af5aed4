package calibrate

import (
	"strings"
	"testing"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/ingest"
)

// Each case changes the evidence of a clear Lévy walk.
func TestEachFindingIsReached(t *testing.T) {
	alpha := func(low, high float64) func(*evidence) {
		return func(e *evidence) {
			e.alpha = estimate.Between((low+high)/2, low, high, "")
			e.alphaLow, e.alphaHigh = low, high
		}
	}
	curving := func(time float64) func(*evidence) {
		return func(e *evidence) {
			p := estimate.Parameters{Dim: 2, Wobble: 1 / time}
			chosen := Fit{Uncertain: estimate.Uncertain{Best: p}}
			for range 100 {
				chosen.Draws = append(chosen.Draws, p)
			}
			e.setCurving(chosen, 1)
		}
	}
	reached := map[int]bool{}
	for name, test := range map[string]struct {
		change func(*evidence)
		regime fit.Regime
		says   string
	}{
		"no convergence comes first": {func(e *evidence) { e.converged, e.lead = false, -50 }, fit.Undetermined, "did not settle"},
		"early curving":              {curving(5), fit.Diffusive, "forget their direction in 5 s"},
		"late curving":               {curving(40), fit.Levy, "from 1 to 40 s"},
		"steep tail":                 {alpha(1.2, 1.8), fit.Diffusive, "α above 1.2"},
		"a rival wins":               {func(e *evidence) { e.lead, e.narrowLead = -11, -11 }, fit.Diffusive, "the gamma law, whose variance is finite, fits the tracks and beats a power tail by 11"},
		"the cut-off wins":           {func(e *evidence) { e.lead, e.cutoffLead = -11, -20 }, fit.Diffusive, "the cut-off power law, whose variance is finite, fits the tracks and beats a power tail by 20"},
		"a rival is close":           {func(e *evidence) { e.narrowLead = 3 }, fit.Undetermined, "the three-exponential law fits about as well"},
		"the cut-off is just ahead":  {func(e *evidence) { e.cutoffLead = -1 }, fit.Undetermined, "the cut-off power law fits about as well"},
		"α may be over 1":            {alpha(0.7, 1.1), fit.Undetermined, "may be above 1"},
		"α may be under 0":           {alpha(-0.1, 0.2), fit.Undetermined, "may be 0 or less"},
		"under a decade":             {func(e *evidence) { e.support.To = 9 }, fit.Undetermined, "less than a factor of 10"},
		"infinite mean":              {alpha(-0.4, -0.2), fit.Ballistic, "α ≤ 0"},
		"Lévy":                       {func(*evidence) {}, fit.Levy, "from 1 to 100 s"},
	} {
		e := evidence{
			rival: "gamma", lead: 30, cutoffLead: 5, closest: "three-exponential", narrowLead: 20,
			converged: true, support: Range{From: 1, To: 100}, longest: 100, units: ingest.Units{Time: "s"},
		}
		alpha(0.4, 0.6)(&e)
		test.change(&e)
		reached[e.finding()] = true
		if regime, reason := e.suggestion(); regime != test.regime || !strings.Contains(reason, test.says) {
			t.Errorf("%s: %s, because %s; want %s, with %q", name, regime, reason, test.regime, test.says)
		}
	}
	for i := range findings {
		if !reached[i] {
			t.Errorf("no case reaches finding %d", i)
		}
	}
}
