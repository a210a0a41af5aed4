package validate

import (
	"cmp"
	"fmt"
	"math"

	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/text"
)

// judge sets the verdict. A lag is decisive if chance alone stays within the
// tolerance there. A pass needs two decisive lags, one of them as long as a
// typical run, since shorter lags test little but the speed.
func (r *Result) judge(m walk.Model, units ingest.Units) {
	at := func(l *Lag) string { return text.Rounded(l.Time) + " " + units.Time }
	var failed, worst, longest *Lag
	var decisive int
	for i := range r.Lags {
		l := &r.Lags[i]
		if l.Distance > r.Tolerance && l.PValue <= r.Significance && (failed == nil || l.Distance > failed.Distance) {
			failed = l
		}
		if l.Chance <= r.Tolerance {
			decisive, longest = decisive+1, l
			if worst == nil || l.Distance > worst.Distance {
				worst = l
			}
		}
	}
	typicalRun := m.TypicalRun()
	r.Holds = r.widestMatch()

	switch {
	case failed != nil:
		r.Verdict = Fail
		r.Reason = fmt.Sprintf("the share of movers that get a given distance in %s differs from the walk's by up to %s, where %s are allowed (p ≤ %.3f)",
			at(failed), points(failed.Distance), text.Rounded(100*r.Tolerance), failed.PValue)
	case decisive < 2 || longest.Time < typicalRun:
		r.Reason = r.shortfall(typicalRun, at)
	case worst.Distance > r.Tolerance:
		r.Reason = fmt.Sprintf("the share of movers that get a given distance in %s differs from the walk's by up to %s, where %s are allowed, but that may be chance (p = %.2g)",
			at(worst), points(worst.Distance), text.Rounded(100*r.Tolerance), worst.PValue)
	default:
		r.Verdict = Pass
		r.Reason = fmt.Sprintf("over %s to %s, the share of movers that get a given distance differs from the walk's by at most %s, where %s are allowed",
			text.Rounded(r.Lags[0].Time), at(longest), points(worst.Distance), text.Rounded(100*r.Tolerance))
		return
	}
	if h := r.Holds; h != nil && h.To > h.From {
		r.Reason += fmt.Sprintf("; the walk holds from %s to %s %s", text.Rounded(h.From), text.Rounded(h.To), units.Time)
	}
}

// points spells a Kolmogorov–Smirnov distance, which is a difference between two shares.
func points(distance float64) string { return fmt.Sprintf("%.1f percentage points", 100*distance) }

func (r *Result) widestMatch() (widest *motion.Window) {
	var from float64
	for _, l := range r.Lags {
		if l.Distance > r.Tolerance {
			from = 0
			continue
		}
		if from = cmp.Or(from, l.Time); widest == nil || l.Time/from > widest.To/widest.From {
			widest = &motion.Window{From: from, To: l.Time}
		}
	}
	return widest
}

// shortfall says what more data would make the check decisive.
func (r *Result) shortfall(typicalRun float64, at func(*Lag) string) string {
	for i := 1; i < len(r.Lags); i++ {
		if l := &r.Lags[i]; l.Time >= typicalRun {
			chance := max(l.Chance, r.Lags[i-1].Chance)
			return fmt.Sprintf("the tracks are too few to show whether the walk gets as far as they do in %s; about %s times as many tracks would do",
				at(l), text.Rounded(math.Ceil(max(1.1, chance*chance/(r.Tolerance*r.Tolerance)))))
		}
	}
	return "the tracks are too short to compare displacements over more than one run"
}
