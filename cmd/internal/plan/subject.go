package plan

import (
	"math"

	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/estimate/law"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/warning"
	"github.com/levyfit/levyfit/validate"
)

// Subject is the walk that is filmed, with the design that a plan starts from.
type Subject struct {
	Model  walk.Model
	Camera walk.Camera
	// Levy says that it is a Lévy walk, over some range of time at least.
	Levy     bool
	Units    ingest.Units
	Own      Design
	Warnings []ingest.Warning
}

// OfWalk returns a walk that is given by its parameters.
func OfWalk(m walk.Model, noise float64) Subject {
	// A modest experiment has so many tracks and frames, and framesInRun frames in a typical run.
	const tracks, frames, framesInRun = 30, 250, 5
	return Subject{
		Model: m, Camera: walk.Camera{Noise: noise}, Levy: hasLevyTail(m), Units: ingest.Units{Length: "unit", Time: "unit"},
		Own: Design{Tracks: tracks, Frames: frames, FrameInterval: m.TypicalRun() / framesInRun},
	}
}

func hasLevyTail(m walk.Model) bool {
	if cut, ok := m.RunTime.(law.Tempered); ok {
		m.RunTime = cut.Power
	}
	alpha := fit.ParametersOf(m).Alpha
	return alpha > 0 && alpha < 1
}

// OfPilot returns the walk that was fitted to some tracks, with their camera and their design. The results must have a Model.
func OfPilot(r *pipeline.Results) Subject {
	d := r.Data
	s := Subject{Model: r.Model.Model, Camera: r.Model.Camera, Units: d.Units, Levy: r.Levy == motion.LevySupported}
	if s.Model.Measured == nil {
		s.Levy = hasLevyTail(s.Model)
	}
	tracks := max(1, d.TracksAnalysed)
	s.Own = Design{Tracks: tracks, Frames: max(fewestFrames, d.PointsAnalysed/tracks), FrameInterval: d.FrameInterval}
	if r.Motion != nil {
		s.takeView(r.Motion, d)
	}
	if r.Levy == motion.LevyOpen {
		warning.Add(&s.Warnings, warning.Open, "The pilot leaves open whether it is a Lévy walk, and the walk that stands for it %s. To learn what it would take to find the opposite, plan again from the walk flags.",
			map[bool]string{true: "is one", false: "has no runs longer than those seen, and is none"}[s.Levy])
	}
	if m := r.Motion; m != nil && (m.Change != nil || len(m.Subgroups) > 0) {
		warning.Add(&s.Warnings, warning.Unsteady, "The pilot's movers change over the film or fall into groups, and this walk is an average over them. "+
			"Plan from the results of one part, chosen with input.from, input.to or input.filter.subgroup.")
	}
	if r.Validation.Verdict != validate.Pass {
		warning.Add(&s.Warnings, warning.NotValidated, "This walk did not pass its check against the pilot, so real films may do otherwise: %s.", r.Validation.Reason)
	}
	return s
}

// takeView puts the pilot's view into its design, as a square of the same area, or warns of its walls.
func (s *Subject) takeView(m *motion.Motion, d ingest.Summary) {
	if m.Edge == motion.ByWalls {
		warning.Add(&s.Warnings, warning.Confinement, "The pilot's movers meet walls, and the films of this plan have none.")
	}
	if m.Edge != motion.ByView || len(m.Periods) == 0 {
		return
	}
	area, axes := 1.0, 0.0
	for _, b := range m.Bounds {
		if b.By == motion.ByView {
			area *= b.To - b.From
			axes++
		}
	}
	frames := int((m.Periods[len(m.Periods)-1].To-m.Periods[0].From)/d.FrameInterval) + 1
	s.Own.View = math.Pow(area, 1/axes)
	s.Own.Tracks = max(1, (d.PointsAnalysed+frames/2)/frames)
	s.Own.Frames = max(fewestFrames, d.PointsAnalysed/s.Own.Tracks)
}
