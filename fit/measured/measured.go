// Package measured gives the paper's quantities, and a walk, from the runs that can be seen
// in tracks. It assumes no law of run times, speeds or turns, and so serves where no
// parametric walk fits.
//
// What is seen depends on the length of the chord that looks for turns. The estimates allow
// for the turns that are too gentle or too close together for it, as far as the turns that are seen
// call for them. Their intervals reach from no allowance to one made twice over.
package measured

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/law"
	"github.com/levyfit/levyfit/estimate/runlaw"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/ingest/segment"
	"github.com/levyfit/levyfit/internal/parallel"
)

// Options says how to measure. The method of Segmenting is taken to be Chord.
type Options struct {
	Segmenting segment.Options
	// Segmented, if not nil, holds the runs that these options cut, and saves cutting them again.
	Segmented *segment.Result
	Seed      uint64
	// Fitted, if not nil, is a walk that fits the tracks in full. It then gives the corrected quantities.
	Fitted *estimate.Uncertain
}

// Runs says what the runs show. If there are none, RestShare is as seen, the other
// quantities are nil, and Seen and the parameters are NaN.
type Runs struct {
	// Found says that the tracks have runs, and Reason why not.
	Found  bool   `json:"found"`
	Reason string `json:"reason"`
	// Resolved says that they are long enough, beside a chord, for μ and ψ to be known.
	Resolved bool `json:"resolved"`
	// Scale is the one at which the quantities hold.
	Scale segment.Scale `json:"scale"`
	// Counted says which turns μ and ψ count. It is nil if they are open, or come from a fitted walk.
	Counted *Counted `json:"counted,omitempty"`
	// Seen is the share of the turns that the segmenter finds. The next three, like μ and ψ, allow for the others.
	Seen      float64            `json:"share_seen"`
	TurnRate  *estimate.Quantity `json:"turn_rate"`
	RestShare *estimate.Quantity `json:"rest_share"`
	// Curving is the rotational diffusion coefficient of the heading within runs.
	Curving *estimate.Quantity `json:"curving"`
	// DEff is the paper's diffusion coefficient, from each individual's runs as they were seen.
	DEff *estimate.Quantity `json:"d_eff"`
	// ByScale shows how the runs as seen move with the length of the chord.
	ByScale []AtScale `json:"by_scale"`

	// Law is the law of run times, RunTimes the fit of the times between sharp turns, and RestTimes that
	// of the rests. analysis.Run sets them, where there are enough; package runlaw gives them alone.
	Law       *runlaw.Kind `json:"law"`
	RunTimes  *runlaw.Runs `json:"run_times"`
	RestTimes *runlaw.Law  `json:"rest_times"`

	// Uncertain holds μ, ψ, the speed moments, the mean rest and the wobble.
	estimate.Uncertain `json:"-"`

	data *ingest.Dataset
	runs *segment.Result
	// summary is the parametric walk nearest to the runs.
	summary walk.Model
}

// Counted says which turns are seen, and how many are added for those that cannot be.
// Its two shares and Runs.Seen add up to 1.
type Counted struct {
	// LeastDegrees is the least change of heading that is seen without a stop. More is asked of a track that sways.
	LeastDegrees float64 `json:"least_degrees"`
	// LeastTime is the least time between two turns that are told apart.
	LeastTime float64 `json:"least_time"`
	// Gentle and Close are the shares of all counted turns that were added as too gentle, and as too close to another.
	Gentle float64 `json:"share_gentle"`
	Close  float64 `json:"share_close"`
}

// MarshalJSON writes a share seen that is not known as 0, since share_seen has always been a number.
func (r Runs) MarshalJSON() ([]byte, error) {
	type plain Runs
	if math.IsNaN(r.Seen) {
		r.Seen = 0
	}
	return json.Marshal(plain(r))
}

// unknown returns parameters of which nothing is known.
func unknown(dim int) estimate.Parameters {
	nan := math.NaN()
	return estimate.Parameters{
		Dim: dim, Alpha: nan, Mu: nan, Variance: nan, Gamma: nan, Psi: nan,
		SpeedMean: nan, SpeedMoment1Alpha: nan, SpeedMoment2: nan, SpeedFloor: nan, SpeedMemory: nan, Rest: nan, Wobble: nan,
	}
}

// AtScale holds what is seen with one length of chord, uncorrected.
type AtScale struct {
	Frames int                `json:"frames"`
	Time   float64            `json:"time"`
	Mu     *estimate.Quantity `json:"mu"`
	Psi    *estimate.Quantity `json:"psi"`
	DEff   *estimate.Quantity `json:"d_eff"`
}

// fewestTurns gives μ to about a third.
const fewestTurns = 30

