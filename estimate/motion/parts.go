package motion

import (
	"context"
	"math"
	"slices"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/parallel"
)

// This file measures parts of a film: its periods, and its groups of individuals.

// Period is how the movers move within one span of the film.
type Period struct {
	Window
	Speed *estimate.Quantity `json:"speed"`
	// D is nil where neither the period nor the whole film shows a plateau, or if the period is too short for that one.
	D            *estimate.Quantity `json:"d"`
	TurningAngle *estimate.Quantity `json:"turning_angle"`
}

// Subgroup is how one of some clearly separate groups of individuals moves.
type Subgroup struct {
	// Share is its part of the individuals. In a view, where fast ones leave more tracks, it is its part of those in sight.
	Share  *estimate.Quantity `json:"share"`
	Tracks int                `json:"tracks"`
	Speed  *estimate.Quantity `json:"speed"`
	// D is nil as a Period's is. Still says that the group gets no further in a long time than in a short one.
	D     *estimate.Quantity `json:"d"`
	Still bool               `json:"still"`
}

// trimmed returns the film with each part trimmed, in the same groups, for its curves alone.
func (f *film) trimmed(trim func(part) part) *film {
	sub := *f
	sub.curvesOnly = true
	sub.groups = make([][]part, len(f.groups))
	var lengths []int
	for i, group := range f.groups {
		for _, p := range group {
			if p = trim(p); p.length() > 1 {
				sub.groups[i] = append(sub.groups[i], p)
				lengths = append(lengths, p.length())
			}
		}
	}
	slices.Sort(lengths)
	slices.Reverse(lengths)
	sub.reach = reachOf(lengths)
	return &sub
}

// curvesOf measures a part of the film, within the whole's region and about its drift. It returns nil if there is too little of it.
func (e *evidence) curvesOf(ctx context.Context, sub *film, workers int) (*spreading, error) {
	filled := 0
	for _, group := range sub.groups {
		filled += min(1, len(group))
	}
	if filled < fewestMovers || e.tooFewGroups {
		return nil, nil
	}
	t, err := sub.tally(ctx, e.driftPath, e.region, allMovers, workers)
	if err != nil {
		return nil, err
	}
	return newSpreading(sub, t, e.region), nil
}

// levelOf returns the D of a part: its own plateau if it may have one, or else its level at the lags of the whole's.
func (e *evidence) levelOf(s *spreading, mayDiffer bool) *estimate.Quantity {
	if s == nil {
		return nil
	}
	if mayDiffer {
		if r := s.read(s.findPlateau()); r.plateau != nil {
			return r.plateau.quantity(e.film)
		}
	}
	if e.plateau == nil || s.samplesUpTo(e.plateau.From)+1 >= len(s.d) {
		return nil
	}
	return e.plateau.like(e.film, e.plateau.levelIn(s))
}

// periods measures the film before and after a sudden change, or else in its quarters.
func (e *evidence) periods(ctx context.Context, change *Change, workers int) ([]Period, error) {
	// A quarter of a usual film gives D to about a tenth. More periods would follow a change more closely, and tell less.
	const quarters = 4
	f := e.film
	var windows []Window
	for k := range quarters {
		windows = append(windows, Window{From: f.begin + (f.end-f.begin)*float64(k)/quarters, To: f.begin + (f.end-f.begin)*float64(k+1)/quarters})
	}
	if change != nil && change.Onset == Sudden {
		windows = []Window{change.Early, change.Late}
	}
	periods := make([]Period, len(windows))
	err := parallel.For(ctx, workers, len(windows), func(i int) error {
		periods[i] = f.plainPeriod(windows[i])
		return nil
	})
	periods = slices.DeleteFunc(periods, func(p Period) bool { return p.Speed == nil })
	if err != nil || e.plateau == nil && change == nil {
		return periods, err
	}
	for i, period := range periods {
		sub := f.trimmed(func(p part) part { return p.within(period.Window, f.frame) })
		if change == nil { // only the lags about the start of the plateau are needed
			sub.reach = min(sub.reach, int(math.Ceil(plateauSpan*e.plateau.From)))
		}
		s, err := e.curvesOf(ctx, sub, workers)
		if err != nil {
			return nil, err
		}
		periods[i].D = e.levelOf(s, change != nil)
	}
	return periods, nil
}

// within returns the frames of a part that lie in a window of the film. No stretch runs beyond it.
func (p part) within(w Window, frame float64) part {
	frameAt := func(time float64) float64 { return max(-1, min(float64(p.frames), (time-p.track.T[0])/frame)) }
	p.from = max(p.from, int(math.Ceil(frameAt(w.From)-frameRounding)))
	p.frames = min(p.frames, int(math.Floor(frameAt(w.To)+frameRounding))+1)
	p.to = min(p.to, p.frames)
	return p
}

