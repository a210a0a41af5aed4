// Package check holds results against expectations, or against earlier results.
package check

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/cmd/internal/stored"
	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/internal/quantity"
)

// Outcome is the result of one check.
type Outcome struct {
	Name   string `json:"name"`
	Passed bool   `json:"passed"`
	Got    string `json:"got"`
	Want   string `json:"want"`
	// Moved marks a value that differs from the earlier one, even if it passed.
	Moved bool `json:"moved"`
}

// Suite holds the checks of one data set.
type Suite struct {
	Name     string    `json:"name"`
	Outcomes []Outcome `json:"checks"`
	// Notes say what else has changed. They fail nothing.
	Notes []string `json:"notes"`
}

// Report holds the checks of all data sets.
type Report struct {
	Checks   int     `json:"checks"`
	Failures int     `json:"failures"`
	Suites   []Suite `json:"data_sets"`
}

// Standard is what results are held against: expectations, earlier results or both.
type Standard struct {
	Expected *Expectations
	// Earlier is matched with the data sets by name, unless there is one of each.
	Earlier    []stored.DataSet
	Tolerances Tolerances
}

// Run checks every data set. One that failed, is missing or has nothing to be
// held against is a failed check.
func Run(sets []stored.DataSet, s Standard) *Report {
	if len(sets) == 1 && len(s.Earlier) == 1 {
		s.Earlier = []stored.DataSet{s.Earlier[0]}
		s.Earlier[0].Name = sets[0].Name
	}
	r := &Report{}
	for _, d := range sets {
		r.add(s.check(d))
	}
	wanted := s.Expected.names()
	for _, d := range s.Earlier {
		wanted = append(wanted, d.Name)
	}
	slices.Sort(wanted)
	for _, name := range slices.Compact(wanted) {
		if find(sets, name) == nil {
			r.add(Suite{Name: name, Outcomes: []Outcome{{Name: "analysis", Got: "missing", Want: "a data set of this name"}}})
		}
	}
	return r
}

func find(sets []stored.DataSet, name string) *stored.DataSet {
	if i := slices.IndexFunc(sets, func(d stored.DataSet) bool { return d.Name == name }); i >= 0 {
		return &sets[i]
	}
	return nil
}

func (s Standard) check(d stored.DataSet) Suite {
	suite := Suite{Name: d.Name}
	fail := func(name, got, want string) {
		suite.Outcomes = append(suite.Outcomes, Outcome{Name: name, Got: got, Want: want})
	}
	if d.Results == nil {
		fail("analysis", "failed: "+d.Failure, "results")
		return suite
	}
	if s.Expected != nil {
		if suite.Outcomes = s.Expected.check(d.Name, d.Results); len(suite.Outcomes) == 0 {
			fail("expectations", "none", "some, at the top of the file or under data_sets")
		}
	}
	switch earlier := find(s.Earlier, d.Name); {
	case s.Earlier == nil:
	case earlier == nil || earlier.Results == nil:
		fail("earlier results", "none", "an earlier analysis of this name")
	default:
		suite.Outcomes = append(suite.Outcomes, against(d.Results, earlier.Results, s.Tolerances)...)
		suite.Notes = causes(d.Results, earlier.Results)
	}
	return suite
}

func (r *Report) add(s Suite) {
	s.Notes = append([]string{}, s.Notes...)
	r.Suites, r.Checks, r.Failures = append(r.Suites, s), r.Checks+len(s.Outcomes), r.Failures+s.failures()
}

func (s Suite) failures() (n int) {
	for _, o := range s.Outcomes {
		if !o.Passed {
			n++
		}
	}
	return n
}

const absent, open = "absent", "open"

var estimateKeys = quantity.Names(quantity.Estimates)

// dataKeys are the numbers of a result's data section that can be checked.
var dataKeys = []string{"tracks", "points", "dimension", "frame_interval", "mean_step"}

// lookUp returns a number of a section of the results, or nil if it is not given.
func lookUp(r *pipeline.Results, section, key string) *estimate.Quantity {
	if section != "data" {
		return quantity.Spec{Section: quantity.Section(section), Name: key}.Of(r.Quantities())
	}
	d := r.Data
	values := []float64{float64(d.Tracks), float64(d.Points), float64(d.Dimension), d.FrameInterval, d.MeanStep}
	return &estimate.Quantity{Value: values[slices.Index(dataKeys, key)]}
}

const kindKey, levyKey, lawKey = "motion.kind", "motion.levy", "runs.law"

// word returns the value of one of the keys of choices.
func word(r *pipeline.Results, key string) string {
	switch {
	case key == "regime":
		return string(r.Regime)
	case key == "levy":
		return string(r.Levy)
	case key == "reason_code" && r.ReasonCode != "":
		return r.ReasonCode
	case key == "verdict":
		return string(r.Validation.Verdict)
	case key == kindKey && r.Motion != nil:
		return string(r.Motion.Kind)
	case key == levyKey && r.Motion != nil:
		return string(r.Motion.Levy)
	case key == lawKey && r.Runs != nil && r.Runs.Law != nil:
		return string(*r.Runs.Law)
	case key == "law" && r.Calibration != nil:
		return r.Calibration.Law
	}
	return absent
}

// spell writes a count in full, and any other number to six digits.
func spell(x float64) string {
	if x == float64(int32(x)) {
		return fmt.Sprint(int32(x))
	}
	return strconv.FormatFloat(x, 'g', 6, 64)
}

func spellValue(q *estimate.Quantity) string {
	if q == nil {
		return absent
	} else if q.Open {
		return open
	}
	return spell(q.Value)
}
