package native

import (
	"cmp"
	"context"
	"math"
	"strconv"

	"github.com/levyfit/levyfit/ingest/internal/cell"
	"github.com/levyfit/levyfit/ingest/internal/table"
)

// A column gives the value of each row, either as a number or as text.
type column struct {
	name, unit string
	number     func(row int) float64
	text       func(row int) string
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
	if c.text == nil {
		if v := c.number(row); !math.IsInf(v, 0) {
			return v, nil
		}
	} else if v, ok := cell.Number([]byte(c.text(row))); ok {
		return v, nil
	}
	return math.NaN(), cell.Invalid(line, as, []byte(c.spell(row)))
}

// memory is a table in memory. Without line, its rows are numbered from 1.
type memory struct {
	columns []column
	rows    int
	line    func(row int) int
}

// Head implements table.Table.
func (m *memory) Head() table.Head {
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
func (m *memory) Scan(ctx context.Context, req table.Request, emit func(*table.Batch) error) error {
	const batchRows = 8192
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
func spots(rows []spot, track string, names, units [numColumns]string) *memory {
	m := &memory{rows: len(rows), line: func(row int) int { return rows[row].line }}
	m.columns = []column{{name: track, text: func(row int) string { return rows[row].track }}}
	for i, name := range names {
		if name != "" {
			m.columns = append(m.columns, column{name: name, unit: units[i], number: func(row int) float64 { return rows[row].values[i] }})
		}
	}
	return m
}
