package comoving

import (
	"math"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"
)

// highestDegree follows a flow that reverses across a line to about a tenth of its speed.
const highestDegree = 6

// mostFunctions is the number up to that degree, in three dimensions.
const mostFunctions = (highestDegree + 1) * (highestDegree + 2) * (highestDegree + 3) / 6

// A basis is the products of powers of the coordinates, in order of degree. All those up to a
// degree span the same functions however the axes lie.
type basis struct {
	centre r3.Vec
	scale  float64
	powers [][3]int
	// upTo is the number of functions up to each degree.
	upTo []int
}

// newBasis returns a basis with as many degrees as a number of functions allows.
func newBasis(dim, functions int, centre r3.Vec, scale float64) basis {
	b := basis{centre: centre, scale: scale}
	for degree := 0; degree <= highestDegree; degree++ {
		powers := b.powers
		for z := 0; z <= degree; z++ {
			for y := 0; y+z <= degree; y++ {
				if (dim > 1 || y == 0) && (dim > 2 || z == 0) {
					powers = append(powers, [3]int{degree - y - z, y, z})
				}
			}
		}
		if len(powers) > functions {
			break
		}
		b.powers = powers
		b.upTo = append(b.upTo, len(powers))
	}
	return b
}

// addTo adds a weight times the first functions at a place to some values.
func (b basis) addTo(values []float64, weight float64, at r3.Vec) {
	u := r3.Scale(1/b.scale, r3.Sub(at, b.centre))
	raised := [highestDegree + 1]r3.Vec{{X: 1, Y: 1, Z: 1}}
	for n := 1; n < len(b.upTo); n++ {
		raised[n] = r3.Vec{X: raised[n-1].X * u.X, Y: raised[n-1].Y * u.Y, Z: raised[n-1].Z * u.Z}
	}
	for k := range values {
		p := b.powers[k]
		values[k] += weight * raised[p[0]].X * raised[p[1]].Y * raised[p[2]].Z
	}
}

// A polynomial is a velocity for each of the first functions of a basis.
type polynomial []r3.Vec

// of returns the velocity where the functions have some values.
func (p polynomial) of(values []float64) (v r3.Vec) {
	for k, coefficient := range p {
		v = r3.Add(v, r3.Scale(values[k], coefficient))
	}
	return v
}

// normalEquations are those of a weighted least-squares fit of velocities.
type normalEquations struct {
	squares  *mat.SymDense
	products *mat.Dense
}

func newNormalEquations(functions int) normalEquations {
	return normalEquations{mat.NewSymDense(functions, nil), mat.NewDense(functions, 3, nil)}
}

func (e normalEquations) add(values []float64, weight float64, velocity r3.Vec) {
	x := mat.NewVecDense(len(values), values)
	e.squares.SymRankOne(e.squares, weight, x)
	e.products.RankOne(e.products, weight, x, mat.NewVecDense(3, []float64{velocity.X, velocity.Y, velocity.Z}))
}

// plus returns the equations with those of another set of legs added, or taken away if the sign is −1.
func (e normalEquations) plus(sign float64, other normalEquations) normalEquations {
	sum := newNormalEquations(e.squares.SymmetricDim())
	sum.squares.ScaleSym(sign, other.squares)
	sum.squares.AddSym(sum.squares, e.squares)
	sum.products.Scale(sign, other.products)
	sum.products.Add(sum.products, e.products)
	return sum
}

// solve fits the first functions. The fit is NaN if the legs do not determine it.
func (e normalEquations) solve(functions int) polynomial {
	// ridge is far above rounding errors and far below any real weight. It settles the functions
	// that the places do not tell apart, as when all lie on a line.
	const ridge = 1e-9
	squares := mat.NewSymDense(functions, nil)
	squares.CopySym(e.squares)
	for k := range functions {
		squares.SetSym(k, k, squares.At(k, k)+ridge*e.squares.At(0, 0))
	}
	var factors mat.Cholesky
	var solved mat.Dense
	ok := factors.Factorize(squares) && factors.SolveTo(&solved, e.products.Slice(0, functions, 0, 3)) == nil
	p := make(polynomial, functions)
	for k := range p {
		p[k].X = math.NaN()
		if ok {
			p[k] = r3.Vec{X: solved.At(k, 0), Y: solved.At(k, 1), Z: solved.At(k, 2)}
		}
	}
	return p
}
