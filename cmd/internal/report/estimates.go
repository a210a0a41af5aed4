package report

import (
	"fmt"
	"math"

	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/internal/text"
)

// A row is one line of the table of estimates.
type row struct {
	label, meaning string
	of             func(fit.Estimates) *estimate.Quantity
	// brief rows are the ones that the terminal shows.
	brief bool
}

type quantity = *estimate.Quantity

var rows = []row{
	{"tail exponent α", "between 0 and 1 for a Lévy walk", func(e fit.Estimates) quantity { return e.Alpha }, true},
	{"mean run time μ", "", func(e fit.Estimates) quantity { return e.Mu }, true},
	{"persistence ψ", "mean cosine of a turn", func(e fit.Estimates) quantity { return e.Psi }, true},
	{"mean speed", "each run counted once", func(e fit.Estimates) quantity { return e.SpeedMean }, true},
	{"tail coefficient γ", "", func(e fit.Estimates) quantity { return e.Gamma }, false},
	{"speed moment S^(1+α)", "", func(e fit.Estimates) quantity { return e.SpeedMoment1Alpha }, false},
	{"speed moment S²", "", func(e fit.Estimates) quantity { return e.SpeedMoment2 }, false},
	{"D₂", "ordinary term, from persistent turns", func(e fit.Estimates) quantity { return e.D2 }, true},
	{"D₂, speed-corrected", "allows for changes of speed", func(e fit.Estimates) quantity { return e.D2SpeedCorrected }, true},
	{"D₁₊α", "fractional term, from the power tail", func(e fit.Estimates) quantity { return e.D1Alpha }, true},
	{"D₁₊α with Υ₃ as printed", "the paper's printed Υ₃ is 18 to 33% too large", func(e fit.Estimates) quantity { return e.D1AlphaAsPrinted }, true},
	{"spread (D₁₊α t)^(1/(1+α))", "comparable between values of α", func(e fit.Estimates) quantity { return e.Spread }, true},
	{"D_eff", "ordinary diffusion coefficient at long times", func(e fit.Estimates) quantity { return e.DEff }, true},
	{"runs lose their direction in", "any Lévy regime ends here", func(e fit.Estimates) quantity { return e.CrossoverTime }, true},
	{"D_eff as printed", "the paper's, for straight runs at one speed", func(e fit.Estimates) quantity { return e.DEffAsPrinted }, false},
}

// unit returns the unit of a row, with the time that the spread refers to.
func (r row) unit(results *pipeline.Results) string {
	for _, e := range []fit.Estimates{results.Estimates, results.Segmented} {
		if q := r.of(e); q != nil && q == e.Spread {
			return fmt.Sprintf("%s at t = %s %s", q.Unit, text.Rounded(e.SpreadTime), results.Data.Units.Time)
		} else if q != nil {
			return q.Unit
		}
	}
	return ""
}

// spell writes the row's quantity in one of the ways, or says that there is no tail, or that it is open.
func (r row) spell(e fit.Estimates, way func(*estimate.Quantity) string) string {
	switch q := r.of(e); {
	case q == e.Alpha && tailless(q):
		return noTail
	case q != nil && q.Open:
		return openWord
	default:
		return way(q)
	}
}

// remark qualifies the row's best estimate, or is empty.
func (r row) remark(results *pipeline.Results) string {
	e := results.Estimates
	q := r.of(e)
	if q == nil {
		return ""
	}
	low, high := q.Interval()
	switch {
	case q == e.Alpha && tailless(q):
		if low > 0 && low < q.Value {
			return "any would need α above " + text.Rounded(low)
		}
		return ""
	case q.Open:
		return ""
	case q == e.Psi && high-low > 1, q != e.Psi && q != e.Alpha && vague(q):
		return "not pinned down"
	}
	return ""
}

// vague reports whether an interval is open, or spans more than a factor of ten
// without merely being close to zero.
func vague(q *estimate.Quantity) bool {
	low, high := q.Interval()
	return math.IsInf(high-low, 1) || low > 0 && high > 10*low || q.Value > 0 && high > 10*max(q.Value, -low)
}

// An estimateLine is a row as the page shows it.
type estimateLine struct{ Label, Meaning, Truth, Best, Remark, Segmented, Unit string }

func estimateLines(r *pipeline.Results, truth *fit.Estimates) (lines []estimateLine) {
	for _, row := range rows {
		if row.of(r.Estimates) == nil {
			continue
		}
		line := estimateLine{
			Label: row.label, Meaning: row.meaning, Unit: row.unit(r), Remark: row.remark(r),
			Best: row.spell(r.Estimates, interval), Segmented: row.spell(r.Segmented, interval),
		}
		if truth != nil {
			line.Truth = value(row.of(*truth))
		}
		lines = append(lines, line)
	}
	return lines
}

// An effectLine is a fitted effect as the page shows it.
type effectLine struct{ Name, Measure, Size, Unit string }

func effectLines(r *pipeline.Results) (lines []effectLine) {
	if !isCalibrated(r) {
		return nil
	}
	add := func(name, measure string, size *estimate.Quantity) {
		if size != nil {
			lines = append(lines, effectLine{name, measure, interval(size), size.Unit})
		}
	}
	for _, e := range r.Calibration.Effects {
		add(effectName(e.Name), effectWords[e.Name].size, e.Size)
	}
	add("localisation noise", "standard deviation on each axis", r.Calibration.Noise)
	return lines
}
