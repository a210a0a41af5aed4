package moments

import (
	"context"
	"math"
)

// Processors differ in the last bits of their arithmetic. Simulated summaries are ragged in the
// parameters, so a search that carried such a difference from one step into the next would
// multiply it each time, until it was as large as the simulation's error. Every point is therefore
// put on a grid before it is simulated, which erases the difference before it can grow.
//
// gridSpacing is in the units of the coordinates. A finer grid would let processors round to
// different points more often, and a coarser one would add to the error of the best known parameters.
const gridSpacing = 0x1p-14

// onGrid returns the nearest point of the grid within the bounds. A bound takes the place of the
// grid line nearest to it, so that a search can end on it exactly.
func onGrid[P Point[P]](p P) P {
	x := p.Coordinates()
	low, high := p.Bounds()
	for i := range x {
		x[i] = math.Round(x[i]/gridSpacing) * gridSpacing
		if x[i] <= low[i]+gridSpacing/2 {
			x[i] = low[i]
		}
		if x[i] >= high[i]-gridSpacing/2 {
			x[i] = high[i]
		}
	}
	return p.At(x)
}

// simulate simulates each point, on the grid, with the same sample. It is the only caller of Problem.Simulate.
func (s *Solver[P]) simulate(ctx context.Context, points []P, sample Sample, byUnit bool) ([][]Tally, error) {
	jobs := make([]Job[P], len(points))
	for i, p := range points {
		jobs[i] = Job[P]{onGrid(p), sample}
	}
	return s.Simulate(ctx, jobs, byUnit)
}
