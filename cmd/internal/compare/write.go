package compare

import (
	"encoding/csv"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/levyfit/levyfit/cmd/internal/stored"
	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/internal/text"
)

const lineWidth = 100

var methodWords = map[Method]string{
	Welch:    "95% intervals from the scatter between replicates (Welch)",
	Borrowed: "95% intervals from the scatter between the replicates of one side",
	Own:      "95% intervals from the estimates' own; variation between replicates is not included",
}

// WriteText writes the comparison for a terminal, without its warnings.
func (c *Comparison) WriteText(w io.Writer) error {
	var b strings.Builder
	table := tabwriter.NewWriter(&b, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "condition\treplicates\tdata sets\tleft out\tregimes")
	for _, k := range c.Conditions {
		var regimes []string
		for _, regime := range slices.Sorted(maps.Keys(k.Regimes)) {
			regimes = append(regimes, fmt.Sprintf("%d %s", k.Regimes[regime], regime))
		}
		fmt.Fprintf(table, "%s\t%d\t%d\t%d\t%s\n", oneLine(k.Name), k.Replicates, len(k.DataSets), len(k.LeftOut), strings.Join(regimes, ", "))
	}
	for _, k := range c.Conditions {
		if k.Name != c.Reference {
			c.writeCondition(table, k.Name)
		}
	}
	if err := table.Flush(); err != nil {
		return err
	}
	fmt.Fprintf(&b, "\n%s\n", text.Wrap(c.key(), lineWidth, ""))
	return text.WriteLines(w, b.String())
}

func oneLine(s string) string { return strings.Join(strings.Fields(s), " ") }

func (c *Comparison) writeCondition(table io.Writer, name string) {
	var notes []string
	fmt.Fprintf(table, "\n\t%s\t%s\tdifference\tratio\tp\t\tunit\n", oneLine(c.Reference), oneLine(name))
	for _, k := range c.Contrasts {
		if k.Condition != name {
			continue
		}
		label, difference, p, unit := labelOf(k.Quantity), k.Difference.String(), "", ""
		if k.PValue == nil {
			difference, notes = "not compared", append(notes, fmt.Sprintf("%s is not compared: %s.", label, k.Reason))
		} else {
			p, notes = spellP(*k.PValue), slices.Insert(notes, 0, methodWords[k.Method]+".")
		}
		value := func(l *Level) string {
			if l == nil {
				return "–"
			}
			unit = l.Unit
			return text.Rounded(l.Value)
		}
		reference, own := value(k.Reference), value(k.Estimate)
		if k.Quantity == "spread" {
			unit += " at t = " + c.when()
		}
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%s\t%s\t%s\t%s\n", label, reference, own, difference, spellRatio(k.Ratio), p, k.stars(), unit)
	}
	for _, note := range slices.Compact(notes) {
		fmt.Fprintln(table, text.Wrap(note, lineWidth, "  "))
	}
}

func spellP(p float64) string {
	if p < 1e-4 {
		return "<0.0001"
	}
	return fmt.Sprintf("%.2g", p)
}

// spellRatio gives a narrow interval the digits that it needs.
func spellRatio(q *estimate.Quantity) string {
	if q == nil || q.Low == nil || q.High == nil || *q.High-*q.Low > 0.05*q.Value {
		return q.String()
	}
	digits := int(min(7, 2+math.Ceil(math.Log10(q.Value/(*q.High-*q.Low)))))
	return fmt.Sprintf("%.[4]*[1]g (%.[4]*[2]g to %.[4]*[3]g)", q.Value, *q.Low, *q.High, digits)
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

// key explains the marks of the table.
func (c *Comparison) key() string {
	tested := len(slices.DeleteFunc(slices.Clone(c.Contrasts), func(k Contrast) bool { return k.PValue == nil }))
	key := fmt.Sprintf("* p < 0.05, which 1 comparison in 20 reaches by chance. ** Still so after Holm's correction for all %d.", tested)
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
	records := [][]string{append(header, "p_value", "p_adjusted", "differs", "log_scale", "method", "reason", "warnings")}
	warnings := strings.Join(stored.Codes(c.Warnings), " ")
	for _, k := range c.Contrasts {
		records = append(records, append(c.record(k), warnings))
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
			unit, counts[i], quantities[i] = l.Unit, strconv.Itoa(len(l.Replicates)), &l.Quantity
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
