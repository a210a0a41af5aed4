package dialect

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/levyfit/levyfit/ingest/internal/table"
)

// column returns column i, or nil for -1.
func (h *header) column(i int) *Column {
	if i < 0 {
		return nil
	}
	return &Column{table.Column{Index: i, Name: h.names[i]}, h.units[i]}
}

// find returns the columns that the user could mean: by position, or by the
// closest kind of match that finds any.
func (h *header) find(chosen string) []int {
	if n, err := strconv.Atoi(chosen); err == nil {
		return h.where(func(i int) bool { return i == n-1 })
	}
	if exact := h.where(func(i int) bool { return h.names[i] == chosen }); exact != nil {
		return exact
	}
	key, unit := splitName(chosen)
	return h.where(func(i int) bool {
		own, _ := splitName(h.names[i]) // a dialect may have changed h.keys
		return key != "" && own == key && (unit == "" || unit == h.units[i])
	})
}

func (h *header) where(matches func(int) bool) []int {
	var found []int
	for i := range h.names {
		if matches(i) {
			found = append(found, i)
		}
	}
	return found
}

// only returns the one column found for a role. It does not choose between two,
// unless one is the copy of an id or a clock, such as pandas writes for its index.
func (h *header) only(role Role, found []int) (int, error) {
	first := found[0]
	for _, i := range found[1:] {
		isCopy := role < X && h.names[i] == h.names[first] && slices.Equal(h.values(i), h.values(first))
		if !isCopy {
			return -1, fmt.Errorf("columns %d (%.60q) and %d (%.60q) could both be %s; choose one with --columns %s=POSITION",
				first+1, h.names[first], i+1, h.names[i], role, role)
		}
	}
	return first, nil
}

// lacks says why no column answers to what the user chose.
func (h *header) lacks(chosen string) string {
	if _, err := strconv.Atoi(chosen); err == nil {
		return fmt.Sprintf("the table has %d columns", len(h.names))
	}
	return h.describe()
}

func (h *header) describe() string {
	if !h.named {
		return "the table has no header"
	}
	return "the columns are " + list(h.names)
}

// list quotes names, or the first of many.
func list(names []string) string {
	const shown = 30
	text := fmt.Sprintf("%.40q", names[:min(shown, len(names))])
	if len(names) > shown {
		text += fmt.Sprintf(" and %d more", len(names)-shown)
	}
	return text
}
