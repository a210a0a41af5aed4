package measured

import (
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/levyfit/levyfit/estimate/law"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/ingest/segment"
)

// Walk is the walk that draws each individual's own runs.
type Walk struct {
	walk.Model
	// Tracks holds the track behind each individual, as far as it was used.
	Tracks []ingest.Track
	// Resolves holds the lags at which it can be judged. Over shorter ones it only repeats the
	// tracks, and over longer ones the order of the pieces hardly matters.
	Resolves motion.Window
	// Runless says that no runs could be made out, so that the tracks were cut into even pieces.
	Runless bool

	// pieces holds the pieces of each track.
	pieces [][]piece
}

// A measured walk is stored with the results, so it is bounded: it rests on so many points, from
// all over the data, and keeps about so many of them besides the ends of runs.
const mostPoints, mostWaypoints = 300_000, 30_000

// forgetting is the number of persistence times after which a correlation that fades exponentially is under 2%.
const forgetting = 4

// Walk returns the measured walk, with the motion's tail beyond the runs if it has one. Tracks
// without runs are cut into even pieces, within which the movers forget their velocity. It is
// nil if there is too little to draw from.
func (r *Runs) Walk(m *motion.Motion) *Walk {
	data, runs := r.sample()
	chord := r.Scale.Frames
	persistence := persistenceFrames(m, data.FrameInterval)
	w := &Walk{Model: r.summary, Tracks: data.Tracks}
	// Straight stretches prove runs, even where noise keeps the turns from standing out.
	w.Runless = !r.Found && m.Levy != motion.LevySupported
	if !w.Runless {
		runs = withSlowRuns(data, runs, chord)
	}
	for i, t := range data.Tracks {
		if w.Runless {
			w.pieces = append(w.pieces, cutEvenly(t, int(forgetting*persistence), chord))
		} else {
			w.pieces = append(w.pieces, cutAtTurns(t, runs[i], chord))
		}
	}
	sums := w.sums()
	// Without runs, a mover takes a new heading once in each persistence time, and it takes three frames to see one.
	headings := max(sums.pieces, sums.time/data.FrameInterval/max(3, persistence))
	if !r.Found && headings < fewestTurns {
		return nil
	}
	meanPiece := sums.time / sums.pieces
	if !r.Found {
		speed := walk.Speed{Mean: sums.length / sums.time}
		w.Model = walk.Model{Dim: r.data.Dim, RunTime: law.Exponential{Scale: meanPiece}, Speed: speed}
	}
	w.Start = walk.Stationary
	w.Measured = &walk.Measured{FromHeading: true, Handed: w.Runless}
	if m.Levy == motion.LevySupported {
		w.Measured.TailAlpha = m.Tail.Alpha.Value
		w.Measured.TailFrom = m.Tail.Window.To / 4
	}
	w.addIndividuals(1 + min(r.data.Points(), mostPoints)/mostWaypoints)
	if w.Validate() != nil {
		return nil
	}
	// A few long tracks count as 16 blocks, as they do in the motion.
	typicalTrack := min(sums.squaredTimes/sums.time, sums.time/16)
	w.Resolves = motion.Window{From: meanPiece, To: typicalTrack / 2}
	if m.Limit == motion.ByView {
		w.Resolves.To = min(w.Resolves.To, m.Reach)
	}
	return w
}

// persistenceFrames returns the persistence time in frames, which is taken as one if it is less or unknown.
func persistenceFrames(m *motion.Motion, frameInterval float64) float64 {
	if m.PersistenceTime == nil {
		return 1
	}
	return max(1, m.PersistenceTime.Value/frameInterval)
}

// sample returns about mostPoints points of the tracks at most, and the runs among them. Long
// tracks are shortened first, which keeps the individuals.
func (r *Runs) sample() (*ingest.Dataset, [][]segment.Run) {
	tracks := r.data.Tracks
	longest := r.data.Points()
	if longest > mostPoints {
		longest = max(1000, mostPoints/len(tracks))
	}
	var points int
	for _, t := range tracks {
		points += min(len(t.T), longest)
	}
	step := (points + mostPoints - 1) / mostPoints
	data := *r.data
	data.Tracks = nil
	var runs [][]segment.Run
	for i := 0; i < len(tracks); i += step {
		end := min(len(tracks[i].T), longest) - 1
		data.Tracks = append(data.Tracks, stretch(tracks[i], 0, end))
		runs = append(runs, runsUpTo(r.runs.Tracks[i], int32(end)))
	}
	return &data, runs
}

// stretch returns a track from one point to another.
func stretch(t ingest.Track, first, last int) ingest.Track {
	part := ingest.Track{ID: t.ID, T: t.T[first : last+1]}
	for _, x := range t.Pos {
		part.Pos = append(part.Pos, x[first:last+1])
	}
	return part
}

// runsUpTo returns the runs before a point, the last of which ends there.
func runsUpTo(runs []segment.Run, end int32) (before []segment.Run) {
	for _, r := range runs {
		if r.First >= end {
			break
		}
		r.Last = min(r.Last, end)
		before = append(before, r)
	}
	return before
}

// pieceSums holds the number of a walk's pieces, their time and length, and the squared times of its tracks.
type pieceSums struct{ pieces, time, length, squaredTimes float64 }

func (w *Walk) sums() (s pieceSums) {
	for i, t := range w.Tracks {
		time := t.T[len(t.T)-1] - t.T[0]
		s.time += time
		s.squaredTimes += time * time
		for _, p := range w.pieces[i] {
			s.pieces++
			s.length += r3.Norm(move(t, p.first, p.last))
		}
	}
	return s
}

// addIndividuals stores the pieces of each track, with a waypoint every so many frames. A track's
// last piece goes straight on into the next, unless it is long: the tail then gives it an end,
// and it borrows a turn.
func (w *Walk) addIndividuals(stride int) {
	m := w.Measured
	var turns []float64
	for i, t := range w.Tracks {
		var runs walk.Individual
		for _, p := range w.pieces[i] {
			runs = append(runs, p.stored(t, stride, m.TailFrom))
			if p.last < len(t.T)-1 {
				turns = append(turns, p.turn)
			}
		}
		m.Individuals = append(m.Individuals, runs)
	}
	for i, runs := range m.Individuals {
		last := &runs[len(runs)-1]
		if last.Long && len(turns) > 0 {
			last.Turn = turns[i*len(turns)/len(m.Individuals)]
		}
	}
}

// stored returns a piece as a walk keeps it. It is long if it runs for more than tailFrom, unless that is 0.
func (p *piece) stored(t ingest.Track, stride int, tailFrom float64) walk.MeasuredRun {
	start := t.T[p.first]
	run := walk.MeasuredRun{Turn: p.turn, Long: tailFrom > 0 && p.running > tailFrom}
	if run.Long {
		length := r3.Norm(move(t, p.first, p.last))
		run.Path = []walk.Waypoint{{Time: t.T[p.last] - start, At: [3]float64{length}}}
		return run
	}
	for i := p.first + 1; i <= p.last; i++ {
		if i == p.last || i == p.ran || (i-p.first)%stride == 0 {
			run.Path = append(run.Path, walk.Waypoint{Time: t.T[i] - start, At: p.place(t, i)})
		}
	}
	return run
}
