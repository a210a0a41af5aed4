package motion

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/comoving"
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
	// mostFramesPerPoint bounds the grid, which long rests or gaps would otherwise leave nearly empty.
	mostFramesPerPoint = 4
	// frameRounding keeps a track's last frame where rounded times end just short of it.
	frameRounding = 0.01
)

// A part is the frames of one track in which a group's stretches start.
type part struct {
	track    *filmed
	from, to int
	// frames is the length of the whole track.
	frames int
}

// A film is a data set on an even grid of frames, dealt into independent groups.
type film struct {
	// Dataset and individuals hold the tracks as recorded, and tracks those that are followed.
	*ingest.Dataset
	individuals []ingest.Individual
	shared      comoving.Shared
	tracks      []*filmed
	// frame is the step of the grid, in the data's time unit.
	frame  float64
	groups [][]part
	// blocks says that tracks were cut to make the groups.
	blocks bool
	// curvesOnly says that straight stretches are not sought.
	curvesOnly bool
	// reach is the longest stretch, in steps, that enough of the tracks hold.
	reach int
	// begin and end are the first and last time in any track.
	begin, end float64
}

func duration(t ingest.Track) float64 { return t.T[len(t.T)-1] - t.T[0] }

// framesIn returns the number of frames that a track covers.
func framesIn(t ingest.Track, frame float64) int { return int(duration(t)/frame+frameRounding) + 1 }

func newFilm(data *ingest.Dataset) *film {
	f := &film{Dataset: data, individuals: data.Individuals(), shared: comoving.Find(data), begin: math.Inf(1), end: math.Inf(-1)}
	var watched, squares float64
	for i, steady := range f.shared.Steady.Individuals() {
		watched += steady.Watched()
		squares += steady.Watched() * steady.Watched()
		for _, t := range follow(steady, f.individuals[i]) {
			t.index = len(f.tracks)
			t.mover = i
			t.restsInGaps = data.Summary.GapsAtRest > 0
			f.tracks = append(f.tracks, t)
			f.begin = min(f.begin, t.T[0])
			f.end = max(f.end, t.T[len(t.T)-1])
		}
	}
	f.frame = max(data.FrameInterval, watched/float64(data.Points())/mostFramesPerPoint)
	// This is Kish's effective sample size: the number of equally long tracks that these are worth.
	effectiveTracks := watched * watched / squares
	f.blocks = math.Round(effectiveTracks) < fewestTracks
	f.deal()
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

// vector returns the vector with some components, and 0 on the other axes.
func vector(components []float64) r3.Vec {
	var v [3]float64
	copy(v[:], components)
	return r3.Vec{X: v[0], Y: v[1], Z: v[2]}
}

func components(v r3.Vec) [3]float64 { return [3]float64{v.X, v.Y, v.Z} }

// byAxis returns the product of two vectors along each axis. These add up to their dot product.
func byAxis(a, b r3.Vec) r3.Vec { return r3.Vec{X: a.X * b.X, Y: a.Y * b.Y, Z: a.Z * b.Z} }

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
