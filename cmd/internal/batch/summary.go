package batch

import (
	"bytes"
	"cmp"
	"context"
	"encoding/csv"
	"errors"
	"io"
	"math"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/schema"

	"github.com/levyfit/levyfit/analysis"
	"github.com/levyfit/levyfit/cmd/internal/atomicfile"
	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/cmd/internal/stored"
	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/estimate/runlaw"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/quantity"
	"github.com/levyfit/levyfit/internal/text"
	"github.com/levyfit/levyfit/validate"
)

// The files that sum up a batch, within its folder.
const (
	SummaryFile = "summary.csv"
	IndexFile   = "index.html"
	parquetFile = "summary.parquet"
)

var summaryFiles = []string{SummaryFile, parquetFile, IndexFile}

// Row is what became of one data set.
type Row struct {
	Label
	// Reason says why it failed. Result is nil if it did.
	Reason string  `json:"reason,omitempty"`
	Result *Result `json:"result,omitempty"`
}

// Failed reports whether the data set has no results.
func (r Row) Failed() bool { return r.Reason != "" }

// Result is the part of results.json that the summary shows.
type Result struct {
	// Key is that of the folder's seal.
	Key           string           `json:"key"`
	HasReport     bool             `json:"has_report"`
	Regime        fit.Regime       `json:"regime"`
	Verdict       validate.Verdict `json:"verdict"`
	Tracks        int              `json:"tracks"`
	Points        int              `json:"points"`
	Runs          estimate.Counts  `json:"runs"`
	Dimension     int              `json:"dimension"`
	FrameInterval float64          `json:"frame_interval"`
	Units         ingest.Units     `json:"units"`
	Estimates     fit.Estimates    `json:"estimates"`
	Warnings      []string         `json:"warnings"`
	// Motion is nil in the rows of releases that did not measure it.
	Motion *Motion `json:"motion,omitempty"`
	// Levy is the answer on a Lévy walk. ReasonCode is empty in the rows of releases that had none.
	Levy       motion.Support `json:"levy"`
	ReasonCode string         `json:"reason_code"`
	// LevyRange and RunLaw are empty where there is none, and in the rows of releases that had none.
	LevyRange *analysis.LevyRange `json:"levy_range,omitempty"`
	RunLaw    runlaw.Kind         `json:"run_law,omitempty"`
}

// Motion is the part of a data set's motion and runs that the summary shows.
type Motion struct {
	Kind   motion.Kind    `json:"kind"`
	Levy   motion.Support `json:"levy"`
	Window motion.Window  `json:"window"`
	// Quantities holds them by their keys in tables.
	Quantities map[string]*estimate.Quantity `json:"quantities"`
	// Change is empty for steady movers, and Subgroups is 0 for one group.
	Change    motion.Onset `json:"change,omitempty"`
	Subgroups int          `json:"subgroups,omitempty"`
	RayleighP *float64     `json:"rayleigh_p,omitempty"`
}

// beyondEstimates lists the quantities of a Motion.
var beyondEstimates = slices.Concat(quantity.In(quantity.Motion), quantity.In(quantity.Runs))

func motionOf(r *pipeline.Results) *Motion {
	if r.Motion == nil {
		return nil
	}
	m := &Motion{Kind: r.Motion.Kind, Levy: r.Motion.Levy, Window: r.Motion.Window, Quantities: map[string]*estimate.Quantity{}, Subgroups: len(r.Motion.Subgroups)}
	if change := r.Motion.Change; change != nil {
		m.Change = change.Onset
	}
	if test := r.Motion.Rayleigh; test != nil {
		m.RayleighP = &test.PValue
	}
	for _, s := range beyondEstimates {
		m.Quantities[s.Key()] = s.Of(r.Quantities())
	}
	return m
}

// Quantity returns the one with a key, or nil.
func (r *Result) Quantity(key string) *estimate.Quantity {
	s := quantity.ByKey(key)
	q := s.Of(quantity.Set{Estimates: &r.Estimates})
	if s.Section != quantity.Estimates && r.Motion != nil {
		q = r.Motion.Quantities[key]
	}
	return cmp.Or(s.Shown(q), q)
}

