package motion

import (
	"context"
	"errors"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/parallel"
)

// Kind says how the tracks spread over the longest times that they show.
type Kind string

const (
	// Diffusive means that D(t) has reached a plateau.
	Diffusive Kind = "diffusive"
	// Superdiffusive means that D(t) grows as a power of time, which no simple crossover explains.
	Superdiffusive Kind = "superdiffusive"
	// Subdiffusive means that D(t) is falling, while the MSD still grows.
	Subdiffusive Kind = "subdiffusive"
	// Confined means that the MSD has stopped growing.
	Confined Kind = "confined"
	// Persistent means that the movers still keep some direction, at the longest times that show anything.
	Persistent Kind = "persistent"
	// Unclear means that the tracks are too few or too short to show any of these.
	Unclear Kind = "unclear"
)

// Support says what the data make of a Lévy walk.
type Support string

const (
	// LevySupported means that straight stretches within individuals carry a
	// superdiffusion over a factor of ten in time, and grow rare as a power law that beats its rivals.
	LevySupported Support = "supported"
	// LevyRejected means that the data rule out a Lévy walk with straight runs, over the times in RejectedOver.
	LevyRejected Support = "rejected"
	// LevyOpen means that they cannot tell.
	LevyOpen Support = "open"
)

// Limit names what ends the times that can be known.
type Limit string

const (
	// ByTracks is the length of the tracks.
	ByTracks Limit = "tracks"
	// ByView is the field of view, which walkers enter and leave.
	ByView Limit = "view"
	// ByWalls is an arena, in which they are turned back.
	ByWalls Limit = "walls"
)

// Window is a span of lags, in the data's time unit.
type Window struct {
	From float64 `json:"from"`
	To   float64 `json:"to"`
}

func (w Window) scaled(factor float64) Window { return Window{factor * w.From, factor * w.To} }

// Bound is how far the tracks reach along one axis. By is empty if nothing stops them there.
type Bound struct {
	By   Limit   `json:"by"`
	From float64 `json:"from"`
	To   float64 `json:"to"`
	// Along is the axis, as a unit vector in x, y and z. It is the data's own unless the edges lie at an angle to those.
	Along [3]float64 `json:"along"`
}

// Needs says what would help to settle an open question, as factors on the present data. One that
// is 0 would not help. One that is 1 would, but the tracks do not say how much of it is needed.
type Needs struct {
	// Longer is for the tracks' duration, and Wider for the view or the arena.
	Longer     float64 `json:"longer"`
	Wider      float64 `json:"wider"`
	MoreTracks float64 `json:"more_tracks"`
}

