package measured

import (
	"math"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/ingest/segment"
)

// resolves reports whether the runs show enough for μ and ψ to be known. The limits lie between
// the movers of the study `runs`, whose intervals hold, and those whose intervals do not.
func (c correction) resolves(seen tally, samples []tally, best estimate.Parameters, scale segment.Scale) bool {
	switch {
	case c.dim == 1:
		return false // turns that do not reverse leave no trace
	case best.Psi <= -1:
		return false // the correction ran out of range
	case c.tooBrief(best.Mu, scale), c.tooClose(seen):
		return false
	case c.tooGentle(seen), c.swaysTooMuch(scale), curvesMoreThanItTurns(seen, samples):
		return false
	}
	return true
}

// tooBrief reports runs most of which are shorter than can be seen. Half of all exponential
// runs last under 0.69 μ, and it takes a chord and two steps at least to see a run as one.
func (c correction) tooBrief(mu float64, scale segment.Scale) bool {
	const medianOverMean = 0.693
	return medianOverMean*mu < max(scale.Time, 2*c.frame)
}

// tooClose reports that over a third of the runs would end within the dead time, at the rate at
// which the young ones are seen to end. Long runs can then hold μ up, while the usual run is unseen.
func (c correction) tooClose(seen tally) bool {
	return c.deadTime*seen.earlyRate() > -math.Log(1-1.0/3)
}

// tooGentle reports turns that crowd against the threshold, so that those seen are the rim of
// a law that is mostly unseen. Where three in four of a von Mises law's turns of over 30° are
// under 60°, about three in four of all its turns are under 30°.
func (c correction) tooGentle(seen tally) bool {
	gentle, middle, wide := c.bands.densities(seen, c.dim)
	crowded := seen[middleTurns] > 0.75*seen.sharp()
	lacking := gentle*wide <= middle*middle
	return crowded && lacking
}

// swaysTooMuch reports a sway that hides the middle band, on which the allowance for gentle turns
// rests. The segmenter asks a turn to exceed the sway 2.2 times or more, and the band's centre is at 1.5 widths.
func (c correction) swaysTooMuch(scale segment.Scale) bool {
	return 2.2*scale.Sway > 1.5*c.bands.width
}

// curvesMoreThanItTurns reports that more heading is lost along a run than at its end, at a level
// of 2.5%. The cuts are then those of a stride, or of chance, in a path that bends all the time.
func curvesMoreThanItTurns(seen tally, samples []tally) bool {
	excess := quantity(seen, samples, "", func(t tally) float64 {
		return t.headingLoss()*t.meanRun() - (1 - t.persistence())
	})
	return excess != nil && excess.Low != nil && *excess.Low > 0
}
