// Package compare gives differences and ratios between conditions, with intervals.
package compare

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/levyfit/levyfit/cmd/internal/owned"
	"github.com/levyfit/levyfit/cmd/internal/stored"
	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/quantity"
)

// Options holds the choices of a comparison.
type Options struct {
	// Reference is the condition that the others are compared with, or empty for the first.
	Reference string
	// Time is when the spread is compared, or 0 for the median duration of the data sets' tracks.
	Time float64
	// Paired matches replicates of one name across conditions, or in their order where they have none.
	Paired bool
	// Panels has the keys of the quantities in the main figure, or is nil for those that the findings name and the usual ones.
	Panels []string
}

// Comparison holds every condition against the reference.
type Comparison struct {
	Reference  string           `json:"reference"`
	Units      ingest.Units     `json:"units"`
	Time       float64          `json:"time"`
	Conditions []*Condition     `json:"conditions"`
	Contrasts  []Contrast       `json:"contrasts"`
	Warnings   []ingest.Warning `json:"warnings"`
	Paired     bool             `json:"paired"`
	// Lags is where the MSD exponents are compared. It is nil if the data sets share too few.
	Lags *motion.Window `json:"lags"`
	// Duration is that of the excerpts on which the measures of whole tracks are compared, or 0 if the tracks are taken whole.
	Duration float64 `json:"duration"`
	// Directions is empty unless the movers of some data set favour a direction.
	Directions []Direction `json:"directions"`
	// Files lists what was written beside comparison.json, which a later comparison may therefore replace.
	Files []owned.Record `json:"files,omitempty"`

	// notes holds the caveats in the brief form that figures carry.
	notes []note
	// fitsAgree says that all data sets have plain fits over the same lags.
	fitsAgree bool
	panels    []string
}

// Method says where an interval comes from.
type Method string

const (
	// Welch is the scatter between the replicates of both conditions.
	Welch Method = "welch"
	// Paired is the scatter of the differences within pairs of replicates.
	Paired Method = "paired"
	// Borrowed takes a lone replicate to scatter as the other condition's do.
	Borrowed Method = "borrowed_scatter"
	// Own is the estimates' own intervals, without variation between replicates.
	Own Method = "own_intervals"
)

// Contrast is one quantity in one condition, against the reference.
type Contrast struct {
	Condition string `json:"condition"`
	// Quantity is the key in summary.csv.
	Quantity string `json:"quantity"`
	// Window is the lags, or from 0 to the duration, over which it is compared. It is nil if it depends on neither.
	Window *motion.Window `json:"window"`
	// Log says that means are geometric, and that the ratio is what is tested.
	Log       bool   `json:"log_scale"`
	Estimate  *Level `json:"estimate"`
	Reference *Level `json:"reference"`
	// Difference is nil if the quantity was not compared, and Reason then says
	// why. Ratio is nil too unless both levels are clearly positive. The one that is not
	// tested follows from the other, with the reference held at its value.
	Difference *estimate.Quantity `json:"difference"`
	Ratio      *estimate.Quantity `json:"ratio"`
	Reason     string             `json:"reason,omitempty"`
	Method     Method             `json:"method,omitempty"`
	// Differs says that the 95% interval leaves out no change.
	Differs bool     `json:"differs"`
	PValue  *float64 `json:"p_value"`
	// Adjusted allows for all contrasts of the comparison, by Holm's method.
	Adjusted *float64 `json:"p_adjusted"`

	// systematicError is added to the standard error of what is tested.
	systematicError float64
}

// Level is the mean of a quantity in one condition.
type Level struct {
	estimate.Quantity
	// Replicates holds the value of each.
	Replicates []float64 `json:"replicates"`

	// names holds their names.
	names []string
}

// Conditions compares data sets by their Condition. Those that share a Replicate
// count as one, and any without is a replicate of its own.
func Conditions(sets []stored.DataSet, o Options) (*Comparison, error) {
	if !(o.Time >= 0) || math.IsInf(o.Time, 0) {
		return nil, errors.New("the time must be a number above 0")
	}
	c := &Comparison{Time: o.Time, Paired: o.Paired, panels: o.Panels, Warnings: []ingest.Warning{}}
	usable, err := c.screen(sets)
	if err != nil {
		return nil, err
	}
	reference, err := c.group(sets, usable, o.Reference)
	if err != nil {
		return nil, err
	}
	if err := c.checkPairs(reference); err != nil {
		return nil, err
	}
	if c.Time == 0 {
		c.Time = medianDuration(usable)
	}
	c.shareWindows(usable)
	c.testDirections(usable)
	var gaps gaps
	for _, m := range measures {
		c.contrast(m, reference, &gaps)
	}
	c.explainGaps(gaps)
	slices.SortStableFunc(c.Contrasts, func(a, b Contrast) int { return c.index(a.Condition) - c.index(b.Condition) })
	c.adjust()
	c.doubt(usable)
	c.explain(usable)
	return c, c.checkPanels()
}

