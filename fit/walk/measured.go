package walk

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Measured is a walk whose laws of run times, speeds and turns are those of recorded
// individuals. Each run is drawn anew from its individual's, whatever came before, and each
// turn goes to either side: just what the paper assumes.
type Measured struct {
	Individuals []Individual `json:"individuals"`
	// Runs marked Long last more than TailFrom, with a survival that falls as t^(−1−TailAlpha).
	TailAlpha float64 `json:"tail_alpha"`
	TailFrom  float64 `json:"tail_from"`
	// FromHeading says that a run's first axis is the heading with which it begins, and that its
	// turn goes towards its second axis. A run and its turn are then mirrored as one. Otherwise
	// the first axis points at the run's end, and the turn goes to a side of its own.
	FromHeading bool `json:"from_heading,omitempty"`
	// Handed says that runs in 2D are never mirrored, so that movers that circle keep their sense.
	Handed bool `json:"handed,omitempty"`
}

// Individual holds the runs of one track.
type Individual []MeasuredRun

// MeasuredRun is a run with the pause after it, and with any runs that are too brief to be told apart.
type MeasuredRun struct {
	// Path holds some of its points, up to its last.
	Path []Waypoint
	// Turn is the angle, from −π to π, between its first axis and the next run's.
	Turn float64
	// Long marks a run of the tail, of which only the speed and the share of time are kept.
	Long bool
}

// Waypoint is a time and a place, from the start of a run.
type Waypoint struct {
	Time float64
	At   [3]float64
}

func (r MeasuredRun) end() Waypoint { return r.Path[len(r.Path)-1] }

// Duration returns the time for which the individual was tracked.
func (runs Individual) Duration() (sum float64) {
	for _, r := range runs {
		sum += r.end().Time
	}
	return sum
}

// MeanLeg returns the mean time between waypoints.
func (m *Measured) MeanLeg() float64 {
	var time, legs float64
	for _, runs := range m.Individuals {
		for _, r := range runs {
			time += r.end().Time
			legs += float64(len(r.Path))
		}
	}
	return time / legs
}

func (m *Measured) validate(dim int) error {
	if m == nil {
		return nil
	}
	if len(m.Individuals) == 0 {
		return errors.New("a measured walk needs an individual")
	}
	for i, runs := range m.Individuals {
		valid := len(runs) > 0
		for _, r := range runs {
			valid = valid && r.valid(dim) && (!r.Long || positive(m.TailAlpha) && positive(m.TailFrom))
		}
		if !valid {
			return fmt.Errorf("measured individual %d needs runs with finite places in %dD, rising times, turns from −π to π, and a tail for its long ones", i+1, dim)
		}
	}
	return nil
}

func (r MeasuredRun) valid(dim int) bool {
	var time float64
	for _, p := range r.Path {
		if !positive(p.Time-time) || nonNegative("", math.Abs(p.At[0]+p.At[1]+p.At[2])) != nil || dim < 3 && p.At[2] != 0 || dim < 2 && p.At[1] != 0 {
			return false
		}
		time = p.Time
	}
	return len(r.Path) > 0 && math.Abs(r.Turn) <= 3.1416
}

// MarshalText writes the runs on one line, since they are many. Semicolons part the runs, and
// commas a run's turn and its waypoints. Those are a time and a place, without its last zeros.
// The turn of a long run has an L before it.
func (runs Individual) MarshalText() (text []byte, err error) {
	for _, r := range runs {
		if r.Long {
			text = append(text, 'L')
		}
		text = strconv.AppendFloat(text, r.Turn, 'f', 2, 64)
		for _, p := range r.Path {
			text = strconv.AppendFloat(append(text, ','), p.Time, 'g', 8, 64)
			for axis := 0; axis < 3 && [3]float64{} != p.At; axis++ {
				text = strconv.AppendFloat(append(text, ' '), p.At[axis], 'g', 4, 64)
				p.At[axis] = 0
			}
		}
		text = append(text, ';')
	}
	return bytes.TrimSuffix(text, []byte(";")), nil
}

// UnmarshalText reads what MarshalText writes.
func (runs *Individual) UnmarshalText(text []byte) error {
	*runs = nil
	for run := range strings.SplitSeq(string(text), ";") {
		var r MeasuredRun
		run, r.Long = strings.CutPrefix(run, "L")
		for i, part := range strings.Split(run, ",") {
			var numbers [4]float64
			for k, field := range strings.Fields(part) {
				number, err := strconv.ParseFloat(field, 64)
				if err != nil || k >= len(numbers) {
					return fmt.Errorf("%.40q is no part of a measured run", part)
				}
				numbers[k] = number
			}
			if i == 0 {
				r.Turn = numbers[0]
			} else {
				r.Path = append(r.Path, Waypoint{numbers[0], [3]float64(numbers[1:])})
			}
		}
		*runs = append(*runs, r)
	}
	return nil
}
