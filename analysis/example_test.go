package analysis_test

import (
	"context"
	"fmt"
	"log"

	"github.com/levyfit/levyfit/analysis"
	"github.com/levyfit/levyfit/ingest"
)

// The file holds simulated tracks of a Lévy walk with α = 0.4.
func ExampleRun() {
	ctx := context.Background()
	data, err := ingest.Read(ctx, []string{"../testdata/tracks/levy-3d.parquet"}, ingest.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := analysis.Run(ctx, data, analysis.Defaults())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("regime:", result.Regime)
	if result.Basis["alpha"].Status == analysis.Established {
		low, high := result.Estimates.Alpha.Interval()
		fmt.Println("the interval of α holds the truth:", low < 0.4 && 0.4 < high)
	}
	// Output:
	// regime: levy
	// the interval of α holds the truth: true
}
