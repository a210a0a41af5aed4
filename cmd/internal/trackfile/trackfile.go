// Package trackfile writes tracks in long form: track_id, t, x, y, z.
package trackfile

import (
	"bufio"
	"errors"
	"io"
	"slices"
	"strconv"

	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/compress"
	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/schema"
)

// A Writer takes numbered tracks one at a time.
type Writer interface {
	Write(id int, times []float64, pos [][]float64) error
	// Close finishes the file, and leaves the underlying writer open.
	Close() error
}

var columns = []string{"track_id", "t", "x", "y", "z"}

type csvWriter struct {
	out  *bufio.Writer
	line []byte
}

// NewCSV returns a Writer of CSV.
func NewCSV(w io.Writer, dim int) Writer {
	c := &csvWriter{out: bufio.NewWriter(w), line: []byte(columns[0])}
	for _, name := range columns[1 : 2+dim] {
		c.line = append(append(c.line, ','), name...)
	}
	_, _ = c.out.Write(append(c.line, '\n')) // the writer keeps its first error
	return c
}

func (c *csvWriter) Write(id int, times []float64, pos [][]float64) error {
	for i, t := range times {
		c.line = strconv.AppendInt(c.line[:0], int64(id), 10)
		c.line = strconv.AppendFloat(append(c.line, ','), t, 'g', 12, 64)
		for _, x := range pos {
			c.line = strconv.AppendFloat(append(c.line, ','), x[i], 'g', 10, 64)
		}
		c.line = append(c.line, '\n')
		if _, err := c.out.Write(c.line); err != nil {
			return err
		}
	}
	return nil
}

func (c *csvWriter) Close() error { return c.out.Flush() }

const rowGroup = 1 << 20

type parquetWriter struct {
	out    *file.Writer
	ids    []int64
	values [][]float64
}

// NewParquet returns a Writer of Parquet.
func NewParquet(w io.Writer, dim int) Writer {
	fields := schema.FieldList{schema.NewInt64Node(columns[0], parquet.Repetitions.Required, -1)}
	for _, name := range columns[1 : 2+dim] {
		fields = append(fields, schema.NewFloat64Node(name, parquet.Repetitions.Required, -1))
	}
	root := schema.MustGroup(schema.NewGroupNode("tracks", parquet.Repetitions.Required, fields, -1))
	properties := parquet.NewWriterProperties(parquet.WithCompression(compress.Codecs.Snappy),
		parquet.WithDictionaryDefault(false), parquet.WithDictionaryFor(columns[0], true), parquet.WithDictionaryFor(columns[1], true))
	return &parquetWriter{
		out:    file.NewParquetWriter(struct{ io.Writer }{w}, root, file.WithWriterProps(properties)),
		values: make([][]float64, 1+dim),
	}
}

func (p *parquetWriter) Write(id int, times []float64, pos [][]float64) error {
	p.ids = append(p.ids, slices.Repeat([]int64{int64(id)}, len(times))...)
	for i, column := range append([][]float64{times}, pos...) {
		p.values[i] = append(p.values[i], column...)
	}
	if len(p.ids) < rowGroup {
		return nil
	}
	return p.flush()
}

func (p *parquetWriter) flush() error {
	if len(p.ids) == 0 {
		return nil
	}
	group := p.out.AppendRowGroup()
	for i := -1; i < len(p.values); i++ {
		column, err := group.NextColumn()
		switch column := column.(type) {
		case *file.Int64ColumnChunkWriter:
			_, err = column.WriteBatch(p.ids, nil, nil)
			p.ids = p.ids[:0]
		case *file.Float64ColumnChunkWriter:
			_, err = column.WriteBatch(p.values[i], nil, nil)
			p.values[i] = p.values[i][:0]
		}
		if err != nil {
			return err
		}
	}
	return group.Close()
}

func (p *parquetWriter) Close() error { return errors.Join(p.flush(), p.out.Close()) }
