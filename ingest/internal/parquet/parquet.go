// Package parquet reads a Parquet file as a table. Rows are numbered from 1 in
// place of lines.
package parquet

import (
	"context"
	"fmt"
	"io"

	pq "github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/file"

	"github.com/levyfit/levyfit/ingest/internal/table"
)

// Magic starts every Parquet file.
const Magic = "PAR1"

const batchRows = 8192

// Table is an open Parquet file.
type Table struct {
	reader *file.Reader
	head   table.Head
}

// Open reads the footer of r.
func Open(r *io.SectionReader) (_ *Table, err error) {
	defer recoverTo(&err)
	props := pq.NewReaderProperties(nil)
	props.BufferedStreamEnabled = true // or each column chunk is loaded whole
	props.BufferSize = 1 << 20
	reader, err := file.NewParquetReader(r, file.WithReadProps(props))
	if err != nil {
		return nil, unreadable(err)
	}
	schema := reader.MetaData().Schema
	names, units := make([]string, schema.NumColumns()), make([]string, schema.NumColumns())
	for i := range names {
		names[i] = schema.Column(i).Path()
		if ticksPerSecond(schema.Column(i)) > 0 {
			units[i] = "s"
		}
	}
	return &Table{reader, table.Head{Rows: [][]string{names}, Units: units}}, nil
}

// recoverTo turns Arrow's panics on damaged or newer files into errors.
func recoverTo(err *error) {
	if r := recover(); r != nil {
		*err = unreadable(fmt.Errorf("%v", r))
	}
}

func unreadable(err error) error {
	return fmt.Errorf("cannot read this Parquet file (%w); write it again with default settings, or as CSV", err)
}

// Head implements table.Table.
func (t *Table) Head() table.Head { return t.head }

// Scan implements table.Table.
func (t *Table) Scan(ctx context.Context, req table.Request, emit func(*table.Batch) error) (err error) {
	defer recoverTo(&err)
	batch := table.NewBatch(req)
	rows := 0
	for g := range t.reader.NumRowGroups() {
		group := t.reader.RowGroup(g)
		columns, err := t.openColumns(group, req, batch)
		if err != nil {
			return err
		}
		for end := rows + int(group.NumRows()); rows < end; rows += len(batch.Lines) {
			if err := ctx.Err(); err != nil {
				return err
			}
			if err := fill(batch, columns, rows, min(batchRows, end-rows)); err != nil {
				return err
			}
			if err := emit(batch); err != nil {
				return err
			}
		}
	}
	if int64(rows) != t.reader.NumRows() {
		return unreadable(fmt.Errorf("%d rows found where the footer lists %d", rows, t.reader.NumRows()))
	}
	return nil
}

// fill reads the n rows that follow the first done into batch.
func fill(batch *table.Batch, columns []decoder, done, n int) error {
	batch.Reset()
	for i := range n {
		batch.Lines = append(batch.Lines, done+i+1)
	}
	for _, decode := range columns {
		if err := decode(batch.Lines); err != nil {
			return err
		}
	}
	return nil
}

func (t *Table) openColumns(group *file.RowGroupReader, req table.Request, batch *table.Batch) ([]decoder, error) {
	var columns []decoder
	for i, c := range req.Numbers {
		decode, err := t.openColumn(group, c, numberSink(c, &batch.Numbers[i]))
		if err != nil {
			return nil, err
		}
		columns = append(columns, decode)
	}
	for i, c := range req.Labels {
		decode, err := t.openColumn(group, c, labelSink(&batch.Labels[i]))
		if err != nil {
			return nil, err
		}
		columns = append(columns, decode)
	}
	return columns, nil
}
