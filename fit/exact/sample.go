package exact

import (
	"context"
	"math"
	"sort"

	"github.com/levyfit/levyfit/fit/internal/radial"
	"github.com/levyfit/levyfit/fit/walk"
)

// A sample holds simulated distances in increasing order.
type sample []float64

// simulate returns as many walkers as a fixed amount of work allows, or none if that is too
// few to be of use. They are fewer where only a small share of them is wanted, since it then matters less.
func simulate(ctx context.Context, m walk.Model, t, share float64, o Options) (sample, error) {
	const fewest = 2000
	budget, most := 6e7, 2.4e9
	if o.Quick {
		budget, most = 4e6, 6e7
	}
	if most/m.Work(t) < fewest {
		return nil, nil
	}
	if o.Quick {
		budget *= max(0.25, min(1, 2*share))
	}
	sim, err := walk.New(m, walk.Camera{})
	if err != nil {
		return nil, err
	}
	return sim.Radii(ctx, walk.Sample{Walkers: max(fewest, int(budget/m.Work(t))), Seed: 1 << 40, Workers: o.Workers}, t)
}

// between returns the distances from low up to high, or without limit if high is 0.
func (s sample) between(low, high float64) sample {
	if high > 0 {
		s = s[:sort.SearchFloat64s(s, high)]
	}
	return s[sort.SearchFloat64s(s, low):]
}

func (s sample) upTo(r float64) int { return sort.Search(len(s), func(i int) bool { return s[i] > r }) }

func (s sample) cdf(r float64) float64 { return float64(s.upTo(r)) / float64(len(s)) }

// density divides the walkers nearest to r by the volume that they take up.
func (s sample) density(dim int, r float64) float64 {
	if r > s[len(s)-1] {
		return 0
	}
	at, neighbours := s.upTo(r), 1+int(math.Pow(float64(len(s)), 0.6))
	for ; ; neighbours *= 2 {
		low, high := max(0, at-neighbours), min(len(s)-1, at+neighbours)
		n := float64(dim)
		if volume := radial.SphereArea(dim) / n * (math.Pow(s[high], n) - math.Pow(s[low], n)); volume > 0 {
			return float64(high-low) / float64(len(s)-1) / volume
		} else if neighbours > len(s) {
			return 0
		}
	}
}
