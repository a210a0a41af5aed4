package segment

import (
	"cmp"
	"math"
	"slices"

	"github.com/levyfit/levyfit/ingest"
)

// A phase is a turn or a stop, from its first point to its last. A turn may take no time.
type phase struct{ first, last int }

// clearance is the number of standard deviations of sway that a turn must exceed, by
// dimension. Under a tracker's jitter it makes missed and false turns about equally common.
var clearance = [...]float64{1: 0, 2: 2.2, 3: 2.7}

// byChord cuts where the chords before and after a point differ most in heading, and where
// the walker slows down for as long as a chord. It returns runs, and the pauses between them.
func byChord(t ingest.Track, scale Scale, o Options) []Run {
	p, frames, dim := newPath(t), scale.Frames, len(t.Pos)
	pace := p.pace(frames)
	// Each track has its own sway. A short one says little of it, and leans on that of all.
	const borrowed = 5
	squares := p.squaredBends(frames, pace)
	own := float64(len(squares)) / float64(frames)
	swaying := (own*sway(squares, dim) + borrowed*scale.Sway) / (own + borrowed)
	least := max(o.TurnDegrees*degree, clearance[dim]*swaying)
	if least > math.Pi/2 {
		// A track with no heading to speak of is a tracker's jitter on a still object, if it is also slow.
		pace, least = max(pace, scale.pace), math.Pi/2
	}
	phases := p.phases(p.corners(frames, pace, least, max(least, 2.4*clearance[dim]*swaying)), p.slowSteps(frames, o.SpeedFraction*pace), frames, pace)
	return p.runsBetween(slices.DeleteFunc(phases, func(ph phase) bool { return p.isWiggle(ph, frames, o.TurnDegrees*degree) }), frames)
}

// corners returns the points at which the heading changes by at least an angle, and more
// sharply than anywhere within half a chord. A turn that takes time may instead reach a second
// angle across a gap, which must be larger where the track sways, since it takes in more curving.
func (p *path) corners(frames int, pace, least, leastAcross float64) (corners []int) {
	sharpness, half := make([]float64, len(p.at)), math.Cos(least/2)
	for i := frames; i+frames < len(p.at); i++ {
		a, b := p.about(i, frames)
		// The speeds make the corner itself the sharpest point of a reversal, whose angle is the same all around.
		if x, y := a.norm(), b.norm(); a.dot(b) < half*x*y && min(x, y) > headway*pace {
			sharpness[i] = a.angleTo(b, 3) * math.Sqrt(x*y)
		}
	}
	near := (frames + 1) / 2
	for i, s := range sharpness {
		if s > 0 && s > slices.Max(sharpness[max(0, i-near):i]) && s >= slices.Max(sharpness[i:min(len(sharpness), i+near+1)]) {
			a, b := p.about(i, frames)
			if early, late := p.across(i, frames); a.angleTo(b, 3) > least || early.angleTo(late, 3) > leastAcross {
				corners = append(corners, i)
			}
		}
	}
	return corners
}

// slowSteps returns the stretches in which the speed is at or under a limit.
func (p *path) slowSteps(frames int, limit float64) (slow []phase) {
	reach := frames / 6 // longer chords are for noisier steps, which need some smoothing too
	for i := range len(p.at) - 1 {
		if v := p.velocity(max(0, i-reach), min(len(p.at)-1, i+1+reach)); v.dot(v) > limit*limit {
			continue
		}
		if n := len(slow) - 1; n >= 0 && slow[n].last == i {
			slow[n].last++
		} else {
			slow = append(slow, phase{i, i + 1})
		}
	}
	return slow
}

