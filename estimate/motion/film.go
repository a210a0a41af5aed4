package motion

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/levyfit/levyfit/ingest"
)

const (
	// fewestGroups is the number of independent groups below which their scatter
	// says too little for any finding.
	fewestGroups = 5
	// fewestTracks is the number of equally long tracks from which whole tracks are the groups.
	// Fewer are cut into about blockCount blocks: more would steady the errors, but shorten the reach.
	fewestTracks, blockCount = 8, 16
	// shortestBlock, in frames, leaves room for a stretch of two-frame chords.
	shortestBlock = 8
	// mostGroups bounds memory; more tracks than this share groups.
	mostGroups = 512
	// leastShare is the share of the data that the longest stretches must stand for. Less
	// would lengthen the reach, but leave it to a few unusual tracks.
	leastShare = 0.05
	// mostFramesPerPoint bounds the grid. Points that come in rare bursts would leave one at
	// their own spacing nearly empty.
	mostFramesPerPoint = 4
	// frameRounding keeps a track's last frame where rounded times end just short of it.
	frameRounding = 0.01
)

// A part is the frames of one track in which a group's stretches start.
type part struct {
	track    ingest.Track
	from, to int
	// frames is the length of the whole track.
	frames int
}

// A film is a data set on an even grid of frames, dealt into independent groups.
type film struct {
	*ingest.Dataset
	// frame is the step of the grid, in the data's time unit.
	frame  float64
	groups [][]part
	// blocks says that tracks were cut to make the groups.
	blocks bool
	// reach is the longest stretch, in steps, that enough of the tracks hold.
	reach int
	// begin and end are the first and last time in any track.
	begin, end float64
}

func duration(t ingest.Track) float64 { return t.T[len(t.T)-1] - t.T[0] }

// framesIn returns the number of frames that a track covers.
func framesIn(t ingest.Track, frame float64) int { return int(duration(t)/frame+frameRounding) + 1 }

func newFilm(data *ingest.Dataset) *film {
	f := &film{Dataset: data, begin: math.Inf(1), end: math.Inf(-1)}
	var time, squares, points float64
	for _, t := range data.Tracks {
		time += duration(t)
		squares += duration(t) * duration(t)
		points += float64(len(t.T))
		f.begin = min(f.begin, t.T[0])
		f.end = max(f.end, t.T[len(t.T)-1])
	}
	f.frame = max(data.FrameInterval, time/points/mostFramesPerPoint)
	// This is Kish's effective sample size: the number of equally long tracks that these are worth.
	effectiveTracks := time * time / squares
	f.blocks = math.Round(effectiveTracks) < fewestTracks

	parts := f.parts(max(shortestBlock, int(time/f.frame/blockCount)))
	f.groups = make([][]part, min(mostGroups, len(parts)))
	var covered float64
	for i, p := range parts {
		f.groups[i%len(f.groups)] = append(f.groups[i%len(f.groups)], p)
		if i < fewestGroups || covered < leastShare*time/f.frame {
			f.reach = p.to - p.from - 1
			covered += float64(p.to - p.from)
		}
	}
	return f
}

// parts returns the tracks, or their blocks of about so many frames, the longest first.
func (f *film) parts(block int) (parts []part) {
	for _, t := range f.Tracks {
		frames := framesIn(t, f.frame)
		count := 1
		if f.blocks {
			count = max(1, (frames+block/2)/block)
		}
		for i := range count {
			parts = append(parts, part{track: t, from: i * frames / count, to: (i + 1) * frames / count, frames: frames})
		}
	}
	slices.SortStableFunc(parts, func(a, b part) int { return cmp.Compare(b.to-b.from, a.to-a.from) })
	return parts
}

// blockPoints returns the number of points in a block of a track, for measures that need no grid.
func (f *film) blockPoints(t ingest.Track) int {
	return max(shortestBlock, len(t.T)*len(f.Tracks)/blockCount)
}

// point returns a track's position, with 0 on the axes that it lacks.
func point(t ingest.Track, i int) r3.Vec {
	var v [3]float64
	for axis, x := range t.Pos {
		v[axis] = x[i]
	}
	return r3.Vec{X: v[0], Y: v[1], Z: v[2]}
}

// vector returns the vector with some components, and 0 on the other axes.
func vector(components []float64) r3.Vec {
	var v [3]float64
	copy(v[:], components)
	return r3.Vec{X: v[0], Y: v[1], Z: v[2]}
}

func components(v r3.Vec) [3]float64 { return [3]float64{v.X, v.Y, v.Z} }

// resample visits the frames from..to-1 of a track, with the position there and the
// number of frames to the nearest recorded point. Between points the position is
// interpolated; that distance lets short stretches pass over such frames.
func (f *film) resample(t ingest.Track, from, to int, visit func(time float64, at r3.Vec, unseen float64)) {
	i := max(0, sort.SearchFloat64s(t.T, t.T[0]+float64(from)*f.frame)-1)
	for frame := from; frame < to; frame++ {
		time := t.T[0] + float64(frame)*f.frame
		for i+2 < len(t.T) && t.T[i+1] <= time {
			i++
		}
		before, after := point(t, i), point(t, i+1)
		share := min(1, (time-t.T[i])/(t.T[i+1]-t.T[i]))
		visit(time, r3.Add(before, r3.Scale(share, r3.Sub(after, before))), min(time-t.T[i], t.T[i+1]-time)/f.frame)
	}
}

// Curves and scales have two samples for each doubling of time. These are distances between samples.
const (
	twofold   = 2
	fourfold  = 2 * twofold
	eightfold = 3 * twofold
	// decade is the number of scales that span a factor of ten in time: eight in their
	// chords, and so twelve from the shortest lag to the longest stretch.
	decade = eightfold + 1
)

// doubling returns 1, 2, 3, 4, 6, 8, 12 … up to a limit: two numbers for each doubling.
func doubling(limit int) (lengths []int) {
	for n := 1; n <= limit; n *= 2 {
		lengths = append(lengths, n)
		if between := n + n/2; n > 1 && between <= limit {
			lengths = append(lengths, between)
		}
	}
	return lengths
}
