package config

import (
	"errors"
	"fmt"
	"math"

	"github.com/levyfit/levyfit/cmd/internal/words"
	"github.com/levyfit/levyfit/estimate/law"
	"github.com/levyfit/levyfit/fit/walk"
)

// Walk describes a walk by the parameters that people quote.
type Walk struct {
	Dim     int     `json:"dim" help:"Number of dimensions: 1, 2 or 3."`
	Law     string  `json:"law" enum:"lomax,exponential,two-exponential" help:"Law of the run time; in the last, 90% of runs have the mean mu/2 and 10% the mean 5.5 mu."`
	Alpha   float64 `json:"alpha" help:"Tail exponent: the run-time density falls as t^(-2-alpha)."`
	Mu      float64 `json:"mu" help:"Mean run time; where alpha <= 0 makes that infinite, the Lomax scale."`
	Kappa   float64 `json:"kappa" help:"Concentration of turns about the heading; negative favours reversals."`
	Speed   float64 `json:"speed" help:"Mean speed."`
	SpeedCV float64 `json:"speed_cv" help:"Coefficient of variation of the speed, drawn anew for each run."`
	Start   string  `json:"start" enum:"stationary,fresh" help:"Meet walkers in mid-run, as a camera does, or as a run begins."`

	Rest            float64 `json:"rest" help:"Mean of an exponential pause after each run."`
	Wobble          float64 `json:"wobble" help:"Rotational diffusion within runs, in rad^2 a unit of time."`
	Cutoff          float64 `json:"cutoff" help:"Time T in a factor exp(-t/T) on the survival of Lomax runs, or 0 for none; mu is the mean without it."`
	MuSpread        float64 `json:"mu_spread" help:"Standard deviation of the logarithm of mu between individuals."`
	SpeedSpread     float64 `json:"speed_spread" help:"Coefficient of variation of the mean speed between individuals."`
	Still           float64 `json:"still" help:"Share of individuals that never move."`
	Fluctuation     float64 `json:"fluctuation" help:"Coefficient of variation of the speed within runs."`
	FluctuationTime float64 `json:"fluctuation_time" help:"Time over which the speed within a run forgets its value."`
	Drift           float64 `json:"drift" help:"Velocity of a flow along x."`
}

// Model returns the walk that w describes.
func (w Walk) Model() walk.Model {
	m := walk.Model{
		Dim: w.Dim, Turn: walk.Turn{Kappa: w.Kappa}, Start: walk.Start(w.Start),
		Speed: walk.Speed{Mean: w.Speed, CV: w.SpeedCV, Spread: w.SpeedSpread, Fluctuation: w.Fluctuation, FluctuationTime: w.FluctuationTime},
		Rest:  w.Rest, Wobble: w.Wobble, RunTimeSpread: w.MuSpread, Still: w.Still,
	}
	if w.Drift != 0 {
		m.Drift = []float64{w.Drift}
	}
	switch {
	case w.Law == "exponential":
		m.RunTime = law.Exponential{Scale: w.Mu}
	case w.Law == "two-exponential":
		m.RunTime = law.Mixture{Weights: []float64{0.9, 0.1}, Scales: []float64{0.5 * w.Mu, 5.5 * w.Mu}}
	case w.Alpha > 0:
		m.RunTime = law.LomaxWithMean(w.Alpha, w.Mu)
	default:
		m.RunTime = law.Lomax{Alpha: w.Alpha, Scale: w.Mu}
	}
	if l, tailed := m.RunTime.(law.Lomax); tailed && w.Cutoff > 0 {
		m.RunTime = law.Tempered{Power: law.Burr{Alpha: l.Alpha, Scale: l.Scale, Shape: 1}, Cutoff: w.Cutoff}
	}
	return m
}

