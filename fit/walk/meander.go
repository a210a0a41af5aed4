package walk

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Wobble and speed fluctuations are independent of the runs, so they are applied
// afterwards: each small step of the straight-run path is turned by a rotation
// that diffuses, and stretched by a factor that fluctuates.

// mostSubsteps bounds the work for one frame interval.
const mostSubsteps = 1e5

// meanders reports whether runs are anything but straight and steady.
func (m Model) meanders() bool {
	return m.Measured == nil && (m.HeadingLoss() > 0 || m.Speed.Fluctuation > 0)
}

// HeadingLoss returns the rate, (n−1)·Wobble, at which a run forgets its
// direction. Its inverse is the time at which a Lévy regime ends.
func (m Model) HeadingLoss() float64 { return float64(m.Dim-1) * m.Wobble }

// refine appends to grid the times with enough steps between them for a meander
// to change little in one, and to kept the place in grid of each of the times.
func (m Model) refine(times, grid []float64, kept []int) ([]float64, []int) {
	rate := m.HeadingLoss() / 0.1
	if m.Speed.Fluctuation > 0 {
		rate = max(rate, 0.999/m.Speed.FluctuationTime)
	}
	for i, t := range times {
		if i > 0 && (t-times[i-1])*rate > 1 {
			n := min(mostSubsteps, math.Ceil((t-times[i-1])*rate))
			for k := 1.0; k < n; k++ {
				grid = append(grid, times[i-1]+(t-times[i-1])*k/n)
			}
		}
		kept = append(kept, len(grid))
		grid = append(grid, t)
	}
	return grid, kept
}

// meander changes the positions in r.pos, which are at the times of grid.
func (r *Recorder) meander(grid []float64, track stream) {
	m := &r.path.sim.model
	pos := r.pos[:m.Dim]
	for _, x := range pos { // from here to the end, x[i] is the step that ends at i
		for i := len(x) - 1; i > 0; i-- {
			x[i] -= x[i-1]
		}
	}
	if m.Speed.Fluctuation > 0 {
		m.Speed.fluctuate(pos, grid, r.gaussians(0, len(grid), track.child(streamFluctuation)))
	}
	turning := track.child(streamWobble)
	switch {
	case m.Wobble > 0 && m.Dim == 2:
		wobbleInPlane(pos, grid, m.Wobble, r.gaussians(0, len(grid), turning))
	case m.Wobble > 0 && m.Dim == 3:
		var z [3][]float64
		for axis := range z {
			z[axis] = r.gaussians(axis, len(grid), turning.child(uint64(axis)))
		}
		wobbleInSpace(pos, grid, m.Wobble, z)
	}
	for _, x := range pos {
		floats.CumSum(x, x)
	}
}

// gaussians returns n standard normal numbers in one of the recorder's buffers.
func (r *Recorder) gaussians(buffer, n int, s stream) []float64 {
	z := slices.Grow(r.normal[buffer][:0], n)[:n]
	clear(z)
	addNormals(z, 1, s)
	r.normal[buffer] = z
	return z
}

// fluctuate stretches the steps by the exponential of an Ornstein–Uhlenbeck process.
func (s Speed) fluctuate(steps [][]float64, grid, z []float64) {
	variance := math.Log1p(s.Fluctuation * s.Fluctuation)
	sd, level := math.Sqrt(variance), z[0]
	var last, keep, fresh float64
	for i := 1; i < len(grid); i++ {
		if h := grid[i] - grid[i-1]; math.Abs(h-last) > 1e-6*h {
			// This form of exp(−h/T) keeps the integral of the correlation at T for any step.
			last = h
			keep = max(0, 2*s.FluctuationTime-h) / (2*s.FluctuationTime + h)
			fresh = math.Sqrt(1 - keep*keep)
		}
		level = keep*level + fresh*z[i]
		factor := math.Exp(sd*level - variance/2)
		for _, x := range steps {
			x[i] *= factor
		}
	}
}

// A step is turned by the mean of the diffusing angle over it. The increments of
// that mean are a moving average of the angle's own, with this weight on the
// newer, and the step is shortened by its bend.
const newerWeight = 0.7886751345948129 // ½ + 1/√12

func wobbleInPlane(steps [][]float64, grid []float64, wobble float64, z []float64) {
	x, y := steps[0], steps[1]
	var angle float64
	for i := 1; i < len(grid); i++ {
		spread := wobble * (grid[i] - grid[i-1])
		increment := math.Sqrt(2*spread) * z[i]
		cos, sin := direction(uint32(int64((angle + newerWeight*increment) * (wholeTurn / (2 * math.Pi)))))
		angle += increment
		short := max(0, 1-spread/6)
		x[i], y[i] = short*(cos*x[i]-sin*y[i]), short*(sin*x[i]+cos*y[i])
	}
}

func wobbleInSpace(steps [][]float64, grid []float64, wobble float64, z [3][]float64) {
	x, y, h := steps[0], steps[1], steps[2]
	w, a, b, c := 1.0, 0.0, 0.0, 0.0 // the rotation, as a unit quaternion
	var olderP, olderQ, olderR float64
	for i := 1; i < len(grid); i++ {
		spread := wobble * (grid[i] - grid[i-1])
		half := math.Sqrt(spread / 2)
		dp, dq, dr := half*z[0][i], half*z[1][i], half*z[2][i]
		p, q, r := newerWeight*dp+olderP, newerWeight*dq+olderQ, newerWeight*dr+olderR
		olderP, olderQ, olderR = (1-newerWeight)*dp, (1-newerWeight)*dq, (1-newerWeight)*dr
		// (s, p, q, r) is the exponential of (0, p, q, r), to fourth order and up to a factor.
		square := p*p + q*q + r*r
		s := 1 - square/3 - square*square/45
		w, a, b, c = w*s-a*p-b*q-c*r, w*p+a*s+b*r-c*q, w*q-a*r+b*s+c*p, w*r+a*q-b*p+c*s
		unit := 1 / math.Sqrt(w*w+a*a+b*b+c*c)
		w, a, b, c = w*unit, a*unit, b*unit, c*unit

		tx, ty, th := 2*(b*h[i]-c*y[i]), 2*(c*x[i]-a*h[i]), 2*(a*y[i]-b*x[i])
		short := max(0, 1-spread/3)
		x[i], y[i], h[i] = short*(x[i]+w*tx+b*th-c*ty), short*(y[i]+w*ty+c*tx-a*th), short*(h[i]+w*th+a*ty-b*tx)
	}
}
