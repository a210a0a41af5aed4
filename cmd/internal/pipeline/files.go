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
func (a *Analysis) Files(ctx context.Context) []atomicfile.File {
	return []atomicfile.File{
		{Path: RunsFile, Write: func(w io.Writer) error { return a.Segments.WriteCSV(w, a.Dataset, true) }},
		{Path: ProfilesFile, Write: func(w io.Writer) error { return a.Validation.WriteProfiles(w, a.Dataset.Dim, a.Dataset.Units) }},
		{Path: PerTrackFile, Write: func(w io.Writer) error { return a.writePerTrack(ctx, w) }},
		{Path: ConfigFile, Write: a.writeConfig},
		{Path: ResultsFile, Write: func(w io.Writer) error { return WriteJSON(w, a.Results) }},
	}
}

// writeConfig writes settings that repeat the analysis from within its folder.
func (a *Analysis) writeConfig(w io.Writer) error {
	c := a.settings
	c.Out = "."
	if len(a.Dataset.Inputs) > 0 {
		c.Inputs = nil
	}
	for _, input := range a.Dataset.Inputs {
		path, err := filepath.Abs(input.Path)
		if err != nil || input.Path == "-" {
			path = input.Path
		}
		c.Inputs = append(c.Inputs, path)
	}
	return c.WriteYAML(w)
}
