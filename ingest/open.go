package ingest

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"hash"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/levyfit/levyfit/ingest/internal/dialect"
	"github.com/levyfit/levyfit/ingest/internal/native"
	"github.com/levyfit/levyfit/ingest/internal/parquet"
	"github.com/levyfit/levyfit/ingest/internal/table"
	"github.com/levyfit/levyfit/ingest/internal/text"
	"github.com/levyfit/levyfit/ingest/internal/unpack"
	"github.com/levyfit/levyfit/ingest/internal/xlsx"
	"github.com/levyfit/levyfit/internal/warning"
)

const stdinPath = "-"

// checkPaths refuses what cannot be read before any time is spent on the rest.
func checkPaths(paths []string) error {
	if len(paths) == 0 {
		return errors.New("no input file given")
	}
	infos := make([]fs.FileInfo, len(paths))
	for i, path := range paths {
		if path != stdinPath {
			var err error
			if infos[i], err = os.Stat(path); err != nil {
				return inFile(path, withoutPath(err))
			} else if infos[i].IsDir() {
				return fmt.Errorf("%s: is a folder; name the files in it, as in %s", path, filepath.Join(path, "*.csv"))
			}
		}
		for j := range i {
			if paths[j] == path || os.SameFile(infos[j], infos[i]) {
				return fmt.Errorf("%s: the same file as %s; give each file once", path, paths[j])
			}
		}
	}
	return nil
}

func withoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

