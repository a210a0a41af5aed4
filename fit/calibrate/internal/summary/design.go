// Package summary turns tracks into the numbers that a walk is fitted to: smooth, bounded
// functions of consecutive chords, at chord lengths that double. It treats the observed tracks
// and simulated ones alike.
package summary

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/fit/calibrate/internal/summary/internal/chord"
	"github.com/levyfit/levyfit/ingest"
)

// A piece is a track, or a part of a long one.
type piece struct {
	// times are the data's own time stamps, in frames from the piece's first.
	times []float64
	// regular says that the times are 0, 1, 2 and so on.
	regular bool
	// pos holds the observed positions, in the data's length unit.
	pos [][]float64
}

// A unit is a set of pieces that is independent of the others. Covariances are
// taken across units.
type unit struct {
	pieces []piece
	points int
}

// A scale is a chord length at which tracks are summarised.
type scale struct {
	// frames is the number of steps in a chord, and stride that between chords.
	frames, stride int
	// speed is the usual speed of a chord, in steps a frame.
	speed      float64
	thresholds chord.Thresholds
	// aligned and middling are about the data's means of those two functions.
	aligned, middling float64
}

// Design says how tracks are summarised, alike for the data and for every
// simulation of them. In all that it simulates, time is in frames and length in usual
// steps, so nothing depends on the data's units.
type Design struct {
	Dim int
	// Frame and Step are the units, in those of the data.
	Frame, Step float64
	// Tracks and Points count the individuals and the points that are summarised.
	Tracks, Points int
	units          []unit
	longestChord   int
	// Flow is the direction in which the tracks drift, or nil if they show none.
	Flow   []float64
	scales []scale
	// stretches holds the tracks in far longer parts than pieces, if any had to be
	// cut, and is otherwise nil.
	stretches []stretch
}

// A stretch is some consecutive pieces of one individual, with the times of all.
type stretch struct {
	times  []float64
	pieces []piece
}

const (
	// longestStretch and mostUnits bound memory and time; larger ones would change no interval.
	longestStretch, mostUnits = 1 << 18, 1200
	// FewestIndividuals is the number of tracks from which they may differ, or be seen to drift.
	FewestIndividuals = 5
	// driftLevel is the significance that a drift needs, as in the measurement of the motion.
	driftLevel = 0.001
	// The longest chord has at least usualChord frames. A fast camera needs more to reach as far
	// beyond a typical run, so it is doubled until it spans runsInChord of them, or mostChord frames.
	usualChord, mostChord, runsInChord = 256, 4096, 8
	// chordsInPiece is the length at which tracks are cut, in longest chords.
	chordsInPiece = 8
)

// New takes first guesses of the noise, and of the time that a quarter of the runs exceed.
func New(data *ingest.Dataset, noise, quartile float64) *Design {
	d := &Design{Dim: data.Dim, Frame: data.FrameInterval, Step: 1, longestChord: usualChord}
	for d.longestChord < mostChord && float64(d.longestChord) < runsInChord*quartile/d.Frame {
		d.longestChord *= 2
	}
	var counting []float64
	var pieces []piece
	for _, mover := range data.Individuals() {
		own := d.stretchesOf(mover, &counting)
		for _, s := range own {
			pieces = append(pieces, s.pieces...)
		}
		d.stretches = append(d.stretches, own...)
		d.Tracks += min(1, len(own))
	}
	if len(pieces) == d.Tracks {
		d.stretches = nil
	}
	if drift := estimate.MeasureDrift(data); drift.PValue < driftLevel && d.Tracks >= FewestIndividuals {
		d.Flow = floats.ScaleTo(make([]float64, d.Dim), 1/drift.Speed(), drift.Velocity)
	}
	d.deal(pieces)
	d.chooseScales(pieces, noise)
	d.centre()
	return d
}

// stretchesOf cuts an individual into pieces, and gathers those into stretches. A stretch closes up the gaps
// between its pieces, since it only serves to make them one individual's.
func (d *Design) stretchesOf(mover ingest.Individual, counting *[]float64) (stretches []stretch) {
	for _, t := range mover.Pieces {
		if len(t.T) < 3 {
			continue
		}
		for _, long := range t.Parts(longestStretch) {
			times := d.newPiece(long, counting).times
			if n := len(stretches); n == 0 || len(stretches[n-1].times)+len(times) > longestStretch {
				stretches = append(stretches, stretch{})
			}
			s := &stretches[len(stretches)-1]
			s.carryOn(times)
			for _, part := range long.Parts(d.longestPiece()) {
				s.pieces = append(s.pieces, d.newPiece(part, counting))
			}
		}
	}
	return stretches
}

// carryOn adds times that count from 0, a frame after the stretch's last.
func (s *stretch) carryOn(times []float64) {
	if s.times == nil {
		s.times = slices.Clip(times) // they may be shared
		return
	}
	start := s.times[len(s.times)-1] + 1
	for _, time := range times {
		s.times = append(s.times, start+time)
	}
}

// Scales returns the number of chord lengths.
func (d *Design) Scales() int { return len(d.scales) }

