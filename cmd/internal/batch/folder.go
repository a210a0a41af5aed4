package batch

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/levyfit/levyfit/cmd/internal/atomicfile"
	"github.com/levyfit/levyfit/cmd/internal/owned"
	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/cmd/internal/report"
	"github.com/levyfit/levyfit/cmd/internal/resultfolder"
)

const (
	// stateFolder holds the manifests and the locks of an output folder.
	stateFolder = ".batch"
	locksFolder = "locks"
	// sealFile is written into a data set's folder after all else.
	sealFile       = resultfolder.SealFile
	resolvedConfig = pipeline.ConfigFile
	figuresFolder  = "figures"
	reportFile     = report.PageFile
)

// resultFiles are those of every analysis. Readers go by results.json, so it is the
// first to be removed and the last to be written.
var resultFiles = []string{pipeline.ResultsFile, pipeline.RunsFile, pipeline.ProfilesFile, pipeline.PerTrackFile, resolvedConfig}

// A seal says what a folder's results were made from, and what its files hold.
type seal struct {
	Key   string         `json:"key"`
	Files []owned.Record `json:"files"`
}

// A folder is the path of one data set's results.
type folder string

func (f folder) path(name string) string { return filepath.Join(string(f), filepath.FromSlash(name)) }

// open tells levyfit's files from the user's. A batch mends a table that was damaged.
func (f folder) open(force bool) resultfolder.Folder {
	opened := resultfolder.Open(string(f), force)
	opened.Expendable = resultFiles
	return opened
}

// sealed returns the seal if the folder holds the results of key, whole and unchanged.
func (f folder) sealed(ctx context.Context, key string) (s seal, ok bool) {
	if readJSON(f.path(sealFile), &s) != nil || s.Key != key || len(s.Files) < len(resultFiles) {
		return s, false
	}
	return s, !slices.ContainsFunc(s.Files, func(file owned.Record) bool {
		sum, _, err := hashFile(ctx, f.path(file.Path), whole)
		return err != nil || sum != file.SHA256 || !filepath.IsLocal(file.Path)
	})
}

// seal marks the folder as finished. Extra are its files besides resultFiles.
func (f folder) seal(ctx context.Context, key string, extra []atomicfile.File) error {
	names := slices.Clone(resultFiles)
	for _, file := range extra {
		names = append(names, filepath.ToSlash(file.Path))
	}
	s := seal{Key: key}
	for _, name := range slices.Backward(names) {
		sum, _, err := hashFile(ctx, f.path(name), whole)
		if err != nil {
			return err
		}
		s.Files = append(s.Files, owned.Record{Path: name, SHA256: sum})
	}
	return atomicfile.Write(ctx, jsonFile(f.path(sealFile), s))
}

// clear removes the results, and the folder too unless the user keeps something in it.
func (f folder) clear(ctx context.Context) error {
	if info, err := os.Stat(string(f)); err != nil || !info.IsDir() {
		return nil //nolint:nilerr // there are no results
	}
	if err := f.open(false).Clear(ctx); err != nil {
		return err
	}
	if err := remove(string(f), sealFile); err != nil {
		return err
	}
	for _, dir := range []string{f.path(figuresFolder), string(f)} {
		if info, err := os.Lstat(dir); err == nil && info.IsDir() {
			_ = os.Remove(dir) // fails unless it is empty
		}
	}
	return nil
}

// copyTo replaces the results in another folder by those under the seal s.
func (f folder) copyTo(ctx context.Context, to folder, s seal) error {
	var files []atomicfile.File
	for _, file := range s.Files {
		files = append(files, atomicfile.File{Path: to.path(file.Path), Write: func(w io.Writer) error {
			r, err := os.Open(f.path(file.Path))
			if err != nil {
				return err
			}
			defer r.Close()
			_, err = io.Copy(w, r)
			return err
		}})
	}
	if err := to.clear(ctx); err != nil {
		return err
	}
	return atomicfile.Write(ctx, append(files, jsonFile(to.path(sealFile), s))...)
}

// remove removes those of the named files of dir that exist.
func remove(dir string, names ...string) error {
	for _, name := range names {
		if err := os.Remove(filepath.Join(dir, name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return fmt.Errorf("%w; it is out of date, so remove it or choose another --out", err)
		}
	}
	return nil
}

func jsonFile(path string, record any) atomicfile.File {
	return atomicfile.File{Path: path, Write: func(w io.Writer) error { return pipeline.WriteJSON(w, record) }}
}

func readJSON(path string, record any) error {
	content, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	return json.Unmarshal(content, record)
}
