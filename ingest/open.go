package ingest

import (
	"bufio"
	"bytes"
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

	"github.com/levyfit/levyfit/ingest/internal/parquet"
	"github.com/levyfit/levyfit/ingest/internal/table"
	"github.com/levyfit/levyfit/ingest/internal/text"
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
func readFile(ctx context.Context, path string, o Options) (*source, error) {
	s := &source{input: Input{Path: path}, summary: FileSummary{Name: filepath.Base(path)}}
	done := make(chan error, 1)
	go func() { done <- s.open(ctx, o) }()
	select {
	case err := <-done:
		return s, err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

func (s *source) open(ctx context.Context, o Options) error {
	if s.input.Path == stdinPath {
		if o.Stdin == nil {
			return errors.New("there is no standard input to read")
		}
		s.summary.Name = "stdin"
		return s.read(ctx, o.Stdin, nil, o)
	}
	f, err := os.Open(s.input.Path)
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
	magic, err := stream.Peek(len(parquet.Magic))
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	var t table.Table
	if string(magic) == parquet.Magic {
		s.summary.Format = "parquet"
		t, err = openParquet(stream, whole)
	} else {
		s.summary.Format = "csv"
		t, err = text.Open(stream)
	}
	if err == nil {
		err = s.collect(ctx, t, o)
	}
	if err == nil {
		_, err = io.Copy(io.Discard, stream) // hash what the format did not stream
	}
	if err == nil {
		s.input.SHA256, s.input.Bytes = hex.EncodeToString(hashed.hash.Sum(nil)), hashed.bytes
	}
	return err
}

// openParquet has to hold a pipe in memory, since Parquet is read from its end.
func openParquet(stream io.Reader, whole *io.SectionReader) (table.Table, error) {
	if whole == nil {
		data, err := io.ReadAll(stream)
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
