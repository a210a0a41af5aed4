package calibrate

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/fit/walk"
)

// allowingForCutoff returns the power tail's draws, with the lower α that a cut-off would allow.
//
// A cut-off steepens the tail, so a fit without one can only overstate α. The score test of the cut-off
// says how strong it may be, and how the other parameters would make up for it. Each draw in the
// lower half of α gets such a cut-off, and takes the tail that goes with it. The upper half stays as it is.
func (c *comparison) allowingForCutoff(tail *appraisal, draws []estimate.Parameters) []estimate.Parameters {
	// The test whose probe is nearest to the strongest plausible cut-off needs the least extrapolation.
	extrapolation := func(t effectTest) float64 { return math.Abs(math.Log(t.Size + z95*t.StdErr)) }
	test := slices.MinFunc(c.cutoffTests, func(a, b effectTest) int { return cmp.Compare(extrapolation(a), extrapolation(b)) })

	rng := rand.New(rand.NewPCG(c.seedFor(seedDraws), 1))
	draws = slices.Clone(draws)
	for i, point := range tail.Draws(c.seedFor(seedDraws)) {
		size := test.Size + test.StdErr*rng.NormFloat64()
		// The coordinate is 1/(1+α), which is larger for a lower α.
		if size <= 0 || point.x[shape1] < tail.Point.x[shape1] {
			continue
		}
		for _, p := range []parameter{runScale, shape1} {
			point.x[p] += size * (test.OnRidge.x[p] - tail.Point.x[p])
		}
		point.start = walk.Fresh // under a cut-off, α may be below 0 with either start
		before := c.fitAt(point.clamped()).Best
		if before.Alpha < draws[i].Alpha {
			draws[i].Alpha = before.Alpha
			draws[i].Gamma = before.Gamma
			draws[i].SpeedMoment1Alpha = before.SpeedMoment1Alpha
		}
	}
	return draws
}
