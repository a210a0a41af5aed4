// Package ingest reads track files into a Dataset.
//
// Each file is opened as a table (open.go), its columns are recognised and its
// rows sorted into tracks (collect.go). The files are then given units
// (units.go) and pooled (pool.go). dataset.go takes them through what a recording
// may need: a periodic box, a flat axis, resampling, gaps, spikes, jumps and filters.
package ingest

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"runtime"
	"slices"

	"github.com/levyfit/levyfit/ingest/internal/clock"
	"github.com/levyfit/levyfit/ingest/internal/dialect"
	"github.com/levyfit/levyfit/ingest/internal/table"
	"github.com/levyfit/levyfit/internal/warning"
)

// source is the content of one file on its way into a Dataset.
type source struct {
	origin
	// inputs has one element, unless the table is in parts.
	inputs []Input
	// moreSheets names the other sheets that are to be read.
	moreSheets []string
	summary    FileSummary
	tracks     []Track
	// units are "" where the file does not say.
	units    Units
	warnings []Warning
	// clockOrigin is the date or time of day from which the times are counted, or nil.
	clockOrigin *clock.Origin
	// plain, if not nil, takes the table, and no tracks are read.
	plain plainReader
	// take, if not nil, gets the table of a part.
	take func(table.Table) error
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

func (s *source) note(notes []warning.Note) {
	for _, n := range notes {
		s.warnings = append(s.warnings, n)
	}
}

// Read reads and pools the tracks of the files at paths, or of folders with Parts. The result does not depend
// on the order of the paths. That of the rows matters only where it tells the time
// (rows that count frames, clock times past midnight, the hour that a zone repeats),
// and to what is judged from the first rows, such as the decimal mark.
func Read(ctx context.Context, paths []string, o Options) (*Dataset, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	queue, err := origins(paths, o)
	if err != nil {
		return nil, err
	}
	o.Workers = min(cmp.Or(o.Workers, runtime.GOMAXPROCS(0)), runtime.GOMAXPROCS(0))
	var sources []*source
	var passed []Warning
	for i := 0; i < len(queue); i++ {
		in := queue[i]
		s, err := readTrying(ctx, in, o)
		_, clashes := errors.AsType[*conflict](err)
		switch {
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case clashes && len(in.paths) > 1 && o.Parts != "join":
			warning.Add(&passed, warning.PartsApart, "%s: the files are named like the parts of one table, but have the same ids at the same times, so each was read on its own", filepath.Base(in.root))
			for _, path := range in.paths {
				queue = append(queue, origin{paths: []string{path}})
			}
		case errors.Is(err, dialect.ErrNoRows) && (len(sources) > 0 || i+1 < len(queue)):
			warning.Add(&passed, warning.EmptyFile, "%s: it has no rows, and was skipped", filepath.Base(in.name()))
		case err != nil:
			return nil, inFile(in.name(), err)
		default:
			sources = append(sources, s)
			for _, sheet := range s.moreSheets {
				queue = append(queue, origin{paths: in.paths, sheet: sheet})
			}
		}
	}
	nameSources(sources)
	applyUnits(sources, o)
	for _, s := range sources {
		if err := s.convert(o.Convert); err != nil {
			return nil, inFile(s.name(), err)
		}
	}
	slices.SortFunc(passed, func(a, b Warning) int { return cmp.Compare(a.Message, b.Message) })
	return pool(sources, passed, o)
}

// inFile puts "file:" or "file:line:" before an error.
func inFile(path string, err error) error {
	if _, ok := errors.AsType[*table.LineError](err); ok {
		return fmt.Errorf("%s:%w", path, err)
	}
	return fmt.Errorf("%s: %w", path, err)
}