// phases joins corners and slow stretches. A slow stretch is the time that a turn takes, if
// there is one beside it, and a stop if it lasts longer than a chord. Any other is a change
// of pace within a run. Phases that nearly touch are one.
func (p *path) phases(corners []int, slow []phase, frames int, pace float64) (joined []phase) {
	near := frames / 3
	var all []phase
	for _, s := range slow {
		k, _ := slices.BinarySearch(corners, s.first-near)
		if s.last-s.first > frames || k < len(corners) && corners[k] <= s.last+near || p.turnsAcross(s, frames) {
			all = append(all, s)
		}
	}
	pauses := len(all)
	for _, i := range corners {
		k, _ := slices.BinarySearchFunc(all[:pauses], i-near, func(s phase, i int) int { return cmp.Compare(s.last, i) })
		if k == pauses || all[k].first > i+near {
			all = append(all, phase{i, i})
		}
	}
	slices.SortFunc(all, func(a, b phase) int { return cmp.Compare(a.first, b.first) })
	for _, next := range all {
		next.first = p.brakingFrom(next.first, pace)
		if n := len(joined) - 1; n >= 0 && (next.first-joined[n].last <= near || p.isShuffle(joined[n], next, frames, pace)) {
			joined[n].last = max(joined[n].last, next.last)
		} else {
			joined = append(joined, next)
		}
	}
	return joined
}

// isShuffle reports whether the move between two long pauses gets less far than a chord of a run
// would. It is then part of one tumble or stop.
func (p *path) isShuffle(a, b phase, frames int, pace float64) bool {
	// The pace is the speed of one of the track's own chords, which may be this very move. The
	// margin keeps rounding, and so the processor, from deciding that tie.
	const justUnder = 1 - 1e-9
	chord := justUnder * pace * (p.T[b.last] - p.T[a.first]) / float64(b.last-a.first) * float64(frames)
	return a.last-a.first+b.last-b.first > 3*frames && p.at[b.first].minus(p.at[a.last]).norm() < chord
}

// isWiggle reports whether a brief phase leaves the walker on the course that it had.
func (p *path) isWiggle(ph phase, frames int, least float64) bool {
	reach := 3 * frames
	before, _ := p.about(ph.first, reach)
	_, after := p.about(ph.last, reach)
	a, _ := p.about(ph.first, frames)
	_, b := p.about(ph.last, frames)
	return ph.last-ph.first <= frames && before.angleTo(after, 3) < 0.4*least && a.angleTo(b, 3) < 1.7*least
}

// brakingFrom returns the point at which a walker began to brake for a phase, up to two
// steps before it. One with inertia is slow to change its heading, but slows down at once.
func (p *path) brakingFrom(first int, pace float64) int {
	for range 2 {
		if first < 2 || p.velocity(first-1, first).norm() >= min(0.8*pace, 0.99*p.velocity(first-2, first-1).norm()) {
			break
		}
		first--
	}
	return first
}

// turnsAcross reports whether the walker leaves a slow stretch at over a right angle to how it came.
func (p *path) turnsAcross(s phase, frames int) bool {
	before, _ := p.about(s.first, frames)
	_, after := p.about(s.last, frames)
	return before.dot(after) < 0
}

// runsBetween measures the runs that phases leave. A run's length follows its curve in chords,
// and a turn is the change of heading from late in one run to early in the next. Both keep a
// little away from the turn, the second further, since a body takes time to come round.
func (p *path) runsBetween(phases []phase, frames int) (runs []Run) {
	end := len(p.at) - 1
	var heading vector
	add := func(first, last int, rest bool) {
		if first == last {
			return
		}
		r := Run{
			First: int32(first), Last: int32(last), Duration: p.T[last] - p.T[first], Turn: math.NaN(),
			CutStart: first == 0, CutEnd: last == end, Rest: rest,
		}
		chords := 1
		if !rest {
			skip := min(frames, (last-first)/3)
			if heading != (vector{}) {
				r.Turn = heading.angleTo(p.velocity(first+skip, min(last, first+skip+2*frames)), len(p.Pos))
			}
			heading, chords = p.velocity(max(first, last-skip/2-frames), last-skip/2), max(1, (last-first)/frames)
		}
		for k := range chords {
			r.Length += p.at[first+(k+1)*(last-first)/chords].minus(p.at[first+k*(last-first)/chords]).norm()
		}
		runs = append(runs, r)
	}
	from := 0
	for _, ph := range phases {
		add(from, ph.first, false)
		add(ph.first, ph.last, true)
		from = ph.last
	}
	add(from, end, false)
	return runs
}