// Longest returns the longest window that is summarised, in frames.
func (d *Design) Longest() float64 { return 2 * float64(d.scales[len(d.scales)-1].frames) }

func (d *Design) longestPiece() int { return chordsInPiece * d.longestChord }

// newPiece returns a track in frames. Regular pieces share their times through counting.
func (d *Design) newPiece(t ingest.Track, counting *[]float64) piece {
	// onTime is the share of a frame by which a regular time stamp may be off.
	const onTime = 1e-4
	p := piece{regular: true, pos: t.Pos}
	frames := func(i int) float64 { return (t.T[i] - t.T[0]) / d.Frame }
	for i := range t.T {
		p.regular = p.regular && math.Abs(frames(i)-float64(i)) < onTime
	}
	if !p.regular {
		p.times = make([]float64, len(t.T))
		for i := 1; i < len(p.times); i++ {
			p.times[i] = max(Fixed(frames(i), timeBits), p.times[i-1]+1.0/(1<<timeBits))
		}
		return p
	}
	for len(*counting) < len(t.T) {
		*counting = append(*counting, float64(len(*counting)))
	}
	p.times = (*counting)[:len(t.T)]
	return p
}

// deal shares the pieces among units, in an order such that any stretch of units
// has about the data's mix of lengths. A small simulation uses only the first few.
func (d *Design) deal(pieces []piece) {
	sorted := slices.Clone(pieces)
	slices.SortStableFunc(sorted, func(a, b piece) int { return cmp.Compare(len(b.times), len(a.times)) })
	d.units = make([]unit, min(mostUnits, len(pieces)))
	order := make([]int, len(d.units))
	for i := range order {
		order[i] = i
	}
	scatter := func(i int) float64 { return math.Mod(float64(i)*math.Phi, 1) }
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(scatter(a), scatter(b)) })
	place := make([]int, len(order))
	for at, rank := range order {
		place[rank] = at
	}
	for i, p := range sorted {
		u := &d.units[place[i%len(place)]]
		u.pieces = append(u.pieces, p)
		u.points += len(p.times)
		d.Points += len(p.times)
	}
}

// chooseScales doubles the chord for as long as a fair share of the data holds two.
func (d *Design) chooseScales(pieces []piece, noise float64) {
	// With fewer pairs, a mean share is too far from Gaussian to be weighed by its variance.
	const leastShare, fewestPairs = 0.15, 25
	for power := 0; 1<<power <= d.longestChord; power++ {
		frames := 1 << power
		var starts, apart int
		for _, p := range pieces {
			starts += max(0, len(p.times)-2*frames)
			apart += (len(p.times) - 1) / (2 * frames)
		}
		if float64(starts) < leastShare*float64(d.Points) || apart < fewestPairs {
			return
		}
		speed := d.usualSpeed(pieces, frames)
		if speed == 0 {
			return
		}
		if frames == 1 {
			d.Step = speed
		}
		s := scale{frames: frames, stride: 1 << ((power + 1) / 2), speed: Significant(speed/d.Step, speedBits)}
		// A change of velocity takes three positions with the weights 1, −2 and 1, whose squares add up to 6.
		s.setThresholds(Significant(noise/d.Step, noiseBits) * math.Sqrt(6*float64(d.Dim)) / (float64(frames) * s.speed))
		d.scales = append(d.scales, s)
	}
}

// usualSpeed returns the chord speed below which half of the distance is covered,
// in length a frame. The fastest 1% are left out, so that tracking errors do not set it.
func (d *Design) usualSpeed(pieces []piece, frames int) float64 {
	const sample = 20000
	var speeds []float64
	every := 1 + d.Points/sample
	next := 0
	for _, p := range pieces {
		track := ingest.Track{Pos: p.pos}
		for ; next+frames < len(p.times); next += every {
			if distance := track.Distance(next, next+frames); distance > 0 {
				speeds = append(speeds, distance/(p.times[next+frames]-p.times[next]))
			}
		}
		next -= max(0, len(p.times)-frames)
	}
	slices.Sort(speeds)
	speeds = speeds[:len(speeds)-len(speeds)/100]
	var left float64
	for _, v := range speeds {
		left += v / 2
	}
	for _, v := range speeds {
		left -= v
		if left <= 0 {
			return v
		}
	}
	return 0
}

// setThresholds spaces the thresholds of velocity change from the change that
// noise alone makes, in units of the usual speed, up to that speed. The lowest
// then counts the windows that hold no turn at all.
func (s *scale) setThresholds(byNoise float64) {
	// All these are judgements. The lowest threshold lies a margin above the noise, within limits
	// that keep the four apart.
	const margin, leastLow, mostLow = 1.5, 0.01, 0.4
	low := min(max(margin*byNoise, leastLow), mostLow)
	high := max(1, margin*byNoise)
	thresholds := []float64{0.08, 0.3, 0.8, 1.6} // of speed, for chord.Still to chord.NotFast
	for k := range 4 {
		thresholds = append(thresholds, low*math.Pow(high/low, float64(k)/3))
	}
	for k, c := range thresholds {
		s.thresholds[k] = float32(1 / (c * c))
	}
}
