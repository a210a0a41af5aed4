package analysis

import (
	"math"

	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/internal/decision"
	"github.com/levyfit/levyfit/validate"
)

// LevyRange is the span of times over which runs have a power tail with 0 < α < 1.
type LevyRange struct {
	From float64 `json:"from"`
	To   float64 `json:"to"`
	// EndedBy is "tracks" or "view" if the Lévy walk goes on as far as can be seen, and otherwise "cutoff" or "curving".
	EndedBy string `json:"ended_by"`
	// AlsoFit names the other laws of run times that fit about as well, such as "three-exponential".
	AlsoFit []string `json:"also_fit"`
	// EquationDistance is the least Kolmogorov–Smirnov distance, at the lags of the walk check within the range, between
	// the tracks' displacements and the paper's equation. It is nil if they could not be compared.
	EquationDistance *float64 `json:"equation_distance"`
	// EquationHolds spans the lags at which that distance is within the check's tolerance, or is nil.
	EquationHolds *motion.Window `json:"equation_holds"`
}

// Ends reports whether the Lévy walk is seen to end, so that it is a truncated one. It is false for a nil range.
func (r *LevyRange) Ends() bool {
	return r != nil && (&decision.Range{EndedBy: decision.Ending(r.EndedBy)}).Ends()
}

func newLevyRange(r *decision.Range) *LevyRange {
	if r == nil {
		return nil
	}
	return &LevyRange{From: r.From, To: r.To, EndedBy: string(r.EndedBy), AlsoFit: append([]string{}, r.AlsoFit...)}
}

// compareWith sets the equation against the displacements that the walk check has counted.
func (r *LevyRange) compareWith(equation *fit.Asymptotic, check *validate.Result) {
	for _, lag := range check.Lags {
		if lag.Time < r.From || lag.Time > r.To {
			continue
		}
		var distance float64
		for _, shell := range lag.Profile {
			distance = max(distance, math.Abs(equation.CDF(lag.Time, shell.Radius)-shell.Observed))
		}
		if r.EquationDistance == nil || distance < *r.EquationDistance {
			r.EquationDistance = &distance
		}
		if distance > check.Tolerance {
			continue
		}
		if r.EquationHolds == nil {
			r.EquationHolds = &motion.Window{From: lag.Time}
		}
		r.EquationHolds.To = lag.Time
	}
}
