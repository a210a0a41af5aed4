package runlaw

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/ingest/segment"
)

// A cut is a sharp turn if the headings over so many of the segmenter's chords before and after it
// differ by a sharp angle. Jitter and sway, which make false cuts, average out over the longer chords.
const confirmingChords = 2

// sharpAngle returns that angle, in radians.
//
// Curving adds up over the longer chords, to √2 times the segmenter's sway at most. Four times the sway is then
// 2.8 standard deviations, which confirms one false cut in 200. Under 30° the segmenter itself begins to miss
// turns, and over 60° a third of even the sharpest turners' would be.
func sharpAngle(scale *segment.Scale) float64 {
	const clearance, least, most = 4, 30 * degree, 60 * degree
	return max(least, min(most, clearance*scale.Sway))
}

const degree = math.Pi / 180

// A span is a time that was watched: a stretch, or a rest.
type span struct {
	duration float64
	// underWay says that it began before the track, and unfinished that it went on after it.
	underWay, unfinished bool
}

// A stretch is the runs from one sharp turn to the next. Its duration and length leave out any rests.
type stretch struct {
	span
	// first and last index the track's points.
	first, last int
	length      float64
}

// stretchesOf returns each track's stretches.
func stretchesOf(data *ingest.Dataset, runs *segment.Result) [][]stretch {
	all := make([][]stretch, len(data.Tracks))
	for i, t := range data.Tracks {
		all[i] = join(t, runs.Tracks[i], confirmingChords*runs.Scale.Frames, sharpAngle(runs.Scale))
	}
	return all
}

// someIndividuals returns the tracks and stretches of all individuals, or of an even sample of them if their stretches are very many.
func someIndividuals(data *ingest.Dataset, stretches [][]stretch) (*ingest.Dataset, [][]stretch) {
	// The fit takes time for each individual. With enough stretches, chance adds less to α's error than bodyAllowance does.
	const enough, fewestIndividuals = 50_000, 500
	count := 0
	for _, own := range stretches {
		count += len(own)
	}
	individuals := data.Individuals()
	every := min(count/enough, len(individuals)/fewestIndividuals)
	if every < 2 {
		return data, stretches
	}
	sample := *data
	sample.Tracks = nil
	var kept [][]stretch
	for i, mover := range individuals {
		if i%every == 0 {
			sample.Tracks = append(sample.Tracks, mover.Pieces...)
			kept = append(kept, stretches[:len(mover.Pieces)]...)
		}
		stretches = stretches[len(mover.Pieces):]
	}
	return &sample, kept
}

// join joins one track's runs across the cuts that are no sharp turns over so many frames.
func join(t ingest.Track, runs []segment.Run, frames int, sharp float64) (stretches []stretch) {
	// A move of no length has no heading, which is then not known to be kept.
	isSharp := func(end, start int) bool {
		return !(r3.Cos(move(t, end-frames, end), move(t, start, start+frames)) > math.Cos(sharp))
	}
	for _, r := range runs {
		if r.Rest {
			continue
		}
		first := int(r.First)
		if len(stretches) == 0 {
			stretches = append(stretches, stretch{span: span{underWay: r.CutStart}, first: first})
		} else if isSharp(stretches[len(stretches)-1].last, first) {
			stretches = append(stretches, stretch{first: first})
		}
		s := &stretches[len(stretches)-1]
		s.last = int(r.Last)
		s.duration += r.Duration
		s.length += r.Length
	}
	if len(stretches) > 0 {
		stretches[len(stretches)-1].unfinished = true
	}
	return stretches
}

// move returns the displacement between two points of a track, which are held to its ends.
func move(t ingest.Track, from, to int) r3.Vec {
	from = max(from, 0)
	to = min(to, len(t.T)-1)
	var v [3]float64
	for axis, x := range t.Pos {
		v[axis] = x[to] - x[from]
	}
	return r3.Vec{X: v[0], Y: v[1], Z: v[2]}
}

func timesOf(stretches [][]stretch) [][]span {
	all := make([][]span, len(stretches))
	for i, own := range stretches {
		for _, s := range own {
			all[i] = append(all[i], s.span)
		}
	}
	return all
}
