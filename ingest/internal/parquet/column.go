package parquet

import (
	"fmt"
	"math"

	"github.com/apache/arrow/go/v15/arrow/memory"
	pq "github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/compress"
	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/schema"

	"github.com/levyfit/levyfit/ingest/internal/table"
)

// lz4Raw is the codec number of LZ4_RAW, which Arrow v15 lacks.
const lz4Raw = compress.Compression(7)

// decoder reads one column's values for the given rows into a batch.
type decoder func(rows []int) error

func (t *Table) openColumn(group *file.RowGroupReader, c table.Column, to sink) (decoder, error) {
	chunk, err := group.MetaData().ColumnChunk(c.Index)
	if err != nil {
		return nil, unreadable(err)
	}
	if chunk.Compression() == lz4Raw {
		return nil, fmt.Errorf("column %q is compressed with LZ4_RAW, which is not supported; write the file with zstd or snappy", c.Name)
	}
	pages, err := group.GetColumnPageReader(c.Index)
	if err != nil {
		return nil, unreadable(err)
	}
	descr := t.reader.MetaData().Schema.Column(c.Index)
	reader := file.NewColumnReader(descr, &plainPages{PageReader: pages, column: descr}, memory.DefaultAllocator, t.reader.BufferPool())
	if decode := newDecoder(reader, to); decode != nil {
		return decode, nil
	}
	return nil, fmt.Errorf("column %q has the unsupported type %s (%s); store it as plain numbers, or choose another with --columns",
		c.Name, descr.PhysicalType(), descr.LogicalType())
}

// newDecoder returns nil for a type that it cannot read.
func newDecoder(reader file.ColumnChunkReader, to sink) decoder {
	descr := reader.Descriptor()
	if descr.MaxRepetitionLevel() > 0 {
		return nil
	}
	integer := to.integer
	if divisor := integerDivisor(descr); divisor != 1 {
		// Dividing in two parts keeps the precision of nanosecond timestamps.
		integer = func(row int, v int64) error {
			if v > 1<<53 || v < -1<<53 {
				return to.float(row, float64(v/int64(divisor))+float64(v%int64(divisor))/divisor)
			}
			return to.float(row, float64(v)/divisor)
		}
	}
	switch r := reader.(type) {
	case *file.Float64ColumnChunkReader:
		return values(r, to, to.float)
	case *file.Float32ColumnChunkReader:
		return values(r, to, func(row int, v float32) error { return to.float(row, float64(v)) })
	case *file.Int64ColumnChunkReader:
		return values(r, to, integer)
	case *file.Int32ColumnChunkReader:
		if _, date := descr.LogicalType().(schema.DateLogicalType); !date {
			return values(r, to, func(row int, v int32) error { return integer(row, int64(v)) })
		}
	case *file.ByteArrayColumnChunkReader:
		if _, decimal := descr.LogicalType().(*schema.DecimalLogicalType); !decimal {
			return values(r, to, func(row int, v pq.ByteArray) error { return to.text(row, v) })
		}
	}
	return nil
}

// integerDivisor returns what a stored integer is divided by to give its value.
func integerDivisor(c *schema.Column) float64 {
	if decimal, ok := c.LogicalType().(*schema.DecimalLogicalType); ok {
		return math.Pow10(int(decimal.Scale()))
	}
	return max(ticksPerSecond(c), 1)
}

// ticksPerSecond returns 0 for a column that is not a time or timestamp.
func ticksPerSecond(c *schema.Column) float64 {
	t, ok := c.LogicalType().(interface{ TimeUnit() schema.TimeUnitType })
	if !ok {
		return 0
	}
	return map[schema.TimeUnitType]float64{schema.TimeUnitMillis: 1e3, schema.TimeUnitMicros: 1e6, schema.TimeUnitNanos: 1e9}[t.TimeUnit()]
}

type typedReader[T any] interface {
	file.ColumnChunkReader
	ReadBatch(n int64, values []T, defLevels, repLevels []int16) (int64, int, error)
}

// values returns a decoder that passes each value to put, and nulls to the sink.
func values[T any](r typedReader[T], to sink, put func(row int, v T) error) decoder {
	buf, levels := make([]T, batchRows), make([]int16, batchRows)
	defined := r.Descriptor().MaxDefinitionLevel()
	return func(rows []int) error {
		got, present, err := r.ReadBatch(int64(len(rows)), buf, levels, nil)
		if err == nil {
			err = r.Err()
		}
		if err != nil {
			return unreadable(err)
		}
		short := int(got) != len(rows)
		next := buf[:present]
		for i := 0; i < len(rows) && !short && err == nil; i++ {
			if levels[i] < defined {
				err = to.text(rows[i], nil)
			} else if short = len(next) == 0; !short {
				err, next = put(rows[i], next[0]), next[1:]
			}
		}
		if short {
			return unreadable(fmt.Errorf("column %q has fewer rows than the footer lists", r.Descriptor().Path()))
		}
		return err
	}
}
