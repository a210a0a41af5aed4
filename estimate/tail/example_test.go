package tail_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/levyfit/levyfit/estimate/tail"
)

func Example() {
	// Evenly spaced quantiles of a Pareto law with the density exponent 2.5.
	var data tail.Data
	for i := range 5000 {
		data.Values = append(data.Values, math.Pow((float64(i)+0.5)/5000, -1/1.5))
	}
	ctx := context.Background()
	fit, err := tail.Estimate(ctx, data, tail.Options{Law: tail.Pareto, Xmin: 1})
	if err != nil {
		log.Fatal(err)
	}
	comparisons, err := fit.Compare(ctx, 0)
	if err != nil {
		log.Fatal(err)
	}
	goodness, err := fit.PValue(ctx, tail.Bootstrap{Resamples: 200, Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(fit.Exponent, fit.Judge(comparisons, goodness).PowerLaw)
	// Output: 2.5 (2.46 to 2.54) supported
}
