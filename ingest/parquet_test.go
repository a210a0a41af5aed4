package ingest

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/compress"
	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/metadata"
	"github.com/apache/arrow/go/v15/parquet/schema"

	"github.com/levyfit/levyfit/internal/testutil"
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
			names[i], frames[i], y[i] = fmt.Append(nil, "cell", i/100), int64(100*g+i%100), float32(i+1)/4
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
		"delta text":   {plainPages, parquet.WithEncodingFor("track_id", parquet.Encodings.DeltaByteArray)},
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

// sameNumbers compares the times and positions of two data sets.
func sameNumbers(t *testing.T, got, want *Dataset, tolerance float64) {
	t.Helper()
	if len(got.Tracks) != len(want.Tracks) {
		t.Fatalf("%d tracks, want %d", len(got.Tracks), len(want.Tracks))
	}
	near := func(a, b float64) bool { return math.Abs(a-b) <= tolerance }
	for i, w := range want.Tracks {
		g := got.Tracks[i]
		if !slices.EqualFunc(g.T, w.T, near) || !slices.EqualFunc(g.Pos, w.Pos, func(a, b []float64) bool { return slices.EqualFunc(a, b, near) }) {
			t.Fatalf("track %d = %.400s, want %.400s", i, fmt.Sprint(g), fmt.Sprint(w))
		}
	}
}

// Each folder holds one table as CSV, and as DuckDB and polars write it.
func TestParquetWriters(t *testing.T) {
	for folder, points := range map[string]int{"writers": 3600, "types": 294} {
		dir := filepath.Join("testdata", "parquet", folder)
		want := mustRead(t, Options{}, filepath.Join(dir, "tracks.csv"))
		paths := must(filepath.Glob(filepath.Join(dir, "*.parquet")))
		if want.Summary.Points != points || len(paths) < 5 {
			t.Fatalf("%s has %d points and %d files", dir, want.Summary.Points, len(paths))
		}
		for _, path := range paths {
			t.Run(filepath.Base(path), func(t *testing.T) {
				tolerance := 0.0
				if strings.Contains(path, "timestamps-float32") {
					tolerance = 1e-5 // 24 bits of a coordinate below 256
				}
				d := mustRead(t, Options{Coordinates: "plane"}, path)
				sameNumbers(t, d, want, tolerance)
				equal(t, "skipped", d.Summary.Skipped, want.Summary.Skipped)
			})
		}
	}
}

