// Package report presents results to people.
package report

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/text"
)

const lineWidth = 100

// paragraphs returns a function that writes a wrapped paragraph beside its label.
func paragraphs(w io.Writer) func(label, format string, args ...any) {
	return func(label, format string, args ...any) {
		fmt.Fprintf(w, "%-9s%s\n", label, text.Wrap(fmt.Sprintf(format, args...), lineWidth, strings.Repeat(" ", 9)))
	}
}

// WriteSummary writes the results for a terminal. Truth, if not nil, gets a
// column beside the estimates.
func WriteSummary(w io.Writer, r *pipeline.Results, truth *fit.Estimates) error {
	var b strings.Builder
	paragraph := paragraphs(&b)
	paragraph("Data", "%d tracks, %d points, %dD, a frame every %s %s; %d whole and %d censored runs", r.Data.Tracks, r.Data.Points,
		r.Data.Dimension, text.Rounded(r.Data.FrameInterval), r.Data.Units.Time, r.Segmentation.Whole, r.Segmentation.Censored)
	paragraph("Answer", "%s", headline(r))
	paragraph("Regime", "%s: %s.", r.Regime, r.RegimeReason)
	paragraph("Runs", "%s", describeRuns(r))
	paragraph("Verdict", "%s: %s.", r.Validation.Verdict, r.Validation.Reason)
	if words := caution(r); words != "" {
		paragraph("Caution", "%s", words)
	}
	if r.Asymptotic != nil {
		paragraph("Theory", "%s.", pipeline.DescribeOnset(r.Asymptotic, r.Data.Units.Time))
	}
	if effects := briefEffects(r); effects != nil {
		paragraph("Effects", "%s.", strings.Join(effects, "; "))
	}

	b.WriteByte('\n')
	if err := writeEstimates(&b, r, truth); err != nil {
		return err
	}
	if alpha := r.Estimates.Alpha; alpha != nil && !alpha.Open {
		fmt.Fprintf(&b, "\n%s\n", text.Wrap(conventions(alpha.Value), lineWidth, ""))
	}
	return text.WriteLines(w, b.String())
}

func briefEffects(r *pipeline.Results) (effects []string) {
	if !isCalibrated(r) {
		return nil
	}
	for _, e := range r.Calibration.Effects {
		if e.Size != nil && e.Name != "speed_fluctuation_time" {
			effects = append(effects, strings.TrimSpace(effectName(e.Name)+" "+value(e.Size)+" "+e.Size.Unit))
		}
	}
	return effects
}

func writeEstimates(w io.Writer, r *pipeline.Results, truth *fit.Estimates) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	line := func(label, known, best, segmented, unit string) {
		if truth != nil {
			label += "\t" + known
		}
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\n", label, best, segmented, unit)
	}
	line("", "truth", "estimate (95% interval)", "segmented", "unit")
	for _, row := range rows {
		if row.brief && row.of(r.Estimates) != nil {
			known := "–"
			if truth != nil {
				known = value(row.of(*truth))
			}
			line(row.label, known, row.spell(r.Estimates, interval), row.spell(r.Segmented, value), row.unit(r))
		}
	}
	return table.Flush()
}

// WriteWarnings writes warnings for a terminal.
func WriteWarnings(w io.Writer, warnings []ingest.Warning) error {
	var b strings.Builder
	for _, warning := range warnings {
		b.WriteString(text.Wrap(fmt.Sprintf("warning (%s): %s", warning.Code, warning.Message), lineWidth, "  ") + "\n")
	}
	return text.WriteLines(w, b.String())
}
