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
)

// File is a file to be written.
type File struct {
	Path  string
	Write func(w io.Writer) error
}

const partialSuffix = ".partial"

// Write writes every file under a temporary name, and only then renames them,
// in order. An error or a cancellation before that leaves the old files alone.
func Write(ctx context.Context, files ...File) error {
	staged := make([]string, 0, len(files))
	defer func() {
		for _, name := range staged {
			_ = os.Remove(name) // a no-op once it is renamed
		}
	}()
	for _, f := range files {
		if info, err := os.Stat(f.Path); err == nil && !info.Mode().IsRegular() {
			return fmt.Errorf("cannot write %s: it exists and is not an ordinary file; choose another --out", f.Path)
		}
		name := filepath.Join(filepath.Dir(f.Path), "."+rand.Text()[:10]+partialSuffix)
		staged = append(staged, name)
		if err := stage(ctx, name, f); err != nil {
			return describe(f.Path, err)
		}
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	for i, f := range files {
		if err := os.Rename(staged[i], f.Path); err != nil {
			return describe(f.Path, err)
		}
	}
	return nil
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