// FromTracks measures the runs of tracks, from which any drift has been taken out.
func FromTracks(ctx context.Context, data *ingest.Dataset, o Options) (_ *Runs, err error) {
	if len(data.Tracks) == 0 {
		return nil, errors.New("there are no tracks to measure")
	}
	o.Segmenting.Method = segment.Chord
	runs := o.Segmented
	if runs == nil {
		runs, err = segment.Split(ctx, data, o.Segmenting)
		if err != nil {
			return nil, err
		}
	}
	r := &Runs{Scale: *runs.Scale, Reason: runs.Scale.NoRuns, ByScale: []AtScale{}, data: data, runs: runs}
	c := correction{
		dim:      data.Dim,
		bands:    newBands(o.Segmenting.TurnDegrees),
		frame:    data.FrameInterval,
		deadTime: deadFrames(r.Scale.Frames) * data.FrameInterval,
	}
	groups := tallyGroups(data, runs, c.bands)
	seen := groups.total()
	if r.Reason == "" && seen.sharp() < fewestTurns {
		r.Reason = fmt.Sprintf("only %.0f turns of over %.0f° are seen, and %d are needed", seen.sharp(), c.bands.width/degree, fewestTurns)
	}
	rng := rand.New(rand.NewPCG(o.Seed, 0))
	samples := groups.resample(rng, 1000)
	r.Found = r.Reason == ""
	if !r.Found {
		r.Best = unknown(data.Dim)
		r.Seen = math.NaN()
		r.RestShare = quantity(seen, samples, "", tally.restShare)
		return r, nil
	}
	if o.Fitted != nil {
		r.Uncertain = *o.Fitted
		r.Resolved = true
	} else {
		r.Uncertain = c.estimate(seen, samples, rng)
		r.Resolved = c.resolves(seen, samples, r.Best, r.Scale)
	}
	r.Seen = min(1, seen[turns]/seen.time()*(r.Best.Mu+r.Best.Rest))
	if r.Resolved && o.Fitted == nil {
		r.Counted = c.counted(seen, o.Segmenting.TurnDegrees)
	}
	r.DEff = quantity(seen, samples, r.diffusionUnit(), tally.diffusion)
	r.summarise()
	if !r.Resolved {
		r.RestShare = quantity(seen, samples, "", tally.restShare)
	}
	return r, r.scan(ctx, o)
}

func (r *Runs) summarise() {
	time := r.data.Units.Time
	r.TurnRate = r.Quantity("1/"+time, func(p estimate.Parameters) float64 { return 1 / (p.Mu + p.Rest) })
	r.RestShare = r.Quantity("", func(p estimate.Parameters) float64 { return p.Rest / (p.Mu + p.Rest) })
	if r.data.Dim > 1 {
		r.Curving = r.Quantity("rad²/"+time, func(p estimate.Parameters) float64 { return p.Wobble })
	}
	p := r.Best
	spread := math.Sqrt(max(0, p.SpeedFloor/(p.SpeedMean*p.SpeedMean)-1))
	r.summary = walk.Model{
		Dim: p.Dim, RunTime: law.Exponential{Scale: p.Mu}, Turn: walk.Turn{Kappa: walk.KappaFor(p.Dim, p.Psi)}, Rest: p.Rest,
		Speed: walk.Speed{Mean: p.SpeedMean, CV: math.Sqrt(max(0, p.SpeedMoment2/p.SpeedFloor-1)), Spread: spread},
	}
	// Only what is clearly there counts as a departure from the paper's walk.
	if r.Curving != nil && r.Curving.Low != nil && *r.Curving.Low > 0 {
		r.summary.Wobble = p.Wobble
	}
	if r.RestShare == nil || r.RestShare.Low == nil || *r.RestShare.Low < 0.01 {
		r.summary.Rest = 0
	}
}

func (r *Runs) diffusionUnit() string { return r.data.Units.Length + "²/" + r.data.Units.Time }

func quantity(seen tally, samples []tally, unit string, of func(tally) float64) *estimate.Quantity {
	draws := make([]float64, len(samples))
	for i, s := range samples {
		draws[i] = of(s)
	}
	return estimate.NewQuantity(of(seen), draws, unit)
}

// scan segments again with shorter and longer chords; in large data, a sample of the tracks.
func (r *Runs) scan(ctx context.Context, o Options) error {
	own, data := r.Scale.Frames, r.data
	if data.Points() > 2*mostPoints {
		data = data.Sample(2*mostPoints, mostPoints/10)
	}
	lengths := slices.DeleteFunc([]int{own / 2, own, 2 * own, 4 * own}, func(frames int) bool {
		segmenting := o.Segmenting
		segmenting.ChordFrames = frames
		return frames == 0 || segmenting.Validate() != nil
	})
	r.ByScale = make([]AtScale, len(lengths))
	err := parallel.For(ctx, o.Segmenting.Workers, len(lengths), func(k int) (err error) {
		runs, segmenting := r.runs, o.Segmenting
		segmenting.ChordFrames = lengths[k]
		if lengths[k] != own || data != r.data {
			if runs, err = segment.Split(ctx, data, segmenting); err != nil {
				return err
			}
		}
		groups := tallyGroups(data, runs, newBands(segmenting.TurnDegrees))
		seen := groups.total()
		if seen[turns] < fewestTurns {
			return nil
		}
		samples := groups.resample(rand.New(rand.NewPCG(o.Seed, 0)), 200)
		r.ByScale[k] = AtScale{
			lengths[k], runs.Scale.Time, quantity(seen, samples, r.data.Units.Time, tally.meanRun),
			quantity(seen, samples, "", tally.persistence), quantity(seen, samples, r.diffusionUnit(), tally.diffusion),
		}
		return nil
	})
	r.ByScale = slices.DeleteFunc(r.ByScale, func(s AtScale) bool { return s.Frames == 0 })
	return err
}

// resample returns the totals of data sets like this one, or none if the groups are too few.
// Each group is weighted by an exponential number (Rubin's Bayesian bootstrap), and the weights
// are spread by Student's factor, since few groups understate their own scatter.
func (g groups) resample(rng *rand.Rand, samples int) []tally {
	const fewest = 5
	if len(g) < fewest {
		return nil
	}
	n := float64(len(g))
	widen := distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(0.975) / distuv.UnitNormal.Quantile(0.975) * math.Sqrt((n+1)/(n-1))
	weight := distuv.Gamma{Alpha: 1 / (widen * widen), Beta: 1 / (widen * widen), Src: rng}
	out := make([]tally, samples)
	for i := range out {
		for k := range g {
			out[i].add(&g[k], weight.Rand())
		}
	}
	return out
}
