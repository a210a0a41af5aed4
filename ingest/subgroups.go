package ingest

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/levyfit/levyfit/internal/numeric"
)

// Subgroups returns the group of each of the Individuals, from 1 for the slowest, if they fall into
// clearly separate groups by how fast they move. Otherwise it returns nil, however much they differ.
func (d *Dataset) Subgroups() []int { return subgroups(d.Individuals()) }

func subgroups(individuals []Individual) []int {
	// Single steps tell most groups apart. Where noise makes those alike, chords of longChord steps still do.
	const longChord = 8
	for _, chord := range []int{1, longChord} {
		paces := make([]pace, len(individuals))
		for i, mover := range individuals {
			paces[i] = paceOf(mover, chord)
		}
		limits := limitsBetween(measurable(paces))
		if limits == nil {
			continue
		}
		groups := make([]int, len(paces))
		for i, p := range paces {
			groups[i] = 1 + sort.SearchFloat64s(limits, p.logSpeed)
		}
		return groups
	}
	return nil
}

// A pace is how fast one individual moves, over chords of some steps.
type pace struct {
	logSpeed float64
	// chords counts those that do not overlap, and time is how long the individual was watched.
	chords int
	time   float64
}

// paceOf takes a piece that is shorter than a chord as one chord.
func paceOf(mover Individual, chord int) pace {
	p := pace{time: mover.Watched()}
	var length, time float64
	for _, t := range mover.Pieces {
		steps := min(chord, len(t.T)-1)
		for from := 0; from+steps < len(t.T); from += steps {
			length += t.Distance(from, from+steps)
			time += t.T[from+steps] - t.T[from]
			p.chords++
		}
	}
	p.logSpeed = math.Log(length / time)
	return p
}

// measurable returns in order of speed the paces that are known well enough to show a gap between groups.
func measurable(paces []pace) []pace {
	const (
		// The mean of so many random steps is known to a quarter, well within the factor of two between groups.
		fewestChords = 4
		// A mover that is slower than this share of the fastest counts as that slow, since one that stands still has no logarithm.
		slowest = 1e-4
	)
	known := slices.DeleteFunc(slices.Clone(paces), func(p pace) bool { return p.chords < fewestChords })
	slices.SortFunc(known, func(a, b pace) int { return cmp.Compare(a.logSpeed, b.logSpeed) })
	for i := range known {
		known[i].logSpeed = max(known[i].logSpeed, known[len(known)-1].logSpeed+math.Log(slowest))
	}
	return known
}

// limitsBetween returns the logarithms of the speeds that divide some paces into groups, or nil. It divides them
// where that explains most of their variance (Otsu 1979), if there is a valley there, and then tries each side.
func limitsBetween(paces []pace) []float64 {
	var total float64
	for _, p := range paces {
		total += p.time
	}
	// A group holds a twentieth of the individuals or of their time. Fewer are outliers.
	const leastShare, fewest = 0.05, 3
	isGroup := func(part []pace) bool {
		var time float64
		for _, p := range part {
			time += p.time
		}
		return len(part) >= fewest && (float64(len(part)) >= leastShare*float64(len(paces)) || time >= leastShare*total)
	}
	var divide func(part []pace) []float64
	divide = func(part []pace) []float64 {
		if len(part) < 2*fewest {
			return nil
		}
		limit, found := valley(part, otsu(part))
		cut := countBelow(part, limit)
		if !found || !isGroup(part[:cut]) || !isGroup(part[cut:]) {
			return nil
		}
		return slices.Concat(divide(part[:cut]), []float64{limit}, divide(part[cut:]))
	}
	return divide(paces)
}

func countBelow(paces []pace, logSpeed float64) int {
	return sort.Search(len(paces), func(i int) bool { return paces[i].logSpeed >= logSpeed })
}

// otsu returns the number of slower paces that gives the greatest variance between the two sides.
func otsu(paces []pace) (cut int) {
	var total, sum, most float64
	for _, p := range paces {
		total += p.logSpeed
	}
	n := float64(len(paces))
	cut = 1
	for i, p := range paces[:len(paces)-1] {
		sum += p.logSpeed
		below := float64(i + 1)
		difference := sum/below - (total-sum)/(n-below)
		if between := below * (n - below) * difference * difference; between > most {
			cut, most = i+1, between
		}
	}
	return cut
}

// valley returns the emptiest place between the medians of the two sides of a cut, and whether it is
// shown to be far emptier than both. A continuous spread with one peak never is.
func valley(paces []pace, cut int) (logSpeed float64, found bool) {
	const (
		// Groups differ in speed by a factor of apart, and their valley holds under a share deepest of the lesser peak.
		apart, deepest = 2, 0.25
		// level is the chance of so few in a valley that is as full as the peak. An empty one takes a group of eight.
		level = 0.005
		// The places tried are this many, across the middle third.
		places = 5
	)
	low, high := paces[cut/2].logSpeed, paces[(cut+len(paces))/2].logSpeed
	// Three windows of this width fit between the medians.
	width := (high - low) / 3
	near := func(centre float64) int { return countBelow(paces, centre+width/2) - countBelow(paces, centre-width/2) }
	logSpeed = (low + high) / 2
	for k := range places {
		if at := low + width*(1+float64(k)/(places-1)); near(at) < near(logSpeed) {
			logSpeed = at
		}
	}
	peak, inValley := min(near(low), near(high)), near(logSpeed)
	isDeep := float64(inValley) <= deepest*float64(peak) && numeric.BinomialTail(peak, peak+inValley, 0.5) < level
	return logSpeed, isDeep && high-low >= math.Log(apart)
}

// keepSubgroup leaves out the individuals of all groups but one, unless that is 0.
func (d *Dataset) keepSubgroup(individuals []Individual, chosen int) ([]Individual, error) {
	if chosen == 0 {
		return individuals, nil
	}
	groups := subgroups(individuals)
	if groups == nil {
		return nil, fmt.Errorf("input.filter.subgroup is %d, but the tracks do not fall into separate groups; leave it out, or choose by input.filter.min_speed and max_speed", chosen)
	}
	if most := slices.Max(groups); chosen > most {
		return nil, fmt.Errorf("input.filter.subgroup is %d, but there are %d groups, numbered from 1 for the slowest", chosen, most)
	}
	var kept []Individual
	for i, mover := range individuals {
		if groups[i] == chosen {
			kept = append(kept, mover)
		} else {
			d.Summary.Filtered.OtherSubgroups.add(Amount{1, sumSteps(mover.Pieces).points})
		}
	}
	return kept, nil
}
