package native

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/levyfit/levyfit/ingest/internal/cell"
	"github.com/levyfit/levyfit/ingest/internal/table"
	"github.com/levyfit/levyfit/internal/warning"
)

// A column gives the value of each row as a number, as text or as both.
type column struct {
	name, unit string
	number     func(row int) float64
	text       func(row int) string
	// unread says why the values cannot be had, and what to do. That is an error only if they are asked for.
	unread error
}

// unreadColumn looks like a column of names, so that it is asked for if it is called like an id.
func unreadColumn(why error) column {
	return column{unread: why, text: func(int) string { return "unread" }}
}

// through returns the column whose rows are those of c at some places.
func (c column) through(place func(row int) int) column {
	moved := c
	if c.number != nil {
		moved.number = func(row int) float64 { return c.number(place(row)) }
	}
	if c.text != nil {
		moved.text = func(row int) string { return c.text(place(row)) }
	}
	return moved
}

func (c column) spell(row int) string {
	if c.text != nil {
		return c.text(row)
	} else if v := c.number(row); !math.IsNaN(v) {
		return strconv.FormatFloat(v, 'f', -1, 64)
	}
	return ""
}

func (c column) read(row, line int, as table.Column) (float64, error) {
	if c.number != nil {
		if v := c.number(row); !math.IsInf(v, 0) {
			return v, nil
		}
	} else if v, ok := cell.Number([]byte(c.text(row))); ok {
		return v, nil
	}
	return math.NaN(), cell.Invalid(line, as, []byte(c.spell(row)))
}

// Table is a table in memory.
type Table struct {
	columns []column
	rows    int
	// Without line, the rows are numbered from 1.
	line  func(row int) int
	notes []warning.Note
}

// Notes names what was guessed, and what the file holds beside the table.
func (m *Table) Notes() []warning.Note {
	notes := slices.Clone(m.notes)
	for _, c := range m.columns {
		if c.unread != nil {
			warning.Add(&notes, warning.ColumnsGuessed, "%.40q was left out: %v", c.name, c.unread)
		}
	}
	return notes
}

// Head implements table.Table.
func (m *Table) Head() table.Head {
	h := table.Head{Rows: make([][]string, 1+min(m.rows, table.HeadRows))}
	for _, c := range m.columns {
		h.Rows[0], h.Units = append(h.Rows[0], c.name), append(h.Units, c.unit)
		for row := range h.Rows[1:] {
			h.Rows[1+row] = append(h.Rows[1+row], c.spell(row))
		}
	}
	return h
}

// Scan implements table.Table.
func (m *Table) Scan(ctx context.Context, req table.Request, emit func(*table.Batch) error) error {
	const batchRows = 8192
	for _, asked := range slices.Concat(req.Labels, req.Numbers) {
		if c := m.columns[asked.Index]; c.unread != nil {
			return fmt.Errorf("%.40q cannot be read: %w", c.name, c.unread)
		}
	}
	b := table.NewBatch(req)
	for row := range m.rows {
		line := row + 1
		if m.line != nil {
			line = m.line(row)
		}
		b.Lines = append(b.Lines, line)
		for i, c := range req.Numbers {
			v, err := m.columns[c.Index].read(row, line, c)
			if err != nil {
				return err
			}
			b.Numbers[i] = append(b.Numbers[i], v)
		}
		for i, c := range req.Labels {
			b.Labels[i].Append([]byte(m.columns[c.Index].spell(row)))
		}
		if len(b.Lines) == batchRows || row == m.rows-1 {
			if err := cmp.Or(ctx.Err(), emit(b)); err != nil {
				return err
			}
			b.Reset()
		}
	}
	return nil
}

// The numbers of a spot.
const (
	colX = iota
	colY
	colZ
	colFrame
	colTime
	colVisible
	numColumns
)

// spot is one point of a track.
type spot struct {
	track  string
	line   int
	values [numColumns]float64
}

// spots returns a table of the track and of those numbers that have a name.
func spots(rows []spot, track string, names, units [numColumns]string) *Table {
	m := &Table{rows: len(rows), line: func(row int) int { return rows[row].line }}
	m.columns = []column{{name: track, text: func(row int) string { return rows[row].track }}}
	for i, name := range names {
		if name != "" {
			m.columns = append(m.columns, column{name: name, unit: units[i], number: func(row int) float64 { return rows[row].values[i] }})
		}
	}
	return m
}
