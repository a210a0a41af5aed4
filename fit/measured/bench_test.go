package measured_test

import (
	"testing"

	"github.com/levyfit/levyfit/fit/measured"
	"github.com/levyfit/levyfit/ingest/segment"
	"github.com/levyfit/levyfit/internal/movers"
	. "github.com/levyfit/levyfit/internal/testutil"
)

func BenchmarkFromTracks(b *testing.B) {
	data, _, err := movers.New("tumbling+jitter", 1).Record()
	Must(data, err)
	for b.Loop() {
		Must(measured.FromTracks(b.Context(), data, measured.Options{Segmenting: segment.Defaults()}))
	}
}
