package validate

import (
	"cmp"
	"fmt"
	"math"

	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/text"
)

// judge sets the verdict. A lag is decisive if chance alone stays within the
// tolerance there. A pass needs two decisive lags, one of them as long as a
// typical run, since shorter lags test little but the speed.
func (r *Result) judge(typicalRun float64, units ingest.Units) {
	at := func(l *Lag) string { return text.Amount(l.Time, units.Time) }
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
	r.Holds = r.widestMatch()

	switch {
	case failed != nil:
		r.Verdict = Fail
		r.Reason = fmt.Sprintf("%s, where a difference of %s percentage points is allowed (p ≤ %.3f)",
			failed.difference(units), text.Rounded(100*r.Tolerance), failed.PValue)
	case decisive < 2 || longest.Time < typicalRun:
		r.Reason = r.shortfall(typicalRun, at)
	case worst.Distance > r.Tolerance:
		r.Reason = fmt.Sprintf("%s, but that may be chance (p = %.2g)", worst.difference(units), worst.PValue)
	default:
		r.Verdict = Pass
		r.Reason = fmt.Sprintf("over %s to %s, the share of movers that get a given distance differs from the walk's by at most %s, where %s are allowed",
			text.Rounded(r.Lags[0].Time), at(longest), points(worst.Distance), text.Rounded(100*r.Tolerance))
		return
	}
	h := r.Holds
	if h != nil && h.To > h.From {
		r.Reason += fmt.Sprintf("; the walk holds from %s to %s", text.Rounded(h.From), text.Amount(h.To, units.Time))
	}
}

// allowForNoRuns says what was checked where no runs can be made out. Unless a Lévy walk is
// ruled out, even pieces may have cut through long runs, and a misfit is then no fault of the movers.
func (r *Result) allowForNoRuns(levy motion.Support) {
	switch {
	case len(r.Lags) == 0:
	case r.Verdict == Fail && levy != motion.LevyRejected:
		r.Verdict = Inconclusive
		r.Reason += "; but the frames resolve no runs, so the walk joins even pieces of track, which may cut long runs short"
	default:
		r.Reason += "; no runs are seen, so the walk joins even pieces of track"
	}
}

// difference says in which direction the tracks differ most from the walk at a lag, at what distance, and by how much.
func (l *Lag) difference(units ingest.Units) string {
	time := text.Amount(l.Time, units.Time)
	radius := text.Amount(l.worst.Radius, units.Length)
	observed := 100 * l.worst.Observed
	simulated := 100 * l.worst.Simulated
	if observed > simulated {
		return fmt.Sprintf("more movers stay near their start than the walk allows: after %s, %.0f%% are within %s of it, against %.0f%% in the walk",
			time, observed, radius, simulated)
	}
	return fmt.Sprintf("more movers get far from their start than the walk allows: after %s, %.0f%% are over %s from it, against %.0f%% in the walk",
		time, 100-observed, radius, 100-simulated)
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
		from = cmp.Or(from, l.Time)
		if widest == nil || l.Time/from > widest.To/widest.From {
			widest = &motion.Window{From: from, To: l.Time}
		}
	}
	return widest
}

// shortfall says what more data would make the check decisive.
func (r *Result) shortfall(typicalRun float64, at func(*Lag) string) string {
	for i := 1; i < len(r.Lags); i++ {
		l := &r.Lags[i]
		if l.Time >= typicalRun {
			chance := max(l.Chance, r.Lags[i-1].Chance)
			return fmt.Sprintf("the tracks are too few to show whether the walk gets as far as they do in %s; about %s times as many tracks would do",
				at(l), text.Rounded(math.Ceil(max(1.1, chance*chance/(r.Tolerance*r.Tolerance)))))
		}
	}
	return "the tracks are too short to compare displacements over more than one run"
}
