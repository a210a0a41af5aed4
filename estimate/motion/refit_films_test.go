package motion

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/levyfit/levyfit/internal/movers"
	"github.com/levyfit/levyfit/internal/numeric"
	. "github.com/levyfit/levyfit/internal/testutil"
)

// A knownFilm is a simulated film as the package measures it, beside its truth.
type knownFilm struct {
	// round numbers the sets of films that hold each mover once in each dimension.
	round, dim int
	// textured says that a body or a tracker disturbs it, beyond white noise.
	textured bool
	// psi is the mean cosine of its turns.
	psi float64
	// scales are those of the fitted tail at which R is known within a quarter.
	scales []knownScale
	// inBody, onset and shift are as the fit has them, and trueShift is that of the law of run times.
	inBody, onset, shift, trueShift float64
	// alphaMiss is the error in α with no shift, the one in use, and twice that.
	alphaMiss [3]float64
}

// A knownScale is a scale beside the film's own R(t).
type knownScale struct {
	scale
	// speeds turns its shares into a velocity autocorrelation, which is R(t) at unit speed.
	speeds float64
	// truth holds R at times evenly spaced from truthFrom chords on.
	truth [11]float64
}

const truthFrom, truthStep = 1.5, 0.15

// trueShare returns what a share would be if it measured R at some number of chords without error.
func (s knownScale) trueShare(chords float64) float64 {
	x := (chords - truthFrom) / truthStep
	i := max(0, min(len(s.truth)-2, int(x)))
	return (s.truth[i] + (x-float64(i))*(s.truth[i+1]-s.truth[i])) / s.speeds
}

// miss returns the relative error of a measure of R at some number of chords.
func (s knownScale) miss(measure, chords float64) float64 { return measure/s.trueShare(chords) - 1 }

// These Lévy walks and textures keep the running speed at one unit of length a frame.
var (
	knownMovers   = []string{"levy", "humped", "rare", "stepped", "released", "gentle"}
	knownTextures = []string{"sway", "stride", "inertia", "jitter", "glitch"}
)

// knownFilms makes films of the usual size with α from 0.3 to 0.7. Every second round has one or two textures.
func knownFilms(ctx context.Context, rounds int, seed uint64) (films []knownFilm) {
	rng := rand.New(rand.NewPCG(seed, 0))
	for round := range rounds {
		for dim := 1; dim <= 3; dim++ {
			for _, name := range knownMovers {
				setup := movers.New(name, rng.Uint64())
				setup.Dim = dim
				setup.Alpha = 0.3 + 0.4*rng.Float64()
				if round%2 == 1 {
					for _, k := range rng.Perm(len(knownTextures))[:1+rng.IntN(2)] {
						setup.Case += "+" + knownTextures[k]
					}
				}
				if known := newKnownFilm(ctx, setup, round); len(known.scales) > 0 {
					films = append(films, known)
				}
			}
		}
	}
	return films
}

func newKnownFilm(ctx context.Context, setup movers.Film, round int) knownFilm {
	data, truth, err := setup.Record()
	f := newFilm(Must(data, err))
	unbounded := &region{}
	s := newSpreading(f, Must(f.tally(ctx, driftPath{}, unbounded, allMovers, 1)), unbounded)
	fit := s.fitTail(s.scales())
	if fit == nil {
		return knownFilm{}
	}
	first := fit.fitted()[0]
	alpha, onset := bodyOf(trial{alpha: fit.best.alpha, logFactor: math.Log(fit.best.b / s.speedProductAt(first).value)}, first.survival)
	known := knownFilm{
		round:     round,
		dim:       setup.Dim,
		textured:  round%2 == 1,
		psi:       truth.Psi,
		inBody:    timeInBody(first.survival),
		onset:     onset,
		shift:     fit.shift,
		trueShift: trueShift(truth, fit.fitted(), f.frame),
	}
	d := fit.decayWithShiftError(alpha, onset)
	for k := range known.alphaMiss {
		shifted := *fit
		shifted.shift = float64(k) * fit.shift
		known.alphaMiss[k] = bestTrial(shifted.tryExponents(d), trial{}).alpha - truth.Alpha
	}
	runs := newTrueRuns(truth.Turns, f.frame, setup.Frames)
	for _, at := range measured(fit.fitted(), survivalShare, 0.25) {
		scale := knownScale{scale: at, speeds: s.speedProductAt(at).value}
		for i := range scale.truth {
			scale.truth[i] = runs.survival((truthFrom+truthStep*float64(i))*at.chord, stretchChords*at.chord)
		}
		known.scales = append(known.scales, scale)
	}
	return known
}

// trueShift returns the shift with which the true exponent best gives the law's R(t) at some scales.
func trueShift(truth movers.Truth, scales []scale, frame float64) float64 {
	shift, _ := numeric.Minimise(func(x []float64) float64 {
		var logFactors []float64
		for _, s := range scales {
			time := s.survival.time
			logFactors = append(logFactors, math.Log(truth.Survival(time*frame))+truth.Alpha*math.Log(time+x[0]))
		}
		return squared(stat.StdDev(logFactors, nil))
	}, []float64{0}, 1)
	return shift[0]
}

// trueRuns holds the runs of a film, in frames and as its ends cut them.
type trueRuns struct {
	runs             []Window
	tracks, duration float64
}

func newTrueRuns(turns [][]movers.Turn, frame float64, frames int) trueRuns {
	r := trueRuns{tracks: float64(len(turns)), duration: float64(frames - 1)}
	for _, track := range turns {
		var before float64
		for _, turn := range track {
			if at := turn.Time / frame; at > 0 && at < r.duration {
				r.runs = append(r.runs, Window{From: before, To: at})
				before = at
			}
		}
		r.runs = append(r.runs, Window{From: before, To: r.duration})
	}
	return r
}

// survival returns the film's own R(t): the share of all stretches of some span that hold no turn for
// a time in their middle. Unlike the law's, it has the same luck as a measure, and the same ageing.
func (r trueRuns) survival(time, span float64) float64 {
	var middles float64
	for _, run := range r.runs {
		middles += max(0, min(run.To-time/2, r.duration-span/2)-max(run.From+time/2, span/2))
	}
	return middles / (r.tracks * (r.duration - span))
}

// The study has two truths, from the turns and from the law, which share no code.
func TestTheTwoTruthsOfTheStudyAgree(t *testing.T) {
	const tracks = 2000
	for _, name := range []string{"levy", "humped", "rare"} {
		setup := movers.New(name, 1)
		setup.Tracks, setup.Frames = tracks, 60
		data, truth, err := setup.Record()
		frame := Must(data, err).FrameInterval
		runs := newTrueRuns(truth.Turns, frame, setup.Frames)
		for _, time := range []float64{2, 10, 40} {
			want := truth.Survival(time * frame)
			// A track's share lies from 0 to 1, so it varies no more than a single trial would.
			Near(t, name, runs.survival(time, 45), want, 3.5*math.Sqrt(want*(1-want)/tracks))
		}
	}
}
