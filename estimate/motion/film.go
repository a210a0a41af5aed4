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
	// fewestTracks is the number of equally long tracks from which whole tracks are
	// the groups. Fewer are cut into about blockCount blocks.
	fewestTracks, blockCount = 8, 16
	shortestBlock            = 8
	// mostGroups bounds memory; more tracks than this share groups.
	mostGroups = 512
	// leastShare is the share of the data that the longest windows must stand for.
	leastShare = 0.05
)

// A part is the frames of one track in which a group's windows start.
type part struct {
	track    ingest.Track
	from, to int
	// frames is the length of the whole track.
	frames int
}

// A film is a data set on an even grid of frames, dealt into independent groups.
// Within this package time is in those frames, and length in the data's unit.
type film struct {
	*ingest.Dataset
	// frame is the step of the grid, in the data's time unit.
	frame  float64
	groups [][]part
	// blocks says that tracks were cut to make the groups.
	blocks bool
	// reach is the longest window, in steps, that enough of the tracks hold.
	reach int
	// begin and end are the first and last time in any track.
	begin, end float64
}

func duration(t ingest.Track) float64 { return t.T[len(t.T)-1] - t.T[0] }

func newFilm(data *ingest.Dataset) *film {
	f := &film{Dataset: data, begin: math.Inf(1), end: math.Inf(-1)}
	var time, squares, points float64
	for _, t := range data.Tracks {
		time, squares, points = time+duration(t), squares+duration(t)*duration(t), points+float64(len(t.T))
		f.begin, f.end = min(f.begin, t.T[0]), max(f.end, t.T[len(t.T)-1])
	}
	// Points that come in rare bursts would leave a grid at their own spacing nearly empty.
	f.frame = max(data.FrameInterval, time/points/4)

	block := math.MaxInt
	if f.blocks = time*time/squares < fewestTracks-0.5; f.blocks {
		block = max(shortestBlock, int(time/f.frame/blockCount))
	}
	var parts []part
	for _, t := range data.Tracks {
		frames := int(duration(t)/f.frame+0.01) + 1
		count := max(1, (frames+block/2)/block)
		if !f.blocks {
			count = 1
		}
		for i := range count {
			parts = append(parts, part{t, i * frames / count, (i + 1) * frames / count, frames})
		}
	}
	slices.SortStableFunc(parts, func(a, b part) int { return cmp.Compare(b.to-b.from, a.to-a.from) })
	f.groups = make([][]part, min(mostGroups, len(parts)))
	var held float64
	for i, p := range parts {
		f.groups[i%len(f.groups)] = append(f.groups[i%len(f.groups)], p)
		if i < fewestGroups || held < leastShare*time/f.frame {
			f.reach, held = p.to-p.from-1, held+float64(p.to-p.from)
		}
	}
	return f
}

// point returns a track's position, with 0 on the axes that it lacks.
func point(t ingest.Track, i int) r3.Vec {
	var v [3]float64
	for axis, x := range t.Pos {
		v[axis] = x[i]
	}
	return r3.Vec{X: v[0], Y: v[1], Z: v[2]}
}

func components(v r3.Vec) [3]float64 { return [3]float64{v.X, v.Y, v.Z} }

// resample visits the frames from..to-1 of a track, with the position there and the
// number of frames to the nearest recorded point. Between points the position is
// interpolated; that distance lets short windows pass over such frames.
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

// doubling returns 1, 2, 3, 4, 6, 8, 12 … up to a limit: two numbers for each doubling.
func doubling(limit int) (lengths []int) {
	for n := 1; n <= limit; n *= 2 {
		if lengths = append(lengths, n); n > 1 && 3*n/2 <= limit {
			lengths = append(lengths, 3*n/2)
		}
	}
	return lengths
}
