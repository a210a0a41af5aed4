package ingest

import (
	"cmp"
	"math"
	"slices"

	"github.com/levyfit/levyfit/internal/text"
	"github.com/levyfit/levyfit/internal/warning"
)

// Jumps counts the steps that are too fast to be real.
type Jumps struct {
	// Speed is the limit: Options.JumpSpeed, or else one found from the data,
	// which is 0 if they have too few steps.
	Speed float64 `json:"speed"`
	// Cut counts the steps at which a track was cut for exceeding
	// Options.JumpSpeed.
	Cut int `json:"cut"`
	// Suspected counts, without that setting, the steps that look like tracking
	// errors. They are kept, since a rare dash can look the same.
	Suspected int `json:"suspected"`
	// WorstTrack is the id of the individual that makes the fastest of those, or is empty.
	// WorstTime is when that step ends.
	WorstTrack string  `json:"worst_track"`
	WorstTime  float64 `json:"worst_time"`
}

// jumpFactor is how many times faster than other steps a suspected jump is.
const jumpFactor = 5

// jumpFinder judges a step by its speed and never by its length, so neither a
// long run nor the way covered during a gap is a jump.
type jumpFinder struct {
	// interval is the least time that a step is taken to last, since noise
	// makes points that are very close in time look fast.
	interval float64
}

func (f jumpFinder) speed(t Track, i int) float64 {
	return t.Distance(i-1, i) / max(t.T[i]-t.T[i-1], f.interval)
}

// quantile returns a quantile of the speeds of the steps that move, from an even
// sample, and the size of that sample.
func (f jumpFinder) quantile(tracks []Track, q float64) (float64, int) {
	steps := 0
	for _, t := range tracks {
		steps += len(t.T) - 1
	}
	stride := steps/20_000 | 1
	var speeds []float64
	i := 0
	for _, t := range tracks {
		for ; i < len(t.T)-1; i += stride {
			if v := f.speed(t, i+1); v > 0 {
				speeds = append(speeds, v)
			}
		}
		i -= len(t.T) - 1
	}
	if speeds == nil {
		return 0, 0
	}
	slices.Sort(speeds)
	return speeds[int(q*float64(len(speeds)-1))], len(speeds)
}

// suspects returns the steps of t that are faster than limit, fast for t itself
// and not part of a run.
func (f jumpFinder) suspects(t Track, limit float64) (steps []int) {
	own := math.NaN()
	for i := 1; i < len(t.T); i++ {
		v := f.speed(t, i)
		if v <= limit || f.continues(t, i, i-1) || f.continues(t, i, i+1) {
			continue
		}
		if math.IsNaN(own) {
			var n int
			if own, n = f.quantile([]Track{t}, 0.5); n < 5 {
				own = 0
			}
		}
		if v > 2*jumpFactor*own {
			steps = append(steps, i)
		}
	}
	return steps
}

// continues reports whether step j goes the way of step i at a comparable speed.
func (f jumpFinder) continues(t Track, i, j int) bool {
	if j < 1 || j >= len(t.T) || jumpFactor*f.speed(t, j) < f.speed(t, i) {
		return false
	}
	var dot float64
	for _, x := range t.Pos {
		dot += (x[i] - x[i-1]) * (x[j] - x[j-1])
	}
	return dot > 0
}

// cutAtJumps cuts the individuals at each step that is faster than a limit, unless that is 0, and numbers their pieces.
// No mover makes such a step, so what follows is taken for another one, named after its first piece.
func (d *Dataset) cutAtJumps(individuals []Individual, limit float64) []Individual {
	apart := make([]Individual, 0, len(individuals))
	for _, mover := range individuals {
		pieces, starts := mover.Pieces, []int{0}
		if limit > 0 {
			pieces, starts = jumpFinder{d.FrameInterval}.cut(mover, limit)
		}
		numberPieces(pieces)
		d.Summary.Jumps.Cut += len(starts) - 1
		if len(starts) == 1 {
			apart = append(apart, mover)
			continue
		}
		for k, end := range append(starts[1:], len(pieces)) {
			apart = append(apart, Individual{ID: pieces[starts[k]].ID, Pieces: pieces[starts[k]:end:end]})
		}
		d.shareSpikes(mover.ID, apart[len(apart)-len(starts):])
	}
	return apart
}

// cut returns a mover's pieces, cut again at its jumps, and the places of the first and of those that follow a jump.
func (f jumpFinder) cut(mover Individual, limit float64) (pieces []Track, starts []int) {
	whole := mover.Whole()
	starts = []int{0}
	from, pieceEnd := 0, 0
	for _, piece := range mover.Pieces {
		pieceEnd += len(piece.T)
		for i := from + 1; i <= pieceEnd; i++ {
			jumps := i < len(whole.T) && below(limit, f.speed(whole, i))
			if jumps || i == pieceEnd {
				pieces = append(pieces, whole.slice(from, i))
				from = i
			}
			if jumps {
				starts = append(starts, len(pieces))
			}
		}
	}
	if len(starts) == 1 {
		return mover.Pieces, starts
	}
	return pieces, starts
}

// suspectJumps counts the steps of some tracks that look like tracking errors, and warns of them.
func (d *Dataset) suspectJumps(tracks []Track) {
	const enough = 20 // steps, to know what is usual
	f := jumpFinder{d.FrameInterval}
	usual, n := f.quantile(tracks, 0.95)
	if n < enough || math.IsInf(jumpFactor*usual, 0) {
		return
	}
	jumps := &d.Summary.Jumps
	jumps.Speed = jumpFactor * usual
	var fastest float64
	for _, t := range tracks {
		for _, i := range f.suspects(t, jumps.Speed) {
			jumps.Suspected++
			if v := f.speed(t, i); v > fastest {
				fastest = v
				jumps.WorstTrack = cmp.Or(d.individualOf[t.ID], t.ID)
				jumps.WorstTime = t.T[i]
			}
		}
	}
	if jumps.Suspected > 0 {
		warning.Add(&d.Warnings, warning.Jumps, "%s faster than %.3g%s may be tracking errors, and would inflate the speed and the spread (the worst: %.3g, in track %.60q at time %.10g); "+
			"they were kept: if they are errors, cut the tracks there with --set input.jump_speed=%.3g",
			count(jumps.Suspected, "sudden step"), jumps.Speed, text.Suffix(d.Units.Length+"/"+d.Units.Time), fastest, jumps.WorstTrack, jumps.WorstTime, jumps.Speed)
	}
}
