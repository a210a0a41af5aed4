package compare

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/internal/quantity"
)

// measures lists what is compared.
var measures = slices.DeleteFunc(slices.Clone(quantity.All), func(s quantity.Spec) bool { return !s.Compared })

// onlyShown has a row, but no contrast.
const onlyShown = "d_1_alpha"

// of returns a quantity of one analysis, or nil where it is open or has no meaning.
func (c *Comparison) of(m quantity.Spec, r *pipeline.Results) *estimate.Quantity {
	q := m.Of(r.Quantities())
	switch {
	case m.Key() == msdExponent:
		return c.exponentOf(r.Motion)
	case q == nil || q.Open:
		return nil
	case c.windowOf(m.Key()) != nil:
		return c.onExcerpts(m.Key(), r.Motion.ByDuration)
	case m.Name == "spread":
		return spreadAt(&r.Estimates, c.Time)
	}
	return q
}

// A reading is one data set's estimate, with its weight within its replicate.
type reading struct {
	*estimate.Quantity
	weight float64
}

// A sample holds one quantity of one condition.
type sample struct {
	replicates [][]reading
	// names holds the name of each replicate.
	names []string
	unit  string
	// given says that some data set establishes the quantity, or leaves it open.
	given bool
	// reason says why there are no replicates.
	reason string
}

// mostLacking is the share of a condition's data sets that may lack a quantity.
// Those that have it are a selection, which beyond this says little of the condition.
const mostLacking = 0.25

func (c *Comparison) sample(m quantity.Spec, condition *Condition, gaps *gaps) (s sample) {
	if condition.Replicates == 0 {
		return sample{reason: "the condition has no data set that can be used"}
	}
	var lacking, unbounded []string
	for i, sets := range condition.replicates {
		var readings []reading
		for _, d := range sets {
			s.given = s.given || m.Of(d.Results.Quantities()) != nil
			q := c.of(m, d.Results)
			s.given = s.given || q != nil
			if q == nil {
				lacking = append(lacking, d.Name)
				continue
			}
			if (q.Low == nil || q.High == nil) && m.Section == quantity.Estimates {
				unbounded = append(unbounded, d.Name)
			}
			readings, s.unit = append(readings, reading{q, float64(max(1, d.Results.Data.PointsAnalysed))}), q.Unit
		}
		if readings != nil {
			s.replicates, s.names = append(s.replicates, readings), append(s.names, condition.replicateName(i))
		}
	}
	if float64(len(lacking)) > mostLacking*float64(len(condition.DataSets)) {
		return sample{given: s.given, reason: "it is open in, or does not apply to, " + some(lacking)}
	}
	if m.Name != onlyShown {
		gaps.lacking.add(m, lacking)
		gaps.unbounded.add(m, unbounded)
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

func (s sample) level(log bool, m quantity.Spec) *Level {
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
	return &Level{*q.Within(m.Least, m.Most), values, s.names}
}
