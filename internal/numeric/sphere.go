package numeric

import "math"

// MeanCosinePower returns the mean of |cos θ|^power over the directions of a space.
func MeanCosinePower(dim int, power float64) float64 {
	n := float64(dim)
	return math.Gamma(n/2) * math.Gamma((1+power)/2) / (math.SqrtPi * math.Gamma((n+power)/2))
}
