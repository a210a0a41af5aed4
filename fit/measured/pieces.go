package measured

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/ingest/segment"
)

// A piece is a part of a track, by its first point and its last. In a walk it depends on the
// pieces before it only through the heading with which it begins.
type piece struct {
	first, last int
	// ran is the point at which the last of its runs ends, and a pause or brief runs may begin.
	ran int
	// running is the time spent in runs that are long enough to have a heading.
	running float64
	// axes are perpendicular unit vectors, the first along the opening heading.
	axes [3]r3.Vec
	// turn is the angle from the first axis to the next piece's, towards the second axis.
	turn float64
}

// headingChords is the number of chords over which a run's heading is taken, if it lasts so long.
// The noise in a heading falls with its length, and the segmenter's chord bears about 10° of it;
// a quarter of that is small beside any turn, and a run curves little so soon.
const headingChords = 4

// cutAtTurns cuts a track where a run begins that has a heading of its own. Whatever the frames
// do not resolve stays inside a piece as it was filmed: pauses, runs too brief to have a
// heading, and cuts after which the mover keeps its course.
func cutAtTurns(t ingest.Track, runs []segment.Run, chord int) []piece {
	straightOn := math.Cos(segment.Defaults().TurnDegrees * math.Pi / 180)
	var pieces []piece
	var headings []r3.Vec
	var course r3.Vec
	// A run of under two chords is often half of one turn. One of a step or two may be mere noise.
	briefest := max(2, 2*(chord-1))
	for _, c := range cyclesOf(runs, briefest) {
		first := int(c.first)
		ran := int(c.ran)
		reach := min(ran-first, headingChords*chord)
		heading := move(t, first, first+reach)
		if len(pieces) == 0 || cosine(course, heading) < straightOn {
			pieces = append(pieces, piece{first: first})
			headings = append(headings, heading)
		}
		open := &pieces[len(pieces)-1]
		open.last = int(c.last)
		open.ran = ran
		open.running += t.T[ran] - t.T[first]
		course = move(t, ran-reach, ran)
	}
	orient(pieces, append(headings, course), len(t.Pos))
	return pieces
}

// cutEvenly cuts a track that has no runs into pieces of so many frames.
func cutEvenly(t ingest.Track, frames, chord int) []piece {
	end := len(t.T) - 1
	var pieces []piece
	var headings []r3.Vec
	for first := 0; first < end; first += frames {
		last := min(end, first+frames)
		pieces = append(pieces, piece{first: first, last: last})
		headings = append(headings, move(t, first, min(last, first+chord)))
	}
	course := move(t, max(0, end-chord), end)
	orient(pieces, append(headings, course), len(t.Pos))
	return pieces
}

// orient sets the axes and the turns of pieces. The headings are those with which each
// begins, and then the one with which the track ends.
func orient(pieces []piece, headings []r3.Vec, dim int) {
	for i := range pieces {
		next := headings[i+1]
		axes := axesAlong(headings[i], next, dim)
		pieces[i].axes = axes
		pieces[i].turn = math.Atan2(r3.Dot(next, axes[1]), r3.Dot(next, axes[0]))
	}
}

// axesAlong returns right-handed perpendicular unit vectors, the first along a heading. In 3D
// the next heading lies in the plane of the first two. Those beyond the dimension are zero.
func axesAlong(heading, next r3.Vec, dim int) (axes [3]r3.Vec) {
	axes[0] = r3.Vec{X: 1}
	if r3.Norm2(heading) > 0 {
		axes[0] = r3.Unit(heading)
	}
	switch dim {
	case 2:
		axes[1] = r3.Vec{X: -axes[0].Y, Y: axes[0].X}
	case 3:
		axes[2] = normalTo(axes[0], next)
		axes[1] = r3.Cross(axes[2], axes[0])
	}
	return axes
}

// normalTo returns a unit vector perpendicular to a unit vector and to another vector.
func normalTo(unit, other r3.Vec) r3.Vec {
	// Under this angle, in radians, rounding would decide the direction of a cross product.
	const parallel = 1e-8
	for _, v := range []r3.Vec{other, {Z: 1}} {
		normal := r3.Cross(unit, v)
		if r3.Norm(normal) > parallel*r3.Norm(v) {
			return r3.Unit(normal)
		}
	}
	return r3.Vec{X: 1}
}

// place returns where a point of the track lies along the piece's axes, from its start.
func (p *piece) place(t ingest.Track, point int) [3]float64 {
	at := move(t, p.first, point)
	return [3]float64{r3.Dot(at, p.axes[0]), r3.Dot(at, p.axes[1]), r3.Dot(at, p.axes[2])}
}
