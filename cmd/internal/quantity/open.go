package quantity

import (
	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/law"
	"github.com/levyfit/levyfit/fit"
)

// Known reports whether a quantity, which may be nil, is established.
func Known(q *estimate.Quantity) bool { return q != nil && !q.Open }

// LeaveOpen marks quantities, which may be nil, as not established.
func LeaveOpen(quantities ...*estimate.Quantity) {
	for _, q := range quantities {
		if q != nil {
			q.Open = true
		}
	}
}

// Tail returns α and what depends on it.
func Tail(e *fit.Estimates) []*estimate.Quantity {
	return []*estimate.Quantity{e.Alpha, e.Gamma, e.SpeedMoment1Alpha, e.D1Alpha, e.D1AlphaAsPrinted, e.Spread}
}

// Tailless reports whether α only says that there is no power tail: it is above 1,
// and it or its interval has run to the bound of the fit.
func Tailless(alpha *estimate.Quantity) bool {
	if alpha == nil {
		return false
	}
	low, _ := alpha.Interval()
	return alpha.Value > 0.9*law.LargestAlpha || low > 1 && alpha.High == nil
}

// OpenUnbounded leaves open each estimate that could be anything, and a tail that is none.
func OpenUnbounded(e *fit.Estimates) {
	for _, s := range In(Estimates) {
		if q := s.Of(Set{Estimates: e}); q != nil && q.Low == nil && q.High == nil {
			q.Open = true
		}
	}
	if Tailless(e.Alpha) {
		LeaveOpen(Tail(e)...)
	}
}

// OpenEarlier marks the estimates of the first release, which left none open. It gave the
// parameters of a walk that fitted poorly, though many others would have done as well.
func OpenEarlier(e *fit.Estimates, regime fit.Regime, poorFit bool) {
	OpenUnbounded(e)
	if regime != fit.Levy && regime != fit.Ballistic {
		LeaveOpen(Tail(e)...)
	}
	if regime == fit.Undetermined {
		LeaveOpen(e.DEff, e.DEffAsPrinted, e.CrossoverTime)
	}
	if poorFit {
		LeaveOpen(e.Mu, e.Psi, e.Gamma, e.D2, e.D2SpeedCorrected)
	}
}
