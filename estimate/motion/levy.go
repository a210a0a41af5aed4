package motion

import (
	"fmt"
	"math"
	"slices"

	"github.com/levyfit/levyfit/internal/text"
)

const (
	// Straight stretches carry about 0.9 of a Lévy walk's autocorrelation, and at most 0.35
	// of a Gaussian velocity's. The first bound supports one, and the second rules it out.
	leastCarried, tooLittleCarried = 0.6, 0.5
	// mostRecurrence is above the 1.2 that noise gives slow and fast Lévy walkers, and
	// below the 2 and more of individuals whose differences mimic a tail.
	mostRecurrence = 1.5
)

// A finding says whether the tracks are a Lévy walk, and why.
type finding struct {
	levy Support
	// why is a clause.
	why   string
	needs Needs
}

// judge weighs a fitted tail. What it returns stands unless the spreading shows more.
func (t *tailFit) judge(out *Tail, span func(Window) string) finding {
	share := t.carried()
	out.Carried = share.quantity("")
	recurrence := t.recurrence()
	if recurrence != nil {
		out.Recurrence = recurrence.quantity("")
	}
	w, beyond := window(t.fitted()), min(len(t.fitted()), len(t.seen)-t.bodyEnd())
	low, high := out.Alpha.Interval()
	open := func(needs Needs, format string, args ...any) finding {
		return finding{LevyOpen, fmt.Sprintf(format, args...), needs}
	}
	switch {
	case !(share.value >= leastCarried):
		return open(Needs{Longer: 3}, "the paths curve, and no very long straight runs are seen")
	case recurrence != nil && recurrence.lower(notable) > mostRecurrence && high > 0:
		return finding{LevyRejected, fmt.Sprintf("the straight stretches belong to some individuals or bouts, and not to all: one makes another %.1f times as likely", recurrence.value), Needs{}}
	case beyond < decade:
		return open(Needs{Longer: math.Pow(2, float64(decade-beyond)/2)}, "unusually long runs can be followed over less than a factor of ten in time")
	case low >= 1:
		return open(Needs{Longer: 3}, "straight stretches grow rare faster than in a Lévy walk %s, but the tracks end before that is final", span(w))
	case high >= 1:
		return open(Needs{MoreTracks: moreTracks(high-out.Alpha.Value, 1-out.Alpha.Value)},
			"long straight stretches may be too rare to keep the spreading from ending as diffusion")
	case low <= 0.05:
		return open(Needs{Longer: 3, MoreTracks: moreTracks(out.Alpha.Value-low, out.Alpha.Value-0.05)},
			"too few straight stretches are seen to end, so some walkers may simply never turn")
	case recurrence == nil || recurrence.value > mostRecurrence:
		return open(Needs{Longer: 2, MoreTracks: 4}, "the straight stretches may belong to some individuals, and not to all")
	}
	if rival := t.rival(); rival != "" {
		return open(Needs{Longer: 3}, "%s would explain the straight stretches %s as well as a Lévy walk does", rival, span(w))
	}
	return finding{LevySupported, fmt.Sprintf("straight stretches within individuals carry %.0f%% of the persistence, and grow rare as a power law with α = %s, which no finite memory matches",
		100*min(1, share.value), out.Alpha), Needs{}}
}

// bodyEnd returns the first scale by which nearly all runs have ended. The autocorrelation
// falls at a rate that goes with the share of runs still under way. Until that is small, the
// ordinary runs and one longer kind together look like a power law.
func (t *tailFit) bodyEnd() int {
	const mostLeft = 0.15
	var fastest float64
	for i := 0; i+2 < len(t.seen); i++ {
		a, b := t.seen[i], t.seen[i+2]
		rate := (a.correlated.value - b.correlated.value) / (b.chord - a.chord)
		// Gentle turns spread the autocorrelation's early fall out, but not that of R(t).
		if fastest = max(fastest, rate, (a.r.value-b.r.value)/(b.chord-a.chord)); rate < mostLeft*fastest && a.chord >= shortestChord {
			return i
		}
	}
	return len(t.seen)
}

// moreTracks returns the factor on the tracks that would bring an interval's reach within some room.
func moreTracks(reach, room float64) float64 {
	const most = 100
	if factor := math.Pow(reach/max(room, 0.1), 2); factor < most {
		return max(2, factor)
	}
	return most
}

// carried returns the share of the autocorrelation that straight windows carry, over the
// last factor of ten of the tail, without ordinary runs if it can.
func (t *tailFit) carried() statistic {
	return carried(lastOf(t.fitted(), max(fewestScales, min(decade, len(t.seen)-t.bodyEnd()))))
}

// recurrence measures the recurrence at the longest scale, up to the start of that factor
// of ten, at which it is known within a quarter. It is nil if there is none.
func (t *tailFit) recurrence() *statistic {
	for _, at := range slices.Backward(t.seen[:max(t.start, len(t.seen)-decade)+1]) {
		if r := t.recurrenceAt(at); r.stdErr() < 0.25*max(1, r.value) {
			return &r
		}
	}
	return nil
}

// denies reports whether a tail, which may be nil, keeps a plateau from being final: it
// may be a Lévy walk's, or the plateau comes so late that it may be due to ageing, which
// levels D(t) off after a fresh start. carrying is nil unless straight stretches carry the tail.
func (t *tailFit) denies(p *plateau, carrying *Tail) bool {
	// A Lévy walk's tail also steepens where the sample runs out of long runs, so that alone does not end it.
	if t != nil && t.best.alpha >= 1 && t.steepening() > 2*deficit {
		return false
	}
	if carrying != nil {
		// Long tracks outlast their longest runs. A tail that is not seen to steepen has then only run out of them.
		if low, high := carrying.Alpha.Interval(); low < 1 && high < 2.2 {
			return true
		}
	}
	return t != nil && t.best.alpha < 1 && p.From > t.reach/8 && (carrying != nil || t.fresh)
}

// lingering reports whether straight stretches outlast a lag without being seen to die
// out. They show a weak tail long before D(t) does.
func lingering(scales []scale, lag float64) bool {
	for _, share := range []func(scale) statistic{straightShare, exactShare} {
		if seen := lastOf(measured(scales, share, 1.0/3), 4); len(seen) >= 3 && window(seen).To > 1.5*lag {
			// Sway hides exact stretches at some short scales and not at others, so the last ones must agree.
			alpha, _ := decayOf(seen, share).exponent()
			if late, stdErr := decayOf(lastOf(seen, 3), share).exponent(); max(alpha, late-stdErr) < 1.1 {
				return true
			}
		}
	}
	return false
}

// judgeCurving rules a Lévy walk out if superdiffusion is carried by paths that bend. A
// walk with very gentle turns bends too, but holds stretches that are exactly straight:
// half of the straight ones or more, where smooth bending gives a quarter at most.
func judgeCurving(scales []scale) (finding, bool) {
	seen := lastOf(measured(scales, correlatedShare, 0.4), decade-2)
	if len(seen) == 0 {
		return finding{}, false
	}
	share := carried(seen)
	exact, straight := seen[0].exact, seen[0].straight
	for _, at := range seen[1:] {
		exact, straight = exact.plus(at.exact), straight.plus(at.straight)
	}
	if !(share.upper(notable) < tooLittleCarried) || exact.minus(straight.scaled(0.3)).lower(notable) > 0 {
		return finding{}, false
	}
	return finding{LevyRejected, fmt.Sprintf("straight stretches carry only %s%% of the persistence, and the rest lies in paths that keep bending",
		text.Rounded(math.Round(100*max(0, share.value)))), Needs{}}, true
}
