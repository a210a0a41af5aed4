// Package calibrate fits a walk together with the camera that recorded it.
//
// Short runs and gentle turns are invisible, so runs cut from a track are longer
// than the true ones and their tail is lighter. Here nothing is cut. The walk is
// simulated at the data's own time stamps, with their noise and rounding, and its
// parameters are moved until summaries of the simulated tracks match those of the
// observed ones. Rival run-time laws go through the same camera. If no walk
// comes near the tracks, the search is given up early.
//
// The manual defines misfit, score and effect. The code adds these words:
//
//   - A family is a kind of run-time law, and a rival is a family without a power tail.
//   - A candidate is a family and a set of effects, with values for their parameters.
//   - A trial is a candidate that has been simulated, and so has a score.
//   - A probe is a candidate with one effect more, simulated once to see what that effect would gain.
//   - Pilot, coarse and fine searches simulate ever larger samples.
//   - A step is the usual distance moved in a frame. Steps and frames are the units of all candidates.
//
// The work runs from fitter.begin through compareLaws to comparison.result.
package calibrate

import (
	"context"
	"errors"
	"fmt"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest"
)

// Options says how to calibrate. Start from Defaults.
type Options struct {
	Effort float64 `json:"effort" help:"Factor on the amount simulated; more takes longer, and shrinks the simulation's share of the error."`

	// Scope says which walks are worth trying.
	Scope Scope `json:"-"`
	// TailRejected says that the tracks are already known to end in another motion than a Lévy walk. The fine
	// samples are then smaller, since their size serves to tell an endless power tail from its rivals.
	TailRejected bool `json:"-"`

	Seed uint64 `json:"-"`
	// Workers is the number of goroutines; 0 means one a core.
	Workers int `json:"-"`
	// Progress, if not nil, is told what share of the work is done.
	Progress func(done float64) `json:"-"`
}

// Scope narrows the search to the walks that could add to what is already known of the tracks.
type Scope int

const (
	// AnyWalk tries all.
	AnyWalk Scope = iota
	// PowerTail tries all, but spends less on the intervals of a rival law that wins.
	PowerTail
	// FewEffects tries those that are reached by adding one effect at a time.
	FewEffects
	// StraightRuns is FewEffects, with runs that outlast a frame, and neither curve nor change their speed. Walk
	// returns ErrNoStraightRuns if no such walk comes near the tracks.
	StraightRuns
)

// Defaults returns the default options.
func Defaults() Options { return Options{Effort: 1, Seed: 1} }

// Validate reports the first setting that is out of range.
func (o Options) Validate() error {
	if !(o.Effort >= 0.25 && o.Effort <= 100) {
		return fmt.Errorf("effort is %g; it must lie between 0.25 and 100", o.Effort)
	}
	return nil
}

// Fit is one run-time law's best walk, in the data's units.
type Fit struct {
	// Law is one of the names in Report.Laws.
	Law    string
	Model  walk.Model
	Camera walk.Camera
	estimate.Uncertain
}

// Result is the outcome of a calibration.
type Result struct {
	// Regime is this layer's evidence: what the run-time laws suggest by themselves. It is not
	// the answer, which package analysis gives from this and from the motion.
	Regime fit.Regime
	// Reason says why they suggest it.
	Reason string
	// Power is the fit with a power tail. Chosen is the same, unless a rival is
	// clearly better or the regime is diffusive. Neither has draws unless the chosen one fits.
	Power, Chosen Fit
	Report        Report
	Warnings      []ingest.Warning

	power solution
}

// Report holds the evidence behind a Result.
type Report struct {
	// Law names the chosen run-time law.
	Law       string `json:"law"`
	Converged bool   `json:"converged"`
	// Unidentified names what the data leave open.
	Unidentified []string `json:"unidentified"`
	// Unresolved says that single runs cannot be made out: they are shorter than
	// a frame, or on a line, where only reversals show. μ, γ, ψ and D₂ are then
	// open, whatever the draws say, while α and the long-time spreading still hold.
	Unresolved bool `json:"unresolved"`
	// Goodness is that of the chosen law.
	Goodness Goodness `json:"goodness"`
	// Laws compares the run-time laws, the best first.
	Laws []Comparison `json:"laws"`
	// Support is the range of run times over which the data show a power tail. It
	// is nil unless the regime is Lévy or ballistic.
	Support *Range `json:"support"`
	// Noise is the standard deviation of the localisation error. It is nil, and Effects is empty, unless the walk fits.
	Noise *estimate.Quantity `json:"noise"`
	// Effects holds the departures from the plain walk that the data called for.
	Effects []Effect `json:"effects"`
}

// Goodness says whether a fit matches the tracks in absolute terms.
type Goodness struct {
	ChiSquare float64 `json:"chi_square"`
	// Expected is the mean χ² of data that do come from the fitted walk.
	Expected float64 `json:"expected"`
	PValue   float64 `json:"p_value"`
	// Misfit is the typical error of the model in a summary, beyond chance.
	// Summaries are shares and mean cosines.
	Misfit    float64 `json:"misfit"`
	Tolerance float64 `json:"tolerance"`
	// Fits is false if the misfit is both significant and beyond the tolerance.
	Fits bool `json:"fits"`
}

// Comparison sets one run-time law against the others.
type Comparison struct {
	Law        string `json:"law"`
	Parameters int    `json:"parameters"`
	// Score is −2 ln likelihood with a penalty for each parameter, less that of
	// the best law.
	Score float64 `json:"score"`
	// Model is the law's best walk. It is left empty for a cut-off that was too
	// weak to be worth fitting.
	Model walk.Model `json:"-"`
}

// Range is a span of time, in the data's unit.
type Range struct {
	From float64 `json:"from"`
	To   float64 `json:"to"`
}

// Effect is the size of a departure from the plain walk.
type Effect struct {
	Name string             `json:"name"`
	Size *estimate.Quantity `json:"size"`
}

// ErrTooLittle is returned for tracks that are too few or too short to fit a walk to.
var ErrTooLittle = errors.New("the tracks are too few or too short to calibrate on")

// ErrNoStraightRuns is returned under the scope StraightRuns.
var ErrNoStraightRuns = errors.New("the tracks show no runs, and no walk of straight runs is like them")

// Walk calibrates a walk on the data, from a first guess at it and at the camera,
// such as segmenting gives. The camera's pixel is taken as known.
func Walk(ctx context.Context, data *ingest.Dataset, guess walk.Model, camera walk.Camera, o Options) (*Result, error) {
	if err := errors.Join(o.Validate(), guess.Validate()); err != nil {
		return nil, err
	}
	if o.Progress == nil {
		o.Progress = func(float64) {}
	}
	f, err := newFitter(data, guess, camera, o)
	if err != nil {
		return nil, err
	}
	start, err := f.begin(ctx, guess, camera)
	if err != nil {
		return nil, err
	}
	c, err := compareLaws(ctx, f, start, o)
	if err != nil {
		return nil, err
	}
	return c.result(ctx, data.Units)
}
