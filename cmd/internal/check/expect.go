package check

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/cmd/internal/stored"
)

// Expectations is the content of an expectations file.
type Expectations struct {
	common []rule
	// byName holds further rules for single data sets. They replace common ones of the same name.
	byName map[string][]rule
}

// A rule is one expectation.
type rule struct {
	name  string
	judge func(*pipeline.Results) (passed bool, got, want string)
}

func (e *Expectations) names() []string {
	if e == nil {
		return nil
	}
	return slices.Collect(maps.Keys(e.byName))
}

func (e *Expectations) check(name string, r *pipeline.Results) (outcomes []Outcome) {
	own := e.byName[name]
	common := slices.DeleteFunc(slices.Clone(e.common), func(c rule) bool {
		return slices.ContainsFunc(own, func(o rule) bool { return o.name == c.name })
	})
	for _, rule := range append(common, own...) {
		passed, got, want := rule.judge(r)
		outcomes = append(outcomes, Outcome{Name: rule.name, Passed: passed, Got: got, Want: want})
	}
	return outcomes
}

func wordRule(key string, allowed []string) rule {
	return rule{key, func(r *pipeline.Results) (bool, string, string) {
		return slices.Contains(allowed, word(r, key)), word(r, key), strings.Join(allowed, " or ")
	}}
}

// A bound is what is expected of one number.
type bound struct {
	low, high float64
	unit      string
	// state expects that the number is absent or open, or is empty.
	state string
}

func (b bound) takesAny() bool { return math.IsInf(b.low, -1) && math.IsInf(b.high, 1) }

func (b bound) String() string {
	switch {
	case b.state != "":
		return b.state
	case b.takesAny():
		return "any value"
	case math.IsInf(b.low, -1):
		return "at most " + spell(b.high)
	case math.IsInf(b.high, 1):
		return "at least " + spell(b.low)
	case b.low == b.high:
		return spell(b.low)
	}
	return spell(b.low) + " to " + spell(b.high)
}

// rounding is the relative error of arithmetic, which no check counts.
const rounding = 1e-9

func numberRule(section, key string, b bound) rule {
	return rule{section + "." + key, func(r *pipeline.Results) (bool, string, string) {
		q := lookUp(r, section, key)
		if q == nil || b.state != "" {
			return spellValue(q) == b.state, spellValue(q), b.String()
		} else if q.Open { // it is present, but in no range
			return b.takesAny() && (b.unit == "" || q.Unit == b.unit), open, b.String()
		}
		slack := rounding * math.Abs(q.Value)
		within := q.Value >= b.low-slack && q.Value <= b.high+slack
		if b.unit != "" {
			return within && q.Unit == b.unit, spell(q.Value) + " " + q.Unit, b.String() + " " + b.unit
		}
		return within, spell(q.Value), b.String()
	}}
}

func warningRule(code, want string) rule {
	return rule{"warnings." + code, func(r *pipeline.Results) (bool, string, string) {
		got := absent
		if slices.Contains(stored.Codes(r.Warnings), code) {
			got = "present"
		}
		return got == want, got, want
	}}
}

func onlyWarningsRule(allowed []string) rule {
	want := "none"
	if len(allowed) > 0 {
		want = "none but " + strings.Join(allowed, ", ")
	}
	return rule{"warnings.only", func(r *pipeline.Results) (bool, string, string) {
		codes := stored.Codes(r.Warnings)
		stray := slices.ContainsFunc(codes, func(code string) bool { return !slices.Contains(allowed, code) })
		return !stray, cmp.Or(strings.Join(codes, ", "), "none"), want
	}}
}