// Finding says in a few words how the tracks spread.
func (r *Result) Finding() string {
	switch {
	case r.Motion != nil && r.Motion.Change != "":
		return r.spreading() + "; changes over time"
	case r.Motion != nil && r.Motion.Subgroups > 0:
		return r.spreading() + "; in separate groups"
	}
	return r.spreading()
}

func (r *Result) spreading() string {
	switch {
	case r.LevyRange.Ends():
		return "truncated Lévy walk"
	case r.Regime == fit.Levy:
		return "Lévy walk"
	case r.Regime != fit.Undetermined || r.Motion == nil:
		return string(r.Regime)
	case r.Levy == motion.LevyRejected:
		return string(r.Motion.Kind) + ", no Lévy walk"
	}
	return string(r.Motion.Kind) + ", Lévy walk open"
}

func newRow(label Label, key string, r *pipeline.Results, hasReport bool) Row {
	var law runlaw.Kind
	if r.Runs != nil && r.Runs.Law != nil {
		law = *r.Runs.Law
	}
	return Row{Label: label, Result: &Result{
		Key: key, HasReport: hasReport, Regime: r.Regime, Verdict: r.Validation.Verdict,
		Tracks: r.Data.Tracks, Points: r.Data.Points, Runs: r.Segmentation.Counts, Dimension: r.Data.Dimension,
		FrameInterval: r.Data.FrameInterval, Units: r.Data.Units, Estimates: r.Estimates, Warnings: stored.Codes(r.Warnings),
		Motion: motionOf(r), Levy: r.Levy, ReasonCode: r.ReasonCode, LevyRange: r.LevyRange, RunLaw: law,
	}}
}

// A cell is a string, an int or a float64 under the name of its column.
type cell struct {
	column string
	value  any
	null   bool
}

// cells lays a row out. Every row, even the zero one, has the same columns and types.
func (r Row) cells() []cell {
	var cells []cell
	known := true
	add := func(column string, value any) {
		number, _ := value.(float64)
		cells = append(cells, cell{column, value, !known || value == "" || math.IsNaN(number)})
	}
	status, folder, result := "ok", r.Folder, r.Result
	if result == nil {
		status, folder, result = "failed", "", &Result{}
	}
	add("name", r.Name)
	add("file", r.File)
	add("condition", r.Condition)
	add("replicate", r.Replicate)
	add("status", status)
	add("reason", r.Reason)
	add("folder", folder)
	known = r.Result != nil
	add("regime", string(result.Regime))
	add("verdict", string(result.Verdict))
	add("tracks", result.Tracks)
	add("points", result.Points)
	add("whole_runs", result.Runs.Whole)
	add("censored_runs", result.Runs.Censored)
	add("rests", result.Runs.Rests)
	add("dimension", result.Dimension)
	add("frame_interval", result.FrameInterval)
	add("length_unit", result.Units.Length)
	add("time_unit", result.Units.Time)
	addQuantity := func(key string) {
		best, low, high := math.NaN(), math.NaN(), math.NaN()
		if q := result.Quantity(key); quantity.Known(q) {
			best = q.Value
			low, high = q.Interval()
		}
		add(key, best)
		add(key+"_low", low)
		add(key+"_high", high)
	}
	// Scripts may count columns, so the estimates keep the order of results.json.
	for field := range reflect.TypeFor[fit.Estimates]().Fields() {
		if key := field.Tag.Get("json"); key != "spread_time" {
			addQuantity(key)
		}
	}
	add("spread_time", result.Estimates.SpreadTime)
	add("warnings", strings.Join(result.Warnings, " "))
	m := cmp.Or(result.Motion, &Motion{Window: motion.Window{From: math.NaN(), To: math.NaN()}})
	add("motion_kind", string(m.Kind))
	add("motion_levy", string(m.Levy))
	add("motion_window_from", m.Window.From)
	add("motion_window_to", m.Window.To)
	const fromStart = "motion_msd_exponent_from_start"
	for _, s := range beyondEstimates {
		if s.Key() != fromStart {
			addQuantity(s.Key())
		}
	}
	add("levy", string(result.Levy))
	add("reason_code", result.ReasonCode)
	add("runs_law", string(result.RunLaw))
	span := cmp.Or(result.LevyRange, &analysis.LevyRange{From: math.NaN(), To: math.NaN()})
	add("levy_range_from", span.From)
	add("levy_range_to", span.To)
	add("levy_range_ended_by", span.EndedBy)
	addQuantity(fromStart)
	add("motion_change", string(m.Change))
	add("motion_subgroups", m.Subgroups)
	rayleigh := math.NaN()
	if m.RayleighP != nil {
		rayleigh = *m.RayleighP
	}
	add("motion_rayleigh_p", rayleigh)
	return cells
}

