package segment

import (
	"math"

	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/numeric"
)

// A path is a track as chords see it. A chord joins two points some frames apart, and
// passes over the sway, the stride and the tracker's jitter between them.
type path struct {
	ingest.Track
	// at holds the positions, without those that the tracker got wrong for one frame.
	at []vector
}

func newPath(t ingest.Track) *path {
	p := &path{Track: t, at: make([]vector, len(t.T))}
	for i := range p.at {
		p.at[i] = point(t, i)
	}
	p.mendGlitches()
	return p
}

// mendGlitches moves each point that lies far off the line through its neighbours back onto
// it. A corner also lies off that line. But to move it bends the path at both neighbours,
// whereas moving a glitch straightens all three.
func (p *path) mendGlitches() {
	squares := make([]float64, 0, 100)
	for i := 1; i+1 < len(p.at); i += 1 + len(p.at)/100 {
		off := p.offLine(i)
		squares = append(squares, off.dot(off))
	}
	numeric.Sort(squares)
	if len(squares) == 0 {
		return
	}
	// Gaussian noise gets to four times its median distance at under one point in a hundred.
	far := 16 * squares[len(squares)/2]
	for i := 2; i+2 < len(p.at); i++ {
		recorded, off := p.at[i], p.offLine(i)
		if off.dot(off) <= far {
			continue
		}
		before, after := p.offLine(i-1), p.offLine(i+1)
		p.at[i] = recorded.minus(off)
		if a, b := p.offLine(i-1), p.offLine(i+1); 5*(a.dot(a)+b.dot(b)) > before.dot(before)+off.dot(off)+after.dot(after) {
			p.at[i] = recorded
		}
	}
}

// offLine returns how far a point is from where its neighbours put it.
func (p *path) offLine(i int) vector {
	share := (p.T[i] - p.T[i-1]) / (p.T[i+1] - p.T[i-1])
	return p.at[i].minus(p.at[i-1]).minus(p.at[i+1].minus(p.at[i-1]).times(share))
}

// velocity returns that of the chord between two points, or zero if they are one.
func (p *path) velocity(from, to int) vector {
	if from == to {
		return vector{}
	}
	return p.at[to].minus(p.at[from]).times(1 / (p.T[to] - p.T[from]))
}

// about returns the velocities of the chords that end and begin at a point. They are shorter near a track's ends.
func (p *path) about(i, frames int) (before, after vector) {
	return p.velocity(max(0, i-frames), i), p.velocity(i, min(len(p.at)-1, i+frames))
}

// across is about with a gap between the chords, in which a turn that takes time is completed.
func (p *path) across(i, frames int) (before, after vector) {
	gap := (frames + 2) / 4
	before, _ = p.about(max(min(i, 1), i-gap), frames)
	_, after = p.about(min(max(i, len(p.at)-2), i+gap), frames)
	return before, after
}

// trackSample bounds the points of one track at which its pace and its sway are measured, and
// scaleSample those of all tracks from which the scale is chosen.
const trackSample, scaleSample = 1000, 60_000

// pace returns the track's speed while it runs.
func (p *path) pace(frames int) float64 {
	frames = min(frames, len(p.at)-1)
	every := 1 + len(p.at)/trackSample
	return runningSpeed(p.Track, (len(p.at)-frames+every-1)/every, func(k int) piece {
		return piece{first: k * every, last: k*every + frames, velocity: p.velocity(k*every, k*every+frames)}
	})
}

// headway is the share of its pace that a chord needs to have a heading.
const headway = 0.3

// bends visits a sample of the points at which two whole chords meet, if both have a heading.
func (p *path) bends(frames int, pace float64, visit func(before, after vector)) {
	least := headway * headway * pace * pace
	for i := frames; i+frames < len(p.at); i += 1 + len(p.at)/trackSample {
		if a, b := p.about(i, frames); a.dot(a) > least && b.dot(b) > least {
			visit(a, b)
		}
	}
}

// squaredBends returns the squared angles between such chords.
func (p *path) squaredBends(frames int, pace float64) []float64 {
	squares := make([]float64, 0, min(len(p.at), trackSample))
	p.bends(frames, pace, func(a, b vector) {
		angle := a.angleTo(b, 3)
		squares = append(squares, angle*angle)
	})
	return squares
}

// sway returns the standard deviation of the angle between chords within a run, about each
// axis across it. Turns add to that angle, so only its smaller values are used.
func sway(squaredBends []float64, dim int) float64 {
	if dim == 1 {
		return 0
	}
	return math.Sqrt(noiseVariance(squaredBends, dim-1))
}

// samplePaths returns the openings of some tracks from all over the data.
func samplePaths(data *ingest.Dataset) (paths []*path) {
	for _, t := range data.Sample(scaleSample, 2*trackSample).Tracks {
		paths = append(paths, newPath(t))
	}
	return paths
}
