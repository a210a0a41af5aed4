// Package walk simulates a correlated velocity-jump walk and the camera that
// records it.
//
// Every random number is a function of the seed, the track's index and the
// number's place in that track. Output therefore does not depend on how tracks
// are spread over goroutines, and nearby parameters give nearby tracks.
package walk

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/levyfit/levyfit/estimate/law"
)

// Start says how a walker is met at its first frame.
type Start string

const (
	// Stationary meets the walker at a random moment, as a camera does.
	Stationary Start = "stationary"
	// Fresh meets the walker as it begins a run.
	Fresh Start = "fresh"
)

// Model describes a walker that runs straight, turns, and runs again.
type Model struct {
	// Dim is the number of axes: 1, 2 or 3.
	Dim int `json:"dimension"`
	// RunTime is stored through a law.Spec.
	RunTime law.Law `json:"-"`
	Turn    Turn    `json:"turn"`
	Speed   Speed   `json:"speed"`
	// Start is Stationary when empty.
	Start Start `json:"start"`

	// The rest are departures from the paper's walk, and absent at zero.

	// Rest is the mean pause after a run. A share Restless of the runs have none,
	// and the others' pauses are exponential.
	Rest     float64 `json:"rest"`
	Restless float64 `json:"restless"`
	// Wobble is the rotational diffusion coefficient of the heading, in rad² a
	// unit of time. It goes on during rests.
	Wobble float64 `json:"wobble"`
	// RunTimeSpread is the standard deviation of the logarithm of a factor on each
	// individual's run times. RunTime is the law of the median individual.
	RunTimeSpread float64 `json:"run_time_spread"`
	// Still is the share of individuals that never move.
	Still float64 `json:"still"`
	// Drift is the velocity of a uniform flow, by axis; axes left out have none.
	Drift []float64 `json:"drift"`

	// Measured, if not nil, holds recorded runs to draw from. Apart from the dimension, the
	// start and the drift, the fields above then only sum them up.
	Measured *Measured `json:"measured,omitempty"`
}

// Validate returns an error that names the first impossible value.
func (m Model) Validate() error {
	switch {
	case m.Dim < 1 || m.Dim > 3:
		return fmt.Errorf("the dimension is %d; it must be 1, 2 or 3", m.Dim)
	case m.Start != "" && m.Start != Stationary && m.Start != Fresh:
		return fmt.Errorf("the start is %q; it must be %q or %q", m.Start, Fresh, Stationary)
	case m.RunTime == nil:
		return errors.New("the walk has no run-time law")
	case !positive(m.RunTime.InverseSurvival(0.5)):
		return fmt.Errorf("the run-time law %+v has no positive median", m.RunTime)
	case m.Start != Fresh && !positive(m.RunTime.Mean()):
		return errors.New("runs of infinite mean have no stationary state; use a fresh start")
	case !(m.Still >= 0 && m.Still < 1):
		return fmt.Errorf("the share of individuals that never move is %g; it must be 0 or more, and under 1", m.Still)
	case !(m.Restless >= 0 && m.Restless < 1):
		return fmt.Errorf("the share of runs without a rest is %g; it must be 0 or more, and under 1", m.Restless)
	case len(m.Drift) > m.Dim || len(m.Drift) > 0 && nonNegative("", floats.Norm(m.Drift, 2)) != nil:
		return fmt.Errorf("the drift is %v; it must be at most %d finite numbers", m.Drift, m.Dim)
	}
	return errors.Join(m.Measured.validate(m.Dim), m.Turn.validate(), m.Speed.validate(),
		nonNegative("the mean rest", m.Rest), nonNegative("the wobble", m.Wobble), nonNegative("the spread of run times", m.RunTimeSpread))
}

func positive(x float64) bool { return x > 0 && !math.IsInf(x, 1) }

func nonNegative(name string, x float64) error {
	if x == 0 || positive(x) {
		return nil
	}
	return fmt.Errorf("%s is %g; it must be a finite number, zero or more", name, x)
}

// TypicalRun returns the mean run time or, where that is infinite, the median.
func (m Model) TypicalRun() float64 {
	if mean := m.RunTime.Mean(); !math.IsInf(mean, 1) {
		return mean
	}
	return m.RunTime.InverseSurvival(0.5)
}

// Rescaled returns the same walk with its lengths and times multiplied by
// positive factors. Its law must be one of package law's, and it must not be Measured.
func (m Model) Rescaled(length, time float64) Model {
	m.RunTime = law.Rescaled(m.RunTime, time)
	m.Rest *= time
	m.Wobble /= time
	m.Speed.Mean = m.Speed.Mean * length / time
	m.Speed.FluctuationTime *= time
	m.Speed.Measured = floats.ScaleTo(make([]float64, len(m.Speed.Measured)), length/time, m.Speed.Measured)
	m.Drift = floats.ScaleTo(make([]float64, len(m.Drift)), length/time, m.Drift)
	return m
}

// Work returns about how many runs and substeps one walker takes to reach time t.
func (m Model) Work(t float64) float64 {
	if m.Measured != nil {
		return 300 + 10*t/m.Measured.MeanLeg() // a replayed leg costs about ten drawn runs
	}
	rate := math.Exp(m.RunTimeSpread*m.RunTimeSpread/2)/(m.TypicalRun()+m.Rest) + 30*m.HeadingLoss()
	if m.Speed.Fluctuation > 0 {
		rate += 4 / m.Speed.FluctuationTime
	}
	return 100 + rate*t
}
