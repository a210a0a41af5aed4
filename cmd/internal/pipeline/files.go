package pipeline

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/levyfit/levyfit/cmd/internal/atomicfile"
)

// Write puts the results into a folder, with any extra files, whose paths are
// relative to it. results.json is replaced last, and nothing is replaced unless
// all could be written.
func (a *Analysis) Write(ctx context.Context, dir string, extra ...atomicfile.File) error {
	files := append(slices.Clone(extra),
		atomicfile.File{Path: "runs.csv", Write: func(w io.Writer) error { return a.Segments.WriteCSV(w, a.Dataset, true) }},
		atomicfile.File{Path: "profiles.csv", Write: func(w io.Writer) error {
			return a.Validation.WriteProfiles(w, a.Dataset.Dim, a.Dataset.Units)
		}},
		atomicfile.File{Path: "per_track.csv", Write: func(w io.Writer) error { return a.writePerTrack(ctx, w) }},
		atomicfile.File{Path: "config.resolved.yaml", Write: a.writeConfig},
		atomicfile.File{Path: ResultsFile, Write: func(w io.Writer) error { return WriteJSON(w, a.Results) }},
	)
	for i := range files {
		files[i].Path = filepath.Join(dir, files[i].Path)
		if err := a.protectInputs(files[i].Path); err != nil {
			return err
		}
	}
	return atomicfile.Write(ctx, files...)
}

func (a *Analysis) protectInputs(output string) error {
	existing, err := os.Stat(output)
	if err != nil {
		return nil //nolint:nilerr // there is no file to protect
	}
	for _, input := range a.Dataset.Inputs {
		if info, err := os.Stat(input.Path); err == nil && os.SameFile(info, existing) {
			return fmt.Errorf("%s is an input, and the results would replace it; choose another --out", output)
		}
	}
	return nil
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
