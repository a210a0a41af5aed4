package motion_test

import (
	"fmt"
	"testing"

	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/internal/movers"
	. "github.com/levyfit/levyfit/internal/testutil"
)

func BenchmarkMeasure(b *testing.B) {
	for _, size := range []struct {
		tracks, frames int
		view           float64
	}{{400, 1000, 0}, {400, 1000, 150}, {5000, 1000, 0}, {100_000, 50, 0}, {1, 5_000_000, 0}} {
		b.Run(fmt.Sprintf("%dx%d/view=%g", size.tracks, size.frames, size.view), func(b *testing.B) {
			film := movers.New("levy", 1)
			film.Tracks, film.Frames, film.View = size.tracks, size.frames, size.view
			data, _, err := film.Record()
			if err != nil {
				b.Fatal(err)
			}
			for b.Loop() {
				Must(motion.Measure(b.Context(), data, motion.Options{}))
			}
		})
	}
}
