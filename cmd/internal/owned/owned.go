// Package owned fills a folder without harming the user's files in it: only what levyfit
// wrote, and no one has changed since, is replaced or removed.
package owned

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/levyfit/levyfit/cmd/internal/atomicfile"
)

// Record says what a file held when levyfit wrote it. Its path is from the folder, with slashes.
type Record struct {
	Path   string `json:"path"`
	SHA256 string `json:"sha256"`
}

// Folder is where a command writes.
type Folder struct {
	Dir string
	// Marks holds every file that the command can write, with a pattern that only levyfit's has
	// near its start, or nil. It decides where there is no Record to go by.
	Marks map[string]*regexp.Regexp
	// Written is the record of the last output, or nil if there is none.
	Written []Record
	// Expendable lists files that are levyfit's even once they are changed.
	Expendable []string
	// Force replaces whatever is in the way. It removes nothing more.
	Force bool
}

func (f Folder) path(name string) string { return filepath.Join(f.Dir, filepath.FromSlash(name)) }

// owns reports whether a file is there, and is levyfit's.
func (f Folder) owns(name string) bool {
	if info, err := os.Stat(f.path(name)); err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := os.Open(f.path(name))
	if err != nil {
		return false
	}
	defer file.Close()
	expendable := slices.Contains(f.Expendable, name)
	if i := slices.IndexFunc(f.Written, func(r Record) bool { return r.Path == name }); i >= 0 {
		if expendable {
			return true
		}
		sum := sha256.New()
		_, err := io.Copy(sum, file)
		return err == nil && hex.EncodeToString(sum.Sum(nil)) == f.Written[i].SHA256
	}
	const start = 16 << 10
	head, _ := io.ReadAll(io.LimitReader(file, start)) // what cannot be read bears no mark
	return (f.Written == nil || expendable) && f.Marks[name] != nil && f.Marks[name].Match(head)
}

// Check names the first of some files that is in the way.
func (f Folder) Check(names ...string) error {
	for _, name := range names {
		for dir := filepath.Dir(f.path(name)); dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
			if info, err := os.Stat(dir); err == nil && !info.IsDir() {
				return fmt.Errorf("%s is a file, and a folder is needed there; move it, or choose another --out", dir)
			}
		}
		info, err := os.Stat(f.path(name))
		switch {
		case err == nil && !info.Mode().IsRegular():
			return fmt.Errorf("cannot write %s: it exists and is not an ordinary file; choose another --out", f.path(name))
		case err != nil || f.Force || f.owns(name):
		case slices.ContainsFunc(f.Written, func(r Record) bool { return r.Path == name }):
			return fmt.Errorf("%s has been changed since levyfit wrote it, and would be replaced; move it, choose another --out, or add --force", f.path(name))
		default:
			return fmt.Errorf("%s would be replaced, and levyfit did not write it; move it, choose another --out, or add --force", f.path(name))
		}
	}
	return nil
}

// Fill writes files, whose paths are from the folder, and removes those of levyfit's that
// are not among them: all of that or nothing. Each file is added to written before the
// next one is written, so that the last can hold the record of the others.
func (f Folder) Fill(ctx context.Context, written *[]Record, files ...atomicfile.File) error {
	var names []string
	for _, file := range files {
		names = append(names, filepath.ToSlash(file.Path))
	}
	if err := f.Check(names...); err != nil {
		return err
	}
	var changes []atomicfile.File
	for _, name := range slices.Sorted(maps.Keys(f.Marks)) {
		if !slices.Contains(names, name) && f.owns(name) {
			changes = append(changes, atomicfile.File{Path: f.path(name)})
		}
	}
	*written = nil
	for i, file := range files {
		changes = append(changes, atomicfile.File{Path: f.path(names[i]), Write: func(w io.Writer) error {
			sum := sha256.New()
			err := file.Write(io.MultiWriter(w, sum))
			if i < len(files)-1 {
				*written = append(*written, Record{names[i], hex.EncodeToString(sum.Sum(nil))})
			}
			return err
		}})
	}
	return atomicfile.Write(ctx, changes...)
}
