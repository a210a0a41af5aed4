package dialect

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/levyfit/levyfit/ingest/internal/cell"
	"github.com/levyfit/levyfit/ingest/internal/table"
	"github.com/levyfit/levyfit/internal/warning"
)

// Plain is the header of a table that need not hold tracks.
type Plain struct {
	// Skip counts the head rows before the data.
	Skip int
	// Names holds positions from 1 if the table has no header.
	Names []string
	// RowNames is set if the first column is the index that R or pandas writes.
	RowNames bool
	Notes    []warning.Note
	keys     []string
}

// DetectPlain finds the header of a table. In a table of one column, nothing tells
// a title from a bad value, so the header is the wanted name or else the first row.
func DetectPlain(head table.Head, wanted string) (*Plain, error) {
	if len(head.Rows) == 0 {
		return nil, errors.New("the file is empty")
	}
	h := findHeader(head)
	if !h.named && len(h.names) == 1 && h.rows > 0 {
		at := max(0, slices.IndexFunc(head.Rows[:h.rows], func(row []string) bool { return row[0] == wanted }))
		if name := head.Rows[at][:1]; cell.Missing([]byte(name[0])) {
			h.rows = 0
		} else {
			h = newHeader(name, at+1, head.Rows)
			h.readUnitRow()
		}
	}
	if h.isColumnOfR(head) {
		h = newHeader([]string{"", head.Rows[h.rows-1][0]}, h.rows, head.Rows)
	}
	return &Plain{h.rows, h.names, h.isRowNames(0), h.notes, h.keys}, nil
}

// isColumnOfR recognises one column from R's write.table, which looks like two under
// a title: its row names are quoted, or count from 1.
func (h *header) isColumnOfR(head table.Head) bool {
	if h.named || len(h.names) != 2 || h.rows == 0 || len(head.Rows[h.rows-1]) != 1 || head.CommasMayBeDecimal || !hasRowNames(1, head.Rows[h.rows:]) {
		return false
	}
	for i, name := range h.values(0) {
		if !head.FirstQuoted && name != strconv.Itoa(i+1) {
			return false
		}
	}
	return true
}

// Find returns a column by its name or its position from 1. Failing those, a name
// may differ in case, punctuation and unit.
func (p *Plain) Find(name string) (table.Column, error) {
	key, _ := splitName(name)
	position, _ := strconv.Atoi(name)
	for _, matches := range []func(i int) bool{
		func(i int) bool { return p.Names[i] == name },
		func(i int) bool { return i+1 == position },
		func(i int) bool { return p.keys[i] == key && key != "" },
	} {
		var found []table.Column
		for i, name := range p.Names {
			if matches(i) {
				found = append(found, table.Column{Index: i, Name: name})
			}
		}
		if len(found) == 1 {
			return found[0], nil
		} else if len(found) > 1 {
			return table.Column{}, fmt.Errorf("columns %d and %d both go by %q; give a position", found[0].Index+1, found[1].Index+1, name)
		}
	}
	return table.Column{}, fmt.Errorf("there is no column %q among %s", name, p)
}

// String lists the first names, for messages.
func (p *Plain) String() string { return fmt.Sprintf("%.40q", p.Names[:min(20, len(p.Names))]) }
