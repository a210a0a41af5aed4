// Package resultfolder writes the folder of one analysis, and knows which files in it are levyfit's.
package resultfolder

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/levyfit/levyfit/cmd/internal/atomicfile"
	"github.com/levyfit/levyfit/cmd/internal/config"
	"github.com/levyfit/levyfit/cmd/internal/owned"
	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/cmd/internal/report"
	"github.com/levyfit/levyfit/cmd/internal/report/figure"
	"github.com/levyfit/levyfit/cmd/internal/viewer"
)

// SealFile is what a batch adds to a folder once it is finished.
const SealFile = ".finished.json"

// marks holds the files of every analysis.
var marks = map[string]*regexp.Regexp{
	pipeline.ResultsFile:  regexp.MustCompile(`^\{\s*"schema_version":\s*\d+,\s*"data":`),
	pipeline.ConfigFile:   regexp.MustCompile(`^# levyfit settings\.`),
	pipeline.RunsFile:     regexp.MustCompile(`^track_id,duration,length,speed,turn,censored,cut_start,cut_end,`),
	pipeline.ProfilesFile: regexp.MustCompile(`^lag,r_inner,r_outer,observed_density,`),
	pipeline.PerTrackFile: regexp.MustCompile(`^track_id,points,whole_runs,rests,duration,segmented_speed,`),
}

var pageMark = regexp.MustCompile(`– levyfit report</title>`)

// Folder is the place for an analysis, with what an earlier one left there.
type Folder struct{ owned.Folder }

// Open looks at a folder, which need not exist. Force replaces files that are in the way.
func Open(dir string, force bool) Folder {
	var earlier struct {
		Provenance struct {
			Files  []owned.Record `json:"files"`
			Config struct {
				Report config.Report `json:"report"`
			} `json:"config"`
		} `json:"provenance"`
		Files []owned.Record `json:"files"`
	}
	read := func(name string) {
		content, _ := os.ReadFile(filepath.Join(dir, name))
		_ = json.Unmarshal(content, &earlier) // a record that cannot be read vouches for nothing
	}
	read(pipeline.ResultsFile)
	f := Folder{owned.Folder{Dir: dir, Force: force, Written: earlier.Provenance.Files, Marks: map[string]*regexp.Regexp{}, Expendable: []string{pipeline.ResultsFile, pipeline.ConfigFile}}}
	if earlier.Files = nil; f.Written == nil {
		read(SealFile)
		f.Written = earlier.Files
	}
	// The first release kept no record. A PDF or a PNG is its own only if its settings asked for one.
	for _, name := range report.Paths(config.Report{Enabled: true, Formats: []string{"pdf", "png"}}) {
		format := path.Ext(name)[1:]
		if f.Marks[name] = figure.Marks[format]; (format == "pdf" || format == "png") && !slices.Contains(earlier.Provenance.Config.Report.Formats, format) {
			f.Marks[name] = nil
		}
	}
	maps.Copy(f.Marks, marks)
	f.Marks[report.PageFile] = pageMark
	f.Marks[viewer.PageFile] = viewer.Mark
	return f
}

// Ready names a file that is in the way of an analysis with these settings.
func (f Folder) Ready(c config.Config) error {
	names := append(slices.Sorted(maps.Keys(marks)), report.Paths(c.Report)...)
	inputs, _ := pipeline.Expand(c.Inputs) // reading them will say what is wrong
	for _, name := range names {
		if isAmong(filepath.Join(f.Dir, name), inputs) {
			return fmt.Errorf("%s is an input, and the results would replace it; choose another --out", filepath.Join(f.Dir, name))
		}
	}
	return f.Check(names...)
}

func isAmong(path string, others []string) bool {
	file, err := os.Stat(path)
	return err == nil && slices.ContainsFunc(others, func(other string) bool {
		info, err := os.Stat(other)
		return err == nil && os.SameFile(info, file)
	})
}

// Save waits for its turn at the folder, and replaces the analysis that is then there by a, with any files of its report.
func (f Folder) Save(ctx context.Context, a *pipeline.Results, reportFiles []atomicfile.File) error {
	return atomicfile.InFolder(ctx, f.Dir, func(h *atomicfile.Hold) error {
		return Open(f.Dir, f.Force).Replace(ctx, h, a, reportFiles)
	})
}

// Replace is Save for a folder that was opened under a hold.
func (f Folder) Replace(ctx context.Context, h *atomicfile.Hold, a *pipeline.Results, reportFiles []atomicfile.File) error {
	var inputs []string
	for _, input := range a.Dataset.Inputs {
		inputs = append(inputs, input.Path)
	}
	f.Marks = maps.Clone(f.Marks)
	maps.DeleteFunc(f.Marks, func(name string, _ *regexp.Regexp) bool { return isAmong(filepath.Join(f.Dir, name), inputs) })
	return f.Fill(ctx, h, &a.Provenance.Files, slices.Concat(reportFiles, a.Files(ctx))...)
}
