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
	"regexp"
	"slices"
	"syscall"
	"time"

	"github.com/gofrs/flock"

	"github.com/levyfit/levyfit/cmd/internal/atomicfile"
	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/cmd/internal/report"
	"github.com/levyfit/levyfit/ingest"
)

const (
	// stateFolder holds the manifests and the locks of an output folder.
	stateFolder = ".batch"
	locksFolder = "locks"
	// sealFile is written into a data set's folder after all else.
	sealFile       = ".finished.json"
	resolvedConfig = "config.resolved.yaml"
	figuresFolder  = "figures"
	reportFile     = report.PageFile
)

// resultFiles are those of every analysis. Readers go by results.json, so it is the
// first to be removed and the last to be written.
var resultFiles = []string{pipeline.ResultsFile, "runs.csv", "profiles.csv", "per_track.csv", resolvedConfig}

// A seal says what a folder's results were made from, and what its files hold.
type seal struct {
	Key   string       `json:"key"`
	Files []sealedFile `json:"files"`
}

type sealedFile struct {
	Path   string `json:"path"`
	SHA256 string `json:"sha256"`
}

// A folder is the path of one data set's results.
type folder string

func (f folder) path(name string) string { return filepath.Join(string(f), filepath.FromSlash(name)) }

// sealed returns the seal if the folder holds the results of key, whole and unchanged.
func (f folder) sealed(ctx context.Context, key string) (s seal, ok bool) {
	if readJSON(f.path(sealFile), &s) != nil || s.Key != key || len(s.Files) < len(resultFiles) {
		return s, false
	}
	return s, !slices.ContainsFunc(s.Files, func(file sealedFile) bool {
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
		s.Files = append(s.Files, sealedFile{name, sum})
	}
	return atomicfile.Write(ctx, jsonFile(f.path(sealFile), s))
}

// clear removes the results, and the folder too unless the user keeps something in it.
func (f folder) clear() error {
	if info, err := os.Stat(string(f)); err != nil || !info.IsDir() {
		return nil //nolint:nilerr // there are no results
	}
	if err := remove(string(f), append(slices.Clone(resultFiles), sealFile)...); err != nil {
		return err
	}
	if err := report.RemoveStale(&pipeline.Analysis{Dataset: &ingest.Dataset{}}, string(f), nil); err != nil {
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
	if err := to.clear(); err != nil {
		return err
	}
	return atomicfile.Write(ctx, append(files, jsonFile(to.path(sealFile), s))...)
}

// claim waits until no other process writes the named folder of out, and removes
// what a killed one left in it.
func claim(ctx context.Context, out, name string) (f folder, release func(), err error) {
	f = folder(filepath.Join(out, name))
	release, err = lock(ctx, out, name, string(f), f.path(figuresFolder))
	return f, release, err
}

// claimSummary is claim for the summary and the manifests.
func claimSummary(ctx context.Context, out string) (release func(), err error) {
	return lock(ctx, out, ".summary", out, filepath.Join(out, stateFolder))
}

var partialFile = regexp.MustCompile(`^\.[A-Z2-7]{10}\.partial$`)

// lock takes a lock that ends with the process, however that ends, and then sweeps
// the guarded folders. On a file system without locks it does without one.
func lock(ctx context.Context, out, name string, guarded ...string) (release func(), err error) {
	l := flock.New(filepath.Join(out, stateFolder, locksFolder, name), flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
	if err = os.MkdirAll(filepath.Dir(l.Path()), 0o777); err == nil {
		_, err = l.TryLockContext(ctx, 50*time.Millisecond)
	}
	if err != nil && !errors.Is(err, errors.ErrUnsupported) && !errors.Is(err, syscall.ENOLCK) {
		return nil, fmt.Errorf("%w; check the folder and the free space, or choose another --out", err)
	}
	for _, dir := range guarded {
		entries, _ := os.ReadDir(dir) // it need not exist
		for _, entry := range entries {
			if partialFile.MatchString(entry.Name()) {
				_ = os.Remove(filepath.Join(dir, entry.Name())) // nothing reads one that stays
			}
		}
	}
	return func() { _ = l.Close() }, nil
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
