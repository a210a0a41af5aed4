// Package ingest reads track files into a Dataset.
//
// Each file is opened as a table (open.go), its columns are recognised and its
// rows sorted into tracks (collect.go). The files are then given units
// (units.go), pooled (pool.go) and cut at long gaps (gaps.go).
package ingest

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"

	"github.com/levyfit/levyfit/ingest/internal/table"
)

// source is the content of one file on its way into a Dataset.
type source struct {
	input   Input
	summary FileSummary
	tracks  []Track
	// units are "" where the file does not say.
	units    Units
	warnings []Warning
	// plain, if not nil, takes the table, and no tracks are read.
	plain plainReader
}

// A plainReader takes a table in place of the search for tracks.
type plainReader interface {
	// separator chooses that of a text file, without consuming r.
	separator(r *bufio.Reader, o Options) string
	// suits reports whether a sheet of a workbook is the one wanted.
	suits(head table.Head) bool
	read(ctx context.Context, t table.Table, workers int) error
}

func (s *source) dim() int { return len(s.tracks[0].Pos) }

func (s *source) warn(code, format string, args ...any) {
	s.warnings = append(s.warnings, Warning{code, fmt.Sprintf(format, args...)})
}

func (s *source) note(notes []table.Note) {
	for _, n := range notes {
		s.warn(n.Code, "%s", n.Message)
	}
}

// Read reads and pools the tracks of the files at paths. The result does not depend
// on the order of the paths. That of the rows matters only where it tells the time
// (rows that count frames, clock times past midnight, the hour that a zone repeats),
// and to what is judged from the first rows, such as the decimal mark.
func Read(ctx context.Context, paths []string, o Options) (*Dataset, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	if err := checkPaths(paths); err != nil {
		return nil, err
	}
	o.Workers = min(cmp.Or(o.Workers, runtime.GOMAXPROCS(0)), runtime.GOMAXPROCS(0))
	sources := make([]*source, len(paths))
	for i, path := range paths {
		var err error
		if sources[i], err = readFile(ctx, path, o, nil); ctx.Err() != nil {
			return nil, ctx.Err()
		} else if err != nil {
			return nil, inFile(path, err)
		}
	}
	nameSources(sources)
	applyUnits(sources, o)
	return pool(sources, o)
}

// inFile puts "file:" or "file:line:" before an error.
func inFile(path string, err error) error {
	if _, ok := errors.AsType[*table.LineError](err); ok {
		return fmt.Errorf("%s:%w", path, err)
	}
	return fmt.Errorf("%s: %w", path, err)
}
