package motion

import "math"

const (
	// freshAbove is the freshness that chance gives about once in 200 times. Between
	// maybeFresh and that, intervals take in both starts.
	maybeFresh, freshAbove = 2, 3
	// freshRatio is how much less often the first stretches must be straight. In a large film, a
	// slight difference is significant without being a fresh start.
	freshRatio = 0.6
	// mostInLongRuns bounds R in 1/(1 − R), and so that factor at 2. The fitted law says
	// little of the short times at which R is higher.
	mostInLongRuns = 0.5
)

// freshness returns the number of standard errors by which the tracks' first stretches
// are less straight than the rest, at the scale where that shows best. A walker met at
// random is often within a long run; one whose first run begins with the film is not.
func (s *spreading) freshness(scales []scale) (z float64) {
	for _, at := range scales {
		var all, opening count
		for _, group := range s.byGroup {
			all.add(group[at.index].all)
			opening.add(group[at.index].opening)
		}
		share, first := all.share(), opening.share()
		// The error is that of stretches like the rest, since the first ones may hold no straight one at all.
		stdErr := math.Sqrt(((all.straight+all.reversed)/all.weight-share*share)*opening.square) / opening.weight
		if first < freshRatio*share && (share-first)/stdErr > z {
			z = (share - first) / stdErr
		}
	}
	return z
}

// A start says when the runs under way may have begun.
type start struct {
	// fresh says that none began before its track did.
	fresh bool
	// oldest is then the longest that one is taken to have lasted before a stretch.
	oldest float64
}

// A cohort is the stretches that begin at about one age of their tracks.
type cohort struct{ weight, age float64 }

// ageing returns what the stretches at some scales see of a law after a fresh start. A run that
// covers a stretch must have begun since the track did, which leaves R(t) − R(age + t). Runs also
// begin more often early on, while few walkers are in long ones: 1/(1 − R) times as often, with
// R taken from body.
func (s *spreading) ageing(scales []scale, oldest float64, body law) func(r law, i int) float64 {
	cohorts := make([][]cohort, len(scales))
	for i, at := range scales {
		byAge, all := s.agesAt(at)
		for _, a := range byAge {
			if a.weight > 0 {
				age := min(oldest, a.start/a.weight) + (stretchChords*at.chord-at.survival.time)/2
				weight := a.weight / all / (1 - min(mostInLongRuns, body(age/2)))
				cohorts[i] = append(cohorts[i], cohort{weight: weight, age: age})
			}
		}
	}
	return func(r law, i int) (sum float64) {
		time := scales[i].survival.time
		now := r(time)
		for _, c := range cohorts[i] {
			sum += c.weight * (now - r(c.age+time))
		}
		return sum
	}
}

// agesAt sums the ages of a scale's stretches over the groups, and returns their whole weight too.
func (s *spreading) agesAt(at scale) (sum ages, weight float64) {
	for _, group := range s.ages {
		for k, age := range group[at.index] {
			sum[k].weight += age.weight
			sum[k].start += age.start
		}
	}
	for _, age := range sum {
		weight += age.weight
	}
	return sum, weight
}
