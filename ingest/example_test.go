package ingest_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/levyfit/levyfit/ingest"
)

func ExampleRead() {
	table := "particle;frame;x;y\n1;0;0;0\n1;1;3;4\n1;2;6;8\n2;0;1,5;0\n2;1;1,5;5\n"
	options := ingest.Options{FrameInterval: 0.5, PixelSize: 2, Stdin: strings.NewReader(table)}
	data, err := ingest.Read(context.Background(), []string{"-"}, options)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d tracks in %dD, moving %g %s every %g %s\n",
		len(data.Tracks), data.Dim, data.Summary.MeanStep, data.Units.Length, data.FrameInterval, data.Units.Time)
	// Output: 2 tracks in 2D, moving 10 µm every 0.5 s
}
