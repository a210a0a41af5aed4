package numeric

import (
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"
)

// ZeroMeanTest returns the p-value of Hotelling's test that independent vectors
// have a mean of zero. It is 1 where they are too few to tell.
func ZeroMeanTest(vectors [][]float64) float64 {
	if len(vectors) == 0 || len(vectors) <= len(vectors[0]) {
		return 1
	}
	n, dim := float64(len(vectors)), len(vectors[0])
	sum, squares := mat.NewVecDense(dim, nil), mat.NewSymDense(dim, nil)
	for _, v := range vectors {
		sum.AddVec(sum, mat.NewVecDense(dim, v))
		squares.SymRankOne(squares, 1, mat.NewVecDense(dim, v))
	}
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
