package ingest

import (
	"math"
	"slices"

	"github.com/levyfit/levyfit/internal/text"
	"github.com/levyfit/levyfit/internal/warning"
)

// A point that comes earlier than this share of the interval is passed over, even if a gap follows.
// It is the rounding that wholeFrames allows.
const earliest = 0.75

// thinned returns the track with about one point in each interval. From each point that is kept,
// the next is the one nearest to an interval later. No position is made up, so gaps stay.
func (t Track) thinned(interval float64) Track {
	kept := []int{0}
	for i := 1; i < len(t.T); i++ {
		since := t.T[i] - t.T[kept[len(kept)-1]]
		if below(since, earliest*interval) {
			continue
		}
		nextIsNearer := i+1 < len(t.T) && below(math.Abs(since+t.T[i+1]-t.T[i]-interval), math.Abs(since-interval))
		if !nextIsNearer {
			kept = append(kept, i)
		}
	}
	return t.keeping(kept)
}

// resample thins the tracks to an interval, unless that is 0. Bursts of points that show only noise are thinned
// unasked. It returns the sampling of all files and of each, as it then is.
func (d *Dataset) resample(files [][]Track, interval float64) (pooled sampling, own []sampling) {
	pooled, own = samplings(files)
	all := slices.Concat(files...)
	bursts := burstInterval(all, pooled)
	switch {
	case interval > 0 && interval < earliest*pooled.interval:
		warning.Add(&d.Warnings, warning.NotThinned, "input.resample is %g%s, but the points are %.6g apart, and none are ever made up",
			interval, text.Suffix(d.Units.Time), pooled.interval)
	case interval == 0 && bursts > 0 && onlyJitter(all, pooled):
		warning.Add(&d.Warnings, warning.Bursts, "the points come in bursts, one every %.6g%s, and within a burst they only jitter, so one point of each was kept; "+
			"confirm that with --set input.resample=%.6g, or keep all by setting it to %.6g", bursts, text.Suffix(d.Units.Time), bursts, pooled.interval)
		interval = bursts
	}
	if interval > 0 {
		d.thin(files, interval)
		pooled, own = samplings(files)
		bursts = burstInterval(slices.Concat(files...), pooled)
	}
	d.Summary.BurstInterval = bursts
	return pooled, own
}

func (d *Dataset) thin(files [][]Track, interval float64) {
	for _, tracks := range files {
		for i, t := range tracks {
			tracks[i] = t.thinned(interval)
			d.Summary.Thinned += len(t.T) - len(tracks[i].T)
		}
	}
}
