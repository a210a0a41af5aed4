package report

import (
	"fmt"
	"io"
	"math"
	"strings"
	"text/tabwriter"

	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/internal/text"
)

func number(x *float64) string { return optional("%.6g", x) }

// WritePrediction writes a prediction for a terminal.
func WritePrediction(w io.Writer, p *pipeline.Prediction) error {
	var b strings.Builder
	if p.Units != nil && (p.Units.Length != "unit" || p.Units.Time != "unit") {
		fmt.Fprintf(&b, "Lengths are in %s and times in %s.\n\n", p.Units.Length, p.Units.Time)
	}
	table := tabwriter.NewWriter(&b, 0, 0, 2, ' ', 0)
	line := func(label string, value *float64) {
		if value != nil {
			fmt.Fprintf(table, "%s\t%s\n", label, number(value))
		}
	}
	for _, c := range p.Coefficients() {
		line(c.Label, *c.Value)
	}
	line(fmt.Sprintf("spread at t = %g", p.Time), p.Spread)
	line(fmt.Sprintf("MSD at t = %g (%s start)", p.Time, p.Start), p.MSD)
	line("share that has kept its heading", p.FrontShare)
	inRange := len(p.Profile) > 0 && p.Profile[0].RangeCDF != nil
	for i, point := range p.Profile {
		header := "r\texact m⁰\texact CDF\tasymptotic m⁰\tasymptotic CDF"
		row := fmt.Sprintf("%g\t%s\t%s\t%s\t%s", point.R, number(point.ExactDensity), number(point.ExactCDF),
			number(point.AsymptoticDensity), number(point.AsymptoticCDF))
		if inRange {
			header += "\tLévy-range m⁰\tLévy-range CDF"
			row += "\t" + number(point.RangeDensity) + "\t" + number(point.RangeCDF)
		}
		if i == 0 {
			fmt.Fprintf(table, "\n%s\n", header)
		}
		fmt.Fprintln(table, row)
	}
	if err := table.Flush(); err != nil {
		return err
	}
	if p.Asymptotic != nil {
		fmt.Fprintf(&b, "\n%s.\n", p.Asymptotic.Describe(math.Inf(1), ""))
	}
	return text.WriteLines(w, b.String())
}
