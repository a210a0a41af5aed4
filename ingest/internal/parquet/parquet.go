// Package parquet reads a Parquet file as a table. Rows are numbered from 1 in
// place of lines.
package parquet

import (
	"context"
	"fmt"
	"io"

	"github.com/apache/arrow/go/v15/parquet/metadata"
	"github.com/apache/arrow/go/v15/parquet/schema"

	"github.com/levyfit/levyfit/ingest/internal/table"
)

// Magic starts every Parquet file.
const Magic = "PAR1"

const batchRows = 8192

// Table is an open Parquet file.
type Table struct {
	r      *io.SectionReader
	footer *footer
	fields []field
}

// field is a column of the table: one of the file's, or an axis of its points.
type field struct {
	name, unit string
	index      int
	column     *schema.Column
	// A duration counts so many decimal digits of a second.
	duration bool
	digits   int
	geometry *geometry
	axis     int
}

// Open reads the footer of r.
func Open(r *io.SectionReader) (_ *Table, err error) {
	defer recoverTo(&err)
	t := &Table{r: r}
	if t.footer, err = readFooter(r); err != nil {
		return nil, unreadable(err)
	}
	durations := durationDigits(t.footer.value("ARROW:schema"))
	for i := range t.footer.Schema.NumColumns() {
		c := t.footer.Schema.Column(i)
		f := field{name: c.Path(), index: i, column: c}
		if _, isTime := secondDigits(c); !isTime {
			f.digits, f.duration = durations[f.name]
		}
		if f.duration || c.ConvertedType() == schema.ConvertedTypes.Interval {
			f.unit = "s"
		}
		t.fields = append(t.fields, f)
	}
	g, err := findGeometry(t.footer)
	if err != nil {
		return nil, unreadable(err)
	} else if g != nil {
		t.fields = g.fields(t.fields)
		if !g.listsZ {
			t.dropEmptyZ()
		}
	}
	return t, nil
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
func (t *Table) Head() table.Head {
	names, units := make([]string, len(t.fields)), make([]string, len(t.fields))
	for i, f := range t.fields {
		names[i], units[i] = f.name, f.unit
	}
	return table.Head{Rows: [][]string{names}, Units: units}
}

// Sample returns the first values of a column as text. A fault in them is left
// for Scan to report.
func (t *Table) Sample(column int) []string {
	var sample []string
	_ = t.Scan(context.Background(), table.Request{Labels: []table.Column{{Index: column}}}, func(b *table.Batch) error {
		for row := range min(len(b.Lines), 64) {
			sample = append(sample, string(b.Labels[0].At(row)))
		}
		return io.EOF
	})
	return sample
}

// Scan implements table.Table.
func (t *Table) Scan(ctx context.Context, req table.Request, emit func(*table.Batch) error) (err error) {
	defer recoverTo(&err)
	batch := table.NewBatch(req)
	rows := 0
	for g := range t.footer.RowGroups {
		group := t.footer.RowGroup(g)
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
	if int64(rows) != t.footer.NumRows {
		return unreadable(fmt.Errorf("%d rows found where the footer lists %d", rows, t.footer.NumRows))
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

func (t *Table) openColumns(group *metadata.RowGroupMetaData, req table.Request, batch *table.Batch) ([]decoder, error) {
	var columns []decoder
	for i, c := range req.Numbers {
		decode, err := t.openColumn(group, t.fields[c.Index], numberSink(c, &batch.Numbers[i]), c.Time)
		if err != nil {
			return nil, err
		}
		columns = append(columns, decode)
	}
	for i, c := range req.Labels {
		decode, err := t.openColumn(group, t.fields[c.Index], labelSink(&batch.Labels[i]), true)
		if err != nil {
			return nil, err
		}
		columns = append(columns, decode)
	}
	return columns, nil
}
