package motion

import "math"

// freshAbove is the freshness that chance gives about once in 200 times. Between
// maybeFresh and that, intervals take in both starts.
const maybeFresh, freshAbove = 2, 3

// freshness returns the number of standard errors by which the tracks' first windows
// are less straight than the rest, at the scale where that shows best. A walker met at
// random is often within a long run; one whose first run begins with the film is not.
func (s *spreading) freshness(scales []scale) (z float64) {
	for _, at := range scales {
		var all, opening count
		for _, group := range s.byGroup {
			all, opening = all.plus(group[at.index].all), opening.plus(group[at.index].opening)
		}
		share, first := all.share(), opening.share()
		// The error is that of windows like the rest, since the first ones may hold no straight one at all.
		stdErr := math.Sqrt(((all.straight+all.reversed)/all.weight-share*share)*opening.square) / opening.weight
		if first < 0.6*share && (share-first)/stdErr > z {
			z = (share - first) / stdErr
		}
	}
	return z
}

// ageing returns what the windows at some scales see of a memory after a fresh start. A run that
// covers a window must have begun since the track did, which leaves R(t) − R(age + t). Runs also
// begin more often early on, while few walkers are in long ones: 1/(1 − R) times as often.
func (t *tailFit) ageing(scales []scale) func(m memory, i int) float64 {
	byAge := make([]ages, len(scales))
	for i, at := range scales {
		for _, group := range t.ages {
			for k, age := range group[at.index] {
				byAge[i][k].weight, byAge[i][k].start = byAge[i][k].weight+age.weight, byAge[i][k].start+age.start
			}
		}
	}
	type cohort struct{ weight, age float64 }
	cohorts := make([][]cohort, len(scales))
	for i := range scales {
		var all float64
		for _, a := range byAge[i] {
			all += a.weight
		}
		for _, a := range byAge[i] {
			if a.weight > 0 {
				age := min(t.oldest, a.start/a.weight) + (3*scales[i].chord-scales[i].r.time)/2
				cohorts[i] = append(cohorts[i], cohort{a.weight / all / (1 - min(0.5, t.lomax(age/2))), age})
			}
		}
	}
	return func(m memory, i int) (sum float64) {
		time := scales[i].r.time
		now := m(time)
		for _, c := range cohorts[i] {
			sum += c.weight * (now - m(c.age+time))
		}
		return sum
	}
}
