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
	head   table.Head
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
	// counter is set for a column that only the metadata hold.
	counter *rangeIndex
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
	t.fields = append(t.fields, rangeIndices(t.footer.value("pandas"))...)
	t.readHead()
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
func (t *Table) Head() table.Head { return t.head }

// readHead takes the first values of every column, or of the first few hundred.
func (t *Table) readHead() {
	const mostColumns = 300
	t.head = table.Head{Rows: [][]string{make([]string, len(t.fields))}, Units: make([]string, len(t.fields))}
	for i, f := range t.fields {
		if t.head.Rows[0][i], t.head.Units[i] = f.name, f.unit; i >= mostColumns {
			continue
		}
		for row, text := range t.sample(i) {
			if row+1 == len(t.head.Rows) {
				t.head.Rows = append(t.head.Rows, make([]string, len(t.fields)))
			}
			t.head.Rows[row+1][i] = text
		}
	}
}

// sample returns the first values of a column as text. A fault in them is left for Scan to report.
func (t *Table) sample(column int) (sample []string) {
	_ = t.scan(context.Background(), table.Request{Labels: []table.Column{{Index: column}}}, table.HeadRows, func(b *table.Batch) error {
		for row := range min(len(b.Lines), table.HeadRows-len(sample)) {
			sample = append(sample, string(b.Labels[0].At(row)))
		}
		if len(sample) == table.HeadRows {
			return io.EOF
		}
		return nil
	})
	return sample
}

// Scan implements table.Table.
func (t *Table) Scan(ctx context.Context, req table.Request, emit func(*table.Batch) error) error {
	return t.scan(ctx, req, batchRows, table.Filling(req, emit))
}

func (t *Table) scan(ctx context.Context, req table.Request, atOnce int, emit func(*table.Batch) error) (err error) {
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
			if err := fill(batch, columns, rows, min(atOnce, end-rows)); err != nil {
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
