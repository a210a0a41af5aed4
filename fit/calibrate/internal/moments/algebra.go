package moments

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// negligible stands in for zero where that would be divided by, or have its logarithm taken.
const negligible = 1e-9

// times returns m·v.
func times(m mat.Matrix, v []float64) []float64 {
	var out mat.VecDense
	out.MulVec(m, mat.NewVecDense(len(v), v))
	return out.RawVector().Data
}

func product(a, b mat.Matrix) *mat.Dense {
	var out mat.Dense
	out.Mul(a, b)
	return &out
}

// sandwich returns a·b·aᵀ.
func sandwich(a, b mat.Matrix) *mat.Dense { return product(product(a, b), a.T()) }

func difference(a, b []float64) []float64 { return floats.SubTo(make([]float64, len(a)), a, b) }

// weighted returns diag(weights)·m.
func weighted(weights []float64, m mat.Matrix) *mat.Dense {
	var out mat.Dense
	out.Apply(func(i, _ int, v float64) float64 { return weights[i] * v }, m)
	return &out
}

// eigen returns the eigenvalues of m's symmetric part, and its eigenvectors as
// columns. A matrix that is not finite counts as zero.
func eigen(m mat.Matrix) (values []float64, vectors *mat.Dense) {
	n, _ := m.Dims()
	symmetric := mat.NewSymDense(n, nil)
	if size := mat.Sum(m); !math.IsNaN(size) && !math.IsInf(size, 0) {
		for i := range n {
			for j := i; j < n; j++ {
				symmetric.SetSym(i, j, (m.At(i, j)+m.At(j, i))/2)
			}
		}
	}
	var e mat.EigenSym
	if !e.Factorize(symmetric, true) {
		e.Factorize(mat.NewSymDense(n, nil), true)
	}
	vectors = &mat.Dense{}
	e.VectorsTo(vectors)
	return e.Values(nil), vectors
}

// dampedInverse returns the inverse of the symmetric matrix m with damping added to its diagonal.
func dampedInverse(m mat.Matrix, damping float64) *mat.Dense {
	return mapEigenvalues(m, func(v float64) float64 { return 1 / (v + damping) })
}

// mapEigenvalues returns the symmetric matrix m with f applied to its eigenvalues.
func mapEigenvalues(m mat.Matrix, f func(float64) float64) *mat.Dense {
	values, vectors := eigen(m)
	for i, v := range values {
		values[i] = f(v)
	}
	return sandwich(vectors, mat.NewDiagDense(len(values), values))
}
