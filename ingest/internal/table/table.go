// Package table is what every tabular format looks like to the rest of ingest:
// a few leading rows to recognise, then chosen columns in batches.
package table

import (
	"context"
	"fmt"
)

// Table is an open file of rows and columns.
type Table interface {
	// Head returns the first rows that are not empty, as text. A format with a
	// schema returns its column names as the first, all empty if it has none.
	Head() Head
	// Scan passes the rows to emit in file order. A batch is reused once emit
	// returns. Scan may be called once.
	Scan(ctx context.Context, req Request, emit func(*Batch) error) error
}

// HeadRows is the length of a Head: enough for the longest preambles that trackers write.
const HeadRows = 256

// Head is the start of a table.
type Head struct {
	Rows [][]string
	// Units is set by formats with a schema: for each column, the unit that
	// its type implies, or "".
	Units []string
	// These two describe the last of Rows in a text file, and help to tell why
	// rows are wider than their header. FirstQuoted is set if it starts with a quoted
	// cell and has a bare number; CommasMayBeDecimal if it does not, and has only
	// whole numbers between commas.
	FirstQuoted, CommasMayBeDecimal bool
	// Padded says that rows were filled up with empty cells, as those of a sheet are.
	Padded bool
}

// Request chooses what Scan decodes.
type Request struct {
	// Skip is the number of Head rows that hold no data.
	Skip int
	// Width is the number of cells in a row.
	Width   int
	Numbers []Column
	Labels  []Column
	Workers int
	// KeepErrors leaves a spreadsheet's #N/A and the like in labels, which are otherwise empty.
	KeepErrors bool
	// Caption, if not empty, starts the lines of a text that stand between its blocks.
	Caption string
}

// Column is a column to decode.
type Column struct {
	// Index counts from 0.
	Index int
	// Name is for messages.
	Name string
	// Time marks a column of times, which may be more than plain numbers.
	Time bool
	// Position marks a coordinate, for which some trackers write infinity when they have none.
	Position bool
	// SkipBad makes a cell that cannot be read a missing one.
	SkipBad bool
	// FillDown makes an empty label repeat the one above.
	FillDown bool

	// Only text and workbooks heed the rest.

	// Hemispheres is "EW" or "NS" for degrees, which may then be written as 10.5°W.
	Hemispheres string
	// Block makes a label the number of the row's block, whatever the cell holds.
	Block bool
}

// Batch holds consecutive rows, column by column in the order of the Request.
type Batch struct {
	// Lines has each row's line, or its number where a format has no lines.
	Lines []int
	// Numbers are finite, or NaN where a cell is missing.
	Numbers [][]float64
	Labels  []Labels
}

// NewBatch returns an empty batch with the columns of req.
func NewBatch(req Request) *Batch {
	return &Batch{Numbers: make([][]float64, len(req.Numbers)), Labels: make([]Labels, len(req.Labels))}
}

// Reset empties the batch and keeps its storage.
func (b *Batch) Reset() {
	b.Lines = b.Lines[:0]
	for i := range b.Numbers {
		b.Numbers[i] = b.Numbers[i][:0]
	}
	for i, l := range b.Labels {
		b.Labels[i] = Labels{l.text[:0], l.ends[:0]}
	}
}

// Labels is a column of text, stored end to end.
type Labels struct {
	text []byte
	ends []int
}

// Append copies in the next row's label.
func (l *Labels) Append(label []byte) {
	l.text = append(l.text, label...)
	l.ends = append(l.ends, len(l.text))
}

// At returns the label of a row.
func (l *Labels) At(row int) []byte {
	start := 0
	if row > 0 {
		start = l.ends[row-1]
	}
	return l.text[start:l.ends[row]]
}

// LineError is a fault at a known line. The caller adds the file's name.
type LineError struct {
	Line int
	Err  error
}

func (e *LineError) Error() string { return fmt.Sprintf("%d: %v", e.Line, e.Err) }
func (e *LineError) Unwrap() error { return e.Err }

// Errorf returns a LineError.
func Errorf(line int, format string, args ...any) error {
	return &LineError{line, fmt.Errorf(format, args...)}
}
