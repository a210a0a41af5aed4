package compare

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/cmd/internal/stored"
	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/fit"
)

// A measure is a quantity that is compared.
type measure struct {
	key, label string
	// log asks for the log scale, which is used if all values are clearly positive.
	log bool
	// incomparable says why the quantity is only shown.
	incomparable string
}

var measures = []measure{
	{key: "alpha", label: "α"},
	{key: "mu", label: "μ", log: true},
	{key: "psi", label: "ψ"},
	{key: "speed_mean", label: "speed", log: true},
	{key: "d2", label: "D₂", log: true},
	{key: "d2_speed_corrected", label: "D₂, speed-corrected", log: true},
	{key: "d_1_alpha", label: "D₁₊α", log: true, incomparable: "its unit depends on α, so its ratio changes with the unit of length; see the spread"},
	{key: "spread", label: "spread", log: true},
	{key: "d_eff", label: "D_eff", log: true},
}

func labelOf(key string) string {
	return measures[slices.IndexFunc(measures, func(m measure) bool { return m.key == key })].label
}

// of returns the measure of one analysis, or nil where it has no meaning.
func (m measure) of(r *pipeline.Results, time float64) *estimate.Quantity {
	switch m.key {
	case "spread":
		return spreadAt(&r.Estimates, time)
	case "alpha":
		if rival := r.Calibration != nil && r.Calibration.Law != "power"; stored.Tailless(r.Estimates.Alpha) || rival && r.Regime == fit.Diffusive {
			return nil
		}
	}
	return stored.Quantity(&r.Estimates, m.key)
}

// A reading is one data set's estimate, with its weight within its replicate.
type reading struct {
	*estimate.Quantity
	weight float64
}

// A sample holds one quantity of one condition.
type sample struct {
	replicates [][]reading
	unit       string
	// given says that the results of some data set hold the quantity.
	given bool
	// reason says why there are no replicates.
	reason string
}

// mostLacking is the share of a condition's data sets that may lack a quantity.
// Those that have it are a selection, which beyond this says little of the condition.
const mostLacking = 0.25

func (c *Comparison) sample(m measure, condition *Condition) (s sample) {
	if condition.Replicates == 0 {
		return sample{reason: "the condition has no data set that can be used"}
	}
	var lacking, open []string
	for _, sets := range condition.replicates {
		var readings []reading
		for _, d := range sets {
			s.given = s.given || stored.Quantity(&d.Results.Estimates, m.key) != nil
			q := m.of(d.Results, c.Time)
			if q == nil || q.Open {
				lacking = append(lacking, fmt.Sprintf("%s (%s)", d.Name, d.Results.Regime))
				continue
			}
			if q.Low == nil || q.High == nil {
				open = append(open, d.Name)
			}
			readings, s.unit = append(readings, reading{q, float64(max(1, d.Results.Data.PointsAnalysed))}), q.Unit
		}
		if readings != nil {
			s.replicates = append(s.replicates, readings)
		}
	}
	if float64(len(lacking)) > mostLacking*float64(len(condition.DataSets)) {
		return sample{given: s.given, reason: fmt.Sprintf("it is open in, or does not apply to, %s", some(lacking))}
	}
	if lacking != nil && m.incomparable == "" {
		c.warn("left_out", "%s is open in, or does not apply to, %s, so its mean in %s is that of the other data sets, and may be biased.", m.label, some(lacking), condition.Name)
	}
	if open != nil && m.incomparable == "" {
		c.warn("unbounded", "The interval of %s is unbounded in %s, so the value there says little.", m.label, some(open))
	}
	return s
}

// some spells the first few of a list.
func some(names []string) string {
	const most = 6
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most-1], ", "), len(names)-most+1)
	}
	return strings.Join(names, ", ")
}

// positive reports whether no value, and no bounded interval, reaches 0.
func (s sample) positive() bool {
	return !slices.ContainsFunc(slices.Concat(s.replicates...), func(r reading) bool { return r.Value <= 0 || r.Low != nil && *r.Low <= 0 })
}

// replicate returns the mean of one replicate's data sets. Its error is their
// own, or their scatter where that is larger.
func replicate(readings []reading, log bool) mean {
	var parts []mean
	var values, weights []float64
	for _, r := range readings {
		m := meanOf(r.Quantity, log)
		parts, values, weights = append(parts, m), append(values, m.value), append(weights, r.weight)
	}
	m := pool(parts, weights)
	if len(values) > 1 {
		scatter := scatterOf(values)
		m.down, m.up = max(m.down, scatter.down), max(m.up, scatter.up)
	}
	return m
}

func (s sample) values(log bool) (values []float64) {
	for _, readings := range s.replicates {
		values = append(values, replicate(readings, log).value)
	}
	return values
}

func (s sample) mean(log bool) mean {
	if len(s.replicates) == 1 {
		return replicate(s.replicates[0], log)
	}
	return scatterOf(s.values(log))
}

func (s sample) level(log bool) *Level {
	if s.reason != "" {
		return nil
	}
	q, values := s.mean(log).quantity(log, s.unit), s.values(log)
	if q == nil {
		return nil
	}
	for i := 0; log && i < len(values); i++ {
		values[i] = math.Exp(values[i])
	}
	return &Level{*q, values}
}
