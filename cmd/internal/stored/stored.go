// Package stored reads finished analyses back: one result folder, or a whole batch.
package stored

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/text"
)

const summaryFile = "summary.csv"

// DataSet is one analysis, or the failure of one.
type DataSet struct {
	Name string
	// Condition and Replicate are those of a batch's sample sheet, or empty.
	Condition, Replicate string
	// Results is nil if the analysis failed or cannot be read. Failure then says why.
	Results *pipeline.Results
	Failure string
	// Folder holds the files of the analysis, or is empty if they were not read from one.
	Folder string
}

// Read reads a results.json, its folder, a batch folder or its summary.csv. A
// data set that is missing from a batch is returned with its Failure.
func Read(path string) (sets []DataSet, isBatch bool, err error) {
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, false, fmt.Errorf("%s: no such file or folder; give the --out of `levyfit run` or `levyfit batch`", path)
	} else if err != nil {
		return nil, false, err
	}
	summary := path
	if info.IsDir() {
		summary = filepath.Join(path, summaryFile)
		switch hasResults, hasSummary := exists(filepath.Join(path, pipeline.ResultsFile)), exists(summary); {
		case hasResults && hasSummary:
			return nil, false, fmt.Errorf("%s holds both a %s and a batch's %s; name the file that you mean", path, pipeline.ResultsFile, summaryFile)
		case !hasResults && !hasSummary:
			return nil, false, fmt.Errorf("%s holds no %s and no %s; give the --out of `levyfit run`, or of a finished `levyfit batch` or `merge`", path, pipeline.ResultsFile, summaryFile)
		}
	}
	if strings.EqualFold(filepath.Ext(summary), ".csv") && exists(summary) {
		sets, err = readBatch(summary)
		return sets, true, err
	}
	r, err := readResults(path)
	if err != nil {
		return nil, false, err
	}
	d := DataSet{Name: filepath.Clean(path), Results: r}
	if info.IsDir() {
		d.Folder = d.Name
	} else if filepath.Base(path) == pipeline.ResultsFile {
		if d.Folder = filepath.Dir(path); d.Folder != "." {
			d.Name = d.Folder
		}
	}
	return []DataSet{d}, false, nil
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// readResults drops the bulky parts of the results, since a batch may hold thousands.
func readResults(path string) (*pipeline.Results, error) {
	r, err := pipeline.ReadResults(path)
	if err == nil {
		r.Validation.Lags, r.Sensitivity, r.Assumptions = nil, nil, nil
		if r.Model != nil && r.Model.Measured != nil {
			r.Model.Measured = &walk.Measured{}
		}
	}
	return r, err
}

func readBatch(summary string) ([]DataSet, error) {
	content, err := os.ReadFile(summary)
	if err != nil {
		return nil, err
	}
	table := csv.NewReader(bytes.NewReader(bytes.TrimPrefix(content, []byte("\ufeff"))))
	header, _ := table.Read() // a file without one lacks the columns
	for _, column := range []string{"name", "condition", "replicate", "status", "reason", "folder"} {
		if !slices.Contains(header, column) {
			return nil, fmt.Errorf("%s:1: there is no column %q; give results, or a summary that `levyfit batch` wrote", summary, column)
		}
	}
	var sets []DataSet
	for {
		row, err := table.Read()
		switch {
		case errors.Is(err, io.EOF) && len(sets) == 0:
			return nil, fmt.Errorf("%s lists no data set; run `levyfit batch` again", summary)
		case errors.Is(err, io.EOF):
			return sets, nil
		case err != nil:
			return nil, fmt.Errorf("%s: %w; run `levyfit batch` again", summary, err)
		}
		sets = append(sets, readRow(filepath.Dir(summary), func(column string) string { return uncell(row[slices.Index(header, column)]) }))
	}
}

func readRow(dir string, cell func(column string) string) DataSet {
	d := DataSet{Name: cell("name"), Condition: cell("condition"), Replicate: cell("replicate")}
	if status := cell("status"); status != "ok" || cell("folder") == "" {
		d.Failure = cmp.Or(cell("reason"), fmt.Sprintf("its status is %q, and its folder %q", status, cell("folder")))
		return d
	}
	var err error
	d.Folder = filepath.Join(dir, filepath.FromSlash(cell("folder")))
	if d.Results, err = readResults(filepath.Join(d.Folder, pipeline.ResultsFile)); err != nil {
		d.Failure = err.Error()
	}
	return d
}

// uncell undoes text.Cell.
func uncell(s string) string {
	if bare, ok := strings.CutPrefix(s, "'"); ok && text.Cell(bare) == s {
		return bare
	}
	return s
}

// Codes returns the codes of warnings, sorted and once each.
func Codes(warnings []ingest.Warning) (codes []string) {
	for _, w := range warnings {
		codes = append(codes, w.Code)
	}
	slices.Sort(codes)
	return slices.Compact(codes)
}

// SameInput reports whether two analyses read files with the same contents.
func SameInput(a, b *pipeline.Results) bool {
	hashes := func(r *pipeline.Results) (all []string) {
		for _, input := range r.Provenance.Inputs {
			all = append(all, input.SHA256)
		}
		slices.Sort(all)
		return all
	}
	return len(a.Provenance.Inputs) > 0 && slices.Equal(hashes(a), hashes(b))
}

// ChangedSettings returns the keys, from those that begin with one of the
// prefixes, whose values differ between two analyses.
func ChangedSettings(a, b *pipeline.Results, prefixes ...string) (keys []string) {
	if reflect.DeepEqual(&a.Provenance.Config, &b.Provenance.Config) {
		return nil
	}
	others := b.Provenance.Config.Settings()
	for i, s := range a.Provenance.Config.Settings() {
		wanted := slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(s.Key, prefix) })
		if wanted && !s.IsSection() && !reflect.DeepEqual(s.Value.Interface(), others[i].Value.Interface()) {
			keys = append(keys, s.Key)
		}
	}
	return keys
}
