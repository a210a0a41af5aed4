package moments

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// widestStep bounds the change of coordinates over which a derivative is measured. It is just
// within the range in which Point asks the summaries to be linear.
const widestStep = 0.4

// differentiate sets a fit's Jacobian, once for each of an effort's samples.
func (s *Solver[P]) differentiate(ctx context.Context, f *Fit[P], e Effort) error {
	steps := s.stencil(f, s.noise(e.Derivatives[0]))
	f.halves = nil
	f.jacobian = mat.NewDense(len(s.Observed), len(f.Point.Coordinates()), nil)
	for _, sample := range e.Derivatives {
		half, err := s.finiteDifferences(ctx, f.Point, steps, sample, e.Central)
		if err != nil {
			return err
		}
		f.halves = append(f.halves, half)
		f.jacobian.Add(f.jacobian, half)
	}
	f.jacobian.Scale(1/float64(len(e.Derivatives)), f.jacobian)
	return nil
}

// stencil returns, as columns, the steps along which derivatives are measured.
//
// Simulated summaries are ragged at small steps and curved at large ones, and
// parameters trade against each other along narrow ridges. So once a Jacobian is
// known, steps follow the principal axes of the information, each long enough to
// stand well clear of the simulation's noise.
func (s *Solver[P]) stencil(f *Fit[P], noise float64) *mat.Dense {
	if f.jacobian == nil {
		n := len(f.Point.Coordinates())
		steps := mat.NewDense(n, n, nil)
		for i := range n {
			steps.Set(i, i, widestStep/2)
		}
		return steps
	}
	// The noise of a hundred summaries adds up to ten standard errors, which a step must outdo.
	const clearance = 25
	// The shortest step is some fifty lines of the grid, so that rounding its ends hardly turns it.
	const shortestStep = 0.003
	// Under a misfit the information is less, and the steps longer.
	information, axes := principalAxes(s.information(f, f.jacobian, f.jacobian))
	floats.Scale(1+f.noise, information)
	axes.Apply(func(_, k int, v float64) float64 {
		stdErr := math.Sqrt(noise / max(information[k], negligible))
		return v * max(shortestStep, min(widestStep, clearance*stdErr))
	}, axes)
	return axes
}

// principalAxes returns the eigenvalues and eigenvectors of an information matrix, without the two
// choices that rounding would otherwise make: the axes among directions of no information, and
// the way that each axis points.
func principalAxes(information *mat.Dense) (values []float64, axes *mat.Dense) {
	n, _ := information.Dims()
	distinct := mat.DenseCopyOf(information)
	for i := range n {
		distinct.Set(i, i, distinct.At(i, i)+float64(i)*leastInformation)
	}
	values, axes = eigen(distinct)
	for k := range n {
		axis := mat.Col(nil, k, axes)
		if floats.Max(axis) < -floats.Min(axis) {
			floats.Scale(-1, axis)
			axes.SetCol(k, axis)
		}
	}
	return values, axes
}

// information returns a fit's Fisher information from two of its Jacobians. The noise
// in one counts as information if it meets itself, but not if the two are independent.
func (s *Solver[P]) information(f *Fit[P], a, b *mat.Dense) *mat.Dense {
	return product(weighted(s.likelihoodOf(f).weights, product(s.rotation, a)).T(), product(s.rotation, b))
}

// ends returns a point moved by the multiples from and to of a step, with both shifted
// alike where one would lie out of bounds.
func ends[P Point[P]](p P, step []float64, from, to float64) (P, P) {
	a, b := p.Coordinates(), p.Coordinates()
	low, high := p.Bounds()
	for i := range a {
		a[i] += from * step[i]
		b[i] += to * step[i]
		shift := max(0, low[i]-min(a[i], b[i])) + min(0, high[i]-max(a[i], b[i]))
		a[i] += shift
		b[i] += shift
	}
	return onGrid(p.At(a)), onGrid(p.At(b))
}

// finiteDifferences returns the derivatives of the summaries, a column for each free
// parameter, by central or forward differences along the columns of steps.
func (s *Solver[P]) finiteDifferences(ctx context.Context, p P, steps *mat.Dense, sample Sample, central bool) (*mat.Dense, error) {
	var points []P
	index := map[P]int{}
	indexOf := func(p P) int {
		if _, seen := index[p]; !seen {
			index[p] = len(points)
			points = append(points, p)
		}
		return index[p]
	}
	from := 0.0
	if central {
		from = -1
	}
	pairs := make([][2]int, len(p.Coordinates()))
	// spans holds the steps as they are taken, between points of the grid.
	spans := mat.NewDense(len(pairs), len(pairs), nil)
	for k := range pairs {
		a, b := ends(p, mat.Col(nil, k, steps), from, 1)
		pairs[k] = [2]int{indexOf(a), indexOf(b)}
		spans.SetCol(k, difference(b.Coordinates(), a.Coordinates()))
	}
	means, err := s.predict(ctx, points, sample)
	if err != nil {
		return nil, err
	}
	changes := mat.NewDense(len(s.Observed), len(pairs), nil)
	for k, pair := range pairs {
		changes.SetCol(k, difference(means[pair[1]], means[pair[0]]))
	}
	var inverse mat.Dense
	if err := inverse.Inverse(spans); err != nil {
		return nil, ErrSingular
	}
	return product(changes, &inverse), nil
}

// Resolve searches a precise fit once more, with so many units in each sample for its Jacobian, if
// noise makes up much of the information along some direction. Such a ridge is otherwise
// neither followed to its end nor measured.
func (s *Solver[P]) Resolve(ctx context.Context, f *Fit[P], e Effort, units int) (*Fit[P], error) {
	// These trade time for precision, and are judgements.
	const tolerableShare, rounds = 0.3, 2
	if s.noiseShare(f) < tolerableShare {
		return f, nil
	}
	larger := Effort{Centre: e.Centre, Central: e.Central, Tolerance: e.Tolerance, Rounds: rounds}
	for _, sample := range e.Derivatives {
		larger.Derivatives = append(larger.Derivatives, Sample{units, sample.Seed})
	}
	resolved, err := s.Search(ctx, f, larger)
	if err != nil {
		return nil, err
	}
	resolved.Converged = resolved.Converged || f.Converged
	return resolved, nil
}

// noiseShare returns the largest share that noise has in a precise fit's information, along any direction.
func (s *Solver[P]) noiseShare(f *Fit[P]) float64 {
	// slight is added to the information, so that a direction with next to none does not count as noisy.
	const slight = 2
	apparent := s.information(f, f.jacobian, f.jacobian)
	whiten := mapEigenvalues(apparent, func(v float64) float64 { return 1 / math.Sqrt(max(v, 0)+slight) })
	var fromNoise mat.Dense
	fromNoise.Sub(apparent, s.information(f, f.halves[0], f.halves[1]))
	shares, _ := eigen(sandwich(whiten, &fromNoise))
	return floats.Max(shares)
}
