package compare

import (
	"context"
	"fmt"
	"math"
	"testing"

	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/cmd/internal/stored"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/fit/measured"
	"github.com/levyfit/levyfit/internal/movers"
	"github.com/levyfit/levyfit/internal/numeric"
	. "github.com/levyfit/levyfit/internal/testutil"
)

// filmed returns the motion of some movers, as a data set of a condition.
func filmed(condition, mover string, seed uint64, frames int) stored.DataSet {
	film := movers.New(mover, seed)
	film.Tracks, film.Frames = 40, frames
	data, _, err := film.Record()
	r := &pipeline.Results{}
	r.Data, r.Runs = Must(data, err).Summary, &measured.Runs{}
	r.Motion = Must(motion.Measure(context.Background(), data, motion.Options{}))
	return stored.DataSet{Name: fmt.Sprint(condition, seed), Condition: condition, Results: r}
}

func TestTheLengthOfTracksIsNoDifference(t *testing.T) {
	Long(t)
	const pairs = 60
	differing := map[string]int{}
	for seed := range uint64(pairs) {
		c := Must(Conditions([]stored.DataSet{filmed("long", "persistent", 2*seed, 400), filmed("short", "persistent", 2*seed+1, 50)}, Options{}))
		for _, key := range append(ofTracks[:3:3], msdExponent) {
			k := c.find(key)
			if k.Window == nil || k.PValue == nil {
				t.Fatalf("%s is compared over %v: %s", key, k.Window, k.Reason)
			}
			if k.Differs {
				differing[key]++
			}
		}
	}
	for key, count := range differing {
		if numeric.BinomialTail(count, pairs, significance) < 0.001 {
			t.Errorf("%s differs in %d of %d pairs", key, count, pairs)
		}
	}
}

func TestAnExponentIsReadOverAnyLags(t *testing.T) {
	var curves motion.Curves
	for _, lag := range []float64{1, 2, 3, 4, 6, 8, 12, 16} {
		// The exponent is 2 up to a lag of 4, and 1 beyond it.
		value := math.Min(lag*lag, 4*lag)
		curves.MSD = append(curves.MSD, motion.Point{Time: lag, Value: value, Low: &value, High: &value})
	}
	Near(t, "early", curves.Exponent(motion.Window{From: 1.5, To: 4}).Value, 2, 1e-9)
	Near(t, "late", curves.Exponent(motion.Window{From: 5, To: 15}).Value, 1, 1e-9)
	Near(t, "over all, by symmetry", curves.Exponent(motion.Window{From: 1, To: 16}).Value, 1.5, 1e-9)
}

func TestADifferenceAndItsRatioAgree(t *testing.T) {
	// A few replicates that scatter widely leave the two scales far apart.
	c := Must(Conditions(append(condition("low", 0.1, 0.5, 0.9), condition("high", 2, 3, 4)...), Options{}))
	for _, k := range c.Contrasts {
		low, _ := k.Difference.Interval()
		if (low > 0) != k.Differs || k.Ratio != nil && (*k.Ratio.Low > 1) != k.Differs {
			t.Errorf("%s differs: %v, with a difference of %v and a ratio of %v", k.Quantity, k.Differs, k.Difference, k.Ratio)
		}
	}
}
