package filelock

import (
	"context"
	"errors"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"github.com/gofrs/flock"

	. "github.com/levyfit/levyfit/internal/testutil"
)

func TestALockIsInUseUntilAllHaveReleasedIt(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new", "lock")
	for _, l := range []Lock{Must(Share(t.Context(), path)), Must(Share(t.Context(), path))} {
		if !InUse(path) {
			t.Error("the lock is free while it is shared")
		}
		l.Release()
	}
	if InUse(path) {
		t.Error("the lock outlasts its holders")
	}
}

func TestAnInterruptionEndsTheWait(t *testing.T) {
	path := filepath.Join(t.TempDir(), "lock")
	defer Must(Take(t.Context(), path)).Remove()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Take(ctx, path); !errors.Is(err, context.Canceled) {
		t.Errorf("the error is %v", err)
	}
}

func TestALockOnARemovedFileIsTakenAgain(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows removes no open file")
	}
	path := filepath.Join(t.TempDir(), "lock")
	removed := false
	l := Must(take(t.Context(), path, func(f *flock.Flock, ctx context.Context, pause time.Duration) (bool, error) {
		held, err := f.TryLockContext(ctx, pause)
		if !removed {
			at(path).Remove()
			removed = true
		}
		return held, err
	}))
	defer l.Remove()
	if !InUse(path) {
		t.Error("another could take the lock too")
	}
}