// writeSummary writes summary.csv last, so that it vouches for the other two.
func writeSummary(ctx context.Context, out string, rows []Row) error {
	at := func(name string, write func(io.Writer, []Row) error) atomicfile.File {
		return atomicfile.File{Path: filepath.Join(out, name), Write: func(w io.Writer) error { return write(w, rows) }}
	}
	return atomicfile.InFolder(ctx, out, func(h *atomicfile.Hold) error {
		return h.Write(ctx, at(IndexFile, writeIndex), at(parquetFile, writeParquet), at(SummaryFile, writeCSV))
	})
}

func writeCSV(w io.Writer, rows []Row) error {
	out := csv.NewWriter(w)
	var record []string
	for _, c := range (Row{}).cells() {
		record = append(record, c.column)
	}
	_ = out.Write(record) // the writer keeps its first error
	for _, row := range rows {
		for i, c := range row.cells() {
			record[i] = c.String()
		}
		_ = out.Write(record)
	}
	out.Flush()
	return out.Error()
}

func (c cell) String() string {
	if c.null {
		return ""
	}
	switch v := c.value.(type) {
	case int:
		return strconv.Itoa(v)
	case float64:
		return text.Number(v)
	}
	return text.Cell(c.value.(string))
}

func writeParquet(w io.Writer, rows []Row) error {
	const rowGroup = 4096
	var fields schema.FieldList
	for _, c := range (Row{}).cells() {
		switch optional := parquet.Repetitions.Optional; c.value.(type) {
		case int:
			fields = append(fields, schema.NewInt64Node(c.column, optional, -1))
		case float64:
			fields = append(fields, schema.NewFloat64Node(c.column, optional, -1))
		default:
			fields = append(fields, schema.MustPrimitive(schema.NewPrimitiveNodeLogical(c.column, optional, schema.StringLogicalType{}, parquet.Types.ByteArray, -1, -1)))
		}
	}
	// The file is made in memory, since Arrow can panic at a failed write.
	var content bytes.Buffer
	out := file.NewParquetWriter(&content, schema.MustGroup(schema.NewGroupNode("summary", parquet.Repetitions.Required, fields, -1)),
		file.WithWriterProps(parquet.NewWriterProperties(parquet.WithDictionaryDefault(false))))
	for chunk := range slices.Chunk(rows, rowGroup) {
		if err := writeRowGroup(out.AppendRowGroup(), chunk); err != nil {
			return err
		}
	}
	err := out.Close()
	_, writeErr := content.WriteTo(w)
	return errors.Join(err, writeErr)
}

func writeRowGroup(group file.SerialRowGroupWriter, rows []Row) error {
	columns := make([][]cell, len(Row{}.cells()))
	for _, row := range rows {
		for i, c := range row.cells() {
			columns[i] = append(columns[i], c)
		}
	}
	for _, cells := range columns {
		column, err := group.NextColumn()
		switch column := column.(type) {
		case *file.Int64ColumnChunkWriter:
			err = writeColumn(column.WriteBatch, cells, func(v int) int64 { return int64(v) })
		case *file.Float64ColumnChunkWriter:
			err = writeColumn(column.WriteBatch, cells, func(v float64) float64 { return v })
		case *file.ByteArrayColumnChunkWriter:
			err = writeColumn(column.WriteBatch, cells, func(v string) parquet.ByteArray { return []byte(v) })
		}
		if err != nil {
			return err
		}
	}
	return group.Close()
}

func writeColumn[From, To any](write func([]To, []int16, []int16) (int64, error), cells []cell, convert func(From) To) error {
	values, present := []To{}, make([]int16, len(cells))
	for i, c := range cells {
		if !c.null {
			values, present[i] = append(values, convert(c.value.(From))), 1
		}
	}
	_, err := write(values, present, nil)
	return err
}
