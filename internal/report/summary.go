// Package report presents results to people.
package report

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/pipeline"
	"github.com/levyfit/levyfit/internal/text"
)

const lineWidth = 100

// A row is one line of the table of estimates.
type row struct {
	Label string
	of    func(fit.Estimates) *estimate.Quantity
	// brief rows are the ones that the terminal shows.
	brief bool
}

var rows = []row{
	{"tail exponent α", func(e fit.Estimates) *estimate.Quantity { return e.Alpha }, true},
	{"mean run time μ", func(e fit.Estimates) *estimate.Quantity { return e.Mu }, true},
	{"persistence ψ", func(e fit.Estimates) *estimate.Quantity { return e.Psi }, true},
	{"mean speed", func(e fit.Estimates) *estimate.Quantity { return e.SpeedMean }, true},
	{"tail coefficient γ", func(e fit.Estimates) *estimate.Quantity { return e.Gamma }, false},
	{"speed moment S^(1+α)", func(e fit.Estimates) *estimate.Quantity { return e.SpeedMoment1Alpha }, false},
	{"speed moment S²", func(e fit.Estimates) *estimate.Quantity { return e.SpeedMoment2 }, false},
	{"D₂", func(e fit.Estimates) *estimate.Quantity { return e.D2 }, true},
	{"D₂, speed-corrected", func(e fit.Estimates) *estimate.Quantity { return e.D2SpeedCorrected }, true},
	{"D₁₊α", func(e fit.Estimates) *estimate.Quantity { return e.D1Alpha }, true},
	{"D₁₊α with Υ₃ as printed", func(e fit.Estimates) *estimate.Quantity { return e.D1AlphaAsPrinted }, true},
	{"spread (D₁₊α t)^(1/(1+α))", func(e fit.Estimates) *estimate.Quantity { return e.Spread }, true},
	{"D_eff", func(e fit.Estimates) *estimate.Quantity { return e.DEff }, true},
	{"runs lose their direction in", func(e fit.Estimates) *estimate.Quantity { return e.CrossoverTime }, true},
	{"D_eff as printed", func(e fit.Estimates) *estimate.Quantity { return e.DEffAsPrinted }, false},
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

var regimeWords = map[fit.Regime]string{
	fit.Levy:         "a Lévy walk",
	fit.Diffusive:    "ordinary diffusion at long times",
	fit.Ballistic:    "spreading at a steady speed",
	fit.Undetermined: "these data cannot tell",
}

// conventions spells α as other tools name it.
func conventions(alpha float64) string {
	return fmt.Sprintf("α = %.2f is a density exponent of %.2f (ecology's μ; the alpha of powerlaw and plfit) and a survival exponent of %.2f.",
		alpha, 2+alpha, 1+alpha)
}

// WriteSummary writes the results for a terminal. Truth, if not nil, gets a
// column beside the estimates.
func WriteSummary(w io.Writer, r *pipeline.Results, truth *fit.Estimates) error {
	var b strings.Builder
	paragraph := func(label, format string, args ...any) {
		fmt.Fprintf(&b, "%-9s%s\n", label, text.Wrap(fmt.Sprintf(format, args...), lineWidth, strings.Repeat(" ", 9)))
	}
	paragraph("Data", "%d tracks, %d points, %dD, a frame every %s %s; %d whole and %d censored runs", r.Data.Tracks, r.Data.Points,
		r.Data.Dimension, text.Rounded(r.Data.FrameInterval), r.Data.Units.Time, r.Segmentation.Whole, r.Segmentation.Censored)
	paragraph("Regime", "%s (%s): %s.", r.Regime, regimeWords[r.Regime], r.RegimeReason)
	paragraph("Verdict", "%s: %s.", r.Validation.Verdict, r.Validation.Reason)
	if r.Asymptotic != nil {
		paragraph("Theory", "%s.", pipeline.DescribeOnset(r.Asymptotic, r.Data.Units.Time))
	}

	b.WriteByte('\n')
	table := tabwriter.NewWriter(&b, 0, 0, 2, ' ', 0)
	line := func(label, known, best, segmented, unit string) {
		if truth != nil {
			label += "\t" + known
		}
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\n", label, best, segmented, unit)
	}
	line("", "truth", "estimate (95% interval)", "segmented", "unit")
	for _, row := range rows {
		if q := row.of(r.Estimates); row.brief && q != nil {
			known := "–"
			if truth != nil {
				known = value(row.of(*truth))
			}
			line(row.Label, known, q.String(), value(row.of(r.Segmented)), row.unit(r))
		}
	}
	if err := table.Flush(); err != nil {
		return err
	}
	if alpha := r.Estimates.Alpha; alpha != nil && alpha.Value < 1 {
		fmt.Fprintf(&b, "\n%s\n", text.Wrap(conventions(alpha.Value), lineWidth, ""))
	}
	return writeLines(w, b.String())
}

func value(q *estimate.Quantity) string {
	if q == nil {
		return "–"
	}
	return text.Rounded(q.Value)
}

// writeLines writes text for a terminal, without the blanks that end table rows.
func writeLines(w io.Writer, s string) error {
	var b strings.Builder
	for line := range strings.Lines(text.Printable(s)) {
		b.WriteString(strings.TrimRight(line, " \n") + "\n")
	}
	_, err := io.WriteString(w, b.String())
	return err
}

// WriteWarnings writes warnings for a terminal.
func WriteWarnings(w io.Writer, warnings []ingest.Warning) error {
	var b strings.Builder
	for _, warning := range warnings {
		b.WriteString(text.Wrap(fmt.Sprintf("warning (%s): %s", warning.Code, warning.Message), lineWidth, "  ") + "\n")
	}
	return writeLines(w, b.String())
}
