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
}

// Camera describes how positions are recorded.
type Camera struct {
	// Noise is the standard deviation of the localisation error on each axis.
	Noise float64 `json:"noise"`
	// Pixel is the grid that x and y are rounded to, or 0 for none.
	Pixel float64 `json:"pixel"`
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
	}
	return errors.Join(m.Turn.validate(), m.Speed.validate())
}

func (c Camera) validate() error {
	return errors.Join(nonNegative("the noise", c.Noise), nonNegative("the pixel size", c.Pixel))
}

func positive(x float64) bool { return x > 0 && !math.IsInf(x, 1) }

func nonNegative(name string, x float64) error {
	if x == 0 || positive(x) {
		return nil
	}
	return fmt.Errorf("%s is %g; it must be a finite number, zero or more", name, x)
}
