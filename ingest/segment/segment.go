// Package segment cuts tracks into runs and the rests between them.
//
// No method has a threshold in absolute units, so rescaling the tracks or their
// times leaves the cuts where they were.
package segment

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/parallel"
)

// Method names a way of finding runs.
type Method string

const (
	// Chord cuts at corners and stops, and lets a run curve, sway and change its speed.
	Chord Method = "chord"
	// Changepoint fits straight lines, and pays a penalty for each cut.
	Changepoint Method = "changepoint"
	// Angle cuts where consecutive steps differ in direction.
	Angle Method = "angle"
	// Speed cuts where the walker slows down, as a tumbling bacterium does.
	Speed Method = "speed"
	// Projection cuts each axis apart, where motion along it reverses.
	Projection Method = "projection"
)

// Methods lists every method, the default first.
func Methods() []Method { return []Method{Chord, Changepoint, Angle, Speed, Projection} }

// Options says how to find runs. Start from Defaults.
type Options struct {
	Method        Method  `json:"method" enum:"chord,changepoint,angle,speed,projection" help:"How runs are found."`
	ChordFrames   int     `json:"chord_frames" help:"For chord: the frames over which a heading is taken, or 0 to choose them from the tracks."`
	TurnDegrees   float64 `json:"turn_degrees" help:"For chord: the least change of heading that ends a run; more is asked of a track that sways."`
	Penalty       float64 `json:"penalty" help:"For changepoint: a factor on the penalty for a cut; larger values find fewer turns."`
	AngleDegrees  float64 `json:"angle_degrees" help:"For angle: the change of direction between two steps that ends a run."`
	SpeedFraction float64 `json:"speed_fraction" help:"For chord and speed: the share of a track's running speed below which a step is slow."`

	// Workers is the number of goroutines; 0 means one a core.
	Workers int `json:"-"`
}

// Defaults returns the default options.
func Defaults() Options {
	return Options{Method: Chord, TurnDegrees: 25, Penalty: 1, AngleDegrees: 30, SpeedFraction: 0.5}
}

// Validate reports the first setting that is out of range.
func (o Options) Validate() error {
	switch {
	case !slices.Contains(Methods(), o.Method):
		return fmt.Errorf("method is %q; it must be one of %v", o.Method, Methods())
	case o.ChordFrames < 0 || o.ChordFrames > 1000:
		return fmt.Errorf("chord_frames is %d; it must be from 1 to 1000, or 0 to have it chosen", o.ChordFrames)
	case o.Method == Chord && !(o.TurnDegrees > 0 && o.TurnDegrees <= 90):
		return fmt.Errorf("turn_degrees is %g; it must be above 0, and at most 90", o.TurnDegrees)
	case !(o.Penalty > 0 && o.Penalty < math.Inf(1)):
		return fmt.Errorf("penalty is %g; it must be a positive number", o.Penalty)
	case !(o.AngleDegrees > 0 && o.AngleDegrees < 180):
		return fmt.Errorf("angle_degrees is %g; it must lie between 0 and 180", o.AngleDegrees)
	case !(o.SpeedFraction > 0 && o.SpeedFraction < 1):
		return fmt.Errorf("speed_fraction is %g; it must lie between 0 and 1", o.SpeedFraction)
	}
	return nil
}

// Run is a run, or a rest: any pause between runs, be it a tumble or a long stop.
type Run struct {
	// First and Last index the track's points. A run shares them with its neighbours.
	First, Last int32
	Duration    float64
	Length      float64
	// Turn is the angle from the previous run, across any rest, or NaN if there
	// is none. In 2D it is signed, anticlockwise positive.
	Turn float64
	// CutStart and CutEnd mark a censored run: it began before the track, or
	// went on after it.
	CutStart, CutEnd bool
	Rest             bool
	// Axis counts from 1 the axis that the Projection method cut along, and is
	// otherwise 0.
	Axis uint8
}

// Speed returns the run's length over its duration.
func (r Run) Speed() float64 { return r.Length / r.Duration }

// Result holds the runs of a data set.
type Result struct {
	// Tracks holds the runs and rests of each track, in order of axis and time.
	Tracks [][]Run
	Dim    int
	// Resolution is the frame interval, to which durations are known, or 0 if
	// they are exact.
	Resolution float64
	Precision  Precision
	// Scale is nil unless the method is Chord.
	Scale *Scale

	// individuals are those of the data that was cut, or nil if that is unknown.
	individuals []ingest.Individual
}

// ByIndividual returns the result with the runs of each individual's pieces in one list, in the order of
// Dataset.Individuals. A run's First and Last still count the points of its own piece.
func (r *Result) ByIndividual() *Result {
	joined := *r
	joined.individuals = nil
	if r.individuals != nil && len(r.individuals) < len(r.Tracks) {
		joined.Tracks = ingest.ByIndividual(r.individuals, r.Tracks)
	}
	return &joined
}

// Alike returns the options under which other tracks are cut at the same scale as these were.
func (r *Result) Alike(o Options) Options {
	if r.Scale != nil {
		o.ChordFrames = r.Scale.Frames
	}
	return o
}

// Split finds the runs of every track.
func Split(ctx context.Context, data *ingest.Dataset, o Options) (_ *Result, err error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	result := &Result{
		Tracks: make([][]Run, len(data.Tracks)), Dim: data.Dim, Resolution: data.FrameInterval, individuals: data.Individuals(),
		Precision: measurePrecision(data),
	}
	if o.Method == Chord && len(data.Tracks) > 0 {
		if result.Scale, err = scaleOf(ctx, data, o); err != nil {
			return nil, err
		}
	}
	err = parallel.For(ctx, o.Workers, len(data.Tracks), func(i int) error {
		track := data.Tracks[i]
		switch o.Method {
		case Chord:
			result.Tracks[i] = byChord(track, *result.Scale, o)
		case Changepoint:
			result.Tracks[i] = toRuns(track, byChangepoint(track, result.Precision, o.Penalty), 0)
		case Angle:
			result.Tracks[i] = toRuns(track, byAngle(track, o.AngleDegrees*math.Pi/180), 0)
		case Speed:
			result.Tracks[i] = toRuns(track, bySpeed(track, o.SpeedFraction), 0)
		case Projection:
			for axis := range track.Pos {
				result.Tracks[i] = append(result.Tracks[i], toRuns(track, byReversal(track, axis), axis+1)...)
			}
		}
		return nil
	})
	return result, err
}
