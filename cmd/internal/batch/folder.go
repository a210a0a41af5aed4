package batch

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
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

// open tells levyfit's files from the user's. A batch mends a table that was changed, and keeps the changed one.
func (f folder) open(force bool) resultfolder.Folder {
	opened := resultfolder.Open(string(f), force)
	opened.Mendable = []string{pipeline.RunsFile, pipeline.ProfilesFile, pipeline.PerTrackFile}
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

// reuse reports whether the folder holds the results of key, and if so removes what a killed run left beside them.
func (f folder) reuse(ctx context.Context, key string) bool {
	if _, ok := f.sealed(ctx, key); !ok {
		return false
	}
	// Results serve as they are in a folder that cannot be written.
	_ = atomicfile.InFolder(ctx, string(f), func(h *atomicfile.Hold) error {
		f.open(false).Tidy(ctx, h)
		return nil
	})
	return true
}

// save replaces the results by a and its extra files, and seals them. Once they are there, no interruption stops the seal.
func (f folder) save(ctx context.Context, key string, a *pipeline.Results, extra []atomicfile.File, force bool) error {
	return atomicfile.InFolder(ctx, string(f), func(h *atomicfile.Hold) error {
		if err := f.open(force).Replace(ctx, h, a, extra); err != nil {
			return err
		}
		removeIfEmpty(f.path(figuresFolder))
		return f.seal(context.WithoutCancel(ctx), h, key, extra)
	})
}

// seal marks the folder as finished. Extra are its files besides resultFiles.
func (f folder) seal(ctx context.Context, h *atomicfile.Hold, key string, extra []atomicfile.File) error {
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
	return h.Write(ctx, jsonFile(f.path(sealFile), s))
}

// clear removes the results, and the folder too unless the user keeps something in it.
func (f folder) clear(ctx context.Context) error {
	if info, err := os.Stat(string(f)); err != nil || !info.IsDir() {
		return nil //nolint:nilerr // there are no results
	}
	err := atomicfile.InFolder(ctx, string(f), func(h *atomicfile.Hold) error {
		if err := f.open(false).Clear(ctx, h, pipeline.ResultsFile); err != nil {
			return err
		}
		return remove(string(f), sealFile)
	})
	removeIfEmpty(f.path(figuresFolder))
	removeIfEmpty(string(f))
	return err
}

func removeIfEmpty(dir string) {
	if info, err := os.Lstat(dir); err == nil && info.IsDir() {
		_ = os.Remove(dir) // fails unless it is empty
	}
}

// copyTo replaces the results in another folder by those under the seal s, which lists results.json last.
func (f folder) copyTo(ctx context.Context, to folder, s seal, force bool) error {
	var files []atomicfile.File
	for _, file := range s.Files {
		files = append(files, atomicfile.Copy(file.Path, f.path(file.Path)))
	}
	return atomicfile.InFolder(ctx, string(to), func(h *atomicfile.Hold) error {
		if err := to.open(force).Fill(ctx, h, new([]owned.Record), files...); err != nil {
			return err
		}
		removeIfEmpty(to.path(figuresFolder))
		return h.Write(context.WithoutCancel(ctx), jsonFile(to.path(sealFile), s))
	})
}

// remove removes those of the named files of dir that exist.
func remove(dir string, names ...string) error {
	for _, name := range names {
		if err := atomicfile.Remove(filepath.Join(dir, name)); err != nil {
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
