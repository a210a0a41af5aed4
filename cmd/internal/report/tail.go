package report

import (
	"cmp"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/levyfit/levyfit/cmd/internal/words"
	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/tail"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/text"
)

// Tail is the result of the tail command. What does not apply is null.
type Tail struct {
	Column           string   `json:"column"`
	Law              tail.Law `json:"law"`
	Body             tail.Law `json:"body,omitempty"`
	DensityExponent  *float64 `json:"density_exponent"`
	SurvivalExponent *float64 `json:"survival_exponent"`
	Alpha            *float64 `json:"alpha"`
	Xmin             float64  `json:"xmin"`
	Xmax             *float64 `json:"xmax"`
	XminScanned      bool     `json:"xmin_scanned"`
	NTail            int      `json:"n_tail"`
	Discrete         bool     `json:"discrete"`
	Step             *float64 `json:"step"`
	DiscreteReason   string   `json:"discrete_reason"`
	// Estimates holds the exponents and the other parameters, with their intervals.
	Estimates     map[string]estimate.Quantity `json:"estimates"`
	Counts        tail.Counts                  `json:"counts"`
	LogLikelihood float64                      `json:"log_likelihood"`
	Distance      float64                      `json:"ks_distance"`
	Goodness      *tail.Goodness               `json:"goodness_of_fit"`
	Comparisons   []tail.Comparison            `json:"comparisons"`
	Verdict       tail.Verdict                 `json:"verdict"`
	Warnings      []ingest.Warning             `json:"warnings"`

	// lines holds Estimates in the order for people.
	lines []tailLine
}

type tailLine struct {
	name, note string
	estimate.Quantity
}

// NewTail gathers the results for a column. Goodness is nil if nothing was resampled.
func NewTail(column *ingest.Column, fit *tail.Fit, e tail.Estimates, comparisons []tail.Comparison, goodness *tail.Goodness) *Tail {
	t := &Tail{
		Column: column.Name, Law: fit.Law, Body: fit.Body, Xmin: fit.Xmin, XminScanned: fit.Scanned, NTail: fit.Counts.Fitted,
		Discrete: fit.Step > 0, DiscreteReason: fit.StepReason, Estimates: map[string]estimate.Quantity{}, Counts: fit.Counts,
		LogLikelihood: fit.LogLikelihood, Distance: fit.Distance, Goodness: goodness, Comparisons: comparisons,
		Verdict:  fit.Judge(comparisons, goodness),
		Warnings: append(append([]ingest.Warning{}, column.Warnings...), fit.Warnings...),
	}
	if fit.Xmax > 0 {
		t.Xmax = &fit.Xmax
	}
	if t.Discrete {
		t.Step = &fit.Step
	}
	if q := e.Exponent; q != nil {
		t.DensityExponent, t.SurvivalExponent, t.Alpha = &q.Value, new(q.Value-1), new(q.Value-2)
		meaning := "ecology's μ; the alpha of powerlaw and plfit"
		if fit.Law == tail.PowerCutoff {
			meaning = "well before the cut-off; not powerlaw's alpha, whose cut-off is on the density"
		}
		t.lines = []tailLine{
			{"density_exponent", meaning, *q},
			{"survival_exponent", "1 + α", lowered(*q, 1)},
			{"alpha", "the walk's α; a Lévy walk has 0 < α < 1", lowered(*q, 2)},
		}
	}
	for _, p := range e.Parameters {
		t.lines = append(t.lines, tailLine{p.Name, "", p.Quantity})
	}
	for _, line := range t.lines {
		t.Estimates[line.name] = line.Quantity
	}
	return t
}

func lowered(q estimate.Quantity, by float64) estimate.Quantity {
	q.Value -= by
	for _, end := range []**float64{&q.Low, &q.High} {
		if *end != nil {
			*end = new(**end - by)
		}
	}
	return q
}

var supportWords = map[tail.Support]string{
	tail.Supported:    "A power law is supported",
	tail.NotSupported: "A power law is not supported",
	tail.Undetermined: "These data cannot tell whether there is a power law",
}

// WriteTail writes the result of the tail command for a terminal.
func WriteTail(w io.Writer, t *Tail) error {
	var b strings.Builder
	for _, p := range [][2]string{
		{"Data", t.describeData()}, {"Law", t.describeLaw()}, {"Fit", t.describeFit()},
		{"Verdict", supportWords[t.Verdict.PowerLaw] + ": " + t.Verdict.Reason},
	} {
		fmt.Fprintf(&b, "%-9s%s.\n", p[0], text.Wrap(p[1], words.LineWidth-1, strings.Repeat(" ", 9)))
	}
	table := tabwriter.NewWriter(&b, 0, 0, 2, ' ', 0)
	fmt.Fprint(table, "\n\testimate (95% interval)\t\n")
	for _, line := range t.lines {
		estimated := line.String()
		if line.Low == nil && line.High == nil {
			estimated = text.Rounded(line.Value)
		}
		fmt.Fprintf(table, "%s\t%s\t%s\n", strings.ReplaceAll(line.name, "_", " "), estimated, line.note)
	}
	fmt.Fprint(table, "\npower tail against\tlog-likelihood ratio\ttest\tp\tfavours\n")
	for _, c := range t.Comparisons {
		if c.Test == tail.Untested {
			fmt.Fprintf(table, "%s\t–\t%s\t–\t–\n", c.Rival, c.Test)
		} else {
			fmt.Fprintf(table, "%s\t%.2f\t%s\t%.2g\t%s\n", c.Rival, c.LogRatio, c.Test, c.P, cmp.Or(c.Favours, "neither"))
		}
	}
	if err := table.Flush(); err != nil {
		return err
	}
	return text.WriteLines(w, b.String())
}

func (t *Tail) describeData() string {
	c := t.Counts
	s := fmt.Sprintf("column %q: %d of %d values fitted", t.Column, c.Fitted, c.Total)
	if c.Censored > 0 {
		s += fmt.Sprintf(", %d of them censored", c.Censored)
	}
	lead := "; left out: "
	for _, part := range []struct {
		count int
		why   string
	}{{c.Below, "below xmin"}, {c.Above, "above xmax"}, {c.Zero, "zero"}, {c.Negative, "negative"}, {c.Missing, "missing"}} {
		if part.count > 0 {
			s, lead = s+fmt.Sprintf("%s%d %s", lead, part.count, part.why), ", "
		}
	}
	return s
}

var bodyWords = map[tail.Law]string{tail.Lomax: "a Lomax body", tail.Burr: "a free body (Burr)", tail.Pareto: "a hard minimum (Pareto)"}

func (t *Tail) describeLaw() string {
	s := string(t.Law)
	if t.Body != "" && t.Body != t.Law {
		s += " with " + bodyWords[t.Body]
	}
	if t.Xmin > 0 {
		s += fmt.Sprintf(", from xmin = %.7g", t.Xmin)
	}
	if t.XminScanned {
		s += " (scanned)"
	}
	if t.Xmax != nil {
		s += fmt.Sprintf(", up to xmax = %.7g", *t.Xmax)
	}
	if t.Discrete {
		return s + "; discrete (" + t.DiscreteReason + ")"
	}
	return s + "; continuous (" + t.DiscreteReason + ")"
}

func (t *Tail) describeFit() string {
	s := "Kolmogorov–Smirnov distance " + text.Rounded(t.Distance)
	if t.Goodness == nil {
		return s + "; without resamples it is not tested, and intervals take xmin as known"
	}
	return s + fmt.Sprintf("; p = %.2g ± %.1g from %d resamples", t.Goodness.P, t.Goodness.StandardError, t.Goodness.Resamples)
}
