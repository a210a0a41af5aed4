package motion_test

import (
	"testing"

	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/internal/movers"
	. "github.com/levyfit/levyfit/internal/testutil"
)

// D(t) of any one Lévy track levels off beyond its longest runs, which proves nothing.
func TestOneLongLevyTrackIsNeverRuledOut(t *testing.T) {
	Long(t)
	for seed := range uint64(8) {
		film := movers.New("levy", seed)
		film.Tracks, film.Frames = 1, 300_000
		data, _, err := film.Record()
		if m := measure(Must(data, err)); m.Levy == motion.LevyRejected {
			t.Errorf("seed %d: %s", seed, m.Reason)
		}
	}
}
