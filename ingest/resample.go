package ingest

import (
	"math"
	"slices"

	"github.com/levyfit/levyfit/internal/warning"
)

// thinned returns the track with about one point in each interval. From each point that is kept,
// the next is the one nearest to an interval later. No position is made up, so gaps stay.
func (t Track) thinned(interval float64) Track {
	// A point that comes earlier than this share of the interval is passed over, even if a gap follows.
	// It is the rounding that wholeFrames allows.
	const earliest = 0.75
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

// resample thins the tracks as Options.Resample asks.
func (d *Dataset) resample(files [][]Track, interval float64) {
	if interval == 0 {
		return
	}
	for _, tracks := range files {
		for i, t := range tracks {
			tracks[i] = t.thinned(interval)
			d.Summary.Thinned += len(t.T) - len(tracks[i].T)
		}
	}
	if d.Summary.Thinned == 0 {
		warning.Add(&d.Warnings, warning.NotThinned, "input.resample is %g %s, but the points are no closer than that, and none are ever made up; the tracks are as they were",
			interval, d.Units.Time)
	}
}

// Resampled returns the data with each individual thinned to about one point in an interval, as
// Options.Resample would have read them. It is nil if no two points are left of any track.
func (d *Dataset) Resampled(interval float64) *Dataset {
	var tracks []Track
	for _, mover := range d.Individuals() {
		tracks = append(tracks, mover.Whole().thinned(interval))
	}
	if !slices.ContainsFunc(tracks, func(t Track) bool { return len(t.T) > 1 }) {
		return nil
	}
	own := measureSampling(tracks)
	out := &Dataset{Dim: d.Dim, FrameInterval: own.interval, Units: d.Units}
	out.Summary.Files = d.Summary.Files
	out.setTracks(out.withoutLonePoints(out.cutAtJumps(out.cutAtGaps(tracks, own, 0), 0)))
	return out
}
