package atomicfile

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Staged holds files that are written, and not yet in their places.
type Staged struct {
	hold  *Hold
	files []File
	// names holds the temporary name of each file.
	names []string
}

// Stage writes files under temporary names. The caller must Discard them, whether or not it commits them.
func (h *Hold) Stage(ctx context.Context, files ...File) (*Staged, error) {
	s := &Staged{hold: h}
	for _, f := range files {
		if err := s.add(ctx, f); err != nil {
			s.Discard()
			return nil, err
		}
	}
	return s, nil
}

func (s *Staged) add(ctx context.Context, f File) error {
	if err := ordinary(f.Path); err != nil {
		return err
	}
	name := s.hold.hiddenBeside(f.Path)
	s.files = append(s.files, f)
	s.names = append(s.names, name)
	return describe(f.Path, stage(ctx, name, f))
}

// Discard removes the files that were not committed.
func (s *Staged) Discard() { discard(s.names...) }

func ordinary(path string) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf("cannot write %s: it exists and is not an ordinary file; choose another --out", path)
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
	defer AfterStep()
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