// plainPeriod returns the speed and turning within a window, of the tracks without any shake or uneven flow.
func (f *film) plainPeriod(w Window) Period {
	// So many points of a period give both to well under a per cent; of a larger one, some individuals are passed over.
	const enoughPoints = 200_000
	const cells = blockCount
	var lengths, times, angles, turns [mostGroups]float64
	every := 1
	if !f.blocks {
		every = max(1, min(f.Points()/enoughPoints, len(f.individuals)/mostGroups))
	}
	for _, t := range f.tracks {
		if t.mover%every != 0 {
			continue
		}
		from, _ := slices.BinarySearch(t.T, w.From)
		for i := from + 1; i < len(t.T) && t.T[i] <= w.To; i++ {
			if t.gapAfter(i - 1) {
				continue
			}
			unit := f.unitOf(t.mover/every, int(cells*(t.T[i-1]-w.From)/(w.To-w.From)), cells)
			lengths[unit] += t.Distance(i-1, i)
			times[unit] += t.T[i] - t.T[i-1]
			if i-1 == from || t.gapAfter(i-2) {
				continue
			}
			if angle, ok := turnAt(t.Track, i-1); ok {
				angles[unit] += angle
				turns[unit]++
			}
		}
	}
	units := f.unitCount(cells)
	return Period{
		Window:       w,
		Speed:        total(lengths[:units]).over(total(times[:units])).positiveQuantity(0, f.speedUnit()),
		TurningAngle: total(angles[:units]).over(total(turns[:units])).scaled(halfTurn/math.Pi).quantity("degrees").Within(0, halfTurn),
	}
}

// subgroups measures each group of individuals, given the group of each.
func (e *evidence) subgroups(ctx context.Context, groupOf []int, workers int) ([]Subgroup, error) {
	f := e.film
	subgroups := []Subgroup{}
	steady := f.shared.Steady.Individuals()
	for group := 1; slices.Contains(groupOf, group); group++ {
		var members []ingest.Individual
		own := make([]float64, len(groupOf))
		all := make([]float64, len(groupOf))
		for i, mover := range steady {
			all[i] = 1
			if e.region.has(ByView) {
				all[i] = mover.Watched()
			}
			if groupOf[i] == group {
				members = append(members, mover)
				own[i] = all[i]
			}
		}
		s, err := e.curvesOf(ctx, f.trimmed(func(p part) part {
			if groupOf[p.track.mover] != group {
				p.to = p.from
			}
			return p
		}), workers)
		if err != nil {
			return nil, err
		}
		g := Subgroup{Share: total(own).over(total(all)).quantity("").Within(0, 1), Tracks: len(members), Speed: f.speed(members), D: e.levelOf(s, true)}
		g.Still = s != nil && s.isStill()
		subgroups = append(subgroups, g)
	}
	return subgroups, nil
}

// isStill reports whether the MSD does not even double over a factor of eight in time, as that of a tracker's error does not.
// That factor begins at 4 frames if the tracks are long enough, since such an error may last a few.
func (s *spreading) isStill() bool {
	const atFourFrames = 3 // the lags are 1, 2, 3, 4, 6, 8 …
	to := min(len(s.msd)-1, atFourFrames+eightfold)
	if to < eightfold-1 {
		return false
	}
	return s.msd[to].value <= 2*s.msd[max(0, to-eightfold)].value
}

// addParts adds to a Motion how the movers change over the film, and how they differ.
func (e *evidence) addParts(ctx context.Context, m *Motion, workers int) (err error) {
	steps := e.film.course(e.driftPath, 1)
	m.SpeedOverTime = steps.curve()
	m.Curves.MSDFromStart, m.MSDExponentFromStart = e.fromStart()
	m.Change = e.findChange(steps)
	m.Steady = m.Change == nil
	m.confirmAgeing()
	for _, q := range append([]*estimate.Quantity{m.D}, m.DByAxis...) {
		if q != nil {
			q.Open = !m.Steady
		}
	}
	m.Periods = []Period{}
	if steps != nil {
		if m.Periods, err = e.periods(ctx, m.Change, workers); err != nil {
			return err
		}
	}
	// Where tracks come and go, those before a change and those after it would pass for two groups.
	if m.Steady || steps.withinMovers {
		m.subgroupOf = e.film.Subgroups()
	}
	m.Subgroups, err = e.subgroups(ctx, m.subgroupOf, workers)
	return err
}

// SubgroupOf returns the group of the i-th of the data's Individuals, from 1 for the first of Subgroups, or 0 if there are none.
func (m *Motion) SubgroupOf(i int) int {
	if i >= len(m.subgroupOf) {
		return 0
	}
	return m.subgroupOf[i]
}
