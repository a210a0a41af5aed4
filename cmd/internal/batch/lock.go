package batch

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/levyfit/levyfit/cmd/internal/filelock"
)

// claim waits until no other batch works on the named folder of out.
func claim(ctx context.Context, out, name string) (folder, filelock.Lock, error) {
	lock, err := filelock.Take(ctx, filepath.Join(out, stateFolder, locksFolder, name))
	return folder(filepath.Join(out, name)), lock, unlockable(ctx, err)
}

// claimSummary is claim for the summary and the manifests.
func claimSummary(ctx context.Context, out string) (filelock.Lock, error) {
	_, lock, err := claim(ctx, out, ".summary")
	return lock, err
}

func unlockable(ctx context.Context, err error) error {
	if err == nil || ctx.Err() != nil {
		return err
	}
	return fmt.Errorf("%w; check the folder and the free space, or choose another --out", err)
}

// runningPrefix begins the name of the lock that all processes of one batch share while they run.
const runningPrefix = ".running-"

// enter waits until no batch with other files or settings runs in out, and keeps such batches waiting until leave.
// It calls waiting, unless that is nil, if there is a wait.
func (m *manifest) enter(ctx context.Context, out string, waiting func()) (leave func(), err error) {
	for {
		if leave, err = m.tryEnter(ctx, out); leave != nil || err != nil {
			return leave, err
		}
		if waiting != nil {
			waiting()
			waiting = nil
		}
		time.Sleep(filelock.Pause)
	}
}

// tryEnter returns nil if another batch runs in out.
func (m *manifest) tryEnter(ctx context.Context, out string) (leave func(), err error) {
	door, err := claimSummary(ctx, out)
	if err != nil {
		return nil, err
	}
	defer door.Release()
	if !door.Held() {
		return func() {}, nil
	}
	dir := filepath.Join(out, stateFolder, locksFolder)
	own := runningPrefix + digest(m.Batch)
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, unlockable(ctx, err)
	}
	for _, entry := range entries {
		if entry.Name() == own || !strings.HasPrefix(entry.Name(), runningPrefix) {
			continue
		}
		if filelock.InUse(filepath.Join(dir, entry.Name())) {
			return nil, nil
		}
		_ = os.Remove(filepath.Join(dir, entry.Name())) // one that stays holds no one up
	}
	running, err := filelock.Share(ctx, filepath.Join(dir, own))
	if err != nil {
		return nil, unlockable(ctx, err)
	}
	return running.Release, nil
}