// readFile returns as soon as ctx ends, even from a pipe that has gone quiet.
func readFile(ctx context.Context, in origin, o Options, plain plainReader) (*source, error) {
	s := &source{origin: in, inputs: []Input{{Path: in.paths[0]}}, summary: FileSummary{Name: filepath.Base(in.name())}, plain: plain}
	done := make(chan error, 1)
	go func() {
		defer func() {
			if fault := recover(); fault != nil { // no caller can catch it here
				done <- fmt.Errorf("internal error: %v; please report it with the input", fault)
			}
		}()
		if in.root == "" {
			done <- s.open(ctx, o)
		} else {
			done <- s.openParts(ctx, o)
		}
	}()
	select {
	case err := <-done:
		return s, err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

func (s *source) openParts(ctx context.Context, o Options) error {
	whole := &joined{origin: s.origin, into: s, options: o}
	if root, err := filepath.Abs(s.root); err == nil {
		s.summary.Name, s.summary.Parts = filepath.Base(root), len(s.paths)
	}
	if err := whole.readHead(ctx); err != nil {
		return err
	}
	return s.collect(ctx, whole, o)
}

func (s *source) open(ctx context.Context, o Options) error {
	if s.inputs[0].Path == stdinPath {
		if o.Stdin == nil {
			return errors.New("there is no standard input to read")
		}
		s.summary.Name = "stdin"
		return s.read(ctx, o.Stdin, nil, o)
	}
	f, err := os.Open(s.inputs[0].Path)
	if err != nil {
		return withoutPath(err)
	}
	defer func() { _ = f.Close() }()
	var whole *io.SectionReader
	if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
		whole = io.NewSectionReader(f, 0, info.Size())
	}
	return s.read(ctx, f, whole, o)
}

// read picks the format by content. whole gives random access to what r
// streams, and is nil for a pipe.
func (s *source) read(ctx context.Context, r io.Reader, whole *io.SectionReader, o Options) error {
	hashed := &hashReader{ctx: ctx, r: r, hash: sha256.New()}
	stream := bufio.NewReader(hashed)
	content, compressed, err := unpack.Gzip(stream)
	if err != nil {
		return err
	}
	if compressed {
		whole = nil
	}
	if err := s.readFormat(ctx, content, whole, o); err != nil {
		return err
	}
	// Check and hash what the format did not stream.
	if _, err := io.Copy(io.Discard, io.MultiReader(content, stream)); err != nil {
		return err
	}
	s.inputs[0].SHA256, s.inputs[0].Bytes = hex.EncodeToString(hashed.hash.Sum(nil)), hashed.bytes
	return nil
}

func (s *source) readFormat(ctx context.Context, r *bufio.Reader, whole *io.SectionReader, o Options) error {
	start, err := r.Peek(r.Size())
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	switch format := native.Format(start); {
	case bytes.HasPrefix(start, []byte(parquet.Magic)):
		s.summary.Format = "parquet"
		t, err := openParquet(r, whole)
		if err != nil {
			return err
		}
		return s.collect(ctx, t, o)
	case format == "" && bytes.HasPrefix(start, []byte(xlsx.Magic)):
		s.summary.Format = "xlsx"
		return s.readWorkbook(ctx, r, o)
	case format != "":
		s.summary.Format = format
		return s.readNative(ctx, format, r, o)
	}
	if err := unpack.Foreign(start); err != nil {
		return err
	}
	s.summary.Format = "csv"
	if s.plain != nil {
		o.Separator = s.plain.separator(r, o)
	}
	t, err := text.Open(r, o.text())
	if err != nil {
		return err
	}
	return s.readText(ctx, t, o)
}

// readNative also gives the table's notes where its columns make no tracks, since what was left out may be why.
func (s *source) readNative(ctx context.Context, format string, r io.Reader, o Options) error {
	t, err := native.Open(format, r)
	if err != nil {
		return err
	}
	err = s.collect(ctx, t, o)
	s.note(t.Notes())
	_, clashes := errors.AsType[*conflict](err)
	_, lacks := errors.AsType[*dialect.Unrecognised](err)
	if clashes || lacks {
		for _, note := range t.Notes() {
			err = fmt.Errorf("%w (%s)", err, note.Message)
		}
	}
	return err
}

func (o Options) text() text.Options {
	return text.Options{Separator: o.Separator, Decimal: o.Decimal, Encoding: o.Encoding, SkipLines: o.SkipLines}
}

// A textTable has doubts about how it was written.
type textTable interface {
	table.Table
	Notes() []warning.Note
}

func (s *source) readText(ctx context.Context, t textTable, o Options) error {
	if err := s.collect(ctx, t, o); err != nil {
		return err
	}
	s.note(t.Notes())
	return nil
}

func (s *source) readWorkbook(ctx context.Context, r io.Reader, o Options) error {
	book, err := xlsx.Open(unpack.InMemory(r))
	if err != nil {
		return err
	}
	sheets, err := book.Choose(cmp.Or(s.sheet, o.Sheet), o.text(), func(head table.Head) bool {
		if s.plain != nil {
			return s.plain.suits(head)
		}
		_, err := detect(head, o)
		return err == nil
	})
	if err != nil {
		return err
	}
	if s.summary.Sheet, s.moreSheets = sheets[0], sheets[1:]; len(sheets) > 1 && (s.plain != nil || s.take != nil || s.inputs[0].Path == stdinPath) {
		return errors.New("several sheets can be pooled only as tracks, from a file that is named; choose one with input.sheet")
	} else if len(sheets) > 1 || s.sheet != "" {
		s.summary.Name += "[" + sheets[0] + "]"
	}
	t, err := book.Sheet(s.summary.Sheet, o.text())
	if err == nil {
		err = s.readText(ctx, t, o)
	}
	if err != nil {
		return fmt.Errorf("%w (sheet %q; input.sheet chooses another)", err, s.summary.Sheet)
	}
	return nil
}

// openParquet has to hold a pipe in memory, since Parquet is read from its end.
func openParquet(stream io.Reader, whole *io.SectionReader) (table.Table, error) {
	if whole == nil {
		data, err := io.ReadAll(unpack.InMemory(stream))
		if err != nil {
			return nil, err
		}
		whole = io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))
	}
	return parquet.Open(whole)
}

// hashReader hashes and counts what is read through it, until ctx ends.
type hashReader struct {
	ctx   context.Context
	r     io.Reader
	hash  hash.Hash
	bytes int64
}

func (h *hashReader) Read(p []byte) (int, error) {
	if err := h.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := h.r.Read(p)
	h.hash.Write(p[:n])
	h.bytes += int64(n)
	return n, err
}
