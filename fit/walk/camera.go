package walk

import (
	"errors"
	"fmt"
	"math"
)

// Camera describes how positions are recorded.
type Camera struct {
	// Noise is the standard deviation of the localisation error on each axis.
	Noise float64 `json:"noise"`
	// Pixel is the grid that x and y are rounded to, or 0 for none.
	Pixel float64 `json:"pixel"`
	// Smoothing is the variance, in frames squared and at most 1.3, of a moving
	// average that a long exposure or the tracker applies to the positions.
	Smoothing float64 `json:"smoothing"`
	// Lag is the time in which the recorded velocity follows the walker's, as that of a body with inertia does.
	Lag float64 `json:"lag,omitempty"`
	// Holds says that the tracker repeats its last position, noise and all, for as
	// long as the walker does not move.
	Holds bool `json:"holds"`
}

func (c Camera) validate() error {
	var err error
	if !(c.Smoothing >= 0 && c.Smoothing <= 1.3) {
		err = fmt.Errorf("the smoothing is %g; it must lie between 0 and 1.3", c.Smoothing)
	}
	return errors.Join(err, nonNegative("the lag", c.Lag), nonNegative("the noise", c.Noise), nonNegative("the pixel size", c.Pixel))
}

// expose turns true positions into recorded ones.
func (c Camera) expose(pos [][]float64, times []float64, s stream) {
	for axis, x := range pos {
		own := s.child(uint64(axis))
		var held []int
		for i := 1; c.Holds && i < len(x); i++ {
			if x[i] == x[i-1] {
				held = append(held, i)
			}
		}
		if c.Lag > 0 {
			trail(x, times, c.Lag)
		}
		if c.Smoothing > 0 {
			smooth(x, times, c.Smoothing/2)
			smooth(x, times, c.Smoothing/2)
		}
		if c.Noise > 0 {
			addNormals(x, c.Noise, own)
		}
		if c.Pixel > 0 && axis < 2 {
			phase := uniform(own.at(math.MaxUint64)) // the origin lies anywhere within a pixel
			for i := range x {
				x[i] = c.Pixel * math.Floor(x[i]/c.Pixel+phase)
			}
		}
		for _, i := range held {
			x[i] = x[i-1]
		}
	}
}

// trail makes the positions follow the true ones, with a lag. Between two times those are taken to move evenly.
func trail(x, times []float64, lag float64) {
	var behind, before, interval, keep float64
	for i := 1; i < len(x); i++ {
		if h := times[i] - times[i-1]; h != interval {
			interval = h
			keep = math.Exp(-h / lag)
		}
		steady := lag * (x[i] - x[i-1] - before) / interval
		if i == 1 {
			behind = steady
			x[0] -= steady
		}
		behind = steady + keep*(behind-steady)
		x[i] -= behind
		before = behind
	}
}

// smooth moves each inner point part of the way to the line through its neighbours.
func smooth(x, times []float64, part float64) {
	if len(x) < 3 {
		return
	}
	before := x[0]
	for i := 1; i+1 < len(x); i++ {
		between := before + (x[i+1]-before)*(times[i]-times[i-1])/(times[i+1]-times[i-1])
		before = x[i]
		x[i] += part * (between - x[i])
	}
}
