package fit_test

import (
	"fmt"
	"log"

	"github.com/levyfit/levyfit/estimate/law"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/fit/walk"
)

// This is the paper's own example.
func Example() {
	parameters := fit.ParametersOf(walk.Model{
		Dim: 2, RunTime: law.LomaxWithMean(0.5, 1), Turn: walk.Turn{Kappa: 10}, Speed: walk.Speed{Mean: 1},
	})
	c := fit.Compute(parameters)
	fmt.Printf("D₂ = %.3f, D₁₊α = %.3f\n", c.D2, c.D1Alpha)

	equation, err := fit.NewAsymptotic(parameters)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f%% are within 4000 at t = 100000\n", 100*equation.CDF(1e5, 4000))
	// Output:
	// D₂ = 9.228, D₁₊α = 0.493
	// 70.6% are within 4000 at t = 100000
}
