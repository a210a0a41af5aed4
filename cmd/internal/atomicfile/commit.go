package atomicfile

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"slices"
)

// Commit puts the files in their places, and removes the outdated ones. Readers go by the last file, so among
// several it is the first to go and the last to come: not even a kill leaves it beside files that are not its own.
// After an error or a cancellation all the old files are as they were.
func (s *Staged) Commit(ctx context.Context, outdated ...string) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	c := &commit{hold: s.hold}
	if err := c.apply(context.WithoutCancel(ctx), s, outdated); err != nil {
		return errors.Join(err, c.undo())
	}
	for _, done := range c.changes {
		discard(done.kept)
	}
	return nil
}

// A commit remembers its changes, to undo them.
type commit struct {
	hold    *Hold
	changes []change
}

// A change is a path that was filled or emptied. Kept is the temporary name of its old file, if it had one.
type change struct{ path, kept string }

func (c *commit) apply(ctx context.Context, s *Staged, outdated []string) error {
	last := len(s.files) - 1
	if last > 0 || last == 0 && len(outdated) > 0 {
		outdated = slices.Concat([]string{s.files[last].Path}, outdated)
	}
	for _, path := range outdated {
		if err := c.setAside(path); err != nil {
			return err
		}
	}
	if last < 0 {
		return nil
	}
	for i, f := range s.files[:last] {
		if err := c.replace(ctx, f.Path, s.names[i]); err != nil {
			return err
		}
	}
	return unreplaced(s.files[last].Path, Move(s.names[last], s.files[last].Path))
}

func (c *commit) setAside(path string) error {
	if !exists(path) {
		return nil
	}
	kept := c.hold.hiddenBeside(path)
	if err := Move(path, kept); err != nil {
		return unreplaced(path, err)
	}
	c.changes = append(c.changes, change{path, kept})
	return nil
}

// replace moves a staged file to path, which is never empty meanwhile: a rerun may read its settings from there.
func (c *commit) replace(ctx context.Context, path, staged string) error {
	kept, err := c.keep(ctx, path)
	if err == nil {
		err = unreplaced(path, Move(staged, path))
	}
	if err != nil {
		discard(kept)
		return err
	}
	c.changes = append(c.changes, change{path, kept})
	return nil
}

// keep gives the file at path, if there is one, a second name or else a copy.
// Windows gets a copy, since it removes no name of a file that is open.
func (c *commit) keep(ctx context.Context, path string) (kept string, err error) {
	if !exists(path) {
		return "", nil
	}
	kept = c.hold.hiddenBeside(path)
	if runtime.GOOS == "windows" || os.Link(path, kept) != nil {
		return kept, unreplaced(path, stage(ctx, kept, Copy(kept, path)))
	}
	AfterStep()
	return kept, nil
}

func (c *commit) undo() (err error) {
	for _, done := range slices.Backward(c.changes) {
		if done.kept == "" {
			discard(done.path)
		} else if Move(done.kept, done.path) != nil {
			err = errors.Join(err, fmt.Errorf("the earlier %s could not be put back, and is kept as %s until the next run", done.path, done.kept))
		}
	}
	return err
}

// unreplaced names the real file instead of the temporary one.
func unreplaced(path string, err error) error {
	if err == nil {
		return nil
	}
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return fmt.Errorf("cannot replace %s: %w; close any program that has it open, and run the command again", path, err)
}
