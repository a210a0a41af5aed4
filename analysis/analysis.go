// Package analysis takes a set of tracks to the answer that `levyfit run` gives, in one call.
//
// An analysis has three layers, and each stands without the next. The motion says how the
// tracks spread. The runs give μ, ψ and the speeds. The walk is simulated through the camera,
// to correct those numbers. Each layer returns evidence, which nothing changes afterwards. One
// table, in internal/decision, then picks the regime and every estimate, and says why.
package analysis

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/runlaw"
	"github.com/levyfit/levyfit/fit/calibrate"
	"github.com/levyfit/levyfit/fit/measured"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/ingest/segment"
	"github.com/levyfit/levyfit/internal/decision"
	"github.com/levyfit/levyfit/internal/parallel"
	"github.com/levyfit/levyfit/validate"
)

// Run analyses tracks, which ingest.Read gives from files and ingest.NewDataset from memory.
// It does not change them. The result depends only on the tracks and the options.
func Run(ctx context.Context, data *ingest.Dataset, o Options) (*Result, error) {
	return perform(ctx, data, o, slices.Concat(answering, []step{
		{{{"validate", 0.75, (*job).validate}, {"solve", 0.8, (*job).solve}}, {{"sensitivity", 0.85, (*job).sensitivity}}},
	}))
}

// Answer is Run as far as the regime and the estimates, which are the same. It leaves out the walk
// check, the exact density and the sensitivity, and serves for studies of many films.
func Answer(ctx context.Context, data *ingest.Dataset, o Options) (*Result, error) {
	return perform(ctx, data, o, answering)
}

var answering = []step{
	{{{"drift", 0.03, (*job).subtractDrift}, {"measure", 0.03, (*job).measure}}},
	{{{"segment", 0.05, (*job).segment}}},
	{{{"estimate", 0.06, (*job).estimate}, {"calibrate", calibrationBegins, (*job).calibrate}}, {{"run times", 0.07, (*job).fitRunTimes}}},
	{{{"runs", calibrationEnds, (*job).measureRuns}, {"assumptions", 0.73, (*job).checkAssumptions}, {"conclude", 0.75, (*job).conclude}}},
}

// Measure is Run with the first layer alone, as in `levyfit measure`, and takes a moment.
// Its result has the motion, and the regime and estimates that follow from that.
func Measure(ctx context.Context, data *ingest.Dataset, o Options) (*Result, error) {
	return perform(ctx, data, o, []step{
		{{{"drift", 0, (*job).subtractDrift}, {"measure", 0, (*job).measure}, {"conclude", 1, (*job).conclude}}},
	})
}

// A step is some lanes of stages, which run side by side. Only the first lane reports progress and adds
// to the warnings, and no lane reads what another of its step writes.
type step [][]stage

// A stage is one part of an analysis.
type stage struct {
	name string
	// done is about the share of the work that comes before it.
	done float64
	run  func(*job, context.Context) error
}

// A job is an analysis under way. Each stage reads what those before it found, and adds its own part.
type job struct {
	*Result
	options Options

	// asCut holds the estimates from the runs as cut, and byMethod those of each method tried so far.
	asCut    *estimate.Result
	byMethod map[segment.Method]*estimate.Result
	// steady holds the tracks without any drift, and chords their runs as the second layer cuts them.
	steady *ingest.Dataset
	chords *segment.Result
	// runTimes and restTimes are nil where runs or rests are too few.
	runTimes  *runlaw.Runs
	restTimes *runlaw.Law
	// calibrated is nil if no walk was fitted. tooFewRuns says that the runs are too few for it to count.
	calibrated *calibrate.Result
	tooFewRuns bool
	// runs is the second layer's evidence, and measuredWalk is nil unless it is the Model.
	runs         *measured.Runs
	measuredWalk *measured.Walk
	// lateWarnings are those of the sensitivity, which runs beside stages that warn too.
	lateWarnings []ingest.Warning
}

func perform(ctx context.Context, data *ingest.Dataset, o Options, steps []step) (*Result, error) {
	if data == nil || len(data.Tracks) == 0 {
		return nil, errors.New("there are no tracks to analyse; read some with ingest.Read, or wrap them with ingest.NewDataset")
	}
	if err := o.Validate(); err != nil {
		return nil, err
	}
	j := &job{options: o.shared(), Result: &Result{
		Data:        data.Summary,
		Assumptions: []validate.Assumption{},
		Sensitivity: []Variant{},
		Warnings:    append([]ingest.Warning{}, data.Warnings...),
		Dataset:     data,
	}}
	for _, lanes := range steps {
		if err := j.take(ctx, lanes); err != nil {
			return nil, err
		}
	}
	j.Warnings = append(j.Warnings, j.lateWarnings...)
	j.Motion.UseFit() // last, since those fits say nothing about whether spreading has settled
	return j.Result, nil
}

// take runs the lanes of a step, and times their stages.
func (j *job) take(ctx context.Context, lanes step) error {
	timings := make([][]Timing, len(lanes))
	err := parallel.For(ctx, j.options.Workers, len(lanes), func(lane int) error {
		for _, s := range lanes[lane] {
			if lane == 0 {
				j.options.Progress(s.name, s.done)
			}
			start := time.Now()
			if err := s.run(j, ctx); err != nil {
				return err
			}
			timings[lane] = append(timings[lane], Timing{Stage: s.name, Seconds: time.Since(start).Seconds()})
		}
		return nil
	})
	j.Timings = append(j.Timings, slices.Concat(timings...)...)
	return err
}

// evidence gathers what the layers have found so far.
func (j *job) evidence() decision.Evidence {
	e := decision.Evidence{
		Motion:     j.Motion,
		Runs:       j.runs,
		RunTimes:   j.runTimes,
		RestTimes:  j.restTimes,
		Spiky:      j.Data.Spikes.PathShare > mostInflation,
		Violated:   j.violated(),
		Dim:        j.Dataset.Dim,
		Units:      j.Dataset.Units,
		SpreadTime: j.meanDuration(),
	}
	if j.asCut != nil {
		e.Segmented = &j.asCut.Uncertain
		e.Runless = j.runless()
	}
	if !j.tooFewRuns {
		e.Walk = j.calibrated
	}
	return e
}

// conclude puts the decision table's answer into the result.
func (j *job) conclude(context.Context) error {
	answer := decision.Decide(j.evidence())
	j.Regime = answer.Regime
	j.Levy = answer.Levy
	j.LevyRange = newLevyRange(answer.Range)
	j.ReasonCode = string(answer.Code)
	j.RegimeReason = answer.Reason
	j.TailSource = validate.Source(answer.Tail)
	j.Estimates = answer.Estimates
	j.Segmented = answer.Segmented
	j.Runs = answer.Runs
	j.Basis = map[string]Basis{}
	for key, b := range answer.Basis {
		j.Basis[key] = Basis{Source: string(b.Source), Status: Status(b.Status), ReasonCode: string(b.Code)}
	}
	if j.calibrated != nil {
		j.Calibration = reportOf(j.calibrated, answer.Conclusion)
	}
	return nil
}
