package ingest

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/compress"
	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/schema"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// parquetAndCSV writes the same rows both ways: two row groups, text ids, and a
// null in every 50th x.
func parquetAndCSV(t *testing.T, props ...parquet.WriterProperty) (data, csv string) {
	t.Helper()
	const rows = 10_000
	required := parquet.Repetitions.Required
	root := must(schema.NewGroupNode("schema", required, schema.FieldList{
		schema.NewByteArrayNode("track_id", required, -1), schema.NewInt64Node("frame", required, -1),
		schema.NewFloat64Node("x", parquet.Repetitions.Optional, -1), schema.NewFloat32Node("y", required, -1),
	}, -1))
	var out, text bytes.Buffer
	text.WriteString("track_id,frame,x,y\n")
	w := file.NewParquetWriter(&out, root, file.WithWriterProps(parquet.NewWriterProperties(append(props, parquet.WithDataPageSize(4096))...)))
	for g := range 2 {
		names, frames, y, defined := make([]parquet.ByteArray, rows), make([]int64, rows), make([]float32, rows), make([]int16, rows)
		var x []float64
		for i := range rows {
			names[i], frames[i], y[i] = fmt.Append(nil, "cell", i/100), int64(100*g+i%100), float32(i)/4
			cell := ""
			if i%50 != 7 {
				defined[i], x, cell = 1, append(x, float64(i)/3), fmt.Sprint(float64(i)/3)
			}
			fmt.Fprintf(&text, "%s,%d,%s,%v\n", names[i], frames[i], cell, y[i])
		}
		group := w.AppendRowGroup()
		must(must(group.NextColumn()).(*file.ByteArrayColumnChunkWriter).WriteBatch(names, nil, nil))
		must(must(group.NextColumn()).(*file.Int64ColumnChunkWriter).WriteBatch(frames, nil, nil))
		must(must(group.NextColumn()).(*file.Float64ColumnChunkWriter).WriteBatch(x, defined, nil))
		must(must(group.NextColumn()).(*file.Float32ColumnChunkWriter).WriteBatch(y, nil, nil))
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return out.String(), text.String()
}

func TestParquetReadsLikeCSV(t *testing.T) {
	plainPages, snappy := parquet.WithDictionaryDefault(false), parquet.WithCompression(compress.Codecs.Snappy)
	for name, props := range map[string][]parquet.WriterProperty{
		"dictionary":   {parquet.WithCompression(compress.Codecs.Zstd)},
		"plain":        {plainPages},
		"plain snappy": {plainPages, snappy},
		"version 2":    {plainPages, snappy, parquet.WithDataPageVersion(parquet.DataPageV2)},
		"delta":        {plainPages, parquet.WithEncodingFor("frame", parquet.Encodings.DeltaBinaryPacked)},
	} {
		t.Run(name, func(t *testing.T) {
			data, csv := parquetAndCSV(t, props...)
			d := mustRead(t, Options{}, writeFile(t, "a.parquet", data))
			equal(t, "tracks", d.Tracks, readText(t, Options{}, csv).Tracks)
			equal(t, "skipped", d.Summary.Skipped, Skipped{NoPosition: 400})
			equal(t, "bytes", d.Inputs[0].Bytes, int64(len(data)))
			equal(t, "from a pipe", mustRead(t, Options{Stdin: strings.NewReader(data)}, "-").Tracks, d.Tracks)
		})
	}
}

func TestDamagedParquet(t *testing.T) {
	data, _ := parquetAndCSV(t, parquet.WithCompression(compress.Codecs.Snappy))
	for _, damaged := range []string{data[:len(data)/2], data[:4] + strings.Repeat("\xff", 500) + data[504:]} {
		_, err := Read(t.Context(), []string{writeFile(t, "a.parquet", damaged)}, Options{})
		wantError(t, err, "a.parquet: cannot read this Parquet file")
	}
}
