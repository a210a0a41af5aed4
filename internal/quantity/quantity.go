// Package quantity declares each quantity of the results once, with its names and its range.
// The decision table, the terminal, the pages, the tables, compare and check all take them from here.
package quantity

import (
	"math"
	"slices"
)

// Section is the part of results.json that holds a quantity.
type Section string

// The sections. Segmented has the keys of Estimates.
const (
	Motion    Section = "motion"
	Runs      Section = "runs"
	Estimates Section = "estimates"
	Segmented Section = "segmented"
)

// Scale is the range of values that a quantity can take.
type Scale struct{ Least, Most float64 }

var (
	// Positive quantities are compared by their ratio.
	Positive = Scale{0, math.Inf(1)}
	anyValue = Scale{math.Inf(-1), math.Inf(1)}
	share    = Scale{0, 1}
	cosine   = Scale{-1, 1}
)

// Spec describes one quantity.
type Spec struct {
	Section Section
	// Name is its key within that section.
	Name string
	// Label names it for people, and Meaning says what it is.
	Label, Meaning string
	Scale
	// Compared says that compare gives it a row.
	Compared bool
}

// All lists the quantities, in the order of the tables.
var All = []Spec{
	{Estimates, "alpha", "tail exponent α", "how rare long runs are; 0 to 1 for a Lévy walk", Scale{-1, math.Inf(1)}, true},
	{Estimates, "mu", "mean run time μ", "from one turn to the next, without rests", Positive, true},
	{Estimates, "psi", "persistence ψ", "mean cosine of a turn: 1 onwards, −1 back", cosine, true},
	{Estimates, "speed_mean", "speed while running", "without rests, each run counted once", Positive, true},
	{Estimates, "gamma", "tail coefficient γ", "how common the long runs are", Positive, false},
	{Estimates, "speed_moment_1_alpha", "speed moment S^(1+α)", "the mean of the speed to that power", Positive, false},
	{Estimates, "speed_moment_2", "speed moment S²", "the mean squared speed of a run", Positive, false},
	{Estimates, "d2", "D₂", "spreading due to turns that keep direction", anyValue, true},
	{Estimates, "d2_speed_corrected", "speed-corrected D₂", "the same, allowing for changes of speed", anyValue, true},
	{Estimates, "d_1_alpha", "D₁₊α", "spreading due to the long runs", Positive, true},
	{Estimates, "d_1_alpha_as_printed", "D₁₊α with Υ₃ as printed", "the paper's printed Υ₃ is 18 to 33% too large", Positive, false},
	{Estimates, "spread", "spread", "(D₁₊α t)^(1/(1+α)): a length, comparable between values of α", Positive, true},
	{Estimates, "d_eff", "diffusion coefficient D_eff", "how fast they spread at long times", Positive, true},
	{Estimates, "crossover_time", "crossover time", "curving or a cut-off ends any Lévy regime here", Positive, false},
	{Estimates, "d_eff_as_printed", "D_eff as printed", "the paper's, for straight runs at one speed", anyValue, false},

	{Motion, "speed", "overall speed", "path length over time, rests included", Positive, true},
	{Motion, "path_length", "path length", "of a track, step by step", Positive, true},
	{Motion, "net_displacement", "net displacement", "from a track's first point to its last", Positive, true},
	{Motion, "straightness", "straightness", "net displacement over path length", share, true},
	{Motion, "turning_angle", "mean turning angle", "between one step and the next, along runs too; 90 is no direction kept", Scale{0, 180}, true},
	{Motion, "fmi_x", "forward migration index, x", "net move along x over path length; 0 without a bias", cosine, true},
	{Motion, "fmi_y", "forward migration index, y", "the same along y", cosine, true},
	{Motion, "fmi_z", "forward migration index, z", "the same along z", cosine, true},
	{Motion, "msd_exponent", "MSD exponent", "0 confined, 1 diffusion, 2 straight lines", Scale{0, 2}, true},
	{Motion, "persistence_time", "persistence time", "the time in which direction is mostly lost", Positive, true},
	{Motion, "d", "plateau D", "the level that D(t) settles at", Positive, false},
	{Motion, "msd_exponent_from_start", "MSD exponent from the start", "the power of time with which the squared distance from each track's first point grows", Scale{0, 4}, false},

	{Runs, "turn_rate", "rate of turning", "turns and stops in a unit of time", Positive, true},
	{Runs, "rest_share", "share of time at rest", "in tumbles and stops", share, true},
	{Runs, "curving", "curving within runs", "rotational diffusion coefficient of the heading", Positive, true},
	{Runs, "d_eff", "D_eff from the runs", "the paper's formula, within each individual", anyValue, false},
}

// Key names the quantity in tables, where sections meet.
func (s Spec) Key() string {
	if s.Section == Motion || s.Section == Runs && s.Name == "d_eff" {
		return string(s.Section) + "_" + s.Name
	}
	return s.Name
}

// Signed reports whether the quantity is a pure number that may be near 0, so that a change in
// it means more than a ratio.
func (s Spec) Signed() bool { return s.Least == -1 }

// Keys returns the Key of every quantity.
func Keys() (keys []string) {
	for _, s := range All {
		keys = append(keys, s.Key())
	}
	return keys
}

// ByKey returns the quantity with a Key, which must be one.
func ByKey(key string) Spec {
	return All[slices.IndexFunc(All, func(s Spec) bool { return s.Key() == key })]
}

// In returns the quantities of a section.
func In(section Section) (specs []Spec) {
	for _, s := range All {
		if s.Section == section || s.Section == Estimates && section == Segmented {
			s.Section = section
			specs = append(specs, s)
		}
	}
	return specs
}

// Names returns the keys within a section.
func Names(section Section) (names []string) {
	for _, s := range In(section) {
		names = append(names, s.Name)
	}
	return names
}
