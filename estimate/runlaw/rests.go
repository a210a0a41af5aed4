package runlaw

import (
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/ingest/segment"
)

// restsOf returns each track's rests.
func restsOf(data *ingest.Dataset, runs *segment.Result) [][]span {
	all := make([][]span, len(data.Tracks))
	for i, t := range data.Tracks {
		all[i] = joinRests(t, runs.Tracks[i], runs.Scale.Time*runningSpeed(runs.Tracks[i]))
	}
	return all
}

func runningSpeed(runs []segment.Run) float64 {
	var length, time float64
	for _, r := range runs {
		if !r.Rest {
			length += r.Length
			time += r.Duration
		}
	}
	return length / time
}

// joinRests joins one track's rests across the runs that end within some distance of where they began.
// Sway and jitter make such runs within a rest, and would otherwise split the long ones.
func joinRests(t ingest.Track, runs []segment.Run, near float64) (rests []span) {
	resting := false
	for _, r := range runs {
		switch {
		case !r.Rest && r3.Norm(move(t, int(r.First), int(r.Last))) > near:
			resting = false
		case resting:
			last := &rests[len(rests)-1]
			last.duration += r.Duration
			last.unfinished = r.CutEnd
		case r.Rest:
			resting = true
			rests = append(rests, span{duration: r.Duration, underWay: r.CutStart, unfinished: r.CutEnd})
		}
	}
	return rests
}
