package decision

import (
	"math"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/motion"
)

// Ending names what ends a Lévy range.
type Ending string

// The endings. The first two only end what can be seen, and the others end the Lévy walk itself.
const (
	ByTracks  Ending = "tracks"
	ByView    Ending = "view"
	ByCutoff  Ending = "cutoff"
	ByCurving Ending = "curving"
)

// Range is the span of times over which runs have a power tail with 0 < α < 1.
type Range struct {
	From, To float64
	EndedBy  Ending
	// AlsoFit names the other laws of run times that fit about as well.
	AlsoFit []string
}

// Ends reports whether the Lévy walk is seen to end. It is false for a nil range.
func (r *Range) Ends() bool { return r != nil && (r.EndedBy == ByCutoff || r.EndedBy == ByCurving) }

const (
	// decade is the least range of times that is accepted for a power law (Stumpf and Porter 2012 ask for two).
	decade = 10
	// farthestEnd is the multiple of the longest time seen up to which an end counts as seen. An
	// exponential end so late has still taken two fifths of the runs, or of their direction, by that time.
	farthestEnd = 2
)

// asFarAsSeen returns a range that only the recording ends.
func (f *facts) asFarAsSeen(from, to float64) *Range {
	r := &Range{From: from, To: to, EndedBy: ByTracks}
	if f.Motion.Limit == motion.ByView || f.Motion.Limit == motion.ByWalls {
		r.EndedBy = ByView
	}
	return r
}

// motionRange returns the range of the straight stretches, or of a walk that agrees with them. The times
// between turns widen it, where they show the tail too.
func (f *facts) motionRange() *Range {
	w := f.Motion.Tail.Window
	if r := f.byRunTimes; r != nil && !r.Ends() {
		w = motion.Window{From: min(w.From, r.From), To: max(w.To, r.To)}
	}
	return f.withWalkCurving(f.asFarAsSeen(w.From, w.To))
}

func (f *facts) walkRange() *Range {
	s := f.Walk.Report.Support
	return f.withWalkCurving(f.asFarAsSeen(s.From, s.To))
}

func (f *facts) withWalkCurving(r *Range) *Range {
	if f.Tail != FromWalk {
		return r
	}
	if end := f.Walk.Power.Best.CrossoverTime(); end < farthestEnd*f.Motion.Reach {
		r.To = min(r.To, end)
		r.EndedBy = ByCurving
	}
	return r
}

// runTimeRange returns the range of the times between sharp turns, or nil unless they have a
// Lévy walk's tail over a factor of ten.
func (f *facts) runTimeRange() *Range {
	law := f.RunTimes
	if law == nil || law.Tail == nil || f.mimicsATail() {
		return nil
	}
	r := f.asFarAsSeen(law.From, law.To)
	r.AlsoFit = law.AlsoFit
	end, by := f.runTimeEnd()
	switch {
	case end != nil:
		r.To = min(r.To, end.Value)
		r.EndedBy = by
	case f.stopsSuperdiffusing():
		// Something that the run times do not show has ended it by then.
		r.To = min(r.To, f.Motion.Window.From)
		r.EndedBy = ByCutoff
	}
	if r.EndedBy == ByCutoff && f.Motion.Edge == motion.ByWalls {
		r.EndedBy = ByView // a wall ends a run as a cut-off does
	}
	if r.To < decade*r.From {
		return nil
	}
	return r
}

// runTimeEnd returns the earlier of the runs' cut-off and their curving time, or nil if neither is seen.
func (f *facts) runTimeEnd() (*estimate.Quantity, Ending) {
	law := f.RunTimes
	timeOf := func(q *estimate.Quantity) float64 {
		if q == nil {
			return math.Inf(1)
		}
		return q.Value
	}
	cutoff, curving := timeOf(law.Cutoff), timeOf(law.CurvingTime)
	switch {
	case min(cutoff, curving) > farthestEnd*law.To:
		return nil, ""
	case cutoff < curving:
		return law.Cutoff, ByCutoff
	}
	return law.CurvingTime, ByCurving
}
