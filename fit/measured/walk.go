package measured

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/levyfit/levyfit/estimate/law"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest"
)

// Walk is the walk that draws each individual's own runs.
type Walk struct {
	walk.Model
	// Tracks holds the track behind each individual, as far as it was used.
	Tracks []ingest.Track
	// Resolves holds the lags at which it can be judged. Over shorter ones it only repeats the
	// tracks, and over longer ones each individual's few runs are no longer a law.
	Resolves motion.Window
}

// A measured walk is stored with the results, so it is bounded: it rests on so many points, from
// all over the data, and keeps about so many of them besides the ends of runs.
const mostPoints, mostWaypoints = 300_000, 30_000

// Walk returns the measured walk, with the motion's tail beyond the runs if it has one. Tracks
// whose runs cannot be made out are cut into pieces as long as their persistence time. It is nil if there is too little to draw from.
func (r *Runs) Walk(m *motion.Motion) *Walk {
	points := r.data.Points()
	b := builder{stride: 1 + min(points, mostPoints)/mostWaypoints, piece: 3}
	if m.PersistenceTime != nil {
		b.piece = max(b.piece, int(m.PersistenceTime.Value/r.data.FrameInterval))
	}
	if m.Levy == motion.LevySupported {
		b.TailAlpha, b.TailFrom = m.Tail.Alpha.Value, m.Tail.Window.To/4
	}
	w := &Walk{Model: r.summary}
	// Long tracks are shortened first, which keeps the individuals.
	longest := max(1000, mostPoints/len(r.data.Tracks))
	if points <= mostPoints {
		longest = points
	}
	var used int
	for _, t := range r.data.Tracks {
		used += min(len(t.T), longest)
	}
	for i := 0; i < len(r.data.Tracks); i += (used + mostPoints - 1) / mostPoints {
		// A run of under two chords is often half of one turn, so the turns on either side are far from independent.
		t, cycles := opening(r.data.Tracks[i], longest), cyclesOf(r.runs.Tracks[i], 2*(r.Scale.Frames-1))
		if !r.Found || !r.Resolved && r.data.Dim > 1 {
			cycles = b.pieces(t)
		}
		b.add(t, cycles)
		w.Tracks = append(w.Tracks, t)
	}
	if b.runs < fewestTurns {
		return nil
	}
	b.closeLongRuns()
	mean := b.time / b.runs
	if !r.Found {
		w.Model = walk.Model{Dim: r.data.Dim, RunTime: law.Exponential{Scale: mean}, Speed: walk.Speed{Mean: b.length / b.time}}
	}
	w.Resolves = motion.Window{From: max(mean, float64(b.stride)*r.data.FrameInterval), To: min(b.squares/b.time, float64(used)/16*r.data.FrameInterval) / 3}
	if m.Limit == motion.ByView {
		w.Resolves.To = min(w.Resolves.To, m.Reach)
	}
	if w.Measured, w.Start = &b.Measured, walk.Stationary; w.Validate() != nil {
		return nil
	}
	return w
}

func opening(t ingest.Track, points int) ingest.Track {
	head := ingest.Track{ID: t.ID, T: t.T[:min(points, len(t.T))]}
	for _, x := range t.Pos {
		head.Pos = append(head.Pos, x[:len(head.T)])
	}
	return head
}

// A builder gathers a measured walk.
type builder struct {
	walk.Measured
	// stride is the frames between waypoints, and piece those of a piece.
	stride, piece int
	// These sum the runs so far.
	runs, time, length float64
	// squares sums the squared durations of the individuals.
	squares float64
	turns   []float64
}

func (b *builder) pieces(t ingest.Track) (cycles []cycle) {
	for first, end := 0, len(t.T)-1; first < end; first += b.piece {
		last := int32(min(end, first+b.piece))
		cycles = append(cycles, cycle{int32(first), last, last})
	}
	return cycles
}

// add makes an individual of a track. Its last run has no turn, and so goes straight on into the next.
func (b *builder) add(t ingest.Track, cycles []cycle) {
	var runs walk.Individual
	var before r3.Vec
	for _, c := range cycles {
		end := int32(len(t.T) - 1)
		if c.last, c.ran = min(c.last, end), min(c.ran, end); c.first >= end {
			break
		}
		chord := move(t, c.first, c.last)
		if n := len(runs) - 1; n >= 0 {
			runs[n].Turn = math.Acos(cosine(before, chord))
			b.turns = append(b.turns, runs[n].Turn)
		}
		run := walk.MeasuredRun{Long: b.TailFrom > 0 && t.T[c.ran]-t.T[c.first] > b.TailFrom}
		axes := axesAlong(chord, len(t.Pos))
		for i := c.first + 1; i <= c.last; i++ {
			if i == c.last || !run.Long && (i == c.ran || int(i-c.first)%b.stride == 0) {
				at := move(t, c.first, i)
				run.Path = append(run.Path, walk.Waypoint{Time: t.T[i] - t.T[c.first], At: [3]float64{r3.Dot(at, axes[0]), r3.Dot(at, axes[1]), r3.Dot(at, axes[2])}})
			}
		}
		run.Path[len(run.Path)-1].At = [3]float64{r3.Norm(chord)}
		runs, before = append(runs, run), chord
		b.runs, b.time, b.length = b.runs+1, b.time+t.T[c.last]-t.T[c.first], b.length+r3.Norm(chord)
	}
	b.Individuals, b.squares = append(b.Individuals, runs), b.squares+runs.Duration()*runs.Duration()
}

// closeLongRuns gives a turn to each long run that ends its track, since the tail gives it an end.
func (b *builder) closeLongRuns() {
	for i, runs := range b.Individuals {
		if last := &runs[len(runs)-1]; last.Long && len(b.turns) > 0 {
			last.Turn = b.turns[i*len(b.turns)/len(b.Individuals)]
		}
	}
}

// axesAlong returns perpendicular unit vectors, the first along a move. Those beyond the dimension are zero.
func axesAlong(move r3.Vec, dim int) (axes [3]r3.Vec) {
	if axes[0] = (r3.Vec{X: 1}); r3.Norm2(move) > 0 {
		axes[0] = r3.Unit(move)
	}
	if across := r3.Cross(r3.Vec{Z: 1}, axes[0]); dim > 1 && r3.Norm2(across) > 0 {
		axes[1] = r3.Unit(across)
	} else if dim > 1 {
		axes[1] = r3.Vec{X: 1}
	}
	if dim == 3 {
		axes[2] = r3.Cross(axes[0], axes[1])
	}
	return axes
}