// writeParquet writes one row group. A column is a schema node and its values; the
// node is nil for the later columns of a group.
func writeParquet(t *testing.T, geo string, columns ...any) string {
	t.Helper()
	var fields schema.FieldList
	for i := 0; i < len(columns); i += 2 {
		if node, ok := columns[i].(schema.Node); ok {
			fields = append(fields, node)
		}
	}
	meta := metadata.NewKeyValueMetadata()
	if err := meta.Append("geo", geo); err != nil {
		t.Fatal(err)
	}
	var out bytes.Buffer
	w := file.NewParquetWriter(&out, must(schema.NewGroupNode("schema", required, fields, -1)), file.WithWriteMetadata(meta))
	group := w.AppendRowGroup()
	for i := 1; i < len(columns); i += 2 {
		switch c := must(group.NextColumn()).(type) {
		case *file.Float64ColumnChunkWriter:
			must(c.WriteBatch(columns[i].([]float64), nil, nil))
		case *file.Int32ColumnChunkWriter:
			must(c.WriteBatch(columns[i].([]int32), nil, nil))
		case *file.Int96ColumnChunkWriter:
			must(c.WriteBatch(columns[i].([]parquet.Int96), nil, nil))
		case *file.ByteArrayColumnChunkWriter:
			must(c.WriteBatch(columns[i].([]parquet.ByteArray), nil, nil))
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return writeFile(t, "a.parquet", out.String())
}

var required = parquet.Repetitions.Required

func TestParquetDays(t *testing.T) {
	x := schema.NewFloat64Node("x", required, -1)
	date := must(schema.NewPrimitiveNodeLogical("date", required, schema.DateLogicalType{}, parquet.Types.Int32, 0, -1))
	d := mustRead(t, Options{}, writeParquet(t, "", date, []int32{19782, 19783}, x, []float64{0, 1}))
	equal(t, "dates", d.Tracks[0].T, []float64{0, 86400})
	equal(t, "start", d.Summary.Files[0].Time, "dates, from 2024-02-29 00:00:00")

	// Julian day 2451545 is 1 January 2000.
	stamps := []parquet.Int96{parquet.NewInt96([3]uint32{5e8, 0, 2451545}), parquet.NewInt96([3]uint32{0, 0, 2451546})}
	d = mustRead(t, Options{}, writeParquet(t, "", schema.NewInt96Node("t", required, -1), stamps, x, []float64{0, 1}))
	equal(t, "INT96", d.Tracks[0].T, []float64{0, 86399.5})
	equal(t, "start", d.Summary.Files[0].Time, "dates, from 2000-01-01 00:00:00.5 UTC")
}

func TestGeoParquet(t *testing.T) {
	point := func(x, y float64) parquet.ByteArray {
		return must(binary.Append([]byte{1, 1, 0, 0, 0}, binary.LittleEndian, [2]float64{x, y}))
	}
	write := func(crs string, points ...parquet.ByteArray) string {
		return writeParquet(t, `{"primary_column":"geom","columns":{"geom":{"encoding":"WKB"`+crs+`}}}`,
			schema.NewFloat64Node("t", required, -1), []float64{0, 1}, schema.NewByteArrayNode("geom", required, -1), points)
	}
	system := func(name, unit string) string {
		return `,"crs":{"name":"` + name + `","coordinate_system":{"axis":[{"unit":` + unit + `}]}}`
	}
	// A degree of the equator is 111,319.49 m. Web Mercator doubles lengths at 60°
	// north, where the ellipsoid's radius across the meridian is 0.252% above the equator's.
	for name, c := range map[string]struct {
		crs, unit string
		y, step   float64
		warnings  []string
	}{
		"degrees":  {system("WGS 84", `"degree"`), "m", 0, 111319.49, nil},
		"left out": {"", "m", 0, 111319.49, []string{"no_crs"}},
		"unknown":  {`,"crs":null`, "unit", 0, 1, nil},
		"UTM":      {system("WGS 84 / UTM zone 37N", `"metre"`), "m", 5e6, 1, nil},
		"feet":     {system("NAD83 / Texas", `{"type":"LinearUnit","conversion_factor":0.3048}`), "m", 5e6, 0.3048, nil},
		"compound": {`,"crs":{"components":[` + system("OSGB", `"metre"`)[7:] + `]}`, "m", 5e5, 1, nil},
		"web":      {system("WGS 84 / Pseudo-Mercator", `"metre"`), "m", 8399737.89, 0.50126, nil},
	} {
		t.Run(name, func(t *testing.T) {
			d := mustRead(t, Options{}, write(c.crs, point(30, c.y), point(31, c.y)))
			testutil.Near(t, "step", d.Summary.MeanStep, c.step, 1e-5*c.step)
			equal(t, "unit", d.Units.Length, c.unit)
			wantWarnings(t, &Dataset{Warnings: slices.DeleteFunc(d.Warnings, func(w Warning) bool { return w.Code == "constant_axis" })}, c.warnings...)
		})
	}
	_, err := Read(t.Context(), []string{write("", point(1, 2), parquet.ByteArray{1, 2, 0, 0, 0, 0, 0, 0, 0})}, Options{})
	wantError(t, err, "a.parquet:2:", "not a point")
}

func TestGeoParquetInThreeDimensions(t *testing.T) {
	const metres = `{"name":"UTM","coordinate_system":{"axis":[{"unit":"metre"}]}}`
	meta := func(encoding, types, crs string) string {
		return `{"primary_column":"geom","columns":{"geom":{"encoding":"` + encoding + `","geometry_types":[` + types + `],"crs":` + crs + `}}}`
	}
	float := func(name string) schema.Node { return schema.NewFloat64Node(name, required, -1) }
	times, x, y, z := []float64{0, 1}, []float64{10, 13}, []float64{20, 24}, []float64{30, 42}
	var points []parquet.ByteArray
	for i := range times { // 1001 is ISO's Point Z
		points = append(points, must(binary.Append([]byte{1, 0xE9, 3, 0, 0}, binary.LittleEndian, [3]float64{x[i], y[i], z[i]})))
	}
	wkb := func(meta string) string {
		return writeParquet(t, meta, float("t"), times, schema.NewByteArrayNode("geom", required, -1), points)
	}
	geoArrow := func(meta string) string {
		group := must(schema.NewGroupNode("geom", required, schema.FieldList{float("x"), float("y"), float("z")}, -1))
		return writeParquet(t, meta, float("t"), times, group, x, nil, y, nil, z)
	}
	for name, path := range map[string]string{
		"well-known binary":        wkb(meta("WKB", `"Point Z"`, metres)),
		"GeoArrow":                 geoArrow(meta("point", `"Point Z"`, metres)),
		"binary without its types": wkb(meta("WKB", "", metres)),
		"GeoArrow without them":    geoArrow(meta("point", "", metres)),
	} {
		d := mustRead(t, Options{}, path)
		equal(t, name, d.Tracks[0].Pos, [][]float64{x, y, z})
		equal(t, name+" unit", d.Units.Length, "m")
	}
	const degrees = `"OGC:CRS84"`
	want := readText(t, Options{}, "t,lon,lat\n0,10,20\n1,13,24\n")
	for _, path := range []string{wkb(meta("WKB", `"Point Z"`, degrees)), geoArrow(meta("point", `"Point Z"`, degrees))} {
		d := mustRead(t, Options{}, path)
		equal(t, "degrees", d.Tracks, want.Tracks)
		wantWarnings(t, d, "height_ignored")
		equal(t, "height", mustRead(t, Options{Columns: Columns{Z: "geometry.z"}}, path).Tracks[0].Pos[2], z)
	}
}
