package movers

import (
	"math"
	"sort"

	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/ingest/segment"
)

// Agreement holds a segmentation against the true turns. A cut lasts from the end of one run
// to the start of the next, and agrees with a turn that is within three frames of it.
type Agreement struct {
	// Sharp counts the true turns of over 45°, and Found those of them that have a cut.
	Sharp, Found int
	// Cuts counts the cuts, and True those of them that have a turn.
	Cuts, True int
}

// Add counts a film's cuts.
func (a *Agreement) Add(data *ingest.Dataset, truth Truth, runs *segment.Result) {
	for k, t := range data.Tracks {
		turns := truth.Turns[k]
		found, ended := make([]bool, len(turns)), math.NaN()
		for _, r := range runs.Tracks[k] {
			if r.Rest {
				continue
			}
			if !math.IsNaN(ended) {
				from := sort.Search(len(turns), func(i int) bool { return turns[i].Time >= ended-3*frame })
				to := from
				for ; to < len(turns) && turns[to].Time <= t.T[r.First]+3*frame; to++ {
					found[to] = true
				}
				a.Cuts, a.True = a.Cuts+1, a.True+min(1, to-from)
			}
			ended = t.T[r.Last]
		}
		for i, turn := range turns {
			if math.Abs(turn.Angle) <= math.Pi/4 || turn.Time < 0 {
				continue
			}
			a.Sharp++
			if found[i] {
				a.Found++
			}
		}
	}
}

// Recall returns the share of the sharp turns that were found.
func (a Agreement) Recall() float64 { return float64(a.Found) / float64(a.Sharp) }

// Precision returns the share of the cuts that are true turns.
func (a Agreement) Precision() float64 { return float64(a.True) / float64(a.Cuts) }
