package movers

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// truncatedWalk returns a mover whose runs are a Lévy walk's, with their survival multiplied by
// exp(−(t/cutoff)^power). Its truth has the tail's α and D₁₊α, and the D that follows it.
func truncatedWalk(r runner, power float64) mover {
	return func(s source) (Truth, func() walker) {
		truth, _ := levyWalk(r)(s)
		tail := r.spells[0]
		// The moments of the run time are integrals of its survival, summed here in steps of 1% in time.
		var mean, halfSquare float64
		for t := 1e-6; t < 50*s.cutoff; t *= math.Exp(0.01) {
			survival := math.Pow(1+t/(s.alpha*tail.mean), -1-s.alpha) * math.Exp(-math.Pow(t/s.cutoff, power))
			mean += 0.01 * t * survival
			halfSquare += 0.01 * t * t * survival
		}
		truth.D1Alpha *= truth.Mu / mean
		truth.D = speed * speed * (halfSquare/mean + mean*truth.Psi/(1-truth.Psi)) / float64(s.dim)
		truth.Kind = "truncated"
		truth.Mu = mean
		truth.Survival = nil
		limited := r
		limited.limit = func() float64 { return s.cutoff * math.Pow(s.ExpFloat64(), 1/power) }
		return truth, func() walker { return limited.start(s) }
	}
}

// firstRun returns what is left of the run under way when the film begins. Limited runs
// have no simple law for that, so they are drawn for twenty cut-offs beforehand.
func (r runner) firstRun(s source) float64 {
	if r.limit == nil {
		return r.runTime(s, !r.fresh)
	}
	time := -20 * s.cutoff
	for time < 0 {
		time += r.nextRun(s)
	}
	return time
}

func (r runner) nextRun(s source) float64 {
	if r.limit == nil {
		return r.runTime(s, false)
	}
	return min(r.runTime(s, false), r.limit())
}

// curving makes the heading diffuse, so that direction is lost within the film's cut-off, whatever the runs.
func curving(s source, next walker) walker {
	deviation := math.Sqrt(2 * tick / s.cutoff / float64(s.dim-1))
	axes := [3]r3.Vec{{X: 1}, {Y: 1}, {Z: 1}}
	return func() r3.Vec {
		spin := r3.Vec{Z: s.NormFloat64()}
		if s.dim == 3 {
			spin = s.normal()
		}
		rotation := r3.NewRotation(deviation*r3.Norm(spin), spin)
		for i := range axes {
			axes[i] = rotation.Rotate(axes[i])
		}
		v := next()
		return r3.Add(r3.Add(r3.Scale(v.X, axes[0]), r3.Scale(v.Y, axes[1])), r3.Scale(v.Z, axes[2]))
	}
}

// endsByCurving amends a truth for that. The tail still holds before the end.
func endsByCurving(t *Truth) {
	t.D = 0
	if t.Kind == "levy" {
		t.Kind = "truncated"
	}
}
