package motion

import (
	"math"
	"testing"

	. "github.com/levyfit/levyfit/internal/testutil"
)

// For α = ½ the integral is t^(−½)·exp(−t/T) − √(π/T)·erfc(√(t/T)).
func TestACutOffPowerFollowsItsClosedForm(t *testing.T) {
	const shift, cutoff = 2.0, 300.0
	for _, time := range []float64{1, 30, 900} {
		x := (time + shift) / cutoff
		want := math.Exp(-x)/math.Sqrt(time+shift) - math.Sqrt(math.Pi/cutoff)*math.Erfc(math.Sqrt(x))
		Near(t, "R(t)", cutOffPower(0.5, shift, cutoff)(time), want, 1e-9*want)
	}
}

// Two chords of ℓ frames see exp(−t/τ) times (sinh(x)/x)², with x = ℓ/2τ.
func TestChordsAndSumsOfAnExponentialMemory(t *testing.T) {
	const chord, time = 8.0, 10.0
	x := chord / (2 * time)
	want := math.Exp(-2*chord/time) * math.Pow(math.Sinh(x)/x, 2)
	Near(t, "product of chords", betweenChords(exponential(time), sample{lag: 2 * chord, from: chord, to: 3 * chord}), want, 1e-5*want)
	Near(t, "integral", integral(exponential(time), 7), -time*math.Expm1(-7/time), 1e-9)
}
