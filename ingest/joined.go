package ingest

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"slices"

	"github.com/levyfit/levyfit/ingest/internal/cell"
	"github.com/levyfit/levyfit/ingest/internal/table"
	"github.com/levyfit/levyfit/internal/warning"
)

// A joined table is its parts one after the other, with a further column for each key of their
// folders. Its lines are counted on from part to part.
type joined struct {
	origin
	into    *source
	options Options
	head    table.Head
	// names are the parts' own columns, and keys the others.
	names, keys []string
	first       table.Table
}

// each opens the parts in turn, and returns what they were.
func (j *joined) each(ctx context.Context, take func(path string, t table.Table) error) (inputs []Input, err error) {
	for _, path := range j.paths {
		part := &source{inputs: []Input{{Path: path}}, take: func(t table.Table) error { return take(path, t) }}
		if err := part.open(ctx, j.options); err != nil {
			return nil, fmt.Errorf("in its part %w", inFile(path, err))
		}
		inputs, j.into.summary.Format = append(inputs, part.inputs...), part.summary.Format
		for _, w := range part.warnings {
			if !slices.Contains(j.into.warnings, w) {
				j.into.warnings = append(j.into.warnings, w)
			}
		}
	}
	return inputs, nil
}

// readHead takes it from the first part that has rows.
func (j *joined) readHead(ctx context.Context) error {
	_, err := j.each(ctx, func(path string, t table.Table) error {
		if j.head = t.Head(); len(j.head.Rows) < 2 {
			return nil
		}
		j.first, j.names, j.head.Rows = t, j.head.Rows[0], slices.Clone(j.head.Rows)
		for _, key := range folderKeys(j.root, path) {
			if slices.Contains(j.names, key[0]) {
				continue
			}
			for i, row := range j.head.Rows {
				j.head.Rows[i] = append(slices.Clip(row), key[min(1, i)])
			}
			if j.keys = append(j.keys, key[0]); j.head.Units != nil {
				j.head.Units = append(slices.Clip(j.head.Units), "")
			}
		}
		return fs.SkipAll
	})
	if errors.Is(err, fs.SkipAll) {
		return nil
	}
	return err
}

// Head implements table.Table.
func (j *joined) Head() table.Head { return j.head }

// Doubts are those of the first part.
func (j *joined) Doubts(column int) []warning.Note {
	if p, ok := j.first.(placed); ok && column < len(j.names) {
		return p.Doubts(column)
	}
	return nil
}

// Scan implements table.Table.
func (j *joined) Scan(ctx context.Context, req table.Request, emit func(*table.Batch) error) (err error) {
	isKey := func(c table.Column) bool { return j.keys != nil && c.Index >= len(j.names) }
	own := req
	own.Width, own.Numbers, own.Labels = req.Width-len(j.keys), slices.DeleteFunc(slices.Clone(req.Numbers), isKey), slices.DeleteFunc(slices.Clone(req.Labels), isKey)
	var before, last int
	j.into.inputs, err = j.each(ctx, func(path string, t table.Table) error {
		if rows := t.Head().Rows; len(rows) == 0 {
			return nil
		} else if req.Skip > 0 && (!slices.Equal(rows[0], j.names) || len(rows) < req.Skip) {
			return errors.New("the columns are not those of the first part; --set input.parts=separate reads each file on its own")
		}
		before = last
		return t.Scan(ctx, own, func(b *table.Batch) error {
			whole := j.withKeys(b, req, path)
			for _, line := range b.Lines {
				last = before + line
				whole.Lines = append(whole.Lines, last)
			}
			return emit(whole)
		})
	})
	return err
}

// withKeys returns the columns of a request: those of a part's batch, and the keys of its folders.
func (j *joined) withKeys(b *table.Batch, req table.Request, path string) *table.Batch {
	whole := &table.Batch{Numbers: slices.Clone(b.Numbers), Labels: slices.Clone(b.Labels)}
	value := func(c table.Column) (text []byte, isKey bool) {
		if j.keys == nil || c.Index < len(j.names) {
			return nil, false
		}
		for _, key := range folderKeys(j.root, path) {
			if key[0] == j.keys[c.Index-len(j.names)] {
				text = []byte(key[1])
			}
		}
		return text, true
	}
	for i, c := range req.Numbers {
		if text, isKey := value(c); isKey {
			v, ok := cell.Number(text)
			if !ok {
				v = math.NaN()
			}
			whole.Numbers = slices.Insert(whole.Numbers, i, slices.Repeat([]float64{v}, len(b.Lines)))
		}
	}
	for i, c := range req.Labels {
		if text, isKey := value(c); isKey {
			whole.Labels = slices.Insert(whole.Labels, i, table.Labels{})
			for range b.Lines {
				whole.Labels[i].Append(text)
			}
		}
	}
	return whole
}