// Motion says how a set of tracks spreads. A quantity that does not apply is nil.
type Motion struct {
	Kind Kind    `json:"kind"`
	Levy Support `json:"levy"`
	// Reason says what was seen, and why Levy follows from it.
	Reason string `json:"reason"`
	// Because is the part of it that gives the ground for Levy, and Remedy spells Needs. Either may be empty.
	Because string `json:"because"`
	Remedy  string `json:"remedy"`
	// RejectedOver is nil unless Levy is LevyRejected. It is then the times that this is about.
	RejectedOver *Window `json:"levy_rejected_over"`
	// Window is where Kind was seen.
	Window Window `json:"window"`
	// Stages describes the whole curve, in order of time. The last is of this Kind, and there is none if that is Unclear.
	Stages []Stage `json:"stages"`
	// D is the plateau of D(t). It is open where the movers change over the film.
	D *estimate.Quantity `json:"d"`
	// DByAxis has D along each axis of the data, whose mean is D. It is nil if D is.
	DByAxis []*estimate.Quantity `json:"d_by_axis"`
	// MSDExponent is the power of time with which the MSD grows in the window. Where D(t)
	// is level or rising it is 1 plus the power of that, which leaves out any constant offset.
	MSDExponent *estimate.Quantity `json:"msd_exponent"`
	// MSDExponentFromStart is that of Curves.MSDFromStart, in the same window.
	MSDExponentFromStart *estimate.Quantity `json:"msd_exponent_from_start"`
	// Fit is nil unless Options.Lags asks for it. Found is nil until UseFit, and then holds the values that it replaced.
	Fit   *Fit `json:"fit"`
	Found *Fit `json:"found"`
	// PersistenceTime is the time in which the velocity autocorrelation falls to 1/e.
	PersistenceTime *estimate.Quantity `json:"persistence_time"`
	Plain
	// Durations has those of the briefest and the longest track, and ByDuration the plain measures of equal excerpts.
	Durations  Window     `json:"durations"`
	ByDuration []Excerpts `json:"by_duration"`
	// Rayleigh is nil for fewer than five tracks.
	Rayleigh *Rayleigh `json:"rayleigh"`
	// Steady is false if the movers are shown to change over the film, and Change then says how.
	Steady bool    `json:"steady"`
	Change *Change `json:"change"`
	// Periods are the parts before and after a sudden change, or else the film's quarters. SpeedOverTime is
	// finer, and without any drift. Both are empty for a film that is too short.
	Periods       []Period `json:"periods"`
	SpeedOverTime []Point  `json:"speed_over_time"`
	// Subgroups is empty unless the individuals fall into clearly separate groups. The slowest is first.
	Subgroups []Subgroup `json:"subgroups"`
	// Tail is nil unless long straight stretches carry the persistence.
	Tail *Tail `json:"tail"`
	// Drift is nil if none was found. Everything else is measured without it.
	Drift *Drift `json:"drift"`
	// Shake and Flow are nil if none was found. All but the plain measures are without them too.
	Shake *Shake `json:"shake"`
	Flow  *Flow  `json:"uneven_flow"`
	// Outliers is nil unless a few tracks make up most of the spreading. They are left in.
	Outliers *Outliers `json:"outliers"`
	// Edge is ByView or ByWalls if the tracks meet one, which is then corrected for, or empty.
	Edge Limit `json:"edge"`
	// Bounds has one element an axis, or is nil without an edge. Views is the number of separate views or
	// arenas, or 0. Where there are several, Bounds is that of the first.
	Bounds []Bound `json:"bounds"`
	Views  int     `json:"views"`
	// Reach is the longest lag of which anything is known, and Limit is what sets it.
	Reach float64 `json:"reach"`
	Limit Limit   `json:"limit"`
	// Needs is nil unless Levy is open.
	Needs *Needs `json:"needs"`
	// Groups is the number of independent groups behind the intervals. Blocks says that
	// they are parts of a few tracks, so that differences between individuals are left out,
	// except from the intervals of Speed and D where there are three individuals or more.
	Groups int    `json:"groups"`
	Blocks bool   `json:"blocks"`
	Curves Curves `json:"curves"`

	steady     *ingest.Dataset
	subgroupOf []int
	outlines   []Outline
}

// Jitters reports whether the movers are seen to keep no direction from one frame to the next.
// Their speed and their pauses are then those of the frame rate, and not their own.
// A long exposure alone links neighbouring steps, so under two frames of persistence count as none.
func (m *Motion) Jitters() bool {
	if m.Levy != LevyRejected {
		return false
	}
	if m.PersistenceTime == nil {
		return true
	}
	return len(m.Curves.MSD) > 0 && m.PersistenceTime.Value < 2*m.Curves.MSD[0].Time
}

// Options says how to measure. The zero value is ready for use.
type Options struct {
	// Workers is the number of goroutines; 0 means one a core. The result does not depend on it.
	Workers int
	// Lags is the window of the plain fits, in the data's time unit. There are none if it ends at 0.
	Lags Window
}

// Measure returns how the tracks spread. However few they are there is a result, which
// may be Unclear.
func Measure(ctx context.Context, data *ingest.Dataset, o Options) (*Motion, error) {
	if len(data.Tracks) == 0 {
		return nil, errors.New("there are no tracks to measure")
	}
	f := newFilm(data)
	var e *evidence
	var plain Plain
	var excerpts []Excerpts
	// The evidence has serial stretches, which the plain measures fill.
	err := parallel.For(ctx, o.Workers, 2, func(task int) (err error) {
		if task == 0 {
			e, err = gatherEvidence(ctx, f, o.Workers)
		} else {
			plain = f.plainMeasures()
			excerpts = f.excerpts()
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	m := assemble(e, decide(e))
	m.Plain = plain
	m.ByDuration = excerpts
	m.Durations = f.durations()
	m.Rayleigh = f.rayleigh()
	f.addShared(m)
	if err := e.addParts(ctx, m, o.Workers); err != nil {
		return nil, err
	}
	if len(m.Subgroups) == 0 {
		if m.Outliers, err = f.findOutliers(ctx, o.Workers); err != nil {
			return nil, err
		}
	}
	if o.Lags.To > 0 {
		if m.Fit, err = f.fitLags(ctx, o.Lags, o.Workers); err != nil {
			return nil, err
		}
	}
	return m, nil
}
