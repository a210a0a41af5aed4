package check

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/cmd/internal/stored"
	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/internal/quantity"
	"github.com/levyfit/levyfit/internal/text"
)

// A tolerance is how far an estimate may move.
type tolerance struct {
	size float64
	// suffix is "%" of the earlier value, "se" for its standard errors, or empty.
	suffix string
}

// Tolerances holds tolerances by the key of their estimate, and the general one under "".
type Tolerances map[string]tolerance

// ParseTolerances reads items such as "5%", "1se", "alpha=0.02" or "mu=10%".
func ParseTolerances(items []string) (Tolerances, error) {
	all := Tolerances{}
	for _, item := range items {
		key, size, named := strings.Cut(strings.ReplaceAll(item, " ", ""), "=")
		if !named {
			key, size = "", key
		} else if err := known("estimate", key, quantity.Keys()); err != nil {
			return nil, err
		}
		var t tolerance
		for _, suffix := range []string{"%", "se"} {
			if bare, ok := strings.CutSuffix(size, suffix); ok && t.suffix == "" {
				size, t.suffix = bare, suffix
			}
		}
		var err error
		if t.size, err = strconv.ParseFloat(size, 64); err != nil || !(t.size >= 0) || math.IsInf(t.size, 0) {
			return nil, fmt.Errorf("%q is no tolerance; write 5%%, 1se, alpha=0.02 or mu=10%%", item)
		}
		if _, repeated := all[key]; repeated {
			return nil, fmt.Errorf("%q is a second tolerance for %s; give one", item, cmp.Or(key, "all estimates"))
		}
		all[key] = t
	}
	return all, nil
}

// allowed returns how far an estimate may move from its earlier value.
func (all Tolerances) allowed(key string, earlier *estimate.Quantity) float64 {
	t, named := all[key]
	if general, given := all[""]; !named && given {
		t = general
	} else if !named {
		t = tolerance{size: 0.01}
	}
	size := math.Abs(earlier.Value)
	switch {
	case t.suffix == "%":
		return t.size / 100 * size
	case t.suffix == "se":
		return t.size * standardError(earlier)
	case named || quantity.ByKey(key).Signed():
		return t.size
	}
	return t.size * size
}

// standardError is taken from the shorter arm of the interval. It is 0 if both
// are unbounded, lest every change should pass.
func standardError(q *estimate.Quantity) float64 {
	low, high := q.Interval()
	if arm := min(q.Value-low, high-q.Value); !math.IsInf(arm, 0) {
		return arm / 1.96
	}
	return 0
}

func against(now, earlier *pipeline.Results, tolerances Tolerances) (outcomes []Outcome) {
	same := func(name string, of func(*pipeline.Results) string) {
		got, want := of(now), of(earlier)
		outcomes = append(outcomes, Outcome{"change in " + name, got == want, got, want, got != want})
	}
	for _, key := range []string{"regime", "verdict", "law"} {
		same(key, func(r *pipeline.Results) string { return word(r, key) })
	}
	same("warnings", func(r *pipeline.Results) string { return cmp.Or(strings.Join(stored.Codes(r.Warnings), ", "), "none") })
	same("data.units", func(r *pipeline.Results) string { return r.Data.Units.Length + ", " + r.Data.Units.Time })
	for _, key := range dataKeys {
		same("data."+key, func(r *pipeline.Results) string { return spellValue(lookUp(r, "data", key)) })
	}
	if earlier.Motion != nil {
		same(kindKey, func(r *pipeline.Results) string { return word(r, kindKey) })
		same(levyKey, func(r *pipeline.Results) string { return word(r, levyKey) })
	}
	for _, s := range quantity.All {
		switch key, q, was := s.Key(), s.Of(now.Quantities()), s.Of(earlier.Quantities()); {
		case q == nil && was == nil, s.Section != quantity.Estimates && earlier.Motion == nil:
		case q == nil || was == nil || q.Open || was.Open:
			same(key, func(r *pipeline.Results) string { return spellValue(s.Of(r.Quantities())) })
		default:
			allowed := tolerances.allowed(key, was)
			outcomes = append(outcomes, valueChange(key, q, was, allowed), intervalChange(key, q, was, allowed))
		}
	}
	return outcomes
}

func valueChange(key string, q, was *estimate.Quantity, allowed float64) Outcome {
	change, slack := q.Value-was.Value, rounding*math.Abs(was.Value)
	o := Outcome{"change in " + key, math.Abs(change) <= allowed+slack, spell(q.Value), spell(was.Value) + " ± " + text.Rounded(allowed), math.Abs(change) > slack}
	if o.Moved && was.Value != 0 {
		o.Got += fmt.Sprintf(" (%+.3g%%)", 100*change/math.Abs(was.Value))
	}
	return o
}

// armFactor is how much an arm of an interval may grow or shrink, beyond the
// tolerance. Intervals are found by simulation, and are less steady than values.
const armFactor = 1.5

func intervalChange(key string, q, was *estimate.Quantity, allowed float64) Outcome {
	arms := func(q *estimate.Quantity) []float64 {
		low, high := q.Interval()
		return []float64{q.Value - low, high - q.Value}
	}
	alike := slices.EqualFunc(arms(q), arms(was), func(a, b float64) bool {
		return max(a, b) <= armFactor*min(a, b)+allowed+rounding*math.Abs(was.Value)
	})
	return Outcome{Name: "change in the interval of " + key, Passed: alike, Moved: !alike, Got: q.String(), Want: "about as wide as " + was.String()}
}

// causes lists what could explain a change.
func causes(now, earlier *pipeline.Results) (notes []string) {
	if a, b := earlier.Provenance.Version, now.Provenance.Version; a != b {
		notes = append(notes, fmt.Sprintf("levyfit was %s, and is %s.", a, b))
	}
	if len(now.Provenance.Inputs)+len(earlier.Provenance.Inputs) > 0 && !stored.SameInput(now, earlier) {
		notes = append(notes, "The input files differ.")
	}
	if keys := stored.ChangedSettings(now, earlier, "seed", "input.", "drift.", "segment.", "estimate.", "calibration.", "validation."); keys != nil {
		notes = append(notes, "Settings differ: "+strings.Join(keys, ", ")+".")
	}
	return notes
}
