// Package owned fills a folder without harming the user's files in it: only what levyfit
// wrote, and no one has changed since, is replaced or removed.
package owned

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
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
	// Mendable lists files that are not in the way once they are changed, but are kept as NAME.bak.
	Mendable []string
	// Force replaces whatever is in the way. It removes nothing more.
	Force bool
}

func (f Folder) path(name string) string { return filepath.Join(f.Dir, filepath.FromSlash(name)) }

// A standing says whose a file is.
type standing int

const (
	absent standing = iota
	ours
	changed // levyfit wrote it, and someone has changed it since
	foreign
)

// judge returns the standing of a file, and the hash of one that is levyfit's.
func (f Folder) judge(name string, pending journal) (standing, string) {
	info, err := os.Stat(f.path(name))
	if err != nil {
		return absent, ""
	}
	if !info.Mode().IsRegular() {
		return foreign, ""
	}
	head, sum, err := scan(f.path(name))
	if err != nil {
		return foreign, ""
	}
	recorded := f.recorded(name)
	listed, interrupted := pending[name]
	expendable := slices.Contains(f.Expendable, name)
	marked := f.Marks[name] != nil && f.Marks[name].Match(head)
	switch {
	case slices.Contains(recorded, sum) || slices.Contains(listed, sum):
		return ours, sum
	case expendable && (marked || len(recorded) > 0):
		return ours, sum
	case len(recorded) > 0 || len(listed) > 0:
		return changed, ""
	case marked && f.Written == nil && !interrupted:
		return ours, sum
	}
	return foreign, ""
}

// recorded returns the hash that Written holds for a file, if any.
func (f Folder) recorded(name string) (sums []string) {
	for _, r := range f.Written {
		if r.Path == name {
			sums = append(sums, r.SHA256)
		}
	}
	return sums
}

// markWithin is how near the start of a file its mark lies, in bytes.
const markWithin = 16 << 10

// scan returns the start of a file, and the hash of all of it.
func scan(path string) (head []byte, sum string, err error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, "", err
	}
	defer file.Close()
	hash := sha256.New()
	head, err = io.ReadAll(io.TeeReader(io.LimitReader(file, markWithin), hash))
	if err == nil {
		_, err = io.Copy(hash, file)
	}
	return head, hex.EncodeToString(hash.Sum(nil)), err
}

// Check names the first of some files that is in the way.
func (f Folder) Check(names ...string) error {
	pending := f.readJournal()
	for _, name := range names {
		if err := f.checkPlace(name); err != nil {
			return err
		}
		s, _ := f.judge(name, pending)
		if err := f.refusal(name, s); err != nil {
			return err
		}
	}
	return nil
}

// checkPlace refuses a place where no file can be, whatever is replaced.
func (f Folder) checkPlace(name string) error {
	for dir := filepath.Dir(f.path(name)); dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if info, err := os.Stat(dir); err == nil && !info.IsDir() {
			return fmt.Errorf("%s is a file, and a folder is needed there; move it, or choose another --out", dir)
		}
	}
	if info, err := os.Stat(f.path(name)); err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf("cannot write %s: it exists and is not an ordinary file; choose another --out", f.path(name))
	}
	return nil
}

// refusal says why a file of some standing may not be replaced, or is nil.
func (f Folder) refusal(name string, s standing) error {
	switch {
	case f.Force || f.mends(name, s):
	case s == changed:
		return fmt.Errorf("%s has been changed since levyfit wrote it, and would be replaced; move it, choose another --out, or add --force", f.path(name))
	case s == foreign:
		return fmt.Errorf("%s would be replaced, and levyfit did not write it; move it, choose another --out, or add --force", f.path(name))
	}
	return nil
}

func (f Folder) mends(name string, s standing) bool {
	return s == changed && slices.Contains(f.Mendable, name)
}

// Confirm runs a check that reads the folder dir afresh. Another run may be halfway through
// filling it, so a refusal counts only if the check repeats it once that run has finished.
func Confirm(ctx context.Context, dir string, check func() error) error {
	refusal := check()
	if _, err := os.Stat(dir); refusal == nil || err != nil {
		return refusal
	}
	// Where the folder cannot be held, the first refusal stands.
	_ = atomicfile.InFolder(ctx, dir, func(*atomicfile.Hold) error {
		refusal = check()
		return nil
	})
	return refusal
}
