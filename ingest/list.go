package ingest

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/levyfit/levyfit/ingest/internal/table"
	"github.com/levyfit/levyfit/ingest/internal/text"
)

// List is a small table of text, such as a sample sheet.
type List struct {
	Names []string
	// Rows are as wide as Names, and Lines has the line of each.
	Rows  [][]string
	Lines []int
	// Semicolons is set if they separate the cells, so that a comma is a decimal mark.
	Semicolons bool
	Warnings   []Warning
}

// ErrNoList says that a file is not the List that was asked for.
var ErrNoList = errors.New("not a list")

// ReadList reads the table at path whose header has the column key, in any letter
// case. If there is none, the error is ErrNoList. Unless sure is set, so it is for
// a table that looks like tracks, and for a file that cannot be opened as a table.
// Little more than the start of such a file is read.
func ReadList(ctx context.Context, path, key string, sure bool) (*List, error) {
	r := &listReader{key: key, sure: sure}
	s, err := readFile(ctx, path, Options{}, r)
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case errors.Is(err, ErrNoList) || err != nil && !sure && r.Names == nil:
		return nil, fmt.Errorf("%s: %w", path, ErrNoList)
	case err != nil:
		return nil, inFile(path, err)
	}
	r.Warnings = s.warnings
	return &r.List, nil
}

// A listReader is the plainReader of a List.
type listReader struct {
	key  string
	sure bool
	List
}

// header returns the row and the column of the key, or -1. Titles may stand above it.
func (r *listReader) header(head table.Head) (row, column int) {
	const titles = 5
	for row, cells := range head.Rows[:min(len(head.Rows), titles+1)] {
		if column := slices.IndexFunc(cells, func(c string) bool { return strings.EqualFold(c, r.key) }); column >= 0 {
			return row, column
		}
	}
	return -1, -1
}

// separator goes by the header, since a list may have no numbers to go by.
func (r *listReader) separator(in *bufio.Reader, o Options) string {
	start, _ := in.Peek(in.Size()) // a short file is no fault, and others will surface later
	best, widest := "comma", 0
	for _, o.Separator = range []string{"comma", "semicolon", "tab"} {
		// The quotation mark closes a cell that the cut has left open.
		for _, end := range []string{"", `"`} {
			t, err := text.Open(bytes.NewReader(append(slices.Clip(start), end...)), o.text())
			if err != nil {
				continue
			}
			if row, _ := r.header(t.Head()); row >= 0 && len(t.Head().Rows[row]) > widest {
				best, widest = o.Separator, len(t.Head().Rows[row])
			}
			break
		}
	}
	r.Semicolons = best == "semicolon"
	return best
}

func (r *listReader) suits(head table.Head) bool {
	row, column := r.header(head)
	if row < 0 || r.sure {
		return row >= 0
	}
	// Tracks may say in each row which file they came from. Where their columns
	// have unusual names, they show by row upon row of one file.
	if _, err := detect(head, Options{}); err == nil {
		return false
	}
	rows, repeats := head.Rows[row+1:], 0
	for i := 1; i < len(rows); i++ {
		if column < min(len(rows[i-1]), len(rows[i])) && rows[i][column] == rows[i-1][column] {
			repeats++
		}
	}
	named := slices.ContainsFunc(head.Rows[row], func(c string) bool { return strings.EqualFold(c, "name") })
	return named || repeats < 5 || 2*repeats < len(rows)
}

func (r *listReader) read(ctx context.Context, t table.Table, _ int) error {
	if !r.suits(t.Head()) {
		return ErrNoList
	}
	row, _ := r.header(t.Head())
	r.Names = t.Head().Rows[row]
	req := table.Request{Skip: row + 1, Width: len(r.Names), KeepErrors: true}
	for i, name := range r.Names {
		req.Labels = append(req.Labels, table.Column{Index: i, Name: name})
	}
	return t.Scan(ctx, req, func(b *table.Batch) error {
		for row, line := range b.Lines {
			cells := make([]string, len(b.Labels))
			for i := range cells {
				cells[i] = strings.TrimSpace(string(b.Labels[i].At(row)))
			}
			r.Rows, r.Lines = append(r.Rows, cells), append(r.Lines, line)
		}
		return nil
	})
}
