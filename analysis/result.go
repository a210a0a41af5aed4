package analysis

import (
	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/law"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/fit/calibrate"
	"github.com/levyfit/levyfit/fit/exact"
	"github.com/levyfit/levyfit/fit/measured"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/ingest/segment"
	"github.com/levyfit/levyfit/internal/decision"
	"github.com/levyfit/levyfit/validate"
)

// Result is the whole outcome of an analysis. As JSON it is results.json, but for that
// file's schema_version and provenance; docs/results.md explains each key.
//
// The answer is Regime and Levy, and the numbers to quote are in Estimates. An estimate
// that does not apply is nil, and one whose Open is true must not be used.
type Result struct {
	Data   ingest.Summary `json:"data"`
	Regime fit.Regime     `json:"regime"`
	// Levy says whether the tracks are a Lévy walk, all layers considered. Motion.Levy is only the first layer's finding.
	Levy motion.Support `json:"levy"`
	// LevyRange says over which times, and is nil unless Levy is supported. A diffusive regime can follow it.
	LevyRange *LevyRange `json:"levy_range"`
	// ReasonCode names the row of the decision table that gave the answer, and RegimeReason says it in words.
	ReasonCode   string `json:"reason_code"`
	RegimeReason string `json:"regime_reason"`
	// Motion is the first layer: how the tracks spread.
	Motion *motion.Motion `json:"motion"`
	// TailSource says where α and what depends on it come from. It is empty if they cannot be trusted.
	TailSource validate.Source `json:"tail_source"`
	// Runs is the second layer.
	Runs      *measured.Runs `json:"runs"`
	Estimates fit.Estimates  `json:"estimates"`
	// Basis says how each quantity of Estimates and Runs was decided, by its JSON key. That of Runs.DEff is runs_d_eff.
	Basis map[string]Basis `json:"basis"`
	// Segmented holds the same quantities as Estimates, on the runs as cut. The camera biases them.
	Segmented    fit.Estimates `json:"segmented"`
	Segmentation Segmentation  `json:"segmentation"`
	// Calibration is the third layer. It is nil if no walk was fitted, and a warning then says why.
	Calibration *calibrate.Report `json:"calibration"`
	// Model is the walk that stands for the tracks, or nil if they allow none.
	Model      *Model          `json:"model"`
	Validation validate.Result `json:"validation"`
	// Asymptotic says from what time the diffusion equation holds, or is nil if it has no solution.
	Asymptotic  *exact.Onset          `json:"asymptotic"`
	Assumptions []validate.Assumption `json:"assumptions"`
	Sensitivity []Variant             `json:"sensitivity"`
	// DriftSubtracted is the velocity that was taken out of the tracks, or nil.
	DriftSubtracted []float64 `json:"drift_subtracted"`
	// ShakeSubtracted and FlowSubtracted say that a shake of the stage, or a flow that varies with place, was taken out too.
	ShakeSubtracted bool             `json:"shake_subtracted"`
	FlowSubtracted  bool             `json:"flow_subtracted"`
	Warnings        []ingest.Warning `json:"warnings"`

	// Dataset holds the tracks as they were analysed, and Segments their runs and rests as cut.
	Dataset  *ingest.Dataset `json:"-"`
	Segments *segment.Result `json:"-"`
	// Recorded is Dataset with any shake or uneven flow that the motion found left in. The plain measures are of it.
	Recorded *ingest.Dataset `json:"-"`
	// Equation is the long-time density of the estimates, or nil.
	Equation *fit.Asymptotic `json:"-"`
	Timings  []Timing        `json:"-"`
}

// Calibrated reports whether Model is the walk fitted through the camera, and not that of the measured runs.
func (r *Result) Calibrated() bool { return r.Model != nil && r.Model.Measured == nil }

// Basis says how one estimate was decided.
type Basis struct {
	// Source is "motion", "runs", "segmented" or "walk". It is empty where there is no value.
	Source string `json:"source"`
	Status Status `json:"status"`
	// ReasonCode names the row of the decision table.
	ReasonCode string `json:"reason_code"`
}

// Status says whether an estimate may be quoted.
type Status string

const (
	// Established means that it may.
	Established = Status(decision.Established)
	// Open means that these tracks cannot tell, though others might.
	Open = Status(decision.Open)
	// Inapplicable means that these movers have no such quantity.
	Inapplicable = Status(decision.Inapplicable)
)

// Segmentation says what runs were found.
type Segmentation struct {
	Method segment.Method `json:"method"`
	estimate.Counts
	segment.Precision
	// Scale is nil unless the method is chord.
	Scale *segment.Scale `json:"scale"`
}

// Model is a fitted walk and its camera, in a form that can be stored.
type Model struct {
	walk.Model
	Law    law.Spec    `json:"run_time"`
	Camera walk.Camera `json:"camera"`
}

func newModel(m walk.Model, c walk.Camera) *Model {
	return &Model{Model: m, Law: law.SpecOf(m.RunTime), Camera: c}
}

// Timing is the wall time of one stage.
type Timing struct {
	Stage   string  `json:"stage"`
	Seconds float64 `json:"seconds"`
}
