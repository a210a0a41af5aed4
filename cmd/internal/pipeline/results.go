package pipeline

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/levyfit/levyfit/analysis"
	"github.com/levyfit/levyfit/cmd/internal/config"
	"github.com/levyfit/levyfit/cmd/internal/owned"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/decision"
	"github.com/levyfit/levyfit/internal/quantity"
	"github.com/levyfit/levyfit/internal/warning"
)

// SchemaVersion is the format of results.json that this build writes, and the
// newest that it reads.
const SchemaVersion = 1

// ResultsFile is the name of the results within their folder.
const ResultsFile = "results.json"

// Results is the content of results.json. Apart from Provenance it depends only
// on the input, the settings and the seed.
type Results struct {
	SchemaVersion int `json:"schema_version"`
	// In results that were read back, Result has no tracks or segments. In those of the first
	// release it has no Motion or Runs, and before the decision table it has no reason codes.
	analysis.Result
	Provenance Provenance `json:"provenance"`
}

// Provenance says how the results were made.
type Provenance struct {
	Version string            `json:"version"`
	Inputs  []ingest.Input    `json:"inputs"`
	Config  config.Config     `json:"config"`
	Timings []analysis.Timing `json:"timings"`
	// Files lists what was written beside results.json, which a later analysis may therefore replace.
	Files []owned.Record `json:"files"`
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

// ReadResults reads a results.json, or the one in a folder.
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
	r.complete()
	if r.Model != nil {
		r.Model.RunTime, err = r.Model.Law.Law()
		if err == nil {
			err = r.Model.Validate()
		}
		if err != nil {
			return nil, fmt.Errorf("%s: model: %w; run the analysis again", path, err)
		}
	}
	return &r, nil
}

// complete adds what the release that wrote the results did not store, and changes nothing that it did.
func (r *Results) complete() {
	var seen motion.Motion
	if r.Motion != nil {
		r.Motion.Steady = r.Motion.Change == nil
		seen = *r.Motion
	} else {
		r.Estimates = decision.StoredEstimates(r.Estimates, r.Regime, warning.Any(r.Warnings, warning.PoorFit))
		r.Segmented = decision.StoredSegmented(r.Segmented)
	}
	if r.Levy == "" {
		r.Levy = decision.StoredLevy(r.Regime, seen.Kind, seen.Levy)
	}
}

// LeavesOpen reports whether a quantity has a value that the tracks do not establish, though it may apply to these movers.
func (r *Results) LeavesOpen(s quantity.Spec) bool {
	q := s.Of(r.Quantities())
	if basis, stored := r.Basis[s.Key()]; stored {
		return q != nil && basis.Status == analysis.Open
	}
	return q != nil && q.Open && !decision.StoredInapplicable(s.Key(), r.Levy)
}
