package ingest

import (
	"fmt"
	"math"
	"slices"

	"github.com/levyfit/levyfit/ingest/internal/dialect"
)

// Filter chooses the data to analyse. The zero value keeps everything. Limits
// are in the units of the results, and apply to whole individuals, across their gaps.
type Filter struct {
	Rows        []string `json:"rows" help:"Conditions that a row must all meet, such as well=A1|A2, well!=B1 or quality>=30."`
	MinPoints   int      `json:"min_points" help:"Leave out tracks with fewer points."`
	MinDuration float64  `json:"min_duration" help:"Leave out tracks that last less."`
	MinLength   float64  `json:"min_length" help:"Leave out tracks whose path is shorter."`
	MinExtent   float64  `json:"min_extent" help:"Leave out tracks that never get this far from their first point."`
	MinSpeed    float64  `json:"min_speed" help:"Leave out tracks whose mean speed is lower."`
	MaxSpeed    float64  `json:"max_speed" help:"Leave out tracks whose mean speed is higher; 0 sets no limit."`
	DropStill   bool     `json:"drop_still" help:"Leave out tracks that stand still or only jitter about one spot."`
	Subgroup    int      `json:"subgroup" help:"Where the tracks fall into separate groups, keep only this one, from 1 for the slowest; 0 keeps all."`
}

func (f Filter) conditions() ([]dialect.Condition, error) {
	conditions := make([]dialect.Condition, len(f.Rows))
	for i, text := range f.Rows {
		var err error
		if conditions[i], err = dialect.ParseCondition(text); err != nil {
			return nil, fmt.Errorf("filter.rows: %w", err)
		}
	}
	return conditions, nil
}

func (f Filter) validate() error {
	if err := checkLimits(
		limit{"filter.subgroup", float64(f.Subgroup)}, limit{"filter.min_points", float64(f.MinPoints)}, limit{"filter.min_duration", f.MinDuration},
		limit{"filter.min_length", f.MinLength}, limit{"filter.min_extent", f.MinExtent},
		limit{"filter.min_speed", f.MinSpeed}, limit{"filter.max_speed", f.MaxSpeed},
	); err != nil {
		return err
	}
	if f.MaxSpeed > 0 && f.MaxSpeed < f.MinSpeed {
		return fmt.Errorf("filter.max_speed is %g, below filter.min_speed", f.MaxSpeed)
	}
	_, err := f.conditions()
	return err
}

// Amount counts whole tracks and all the points concerned.
type Amount struct {
	Tracks int `json:"tracks"`
	Points int `json:"points"`
}

func (a *Amount) add(other Amount) {
	a.Tracks += other.Tracks
	a.Points += other.Points
}

func (a Amount) describe() string { return count(a.Tracks, "track") + ", " + count(a.Points, "point") }

// Filtered counts what a Filter left out, under the first reason that applies.
type Filtered struct {
	// ByValue also counts the rows that the file itself marks as not visible.
	ByValue Amount `json:"by_value"`
	// TooShort is for points, duration, length and extent.
	TooShort Amount `json:"too_short"`
	Still    Amount `json:"still"`
	TooSlow  Amount `json:"too_slow"`
	TooFast  Amount `json:"too_fast"`
	// OtherSubgroups is for Filter.Subgroup, which chooses among what the others leave.
	OtherSubgroups Amount `json:"other_subgroups"`
}

// trackPoints counts the points of the tracks left out for their shape.
func (f Filtered) trackPoints() int {
	return f.TooShort.Points + f.Still.Points + f.TooSlow.Points + f.TooFast.Points + f.OtherSubgroups.Points
}

// reason returns the count to which a track is added if f leaves it out, or nil.
func (f Filter) reason(t Track, m motion, speed float64, counts *Filtered) *Amount {
	switch {
	case len(t.T) < f.MinPoints || below(t.duration(), f.MinDuration) || below(m.length, f.MinLength) || below(m.extent, f.MinExtent):
		return &counts.TooShort
	case f.DropStill && m.still:
		return &counts.Still
	case below(speed, f.MinSpeed):
		return &counts.TooSlow
	case f.MaxSpeed > 0 && below(f.MaxSpeed, speed):
		return &counts.TooFast
	}
	return nil
}

// below is a < b by more than the error of floating-point sums.
func below(a, b float64) bool { return a < b*(1-1e-9) }

// motion sums up how a track moves.
type motion struct {
	length float64
	// extent is the greatest distance from the first point.
	extent float64
	still  bool
}

// Fewer points than these say too little about whether a track moves.
const (
	frozenPoints = 5
	jitterPoints = 30
)

// measureMotion tells jitter by the mean squared distance from the track's
// centre, in mean squared steps: 1/2 for noise about a fixed spot, but n/6 for n
// steps of a random walk, and more for a persistent one. One stray point would
// make any track look like jitter, so the two longest steps are not counted.
func measureMotion(t Track) motion {
	var m motion
	var squaredSteps, squaredOffsets float64
	var longest [2]float64
	var offsets [3]float64
	for i := 1; i < len(t.T); i++ {
		var step, offset float64
		for axis, x := range t.Pos {
			d, r := x[i]-x[i-1], x[i]-x[0]
			step, offset = step+d*d, offset+r*r
			offsets[axis] += r
		}
		m.length += math.Sqrt(step)
		squaredOffsets += offset
		if offset > m.extent {
			m.extent = offset
		}
		if step > longest[1] {
			step, longest = longest[1], [2]float64{max(step, longest[0]), min(step, longest[0])}
		}
		squaredSteps += step
	}
	n := float64(len(t.T))
	spread := squaredOffsets / n
	for _, sum := range offsets {
		spread -= sum / n * sum / n
	}
	m.extent = math.Sqrt(m.extent)
	m.still = len(t.T) >= frozenPoints && m.length == 0 || len(t.T) >= jitterPoints && spread < 0.75*squaredSteps/(n-3)
	return m
}

// shortTrack is the number of points below which a track is reported as short.
const shortTrack = 10

// filter leaves out the individuals that f rejects.
func (d *Dataset) filter(individuals []Individual, f Filter) ([]Individual, error) {
	s := &d.Summary
	limits := f.MinDuration + f.MinLength + f.MinExtent + f.MinSpeed + f.MaxSpeed
	individuals = slices.DeleteFunc(individuals, func(mover Individual) bool {
		if limits == 0 && f.MinPoints == 0 && !f.DropStill {
			return false
		}
		t := mover.Whole()
		m := measureMotion(t)
		watchedLength := m.length
		if len(mover.Pieces) > 1 {
			watchedLength = sumSteps(mover.Pieces).length
		}
		reason := f.reason(t, m, watchedLength/mover.Watched(), &s.Filtered)
		if reason != nil {
			reason.add(Amount{1, len(t.T)})
		}
		return reason != nil
	})
	if len(individuals) == 0 {
		return nil, fmt.Errorf("no track is left (%s); loosen input.filter, input.jump_speed or input.max_gap, whose units are those of the results",
			s.describeLeftOut())
	}
	return d.keepSubgroup(individuals, f.Subgroup)
}

// countAnalysed counts the individuals that stay, and the doubtful ones among them.
func (s *Summary) countAnalysed(individuals []Individual) {
	for _, mover := range individuals {
		t := mover.Whole()
		s.TracksAnalysed++
		s.PiecesAnalysed += len(mover.Pieces)
		s.PointsAnalysed += len(t.T)
		if measureMotion(t).still {
			s.StillKept.add(Amount{1, len(t.T)})
		}
		if len(t.T) < shortTrack {
			s.ShortKept.add(Amount{1, len(t.T)})
		}
	}
}
