package compare

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/levyfit/levyfit/cmd/internal/stored"
	"github.com/levyfit/levyfit/cmd/internal/words"
	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/internal/text"
)

var methodWords = map[Method]string{
	Welch:    "95% intervals from the scatter between replicates (Welch)",
	Paired:   "95% intervals from the differences within pairs of replicates (paired t)",
	Borrowed: "95% intervals from the scatter between the replicates of one side",
	Own:      "95% intervals from the estimates' own",
}

// WriteText writes the comparison for a terminal, without its warnings.
func (c *Comparison) WriteText(w io.Writer) error {
	var b strings.Builder
	table := tabwriter.NewWriter(&b, 0, 0, 2, ' ', 0)
	for _, s := range c.findings() {
		fmt.Fprintf(table, "%s\n\n", text.Wrap(s, words.LineWidth, ""))
	}
	fmt.Fprintln(table, "condition\treplicates\tdata sets\tleft out\tmotion")
	for _, k := range c.Conditions {
		fmt.Fprintf(table, "%s\t%d\t%d\t%d\t%s\n", oneLine(k.Name), k.Replicates, len(k.DataSets), len(k.LeftOut), k.Motion())
	}
	for _, t := range c.tables() {
		fmt.Fprintf(table, "\n\t%s\t%s\tchange (95%% interval)\tp\t\tunit\n", oneLine(c.Reference), oneLine(t.Condition))
		for _, r := range t.Rows {
			fmt.Fprintln(table, strings.Join([]string{r.Label, r.Reference, r.Own, r.Effect, r.P, r.Stars, r.Unit}, "\t"))
		}
		for _, note := range t.Notes {
			fmt.Fprintln(table, text.Wrap(note, words.LineWidth, "  "))
		}
	}
	if err := table.Flush(); err != nil {
		return err
	}
	for _, s := range c.directions() {
		fmt.Fprintf(&b, "\n%s\n", text.Wrap(s, words.LineWidth, ""))
	}
	fmt.Fprintf(&b, "\n%s\n", text.Wrap(c.key(), words.LineWidth, ""))
	return text.WriteLines(w, b.String())
}

func oneLine(s string) string { return strings.Join(strings.Fields(s), " ") }

func spellP(p float64) string {
	if p < 1e-4 {
		return "<0.0001"
	}
	return fmt.Sprintf("%.2g", p)
}

func (k Contrast) stars() string {
	switch {
	case !k.Differs:
		return ""
	case *k.Adjusted < significance:
		return "**"
	}
	return "*"
}

// tested returns the number of tests.
func (c *Comparison) tested() int {
	return len(slices.DeleteFunc(slices.Clone(c.Contrasts), func(k Contrast) bool { return k.PValue == nil }))
}

// key explains the marks of the table.
func (c *Comparison) key() string {
	key := fmt.Sprintf("* p < 0.05, which 1 comparison in 20 reaches by chance. ** Still so after Holm's correction for all %d.", c.tested())
	if c.compares("spread") {
		key += " The spread is (D₁₊α t)^(1/(1+α)), a plain length."
	}
	return key
}

// WriteCSV writes one row for each contrast. An unbounded end is empty.
func (c *Comparison) WriteCSV(w io.Writer) error {
	header := []string{"condition", "reference", "quantity", "unit", "time", "replicates", "reference_replicates"}
	for _, name := range []string{"value", "reference_value", "difference", "ratio"} {
		header = append(header, name, name+"_low", name+"_high")
	}
	records := [][]string{append(header, "p_value", "p_adjusted", "differs", "log_scale", "method", "reason", "warnings", "window_from", "window_to")}
	warnings := strings.Join(stored.Codes(c.Warnings), " ")
	for _, k := range c.Contrasts {
		window := cmp.Or(k.Window, &motion.Window{From: math.NaN(), To: math.NaN()})
		records = append(records, append(c.record(k), warnings, text.Number(window.From), text.Number(window.To)))
	}
	return csv.NewWriter(w).WriteAll(records)
}

func (c *Comparison) record(k Contrast) []string {
	number := func(x *float64) string {
		if x == nil {
			return ""
		}
		return text.Number(*x)
	}
	var unit string
	time, counts, quantities := math.NaN(), []string{"0", "0"}, []*estimate.Quantity{nil, nil, k.Difference, k.Ratio}
	for i, l := range []*Level{k.Estimate, k.Reference} {
		if l != nil {
			unit, counts[i], quantities[i] = text.Unit(l.Unit), strconv.Itoa(len(l.Replicates)), &l.Quantity
		}
	}
	if k.Quantity == "spread" {
		time = c.Time
	}
	record := append([]string{text.Cell(k.Condition), text.Cell(c.Reference), k.Quantity, text.Cell(unit), text.Number(time)}, counts...)
	for _, q := range quantities {
		if q == nil {
			record = append(record, "", "", "")
		} else {
			record = append(record, text.Number(q.Value), number(q.Low), number(q.High))
		}
	}
	differs := ""
	if k.PValue != nil {
		differs = strconv.FormatBool(k.Differs)
	}
	return append(record, number(k.PValue), number(k.Adjusted), differs, strconv.FormatBool(k.Log), string(k.Method), k.Reason)
}
