package batch

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"time"

	"github.com/gofrs/flock"
)

// claim waits until no other process writes the named folder of out, and removes
// what a killed one left in it.
func claim(ctx context.Context, out, name string) (f folder, release func(), err error) {
	f = folder(filepath.Join(out, name))
	release, held, err := lock(ctx, out, name)
	if err == nil {
		sweep(held, string(f), f.path(figuresFolder))
	}
	return f, release, err
}

// claimSummary is claim for the summary and the manifests. Shards on several machines stage their
// manifests side by side, and some file systems keep a lock within the machine that took it.
func claimSummary(ctx context.Context, out string) (release func(), err error) {
	release, held, err := lock(ctx, out, ".summary")
	if err == nil {
		sweep(held, out)
		sweep(false, filepath.Join(out, stateFolder))
	}
	return release, err
}

// tryLock is a variable so that tests can stand in for a file system without locks.
var tryLock = (*flock.Flock).TryLockContext

// lock takes a lock that ends with the process, however that ends. File systems refuse locks
// with all manner of errors, so once the file is there, any error means doing without.
func lock(ctx context.Context, out, name string) (release func(), held bool, err error) {
	path := filepath.Join(out, stateFolder, locksFolder, name)
	var file *os.File
	if err = os.MkdirAll(filepath.Dir(path), 0o777); err == nil {
		file, err = os.OpenFile(path, os.O_CREATE|os.O_RDWR, 0o666)
	}
	if err != nil {
		return nil, false, fmt.Errorf("%w; check the folder and the free space, or choose another --out", err)
	}
	_ = file.Close() // nothing was written
	l := flock.New(path, flock.SetFlag(os.O_RDWR))
	if held, _ = tryLock(l, ctx, 50*time.Millisecond); !held && ctx.Err() != nil {
		return nil, false, ctx.Err()
	}
	return func() { _ = l.Close() }, held, nil
}

var partialFile = regexp.MustCompile(`^\.[A-Z2-7]{10}\.partial$`)

// sweep removes staged files. Unless this process is sure to be alone, it leaves those that another may still be writing.
func sweep(alone bool, dirs ...string) {
	const abandoned = 24 * time.Hour
	for _, dir := range dirs {
		entries, _ := os.ReadDir(dir) // it need not exist
		for _, entry := range entries {
			if !partialFile.MatchString(entry.Name()) {
				continue
			}
			if info, err := entry.Info(); alone || err == nil && time.Since(info.ModTime()) > abandoned {
				_ = os.Remove(filepath.Join(dir, entry.Name())) // nothing reads one that stays
			}
		}
	}
}
