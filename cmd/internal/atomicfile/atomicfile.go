// Package atomicfile writes files that are either whole or not there, one process at a time.
package atomicfile

import (
	"context"
	"io"
	"os"
)

// File is a file to be written.
type File struct {
	Path  string
	Write func(w io.Writer) error
}

// Holding returns a file whose content is known already.
func Holding(path string, content []byte) File {
	return File{Path: path, Write: func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	}}
}

// Copy returns a file with the content of another.
func Copy(path, from string) File {
	return File{Path: path, Write: func(w io.Writer) error {
		r, err := os.Open(from)
		if err != nil {
			return err
		}
		defer r.Close()
		_, err = io.Copy(w, r)
		return err
	}}
}

// Write writes a single file. After an error or a cancellation the old one is as it was.
func Write(ctx context.Context, f File) error {
	return AtFile(ctx, f.Path, func(h *Hold) error { return h.Write(ctx, f) })
}

// Write stages files and commits them.
func (h *Hold) Write(ctx context.Context, files ...File) error {
	staged, err := h.Stage(ctx, files...)
	if err != nil {
		return err
	}
	defer staged.Discard()
	return staged.Commit(ctx)
}
