package numeric

import "gonum.org/v1/gonum/stat/distuv"

// BinomialTail returns the chance of so many successes or more, in some trials with a chance each.
func BinomialTail(successes, trials int, chance float64) float64 {
	if successes <= 0 {
		return 1
	}
	return distuv.Binomial{N: float64(trials), P: chance}.Survival(float64(successes - 1))
}