func (w Walk) check() error {
	return firstOutOfRange(
		limit{"dim", float64(w.Dim), w.Dim >= 1 && w.Dim <= 3, "1, 2 or 3"},
		limit{"alpha", w.Alpha, w.Alpha > -1, "above -1"},
		limit{"alpha", w.Alpha, w.Alpha > 0 || w.Law != "lomax" || w.Start == "fresh" || w.Cutoff > 0,
			"above 0, since runs of infinite mean have no stationary state; or add --start fresh"},
		ofUsualSize("mu", w.Mu), ofUsualSize("speed", w.Speed),
		limit{"alpha", w.Alpha, w.Alpha <= 0 || w.Alpha >= 1e-9 && w.Alpha <= 1e6, "0 or less, or from 1e-09 to 1e+06"}, limit{"kappa", w.Kappa, math.Abs(w.Kappa) <= 1e12, "from -1e+12 to 1e+12"},
		limit{"drift", w.Drift, math.Abs(w.Drift) <= largest, "from -1e+30 to 1e+30"},
		limit{"speed_cv", w.SpeedCV, w.SpeedCV >= 0 && w.SpeedCV <= 5, "from 0 to 5"},
		limit{"mu_spread", w.MuSpread, w.MuSpread >= 0 && w.MuSpread <= 3, "from 0 to 3"},
		limit{"still", w.Still, w.Still >= 0 && w.Still < 1, "0 or more, and under 1"},
		nonNegative("cutoff", w.Cutoff), limit{"cutoff", w.Cutoff, w.Cutoff == 0 || w.Law == "lomax", "0 unless the law is lomax"},
		limit{"cutoff", w.Cutoff, w.Cutoff == 0 || w.Cutoff >= w.Mu/1000, "0, or at least a thousandth of mu"},
		nonNegative("rest", w.Rest), nonNegative("wobble", w.Wobble), nonNegative("speed_spread", w.SpeedSpread),
		nonNegative("fluctuation", w.Fluctuation), ofUsualSize("fluctuation_time", w.FluctuationTime),
	)
}

// Recording describes a simulated experiment.
type Recording struct {
	Tracks        int     `json:"tracks" help:"Number of tracks."`
	Frames        int     `json:"frames" help:"Number of frames in each track."`
	FrameInterval float64 `json:"frame_interval" help:"Time between frames."`
	Noise         float64 `json:"noise" help:"Standard deviation of the localisation error on each axis."`
}

func (r Recording) check() error {
	return firstOutOfRange(
		positive("tracks", float64(r.Tracks)), limit{"frames", float64(r.Frames), r.Frames >= 2 && r.Frames <= 1e8, "from 2 to 100000000"},
		ofUsualSize("frame_interval", r.FrameInterval), nonNegative("noise", r.Noise),
	)
}

// mostSimulated is the number of runs, and of small steps within curving ones, that a simulation
// may draw. It is some minutes of work.
const mostSimulated = 2e10

// CheckSimulation refuses a recording of the walk that would not end.
func (c Config) CheckSimulation() error {
	r, m := c.Recording, c.Walk.Model()
	duration := float64(r.Frames-1) * r.FrameInterval
	// Near α = 0 the mean run is made by runs too rare to be met, and the median says more.
	if work := float64(r.Tracks) * max(m.Work(duration), duration/(30*m.RunTime.InverseSurvival(0.5)+m.Rest)); !(work <= mostSimulated) {
		return fmt.Errorf("this would take about %s runs and steps, and at most 2e+10 are simulated; raise --mu, or lower --frame-interval, --frames or --tracks", words.About(work))
	}
	// The small steps of one track are held at once.
	rate := 10 * m.HeadingLoss()
	if c.Walk.Fluctuation > 0 {
		rate = max(rate, 1/c.Walk.FluctuationTime)
	}
	if rate*r.FrameInterval > 1 && min(rate*r.FrameInterval, 1e5)*float64(r.Frames) > 2e7 {
		return errors.New("runs that change this fast need over 2e+07 small steps a track; lower --wobble, --frame-interval or --frames, or raise --fluctuation-time")
	}
	return nil
}

// A limit is a condition on a numeric setting.
type limit struct {
	name  string
	value float64
	holds bool
	rule  string
}

func positive(name string, v float64) limit { return limit{name, v, v > 0, "above 0"} }

// largest keeps squares and products of times and lengths within the range of the arithmetic.
const largest = 1e30

func ofUsualSize(name string, v float64) limit {
	if v > 0 {
		return limit{name, v, v >= 1/largest && v <= largest, "from 1e-30 to 1e+30"}
	}
	return positive(name, v)
}

func nonNegative(name string, v float64) limit {
	if v > largest {
		return limit{name, v, false, "at most 1e+30"}
	}
	return limit{name, v, v >= 0, "0 or more"}
}

func firstOutOfRange(limits ...limit) error {
	for _, l := range limits {
		if !l.holds {
			return fmt.Errorf("%s is %g; it must be %s", l.name, l.value, l.rule)
		}
	}
	return nil
}
