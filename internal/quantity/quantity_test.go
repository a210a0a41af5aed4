package quantity

import (
	"math"
	"slices"
	"testing"

	"github.com/levyfit/levyfit/estimate"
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

func TestAShownIntervalEndsWhereThePossibleValuesDo(t *testing.T) {
	psi := ByKey("psi").Shown(estimate.Between(0.9, 0.5, 1.3, ""))
	mu := ByKey("mu").Shown(estimate.Between(1, math.Inf(-1), 2, ""))
	if *psi.High != 1 || *mu.Low != 0 {
		t.Errorf("ψ is %v and μ is %v", psi, mu)
	}
}
