package validate

import (
	"cmp"
	"math"

	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/fit/calibrate"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/decision"
	"github.com/levyfit/levyfit/internal/warning"
)

// Findings is what the layers of an analysis found.
type Findings struct {
	Motion *motion.Motion
	// Walk is nil if none was calibrated.
	Walk        *calibrate.Result
	Assumptions []Assumption
	// TimeUnit is for the words of the reason.
	TimeUnit string
}

// Source names the layer whose measure of the power tail is the estimate.
type Source string

const (
	// FromWalk is the walk that was simulated through the camera.
	FromWalk Source = "walk"
	// FromRuns is the law of the times between sharp turns. Only analysis.Run takes a tail from it.
	FromRuns Source = "runs"
	// FromMotion is the long scales alone.
	FromMotion Source = "motion"
)

// Answer is the regime, and what it rests on.
type Answer struct {
	Regime fit.Regime
	Reason string
	// Tail is empty if neither layer's α can be trusted, even within its interval.
	Tail Source
	// Walk says that the calibrated walk stands for the tracks. Otherwise their measured runs do.
	Walk bool
}

// Conclude names the regime, by the table that analysis.Run decides with. That call gathers
// the findings too, and picks the estimates; most programs want it instead.
func Conclude(f Findings) Answer {
	e := decision.Evidence{Motion: f.Motion, Walk: f.Walk, Units: ingest.Units{Time: f.TimeUnit}, Violated: map[warning.Code]float64{}}
	for _, a := range f.Assumptions {
		if a.Status == Violated {
			// A violation without a size counts as a large one.
			e.Violated[warning.Code(a.Code)] = *cmp.Or(a.Size, new(math.Inf(1)))
		}
	}
	c := decision.Conclude(e)
	return Answer{Regime: c.Regime, Reason: c.Reason, Tail: Source(c.Tail), Walk: c.ByWalk}
}
