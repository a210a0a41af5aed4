// Package report presents results to people.
package report

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/cmd/internal/words"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/quantity"
	"github.com/levyfit/levyfit/internal/text"
)

// WriteSummary writes the results for a terminal. Truth, if not nil, gets a
// column beside the estimates.
func WriteSummary(w io.Writer, r *pipeline.Results, truth *fit.Estimates) error {
	r = asFound(r)
	var b strings.Builder
	if err := writeFinding(&b, r, truth); err != nil {
		return err
	}
	if open := leftOpen(r); open != "" {
		paragraph(&b, "Open", strings.TrimPrefix(open, "These tracks leave open: "))
	}
	paragraph(&b, "Regime", fmt.Sprintf("%s (motion: %s; reason code: %s)", r.Regime, r.Motion.Kind, r.ReasonCode))
	paragraph(&b, "Runs", describeRuns(r))
	if law := (finding{r}).runTimes(); law != "" {
		paragraph(&b, "Run times", law)
	}
	if equation := (finding{r}).equationInRange(); equation != "" {
		paragraph(&b, "Equation", equation)
	}
	paragraph(&b, "Walk check", fmt.Sprintf("%s: %s.", r.Validation.Verdict, r.Validation.Reason))
	if alpha := r.Estimates.Alpha; quantity.Known(alpha) {
		paragraph(&b, "Exponents", conventions(alpha.Value))
	}
	return text.WriteLines(w, b.String())
}

// WriteMeasurement writes how tracks spread, for a terminal.
func WriteMeasurement(w io.Writer, r *pipeline.Results) error {
	r = asFound(r)
	var b strings.Builder
	if err := writeFinding(&b, r, nil); err != nil {
		return err
	}
	levy := string(r.Levy)
	if over := r.Motion.RejectedOver; over != nil {
		levy += " over " + finding{r}.span(*over)
	}
	paragraph(&b, "Motion", fmt.Sprintf("%s (Lévy walk: %s)", r.Motion.Kind, levy))
	return text.WriteLines(w, b.String())
}

func paragraph(b *strings.Builder, label, s string) {
	const indent = 12
	fmt.Fprintf(b, "%-*s%s\n", indent, label, text.Wrap(s, words.LineWidth, strings.Repeat(" ", indent)))
}

// writeFinding writes the opening, the numbers to quote, the plain measures and what was read.
func writeFinding(b *strings.Builder, r *pipeline.Results, truth *fit.Estimates) error {
	b.WriteString(text.Wrap(strings.Join(finding{r}.opening(), " "), words.LineWidth, "") + "\n\n")
	var others table
	others.add(r, nil, slices.DeleteFunc(specs("motion_speed", "motion_straightness", "motion_turning_angle", "rest_share", "motion_msd_exponent", "motion_persistence_time"),
		func(s quantity.Spec) bool {
			return slices.Contains(toQuote(r), s) || s.Name == "rest_share" && hasParts(r.Motion)
		})...)
	if r.Data.Dimension == 3 {
		others.Lines = append(others.Lines, byAxis(r)...)
	}
	out := tabwriter.NewWriter(b, 0, 0, 2, ' ', 0)
	for _, t := range (finding{r}).partTables() {
		for _, cells := range append([][]string{t.Head}, t.Rows...) {
			fmt.Fprintln(out, strings.Join(cells, "\t"))
		}
		fmt.Fprintln(out)
	}
	row := func(l line) {
		if truth != nil {
			l.Label += "\t" + l.Truth
		}
		fmt.Fprintf(out, "%s\t%s\t%s\n", l.Label, l.Value, l.Unit)
	}
	head := line{Label: "Numbers to quote", Truth: "truth", Value: "value (95% interval)"}
	if text.Unit(r.Data.Units.Length)+text.Unit(r.Data.Units.Time) != "" {
		head.Unit = "unit"
	}
	if lines := quoted(r, truth).Lines; len(lines) > 0 {
		for _, l := range slices.Concat([]line{head}, lines, []line{{}}) {
			row(l)
		}
	}
	for i, l := range others.Lines {
		l.Truth = ""
		if i == 0 {
			row(line{Label: "Also measured"})
		}
		row(l)
	}
	err := out.Flush()
	b.WriteByte('\n')
	paragraph(b, "Data", describeData(r.Data))
	if s := directions(r.Motion); s != "" && r.Motion.Drift != nil {
		paragraph(b, "Direction", s)
	}
	if hint := (finding{r}).unitless(); hint != "" {
		paragraph(b, "Units", strings.ReplaceAll(hint, "`", ""))
	}
	return err
}

// describeData counts what was read and, where a window or a filter left some out, what was analysed.
func describeData(d ingest.Summary) string {
	s := fmt.Sprintf("%s, %s, %dD, a frame every %s", words.Count(d.Tracks, "track"), words.Count(d.Points, "point"), d.Dimension, text.Amount(d.FrameInterval, d.Units.Time))
	if d.PointsAnalysed != d.Points {
		s += fmt.Sprintf("; analysed: %s, %s", words.Count(d.TracksAnalysed, "track"), words.Count(d.PointsAnalysed, "point"))
	}
	return s
}

// WriteWarnings writes warnings for a terminal.
func WriteWarnings(w io.Writer, warnings []ingest.Warning) error {
	var b strings.Builder
	for _, doubt := range warnings {
		b.WriteString(text.Wrap(fmt.Sprintf("warning (%s): %s", doubt.Code, doubt.Message), words.LineWidth, "  ") + "\n")
	}
	return text.WriteLines(w, b.String())
}
