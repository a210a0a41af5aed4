package pipeline

import (
	"context"
	"io"
	"path/filepath"

	"github.com/levyfit/levyfit/cmd/internal/atomicfile"
)

// The files of a result folder, besides ResultsFile.
const (
	RunsFile     = "runs.csv"
	ProfilesFile = "profiles.csv"
	PerTrackFile = "per_track.csv"
	ConfigFile   = "config.resolved.yaml"
)

// Files returns the files of the results, with paths from their folder. Readers go by
// results.json, so it comes last.
func (r *Results) Files(ctx context.Context) []atomicfile.File {
	return []atomicfile.File{
		{Path: RunsFile, Write: func(w io.Writer) error { return r.Segments.WriteCSV(w, r.Dataset, true) }},
		{Path: ProfilesFile, Write: func(w io.Writer) error { return r.Validation.WriteProfiles(w, r.Dataset.Dim, r.Dataset.Units) }},
		{Path: PerTrackFile, Write: func(w io.Writer) error { return r.writePerTrack(ctx, w) }},
		{Path: ConfigFile, Write: r.writeConfig},
		{Path: ResultsFile, Write: func(w io.Writer) error { return WriteJSON(w, r) }},
	}
}

// writeConfig writes settings that repeat the analysis from within its folder.
func (r *Results) writeConfig(w io.Writer) error {
	c := r.Provenance.Config
	c.Out = "."
	if len(r.Dataset.Inputs) > 0 {
		c.Inputs = nil
	}
	for _, input := range r.Dataset.Inputs {
		path, err := filepath.Abs(input.Path)
		if err != nil || input.Path == "-" {
			path = input.Path
		}
		c.Inputs = append(c.Inputs, path)
	}
	return c.WriteYAML(w)
}
