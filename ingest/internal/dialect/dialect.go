// Package dialect works out from the head of a table which columns hold the
// tracks, and in which units.
package dialect

import (
	"errors"
	"slices"

	"github.com/levyfit/levyfit/ingest/internal/table"
)

// Role is what a column is used for.
type Role int

// The roles. The axes are consecutive.
const (
	Track Role = iota
	Time
	Frame
	X
	Y
	Z
	numRoles
)

func (r Role) String() string { return [...]string{"track", "t", "frame", "x", "y", "z"}[r] }

// Choice holds the user's column for each role: a name, a position from 1,
// "none", or "" to leave it to the dialect.
type Choice [numRoles]string

// Column is a column that has a role.
type Column struct {
	table.Column
	// Unit is "" where the file does not say.
	Unit string
}

// Layout says where a table keeps its tracks.
type Layout struct {
	Dialect string
	// Skip counts the head rows before the data; Width the cells of a row.
	Skip, Width int
	// Columns is nil for a role that has no column.
	Columns [numRoles]*Column
	// Unused names the other columns.
	Unused []string
}

// Axes returns the coordinate columns.
func (l *Layout) Axes() []*Column {
	return slices.DeleteFunc(slices.Clone(l.Columns[X:]), func(c *Column) bool { return c == nil })
}

// dialect describes one tracker's export.
type dialect struct {
	name string
	// signature lists header keys that identify the dialect when all are present.
	signature []string
	// names lists each role's header keys, the likeliest first.
	names [numRoles][]string
	// extraRows reads the rows between the header and the data into h, and
	// returns how many there are. It may be nil.
	extraRows func(h *header, following [][]string) int
}

// dialects are tried in order.
var dialects = []dialect{trackMate, generic}

// Detect returns the layout of a table.
func Detect(head table.Head, choice Choice) (*Layout, error) {
	if len(head.Rows) == 0 {
		return nil, errors.New("the file is empty")
	}
	h := findHeader(head)
	d := dialects[slices.IndexFunc(dialects, func(d dialect) bool { return h.hasAll(d.signature) })]
	layout := &Layout{Dialect: d.name, Skip: h.rows, Width: len(h.names)}
	if d.extraRows != nil {
		layout.Skip += d.extraRows(h, head.Rows[h.rows:])
	}
	return layout, layout.assign(h, d, choice)
}
