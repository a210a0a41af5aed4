package ingest

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/levyfit/levyfit/ingest/internal/cell"
	"github.com/levyfit/levyfit/ingest/internal/dialect"
	"github.com/levyfit/levyfit/ingest/internal/table"
	"github.com/levyfit/levyfit/ingest/internal/text"
	"github.com/levyfit/levyfit/internal/warning"
)

// Column is one column of numbers.
type Column struct {
	// Name is the column's position from 1 if the table has no header.
	Name string
	// Values are as the file has them, and NaN where a cell is missing.
	Values []float64
	// Censored has a mark for each value, or is nil if no column of marks was named.
	Censored []bool
	Warnings []Warning
}

// ReadColumn reads one column of the table at path, given by name or by position
// from 1. An empty name takes the only column, or else "duration". Censored, if
// not empty, names a column of true and false, or 1 and 0. Of the options, only
// those that say how text is written and which sheet to read apply. Rows whose kind is
// "rest" are left out, unless the filter has a condition on that column.
func ReadColumn(ctx context.Context, path, name, censored string, o Options) (*Column, error) {
	if err := errors.Join(o.Validate(), checkPaths([]string{path})); err != nil {
		return nil, err
	}
	r := &columnReader{wanted: name, marks: censored}
	conditions, _ := o.Filter.conditions() // they were validated
	if i := slices.IndexFunc(conditions, func(c dialect.Condition) bool { return c.Names(kindColumn) && !c.Numeric() }); i >= 0 {
		r.kind = &conditions[i]
	}
	s, err := readFile(ctx, origin{paths: []string{path}}, o, r)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	} else if err != nil {
		return nil, inFile(path, err)
	}
	r.Warnings = append(r.Warnings, s.warnings...)
	return &r.Column, nil
}

// kindColumn tells runs from rests in a table of runs.
const kindColumn = "kind"

// A columnReader is the plainReader of a Column.
type columnReader struct {
	wanted, marks string
	// kind is the user's choice between runs and rests, or nil.
	kind *dialect.Condition
	Column
}

func (r *columnReader) suits(head table.Head) bool {
	_, _, err := r.request(head)
	return err == nil
}

// request finds the columns to read.
func (r *columnReader) request(head table.Head) (table.Request, *dialect.Plain, error) {
	header, err := dialect.DetectPlain(head, r.wanted)
	if err != nil {
		return table.Request{}, nil, err
	}
	req := table.Request{Skip: header.Skip, Width: len(header.Names)}
	if r.marks != "" {
		marks, err := header.Find(r.marks)
		if err != nil {
			return req, nil, fmt.Errorf("%w; correct --censored", err)
		}
		req.Labels = []table.Column{marks}
	}
	values, err := header.Find(cmp.Or(r.wanted, defaultColumn(header, req.Labels)))
	switch {
	case err != nil && r.wanted != "":
		return req, nil, fmt.Errorf("%w; correct --column", err)
	case err != nil && slices.Equal(header.Names, []string{"1", "2"}):
		return req, nil, errors.New("there are two columns; choose one with --column or, if the commas are decimal marks, give --set input.separator=tab")
	case err != nil:
		return req, nil, fmt.Errorf("choose one of the columns %s with --column", header)
	case r.marks != "" && values == req.Labels[0]:
		return req, nil, fmt.Errorf("column %q cannot be both --column and --censored", values.Name)
	}
	req.Numbers = []table.Column{values}
	return req, header, nil
}

// defaultColumn returns the position of the only column beside row names and marks,
// or else "duration".
func defaultColumn(header *dialect.Plain, marks []table.Column) string {
	var others []int
	for i := range header.Names {
		if (i > 0 || !header.RowNames) && (marks == nil || marks[0].Index != i) {
			others = append(others, i)
		}
	}
	if len(others) != 1 {
		return "duration"
	}
	return fmt.Sprint(others[0] + 1)
}

func (r *columnReader) read(ctx context.Context, t table.Table, workers int) error {
	req, header, err := r.request(t.Head())
	if err != nil {
		return err
	}
	r.Name, req.Workers = req.Numbers[0].Name, workers
	if unused, err := header.Find("censored"); err == nil && r.marks == "" && unused != req.Numbers[0] {
		r.Warnings = append(r.Warnings, warning.CensoringUnused.New("all values count as whole; to change that, give --censored %q", unused.Name))
	}
	for _, note := range header.Notes {
		r.Warnings = append(r.Warnings, Warning(note))
	}
	kind, noKind := header.Find(kindColumn)
	if noKind == nil {
		req.Labels = append(req.Labels, kind)
	}
	previous, rests := math.MaxInt, 0
	err = t.Scan(ctx, req, func(b *table.Batch) error {
		for row, line := range b.Lines {
			if noKind == nil && !r.takes(b.Labels[len(b.Labels)-1].At(row)) {
				rests++
				continue
			}
			// With one column, an empty cell is an empty line, which the table passes over.
			for ; req.Width == 1 && previous < line-1; previous++ {
				r.Values = append(r.Values, math.NaN())
			}
			value := b.Numbers[0][row]
			r.Values, previous = append(r.Values, value), line
			if r.marks == "" {
				continue
			}
			mark := b.Labels[0].At(row)
			censored, known := censoringMarks[strings.ToLower(string(cell.ID(mark)))]
			if !known && !math.IsNaN(value) {
				return table.Errorf(line, "column %q holds %.40q; --censored needs true or 1 for a censored value, and false or 0 for a whole one",
					req.Labels[0].Name, mark)
			}
			r.Censored = append(r.Censored, censored)
		}
		return nil
	})
	if rests > 0 && r.kind == nil {
		r.Warnings = append(r.Warnings, warning.RestsLeftOut.New("%d rows of the kind rest were left out; --set input.filter.rows=kind=rest fits those instead", rests))
	}
	if bad, ok := errors.AsType[*table.LineError](err); ok {
		bad.Err = errors.New(strings.Replace(bad.Err.Error(), "with --columns", "with --column", 1))
	} else if err == nil && len(r.Values) == 0 {
		return errors.New("the table has no rows")
	}
	return err
}

func (r *columnReader) takes(kind []byte) bool {
	if r.kind != nil {
		return r.kind.HoldsForText(kind)
	}
	return string(kind) != "rest"
}

var censoringMarks = map[string]bool{
	"true": true, "t": true, "yes": true, "y": true, "1": true,
	"false": false, "f": false, "no": false, "n": false, "0": false,
}

// separator returns a separator that leaves whole the lines of a table
// of one column, whose header may hold spaces and whose numbers may hold commas.
// For any other text it returns that of the options.
func (*columnReader) separator(r *bufio.Reader, o Options) string {
	if o.Separator != "" && o.Separator != "auto" {
		return o.Separator
	}
	start, _ := r.Peek(r.Size()) // a short file is no fault, and others will surface later
	whole := o.text()
	whole.Separator = "tab"
	t, err := text.Open(bytes.NewReader(start), whole)
	if err != nil || len(t.Head().Rows) < 2 {
		return o.Separator
	}
	rows := t.Head().Rows
	numbers := 0
	for _, row := range rows {
		if v, ok := cell.Number([]byte(row[0])); len(row) > 1 {
			return o.Separator
		} else if ok && !math.IsNaN(v) {
			numbers++
		}
	}
	// Without a header of one name, "3,1" may as well be two cells.
	_, headerless := cell.Number([]byte(rows[0][0]))
	if 2*numbers < len(rows)-1 || headerless || strings.Contains(rows[0][0], ",") {
		return o.Separator
	}
	return whole.Separator
}
