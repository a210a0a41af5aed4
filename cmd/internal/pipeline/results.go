package pipeline

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/levyfit/levyfit/cmd/internal/config"
	"github.com/levyfit/levyfit/cmd/internal/owned"
	"github.com/levyfit/levyfit/cmd/internal/quantity"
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
	"github.com/levyfit/levyfit/internal/warning"
	"github.com/levyfit/levyfit/validate"
)

// SchemaVersion is the format of results.json that this build writes, and the
// newest that it reads.
const SchemaVersion = 1

// ResultsFile is the name of the results within their folder.
const ResultsFile = "results.json"

// Results is the content of results.json. Apart from Provenance it depends only
// on the input, the settings and the seed.
type Results struct {
	SchemaVersion int            `json:"schema_version"`
	Data          ingest.Summary `json:"data"`
	Regime        fit.Regime     `json:"regime"`
	RegimeReason  string         `json:"regime_reason"`
	// Motion is nil in the results of releases that did not measure it.
	Motion *motion.Motion `json:"motion"`
	// TailSource says where α and what depends on it come from. It is empty if they cannot be trusted.
	TailSource validate.Source `json:"tail_source"`
	// Runs is nil in the results of releases that did not measure them so.
	Runs         *measured.Runs `json:"runs"`
	Estimates    fit.Estimates  `json:"estimates"`
	Segmented    fit.Estimates  `json:"segmented"`
	Segmentation Segmentation   `json:"segmentation"`
	// Calibration is nil if it was turned off, or the data were too few for it.
	Calibration *calibrate.Report `json:"calibration"`
	// Model is the walk behind Estimates, or nil if the data allowed none.
	Model      *Model          `json:"model"`
	Validation validate.Result `json:"validation"`
	// Asymptotic says from what time the diffusion equation holds, or is nil if it has no solution.
	Asymptotic  *exact.Onset          `json:"asymptotic"`
	Assumptions []validate.Assumption `json:"assumptions"`
	Sensitivity []Variant             `json:"sensitivity"`
	// DriftSubtracted is the velocity that was taken out of the tracks, or nil.
	DriftSubtracted []float64        `json:"drift_subtracted"`
	Warnings        []ingest.Warning `json:"warnings"`
	Provenance      Provenance       `json:"provenance"`
}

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

// Provenance says how the results were made.
type Provenance struct {
	Version string         `json:"version"`
	Inputs  []ingest.Input `json:"inputs"`
	Config  config.Config  `json:"config"`
	Timings []Timing       `json:"timings"`
	// Files lists what was written beside results.json, which a later analysis may therefore replace.
	Files []owned.Record `json:"files"`
}

// Timing is the wall time of one stage.
type Timing struct {
	Stage   string  `json:"stage"`
	Seconds float64 `json:"seconds"`
}

// Quantities returns the sections that hold quantities.
func (r *Results) Quantities() quantity.Set {
	return quantity.Set{Motion: r.Motion, Runs: r.Runs, Estimates: &r.Estimates, Segmented: &r.Segmented}
}

// WriteJSON writes any of the project's records as indented JSON.
func WriteJSON(w io.Writer, record any) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(record)
}

// ReadResults reads a results.json, or the one in a folder. Where a release wrote it that did
// not yet mark values as open, it marks them.
func ReadResults(path string) (*Results, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		path = filepath.Join(path, ResultsFile)
	}
	content, err := os.ReadFile(path)
	if errors.Is(err, os.ErrNotExist) {
		return nil, fmt.Errorf("%w; give a folder that `levyfit run` wrote, or that of one data set within a batch", err)
	} else if err != nil {
		return nil, err
	}
	var r Results
	err = json.Unmarshal(content, &r)
	switch {
	case r.SchemaVersion > SchemaVersion:
		return nil, fmt.Errorf("%s: the results have schema version %d, and this levyfit reads up to %d; upgrade levyfit", path, r.SchemaVersion, SchemaVersion)
	case err != nil:
		return nil, fmt.Errorf("%s: %w; give a results.json that `levyfit run` wrote", path, err)
	case r.SchemaVersion < 1:
		return nil, fmt.Errorf("%s: there is no schema_version; give a results.json that `levyfit run` wrote", path)
	}
	if r.Motion == nil {
		quantity.OpenEarlier(&r.Estimates, r.Regime, warning.Any(r.Warnings, warning.PoorFit))
		quantity.OpenUnbounded(&r.Segmented)
	}
	if r.Model != nil {
		if r.Model.RunTime, err = r.Model.Law.Law(); err == nil {
			err = r.Model.Validate()
		}
		if err != nil {
			return nil, fmt.Errorf("%s: model: %w; run the analysis again", path, err)
		}
	}
	return &r, nil
}
