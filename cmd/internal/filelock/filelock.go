// Package filelock lets processes take turns. A lock ends with its process, however that ends.
package filelock

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"time"

	"github.com/gofrs/flock"
)

// Pause is the time between two tries at a lock: too short for a person to notice.
const Pause = 50 * time.Millisecond

// mostTries gives a lock's last holder a second to finish removing its file.
const mostTries = int(time.Second / Pause)

// Try is a variable so that tests can stand in for a file system without locks.
var Try = (*flock.Flock).TryLockContext

// Lock is a turn at something, which a file stands for.
type Lock struct{ file *flock.Flock }

// Take waits until no one else holds the lock at path, and makes its file and folder if need be.
// File systems refuse locks with all manner of errors, so once the file is open, any error means doing without.
func Take(ctx context.Context, path string) (Lock, error) { return take(ctx, path, Try) }

// Share is Take for a lock that many may hold at once.
func Share(ctx context.Context, path string) (Lock, error) {
	return take(ctx, path, (*flock.Flock).TryRLockContext)
}

func take(ctx context.Context, path string, try func(*flock.Flock, context.Context, time.Duration) (bool, error)) (Lock, error) {
	for tries := 1; ; tries++ {
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return Lock{}, err
		}
		l := at(path)
		held, err := try(l.file, ctx, Pause)
		_, unopened := errors.AsType[*fs.PathError](err)
		switch {
		case held && l.current():
			return l, nil
		case held:
			l.Release()
		case ctx.Err() != nil:
			return Lock{}, ctx.Err()
		case !unopened:
			return l, nil
		case !beingRemoved(err):
			return Lock{}, err
		}
		if tries == mostTries {
			return l, err
		}
		time.Sleep(Pause)
	}
}

func at(path string) Lock {
	return Lock{flock.New(path, flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))}
}

// current reports whether the locked file is still the one at its path. Its last holder may have removed it.
func (l Lock) current() bool {
	locked, err := l.file.Stat()
	if err != nil {
		return false
	}
	named, err := os.Stat(l.file.Path())
	return err == nil && os.SameFile(locked, named)
}

// beingRemoved reports whether a file may open at the next try. Windows denies access to one that is being removed.
func beingRemoved(err error) bool {
	return errors.Is(err, fs.ErrNotExist) || runtime.GOOS == "windows"
}

// InUse reports whether anyone holds the lock at path.
func InUse(path string) bool {
	l := at(path)
	defer l.Release()
	held, err := l.file.TryLock()
	return !held && err == nil
}

// Held is false on a file system without locks.
func (l Lock) Held() bool { return l.file.Locked() }

// Release ends the turn.
func (l Lock) Release() {
	_ = l.file.Close() // the lock ends with the process at the latest
}

// Remove ends the turn, and removes the file. One that stays serves the next holder.
func (l Lock) Remove() {
	if runtime.GOOS == "windows" {
		l.Release() // Windows removes no open file, and so none that the next holder has locked
	}
	_ = os.Remove(l.file.Path())
	l.Release()
}
