package numeric

import (
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Scatter sums vectors of one length, at most five, and their outer products.
type Scatter struct {
	N, dim  int
	sum     [5]float64
	squares [5 * 5]float64
}

// Add takes in one more vector.
func (s *Scatter) Add(v []float64) {
	s.N, s.dim = s.N+1, len(v)
	for i, a := range v {
		s.sum[i] += a
		for j, b := range v {
			s.squares[i*len(v)+j] += a * b
		}
	}
}

// ZeroMeanTest returns the p-value of Hotelling's test that the vectors, which must be
// independent, have a mean of zero. It is 1 where they are too few to tell.
func (s Scatter) ZeroMeanTest() float64 {
	if s.N <= s.dim {
		return 1
	}
	n, dim := float64(s.N), s.dim
	sum, squares := mat.NewVecDense(dim, s.sum[:dim]), mat.NewSymDense(dim, s.squares[:dim*dim])
	for i := range dim { // a direction in which nothing varies then counts for nothing
		squares.SetSym(i, i, squares.At(i, i)+1e-10*mat.Trace(squares))
	}
	var solved mat.VecDense
	if err := solved.SolveVec(squares, sum); err != nil {
		return 1
	}
	share := mat.Dot(sum, &solved) / n
	if !(share > 0) {
		return 1
	}
	return distuv.Beta{Alpha: float64(dim) / 2, Beta: (n - float64(dim)) / 2}.Survival(min(share, 1))
}
