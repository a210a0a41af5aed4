// Package decision holds the one table that turns the evidence of an analysis into its answer.
//
// Each layer of an analysis (the motion, the runs and the calibrated walk) reports what it
// found by itself. Decide reads that evidence and changes none of it. For the regime, and for
// each estimate, the first row of the table whose condition holds gives the value, its source,
// whether it is established, and the reason code. Whatever shows or compares results reads
// those, and decides nothing.
//
// The table belongs to the package analysis. It stands apart only because validate.Conclude,
// which analysis imports, must give the same answer.
package decision

import (
	"slices"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/estimate/runlaw"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/fit/calibrate"
	"github.com/levyfit/levyfit/fit/measured"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/quantity"
	"github.com/levyfit/levyfit/internal/warning"
)

// Evidence is what the layers of an analysis found. Only Motion is required.
type Evidence struct {
	Motion *motion.Motion
	// Segmented holds the parameters of the runs as cut. Runless says that those cuts mean nothing.
	Segmented *estimate.Uncertain
	Runless   bool
	// Runs holds the runs, corrected for the turns that the cutting missed.
	Runs *measured.Runs
	// RunTimes is the law of the times between sharp turns, and RestTimes that of the rests. They are nil where those are too few.
	RunTimes  *runlaw.Runs
	RestTimes *runlaw.Law
	// Walk is nil if none was calibrated, or if the runs are too few for one to count.
	Walk *calibrate.Result
	// Spiky says that wrong points make up much of the paths, and so of the turns between runs.
	Spiky bool
	// Violated holds the size of each departure from the assumptions of the theory.
	Violated map[warning.Code]float64

	Dim   int
	Units ingest.Units
	// SpreadTime is the time at which the estimate "spread" is given.
	SpreadTime float64
}

// Source names the layer that a value comes from. It is empty if there is none.
type Source string

// The sources.
const (
	FromMotion    Source = "motion"
	FromRuns      Source = "runs"
	FromSegmented Source = "segmented"
	FromWalk      Source = "walk"
)

// Status says whether an estimate may be quoted.
type Status string

const (
	// Established means that it may.
	Established Status = "established"
	// Open means that the tracks cannot tell, though others might.
	Open Status = "open"
	// Inapplicable means that these movers have no such quantity.
	Inapplicable Status = "inapplicable"
)

// Basis says how the table decided one estimate.
type Basis struct {
	Source Source
	Status Status
	Code   Code
}

// Conclusion is the table's answer on the regime.
type Conclusion struct {
	Regime fit.Regime
	// Levy says whether the tracks are a Lévy walk, all layers considered.
	Levy motion.Support
	// Range is nil unless Levy is supported.
	Range  *Range
	Code   Code
	Reason string
	// Tail is the layer whose α can be trusted within its interval, or is empty.
	Tail Source
	// ByWalk says that the calibrated walk stands for the tracks. Otherwise their measured runs do.
	ByWalk bool
}

// Answer is the table's answer on the regime and on every estimate. It shares no quantity with the evidence.
type Answer struct {
	Conclusion
	Estimates, Segmented fit.Estimates
	// Runs is the evidence's, with the laws of times, and each quantity as the table decided it.
	Runs *measured.Runs
	// Basis has an entry for each quantity of Estimates and Runs, by its key in tables.
	Basis map[string]Basis
}

// Conclude names the regime. It needs only the motion, the run times, the walk, the violated assumptions and the unit of time.
func Conclude(e Evidence) Conclusion { return establish(e).Conclusion }

// ResolvesRuns reports whether the answer will establish μ and ψ. It needs the runs too.
func ResolvesRuns(e Evidence) bool { return establish(e).resolvesRuns() }

// Decide names the regime, and picks each estimate.
func Decide(e Evidence) Answer {
	f := establish(e)
	offered := newOffers(f)
	a := Answer{Conclusion: f.Conclusion, Basis: map[string]Basis{}}
	a.Estimates.SpreadTime = e.SpreadTime
	if e.Runs != nil {
		a.Runs = new(*e.Runs)
		a.Runs.RunTimes = e.RunTimes
		a.Runs.RestTimes = e.RestTimes
		a.Runs.Law = f.runTimeLaw()
	}
	if e.Segmented != nil {
		a.Segmented = asCut(offered.segmented(), e.Runless)
	}
	decided := quantity.Set{Estimates: &a.Estimates, Runs: a.Runs}
	for _, subject := range estimateRows {
		row := subject.firstRow(f)
		for _, key := range subject.keys {
			spec := quantity.ByKey(key)
			if spec.Section == quantity.Runs && a.Runs == nil {
				continue
			}
			q, basis := row.apply(spec, f, offered)
			spec.Put(decided, q)
			a.Basis[key] = basis
		}
	}
	return a
}

func subjectOf(key string) subject {
	return estimateRows[slices.IndexFunc(estimateRows, func(s subject) bool { return slices.Contains(s.keys, key) })]
}

func (s subject) firstRow(f *facts) estimateRow {
	return s.rows[slices.IndexFunc(s.rows, func(r estimateRow) bool { return r.when(f) })]
}

// apply returns a new quantity as the row has it, or nil. A row establishes only what its source has measured.
func (r estimateRow) apply(spec quantity.Spec, f *facts, offered *offers) (*estimate.Quantity, Basis) {
	source := r.from(f)
	q := spec.Of(offered.by(source)).Within(spec.Least, spec.Most)
	basis := Basis{Source: source, Status: r.status, Code: r.code}
	switch {
	case q == nil && r.status == Established:
		return nil, Basis{Status: Inapplicable, Code: undefined}
	case q == nil:
		basis.Source = ""
		return nil, basis
	case r.status == Established && spec.Section == quantity.Estimates && unbounded(q):
		basis.Status = Open
		basis.Code = noInterval
	}
	if r.dropInterval {
		q = withoutInterval(q)
	}
	q.Open = basis.Status != Established
	return q, basis
}

// unbounded reports whether a quantity could be anything.
func unbounded(q *estimate.Quantity) bool { return q.Low == nil && q.High == nil }

// withoutInterval returns a copy without its interval, for a value that rests on a model which does not hold.
func withoutInterval(q *estimate.Quantity) *estimate.Quantity {
	if q == nil {
		return nil
	}
	return &estimate.Quantity{Value: q.Value, Unit: q.Unit}
}
