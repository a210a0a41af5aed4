package parquet

import (
	"fmt"
	"io"
	"strconv"

	"github.com/apache/arrow/go/v15/arrow/memory"
	pq "github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/metadata"
)

// decoder reads one column's values for the given rows into a batch.
type decoder func(rows []int) error

// openColumn returns the decoder of a field within a row group. If exact, 32-bit
// floats are read as the decimals that they print as: 0.2, not 0.200000003.
func (t *Table) openColumn(group *metadata.RowGroupMetaData, f field, to sink, exact bool) (decoder, error) {
	if f.counter != nil {
		return f.counter.decoder(to), nil
	}
	if f.column.MaxRepetitionLevel() > 0 {
		return nil, fmt.Errorf("column %q holds lists; write one point a row, or choose another column with --columns", f.name)
	}
	chunk, err := group.ColumnChunk(f.index)
	if err != nil {
		return nil, unreadable(err)
	}
	start := chunk.DataPageOffset()
	if at := chunk.DictionaryPageOffset(); chunk.HasDictionaryPage() && at > 0 && at < start {
		start = at
	}
	// Some writers understate a chunk's size, so it ends with its last value instead.
	source := newPages(io.NewSectionReader(t.r, start, t.r.Size()-start), chunk.Compression(), f.column, group.NumRows())
	if f.geometry != nil {
		to = f.coordinate(to)
	}
	return f.decoder(file.NewColumnReader(nullable(f.column), source, memory.DefaultAllocator, nil), to, exact), nil
}

func (f field) decoder(reader file.ColumnChunkReader, to sink, exact bool) decoder {
	buf := make([]byte, 0, 48)
	switch r := reader.(type) {
	case *file.Float64ColumnChunkReader:
		return values(r, to, to.float)
	case *file.Float32ColumnChunkReader:
		if exact && f.geometry == nil {
			return values(r, to, func(row int, v float32) error { return to.text(row, strconv.AppendFloat(buf, float64(v), 'f', -1, 32)) })
		}
		return values(r, to, func(row int, v float32) error { return to.float(row, float64(v)) })
	case *file.Int64ColumnChunkReader:
		return values(r, to, f.integers(to, 64))
	case *file.Int32ColumnChunkReader:
		put := f.integers(to, 32)
		return values(r, to, func(row int, v int32) error { return put(row, int64(v)) })
	case *file.Int96ColumnChunkReader:
		return values(r, to, func(row int, v pq.Int96) error { return to.text(row, appendTime(buf, timestamp96(v), true)) })
	case *file.BooleanColumnChunkReader:
		return values(r, to, func(row int, v bool) error { return to.text(row, strconv.AppendBool(buf, v)) })
	case *file.FixedLenByteArrayColumnChunkReader:
		put := f.byteStrings(to)
		return values(r, to, func(row int, v pq.FixedLenByteArray) error { return put(row, v) })
	}
	put := f.byteStrings(to)
	return values(reader.(*file.ByteArrayColumnChunkReader), to, func(row int, v pq.ByteArray) error { return put(row, v) })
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
			return unreadable(fmt.Errorf("column %q: %w", r.Descriptor().Path(), err))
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