// contrast compares one quantity in every condition with the reference.
func (c *Comparison) contrast(m quantity.Spec, reference *Condition, gaps *gaps) {
	samples := make([]sample, len(c.Conditions))
	for i, condition := range c.Conditions {
		samples[i] = c.sample(m, condition, gaps)
	}
	if !slices.ContainsFunc(samples, func(s sample) bool { return s.given }) {
		return
	}
	log := (m.Scale == quantity.Positive || strings.HasPrefix(m.Name, "d2")) && !slices.ContainsFunc(samples, func(s sample) bool { return !s.positive() })
	for i, condition := range c.Conditions {
		if condition == reference {
			continue
		}
		s, base := samples[i], samples[c.index(reference.Name)]
		if c.Paired {
			s, base = pair(s, base)
		}
		k := Contrast{Condition: condition.Name, Quantity: m.Key(), Window: c.windowOf(m.Key()), Log: log, Estimate: s.level(log, m), Reference: base.level(log, m)}
		k.systematicError = lengthError(m.Key(), condition, reference)
		switch {
		case s.reason != "" && base.reason != "" && s.reason != base.reason:
			k.Reason = "neither condition has enough data sets that establish it"
		case s.reason != "":
			k.Reason = s.reason
		case base.reason != "":
			k.Reason = base.reason
		case m.Name == onlyShown:
			k.Reason = "its unit depends on α, so its ratio changes with the unit of length; see the spread"
		case c.Paired:
			k.compareInPairs(s.values(log), base.values(log), s.unit)
		default:
			k.compare(s.mean(log), base.mean(log), s.unit)
		}
		if k.Difference != nil {
			k.Difference = k.Difference.Within(m.Least-m.Most, m.Most-m.Least)
		}
		c.Contrasts = append(c.Contrasts, k)
	}
}

const noScatter = "the values have no scatter to judge a difference by"

func (k *Contrast) compare(a, b mean, unit string) {
	a, b, k.Method = reconcile(a, b)
	tested := subtract(a, b, k.Method)
	if tested.down == 0 && tested.up == 0 {
		k.Method, k.Reason = "", noScatter
		return
	}
	k.conclude(tested, b.value, unit)
	if k.Ratio != nil && !k.Log && (!a.positive() || !b.positive()) {
		k.Ratio = nil
	}
}

// conclude sets the outcome of a test, from the change that was tested and the reference's value, both on the scale of the contrast.
func (k *Contrast) conclude(tested mean, reference float64, unit string) {
	tested.down = math.Hypot(tested.down, k.systematicError)
	tested.up = math.Hypot(tested.up, k.systematicError)
	p := tested.pValue()
	k.PValue, k.Differs = &p, p < significance
	through := func(q *estimate.Quantity, f func(float64) float64, unit string) *estimate.Quantity {
		if q == nil {
			return nil
		}
		low, high := q.Interval()
		return estimate.Between(f(q.Value), f(low), f(high), unit)
	}
	if k.Log {
		k.Ratio = tested.quantity(true, "")
		k.Difference = through(k.Ratio, func(ratio float64) float64 { return math.Exp(reference) * (ratio - 1) }, unit)
		return
	}
	k.Difference = tested.quantity(false, unit)
	if reference > 0 {
		k.Ratio = through(k.Difference, func(difference float64) float64 { return max(0, 1+difference/reference) }, "")
	}
}

// adjust applies Holm's step-down correction, which holds however the contrasts are correlated.
func (c *Comparison) adjust() {
	var tested []*Contrast
	for i := range c.Contrasts {
		if c.Contrasts[i].PValue != nil {
			tested = append(tested, &c.Contrasts[i])
		}
	}
	slices.SortStableFunc(tested, func(a, b *Contrast) int { return cmp.Compare(*a.PValue, *b.PValue) })
	var adjusted float64
	for i, k := range tested {
		adjusted = max(adjusted, min(1, *k.PValue*float64(len(tested)-i)))
		k.Adjusted = new(adjusted)
	}
}

func medianDuration(sets []stored.DataSet) float64 {
	times := make([]float64, len(sets))
	for i, d := range sets {
		times[i] = d.Results.Estimates.SpreadTime
	}
	slices.Sort(times)
	return (times[(len(times)-1)/2] + times[len(times)/2]) / 2
}
