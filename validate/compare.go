package validate

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/internal/parallel"
)

// A cdf holds the share of displacements up to each bin's upper edge.
type cdf [bins]float64

func (h *histogram) add(other *histogram) {
	for i, n := range other {
		h[i] += n
	}
}

// cumulate returns the distribution of the histograms together.
func cumulate(parts ...*histogram) *cdf {
	var c cdf
	for _, h := range parts {
		for i, n := range h {
			c[i] += float64(n)
		}
	}
	for i := 1; i < bins; i++ {
		c[i] += c[i-1]
	}
	for i := range c {
		c[i] /= c[bins-1]
	}
	return &c
}

// distance returns the largest gap between two distributions that is left when
// either may shift by some bins, and the bin at which it lies.
func (c *cdf) distance(other *cdf, shift int) (largest float64, bin int) {
	for i := range bins - shift {
		above := c[i] - other[i+shift]
		below := other[i] - c[i+shift]
		if above > largest || below > largest {
			largest = max(above, below)
			bin = i
		}
	}
	return largest, bin
}

const (
	slackBins      = 1
	recombinations = 499
)

// compare measures the distance from the data to the simulation at each lag.
func (d *design) compare(ctx context.Context, r replicates, equation *fit.Asymptotic, o Options) ([]Lag, error) {
	counts := make([]histogram, len(d.lags))
	var scratch []float64
	for _, t := range d.data.Tracks {
		scratch = d.count(counts, t.T, t.Pos, scratch, false)
	}
	lags, null := make([]Lag, len(d.lags)), make([][]float64, len(d.lags))
	err := parallel.For(ctx, o.Workers, len(d.lags), func(k int) error {
		l := d.lags[k]
		parts := make([]*histogram, len(r.of))
		for i := range parts {
			parts[i] = &r.of[i][k]
		}
		observed, simulated := cumulate(&counts[k]), cumulate(parts...)
		null[k] = nullDistances(parts, r.count, simulated, o.Seed)
		ks, _ := observed.distance(simulated, 0)
		distance, bin := observed.distance(simulated, slackBins)
		lags[k] = Lag{
			Frames: l.frames, Time: l.time, Displacements: l.count,
			KS: ks, Distance: distance,
			Chance: slices.Sorted(slices.Values(null[k]))[recombinations*19/20],
			worst:  Shell{Radius: l.radius(bin), Observed: observed[bin], Simulated: simulated[bin]},
		}
		lags[k].setProfile(l, observed, simulated, equation)
		return nil
	})
	if err != nil {
		return nil, err
	}
	setPValues(lags, null, 1/(1+math.Pow(float64(r.count), float64(d.groups))))
	return lags, nil
}

// nullDistances returns the distances of recordings that do come from the walk.
// Each takes every group of tracks from a random replicate, which keeps the
// dependence between one track's displacements. The choices depend on the seed
// alone, so they are the same at every lag.
func nullDistances(parts []*histogram, count int, simulated *cdf, seed uint64) []float64 {
	// A recombination is part of the mean that it is compared with; the data are not.
	inflation := math.Sqrt(float64(count+1) / float64(count-1))
	rng := rand.New(rand.NewPCG(seed, 0))
	distances := make([]float64, recombinations)
	for i := range distances {
		var h histogram
		for group := range slices.Chunk(parts, count) {
			h.add(group[rng.IntN(count)])
		}
		distance, _ := cumulate(&h).distance(simulated, slackBins)
		distances[i] = inflation * distance
	}
	return distances
}

// setPValues compares each lag's distance, in units of its chance distance, with
// the largest such value over all lags of each null recording.
func setPValues(lags []Lag, null [][]float64, smallest float64) {
	scaled := func(k int, distance float64) float64 { return distance / (lags[k].Chance + 0.002) }
	largest := make([]float64, recombinations)
	for k := range lags {
		for i, distance := range null[k] {
			largest[i] = max(largest[i], scaled(k, distance))
		}
	}
	for k := range lags {
		asLarge := 1.0
		for _, v := range largest {
			if v >= scaled(k, lags[k].Distance) {
				asLarge++
			}
		}
		lags[k].PValue = max(smallest, asLarge/(recombinations+1))
	}
}

// setProfile keeps every fourth bin of the range that holds the walkers.
func (out *Lag) setProfile(l lag, observed, simulated *cdf, equation *fit.Asymptotic) {
	var ks float64
	for i := 3; i < bins; i += 4 {
		if max(observed[i], simulated[i]) < 1e-3 && i+4 < bins && max(observed[i+4], simulated[i+4]) < 1e-3 {
			continue
		}
		shell := Shell{Radius: l.radius(i), Observed: observed[i], Simulated: simulated[i], Exact: math.NaN(), Asymptotic: math.NaN()}
		if equation != nil {
			shell.Asymptotic = equation.CDF(l.time, shell.Radius)
			ks = max(ks, math.Abs(shell.Asymptotic-shell.Simulated))
			out.AsymptoticKS = &ks
		}
		out.Profile = append(out.Profile, shell)
		if observed[i] == 1 && simulated[i] > 1-1e-4 {
			break
		}
	}
}
