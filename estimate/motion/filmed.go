package motion

import (
	"math"
	"sort"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/levyfit/levyfit/ingest"
)

// A filmed is a track as the film follows it: a whole individual, across its gaps. One that is
// out of sight for most of the time is followed piece by piece.
type filmed struct {
	// Track is without any shake or uneven flow, and recorded is with them.
	ingest.Track
	recorded ingest.Track
	// gaps says for each point whether a long gap follows it. It is nil if none does.
	gaps []bool
	// index is its place in the film, and mover that of its individual. isFirst and isLast say whether it begins and ends that one.
	index, mover    int
	isFirst, isLast bool
	// restsInGaps says that the mover stays where it is between its points.
	restsInGaps bool
}

func (t *filmed) gapAfter(i int) bool { return t.gaps != nil && t.gaps[i] }

// follow returns the tracks of an individual, given also as it was recorded.
func follow(steady, recorded ingest.Individual) (tracks []*filmed) {
	if len(steady.Pieces) == 1 || steady.Duration() > mostFramesPerPoint*steady.Watched() {
		for k, piece := range steady.Pieces {
			tracks = append(tracks, &filmed{Track: piece, recorded: recorded.Pieces[k], isFirst: k == 0, isLast: k == len(steady.Pieces)-1})
		}
		return tracks
	}
	return []*filmed{joined(steady, recorded)}
}

// joined returns an individual as one track.
func joined(steady, recorded ingest.Individual) *filmed {
	t := &filmed{Track: steady.Whole(), recorded: recorded.Whole(), isFirst: true, isLast: true}
	for _, piece := range steady.Pieces {
		t.gaps = append(t.gaps, make([]bool, len(piece.T))...)
		t.gaps[len(t.gaps)-1] = true
	}
	t.gaps[len(t.gaps)-1] = false
	return t
}

// A moment is one frame of the grid, which falls a share of the way from a recorded point to the next.
type moment struct {
	time   float64
	before int
	share  float64
	// unseen is the number of frames to the nearest recorded point, which lets short stretches
	// pass over such moments. Within a long gap it is +Inf, so that no chord ends there.
	unseen float64
}

// in returns the position at the moment, by interpolation.
func (m moment) in(t ingest.Track) r3.Vec {
	before := point(t, m.before)
	return r3.Add(before, r3.Scale(m.share, r3.Sub(point(t, m.before+1), before)))
}

// resample visits the frames from..to-1 of a track.
func (t *filmed) resample(frame float64, from, to int, visit func(moment)) {
	i := max(0, min(len(t.T)-2, sort.SearchFloat64s(t.T, t.T[0]+float64(from)*frame)-1))
	for k := from; k < to; k++ {
		time := t.T[0] + float64(k)*frame
		for i+2 < len(t.T) && t.T[i+1] <= time {
			i++
		}
		m := moment{time: time, before: i, share: min(1, (time-t.T[i])/(t.T[i+1]-t.T[i]))}
		m.unseen = min(time-t.T[i], t.T[i+1]-time) / frame
		switch {
		case t.gapAfter(i) && m.unseen > slackFrames:
			m.unseen = math.Inf(1)
		case t.gapAfter(i): // the point beside the gap is nearer to the truth than any on the line across it
			m.share = math.Round(m.share)
		case t.restsInGaps:
			m.unseen = 0
		}
		visit(m)
	}
}
