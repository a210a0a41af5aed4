package ingest

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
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
// case. If there is none, the error is ErrNoList. If the file may instead hold tracks,
// in the columns given or in the usual ones, so it is for a table that looks like
// them, and for a file that cannot be opened. Of such a text, only the start is read.
func ReadList(ctx context.Context, path, key string, tracks *Columns) (*List, error) {
	r := &listReader{key: key, tracks: tracks}
	s, err := readFile(ctx, origin{paths: []string{path}}, Options{}, r)
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err != nil && r.Names == nil && r.suited > 1:
		return nil, fmt.Errorf("%s: several sheets have a column %q; save the one that is meant in a file of its own", path, key)
	case errors.Is(err, ErrNoList) || err != nil && tracks != nil && r.Names == nil:
		return nil, fmt.Errorf("%s: %w", path, ErrNoList)
	case err != nil:
		return nil, inFile(path, err)
	}
	r.Warnings = s.warnings
	return &r.List, nil
}

// A listReader is the plainReader of a List.
type listReader struct {
	key    string
	tracks *Columns
	// suited counts the tables met that could be the list.
	suited int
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
	if row < 0 || r.tracks != nil && looksLikeTracks(head, *r.tracks, row, column) {
		return false
	}
	r.suited++
	return true
}

// looksLikeTracks knows tracks that say in each row which file they came from.
func looksLikeTracks(head table.Head, columns Columns, header, key int) bool {
	if _, err := strconv.Atoi(columns.X); err == nil {
		columns = Columns{} // any table has a column in that position
	}
	if _, err := detect(head, Options{Columns: columns}); err == nil {
		return true
	}
	// Columns of unknown names show by row upon row with one key and one name.
	name := slices.IndexFunc(head.Rows[header], func(c string) bool { return strings.EqualFold(c, "name") })
	rows, repeats := head.Rows[header+1:], 0
	for i := 1; i < len(rows); i++ {
		a, b := rows[i-1], rows[i]
		if max(key, name) < min(len(a), len(b)) && a[key] == b[key] && (name < 0 || a[name] == b[name]) {
			repeats++
		}
	}
	return repeats >= 5 && 2*repeats >= len(rows)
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
