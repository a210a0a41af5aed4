// Package atomicfile writes files that are either whole or not there.
package atomicfile

import (
	"bufio"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
)

// File is a file to be written, or to be removed if Write is nil.
type File struct {
	Path  string
	Write func(w io.Writer) error
}

const partialSuffix = ".partial"

// rename is a variable so that tests can deny it.
var rename = os.Rename

func hiddenBeside(path string) string {
	return filepath.Join(filepath.Dir(path), "."+rand.Text()[:10]+partialSuffix)
}

// Write writes every file under a temporary name, and only then renames them,
// in order. After an error or a cancellation all the old files are as they were.
func Write(ctx context.Context, files ...File) error {
	staged := make([]string, len(files))
	defer func() {
		for _, name := range staged {
			_ = os.Remove(name) // a no-op once it is renamed
		}
	}()
	for i, f := range files {
		if info, err := os.Stat(f.Path); err == nil && !info.Mode().IsRegular() {
			return fmt.Errorf("cannot write %s: it exists and is not an ordinary file; choose another --out", f.Path)
		}
		if f.Write == nil {
			continue
		}
		staged[i] = hiddenBeside(f.Path)
		if err := stage(ctx, staged[i], f); err != nil {
			return describe(f.Path, err)
		}
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return commit(files, staged)
}

// commit puts the staged files in their places, or else puts the old ones back.
func commit(files []File, staged []string) error {
	kept := make([]string, len(files))
	for i, f := range files {
		var err error
		if kept[i], err = replace(f.Path, staged[i], i < len(files)-1); err == nil {
			continue
		}
		if link, ok := errors.AsType[*os.LinkError](err); ok {
			err = link.Err
		}
		err = fmt.Errorf("cannot replace %s: %w; close any program that has it open, and run the command again", f.Path, err)
		for k := i; k >= 0; k-- {
			if kept[k] == "" && k < i {
				_ = os.Remove(files[k].Path) // it is new
			} else if kept[k] != "" && restore(kept[k], files[k].Path) != nil {
				err = fmt.Errorf("%w\nthe earlier %s could not be put back, and is kept as %s", err, files[k].Path, kept[k])
			}
		}
		return err
	}
	for _, name := range kept {
		_ = os.Remove(name) // nothing reads one that stays
	}
	return nil
}

// replace moves a staged file, or nothing, to path. If asked to, it keeps the old file under
// the name that it returns. A second link does that without the path ever being empty.
func replace(path, staged string, keep bool) (kept string, err error) {
	if _, err := os.Lstat(path); err == nil && (keep || staged == "") {
		if kept = hiddenBeside(path); staged == "" || runtime.GOOS == "windows" || os.Link(path, kept) != nil {
			if err := rename(path, kept); err != nil {
				return "", err
			}
		}
	}
	if staged == "" {
		return kept, nil
	}
	return kept, rename(staged, path)
}

func restore(kept, path string) error {
	old, keptErr := os.Lstat(kept)
	if now, err := os.Lstat(path); err == nil && keptErr == nil && os.SameFile(old, now) {
		return os.Remove(kept)
	}
	return rename(kept, path)
}

func stage(ctx context.Context, name string, f File) error {
	if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
		return err
	}
	out, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	buffered := bufio.NewWriterSize(cancellable{ctx, out}, 1<<16)
	if err = f.Write(buffered); err == nil {
		err = buffered.Flush()
	}
	if err == nil {
		err = out.Sync()
	}
	return errors.Join(err, out.Close())
}

// describe names the real file instead of the temporary one.
func describe(path string, err error) error {
	var pathErr *fs.PathError
	if !errors.As(err, &pathErr) {
		return err
	}
	return fmt.Errorf("cannot write %s: %w; check the folder and the free space, or choose another --out", path, pathErr.Err)
}

type cancellable struct {
	ctx context.Context
	w   io.Writer
}

func (c cancellable) Write(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.w.Write(p)
}

// Holding returns a file whose content is known already.
func Holding(path string, content []byte) File {
	return File{Path: path, Write: func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	}}
}
