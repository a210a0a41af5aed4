package segment

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/numeric"
	"github.com/levyfit/levyfit/internal/parallel"
)

// Scale says at what length of chord the Chord method looked, and what it saw there.
type Scale struct {
	// Frames is the length of a chord, and Time the same in the data's unit.
	Frames int     `json:"frames"`
	Time   float64 `json:"time"`
	// Sway is the standard deviation of the angle between chords within a run, in radians.
	Sway float64 `json:"sway"`
	// NoRuns says why the cuts are not the ends of runs, or is empty if they are.
	NoRuns string `json:"no_runs"`

	// pace is the running speed of the median point's track.
	pace float64
}

// A view is the sample at one length of chord.
type view struct {
	Scale
	// bends is the number of independent pairs of chords, and persistence their mean cosine.
	bends, persistence float64
	// surge is for the speed what Sway is for the heading, relative to the pace.
	surge float64
	// smoothness is Geary's ratio for the change of velocity between chords: its mean size over
	// its root mean square. It is √(2/π) if that change is Gaussian, and less if it comes in bursts.
	smoothness float64
}

func newView(paths []*path, frames, dim int) view {
	v := view{Scale: Scale{Frames: frames}}
	squares, surges := make([]float64, 0, scaleSample), make([]float64, 0, scaleSample)
	var paces []numeric.Weighted
	var changes [2]struct{ ratio, share float64 }
	for _, p := range paths {
		pace := p.pace(frames)
		p.bends(frames, pace, func(a, b vector) {
			angle, surge := a.angleTo(b, 3), (b.norm()-a.norm())/pace
			squares, surges = append(squares, angle*angle), append(surges, surge*surge)
			v.persistence += a.dot(b) / (a.norm() * b.norm())
		})
		paces = append(paces, numeric.Weighted{Value: pace, Weight: float64(len(p.at))})
		for k, c := range p.changes(frames) {
			changes[k].ratio, changes[k].share = changes[k].ratio+c.ratio*c.count, changes[k].share+c.share*c.count
		}
	}
	v.persistence /= float64(max(1, len(squares)))
	v.Sway, v.pace = sway(squares, dim), numeric.WeightedMedian(paces)
	v.surge = math.Sqrt(noiseVariance(surges, 1))
	count := changes[0].share + changes[1].share
	v.bends, v.smoothness = count/float64(frames), math.Inf(1)
	for _, c := range changes {
		// Turns show across the heading, and stops and reversals along it. A direction in
		// which little changes is left out, since its changes are only the other's, squared.
		if c.share > 0.3*count {
			v.smoothness = min(v.smoothness, c.ratio/count)
		}
	}
	return v
}

// A change holds Geary's ratio for one component of a track's changes of velocity, that
// component's share of their variance, and their number.
type change struct{ ratio, share, count float64 }

// changes measures the changes of velocity between chords, along and across their mean. Each
// track has its own ratio, since a mixture of individuals would be far from Gaussian.
func (p *path) changes(frames int) (c [2]change) {
	var sizes, squares [2]float64
	var count float64
	for i := frames; i+frames < len(p.at); i++ {
		a, b := p.about(i, frames)
		step, mean := b.minus(a), b.plus(a)
		along := step.dot(step)
		if size := mean.dot(mean); size > 0 {
			along = step.dot(mean) * step.dot(mean) / size
		}
		across := math.Abs(step.dot(step) - along)
		sizes[0], squares[0] = sizes[0]+math.Sqrt(along), squares[0]+along
		sizes[1], squares[1] = sizes[1]+math.Sqrt(across), squares[1]+across
		count++
	}
	if count < 8*float64(frames) || squares[0]+squares[1] == 0 {
		return c
	}
	for k := range c {
		c[k] = change{gaussianRatio, squares[k] / (squares[0] + squares[1]), count}
		if squares[k] > 0 {
			c[k].ratio = sizes[k] / math.Sqrt(count*squares[k])
		}
	}
	if len(p.Pos) == 3 { // the size of two Gaussian components has a ratio of √π/2
		c[1].ratio *= gaussianRatio / (math.SqrtPi / 2)
	}
	return c
}

const gaussianRatio = math.Sqrt2 / math.SqrtPi

// chordLengths are the scales that are tried.
var chordLengths = []int{1, 2, 3, 4, 6, 8, 12, 16, 24, 32}

// scaleOf returns the scale of the given length of chord or, if that is 0, the one at which turns stand out best.
func scaleOf(ctx context.Context, data *ingest.Dataset, o Options) (*Scale, error) {
	paths, lengths := samplePaths(data), chordLengths
	if o.ChordFrames > 0 {
		lengths = []int{o.ChordFrames}
	}
	views := make([]view, len(lengths))
	if err := parallel.For(ctx, o.Workers, len(views), func(k int) error {
		views[k] = newView(paths, lengths[k], data.Dim)
		return nil
	}); err != nil {
		return nil, err
	}
	if k := slices.IndexFunc(views[1:], func(v view) bool { return v.bends < fewestBends }); k >= 0 {
		views = views[:1+k]
	}
	chosen := choose(views)
	chosen.Time, chosen.NoRuns = float64(chosen.Frames)*data.FrameInterval, whyNoRuns(views, chosen)
	return &chosen.Scale, nil
}

const (
	// fewestBends is the number of independent bends from which their sway can be told.
	fewestBends = 20
	degree      = math.Pi / 180
)

// choose returns the shortest chord that noise leaves alone. Sway is noise, which longer
// chords average out, and curving, whose variance grows with them. A longer chord also
// merges close turns, so ever more noise is borne before one is taken: 4° at two frames, and
// 11° at four. That found the most turns under sway, stride, inertia and jitter (docs/accuracy.md).
func choose(views []view) view {
	curving := math.Inf(1)
	for _, v := range views {
		curving = min(curving, v.Sway*v.Sway/float64(v.Frames))
	}
	for _, v := range views[1:] {
		// A surge makes no turn by itself, but the slow part of it magnifies the sway.
		frames := float64(v.Frames)
		if noise := math.Sqrt(max(0, v.Sway*v.Sway-curving*frames) + v.surge*v.surge/25); noise <= 1.7*degree*math.Pow(frames, 1.35) && v.Sway < 25*degree {
			return v
		}
	}
	return slices.MinFunc(views, func(a, b view) int { return cmp.Compare(a.Sway, b.Sway) })
}

// whyNoRuns returns why tracks have no runs, or "". Smoothness is 0.79 or more for Fürth's
// walk and for an active particle at every scale, and at most 0.72 at some scale for runs
// that last a few chords, even under jitter.
func whyNoRuns(views []view, chosen view) string {
	const smooth = 0.76
	switch {
	case chosen.bends < fewestBends:
		return "" // too little to tell either way
	case chosen.Sway > 45*degree || len(views) > 1 && views[1].Sway > 60*degree && chosen.Frames == 1 || chosen.persistence < 0.1:
		return "the heading is lost within a frame or two"
	case !slices.ContainsFunc(views, func(v view) bool {
		return v.smoothness < smooth && v.Frames >= min(2, len(views)) && v.Frames <= max(8, chosen.Frames)
	}):
		return "the heading changes all the time, with no turns or stops that stand out"
	}
	return ""
}
