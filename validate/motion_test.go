package validate_test

import (
	"slices"
	"testing"

	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/movers"
	. "github.com/levyfit/levyfit/internal/testutil"
)

func TestSwayIsNotCircling(t *testing.T) {
	for name, circles := range map[string]bool{
		"levy+sway+jitter": false, "tumbling+sway": false, "active+sway": false, "tumbling+stride": false,
		"circling": true, "circling+sway": true, "circling+stride+jitter": true,
	} {
		// Tracks of 60 frames are too short for the longest chord, which passes over the sway.
		for _, frames := range []int{60, 500} {
			film := movers.New(name, 1)
			film.Tracks, film.Frames = 60, frames
			data, _, err := film.Record()
			warned := slices.Contains(violated(t, Must(data, err), levy), "circling")
			if warned != circles {
				t.Errorf("%s, %d frames: warned of circling: %t", name, frames, warned)
			}
		}
	}
}

// E. coli swim in circles near a surface, and the termites follow the wall of their dish.
func TestRealCirclingIsNamed(t *testing.T) {
	for _, files := range []string{"ecoli-replicates/*", "termites-dish/*"} {
		data := Must(ingest.Read(t.Context(), RealData(t, files), ingest.Options{}))
		found := violated(t, data, levy)
		if !slices.Contains(found, "circling") {
			t.Errorf("%s: found only %v", files, found)
		}
	}
}
