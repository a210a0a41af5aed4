package measured

import (
	"context"

	"gonum.org/v1/gonum/stat"

	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/ingest/segment"
)

// withSlowRuns returns the runs of tracks, with each long pause replaced by the runs within it
// if the long pauses, taken as tracks of their own, get somewhere and have runs. A mover that
// goes on at under half of its pace counts as pausing, and would otherwise hide all that time
// in a single piece.
func withSlowRuns(data *ingest.Dataset, runs [][]segment.Run, chord int) [][]segment.Run {
	// The segmenter needs 20 pairs of chords to tell whether there are runs.
	const fewestChords = 22
	isLong := func(r segment.Run) bool { return r.Rest && int(r.Last-r.First) >= fewestChords*chord }
	pauses := *data
	pauses.Tracks = nil
	for i, t := range data.Tracks {
		for _, r := range runs[i] {
			if isLong(r) {
				pauses.Tracks = append(pauses.Tracks, stretch(t, int(r.First), int(r.Last)))
			}
		}
	}
	if !mostTravel(pauses.Tracks) {
		return runs
	}
	o := segment.Defaults()
	o.ChordFrames = chord
	o.Workers = 1
	within, err := segment.Split(context.Background(), &pauses, o)
	if err != nil || within.Scale.NoRuns != "" {
		return runs
	}
	all := make([][]segment.Run, len(runs))
	ahead := within.Tracks
	for i, own := range runs {
		for _, r := range own {
			if !isLong(r) {
				all[i] = append(all[i], r)
				continue
			}
			for _, slow := range ahead[0] {
				slow.First += r.First
				slow.Last += r.First
				all[i] = append(all[i], slow)
			}
			ahead = ahead[1:]
		}
	}
	return all
}

// mostTravel reports whether most tracks get somewhere. The scatter of a track's points is the
// same as that within its quarters if it sways or jitters on the spot, and four times as large
// if it diffuses. The line is drawn at their geometric mean.
func mostTravel(tracks []ingest.Track) bool {
	const parts, travelRatio = 4, 2
	var travelling int
	for _, t := range tracks {
		var whole, withinParts float64
		for _, x := range t.Pos {
			whole += stat.Variance(x, nil)
			for k := range parts {
				withinParts += stat.Variance(x[k*len(x)/parts:(k+1)*len(x)/parts], nil) / parts
			}
		}
		if whole > travelRatio*withinParts {
			travelling++
		}
	}
	return 2*travelling > len(tracks)
}
