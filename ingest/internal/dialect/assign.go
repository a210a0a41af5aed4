package dialect

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/levyfit/levyfit/ingest/internal/table"
)

// assign gives the roles their columns: first the user's, then the dialect's.
func (l *Layout) assign(h *header, d dialect, choice Choice) error {
	taken := map[int]Role{}
	for _, chosen := range []bool{true, false} {
		for role := range numRoles {
			if (choice[role] != "") != chosen || strings.EqualFold(choice[role], "none") {
				continue
			}
			i, err := h.locate(role, choice[role], d.names[role], taken)
			if err != nil {
				return err
			}
			if i >= 0 {
				taken[i] = role
				l.Columns[role] = &Column{table.Column{Index: i, Name: h.names[i], Time: role == Time}, h.units[i]}
			}
		}
	}
	for i, name := range h.names {
		if _, used := taken[i]; !used {
			l.Unused = append(l.Unused, name)
		}
	}
	return l.check(h)
}

// locate returns the column for a role, or -1 if it has none.
func (h *header) locate(role Role, chosen string, usual []string, taken map[int]Role) (int, error) {
	if chosen == "" {
		for _, key := range usual {
			i, err := h.only(role, func(i int) bool {
				_, used := taken[i]
				return !used && h.keys[i] == key && role.allows(h.units[i])
			})
			if i >= 0 || err != nil {
				return i, err
			}
		}
		return -1, nil
	}
	i, err := h.find(role, chosen)
	if other, used := taken[i]; used {
		return -1, fmt.Errorf("--columns gives column %q to both %s and %s", h.names[i], other, role)
	}
	return i, err
}

// find returns the column that the user chose, by position or by the closest
// kind of match that finds one.
func (h *header) find(role Role, chosen string) (int, error) {
	if n, err := strconv.Atoi(chosen); err == nil {
		if n < 1 || n > len(h.names) {
			return -1, fmt.Errorf("--columns asks for %s=%d, but the table has %d columns", role, n, len(h.names))
		}
		return n - 1, nil
	}
	key, unit := splitName(chosen)
	for _, matches := range []func(int) bool{
		func(i int) bool { return h.names[i] == chosen },
		func(i int) bool { return key != "" && h.keys[i] == key && (unit == "" || unit == h.units[i]) },
	} {
		if i, err := h.only(role, matches); i >= 0 || err != nil {
			return i, err
		}
	}
	return -1, fmt.Errorf("--columns asks for %s=%q, but %s", role, chosen, h.describe())
}

// only returns the one column that matches, or -1. It does not choose between two.
func (h *header) only(role Role, matches func(int) bool) (int, error) {
	found := -1
	for i := range h.names {
		if !matches(i) {
			continue
		}
		if found >= 0 {
			return -1, fmt.Errorf("columns %d (%q) and %d (%q) could both be %s; choose one, as in --columns %s=%d",
				found+1, h.names[found], i+1, h.names[i], role, role, found+1)
		}
		found = i
	}
	return found, nil
}

func (h *header) describe() string {
	if h.rows == 0 {
		return "the table has no header"
	}
	const shown = 30
	list := fmt.Sprintf("the columns are %.40q", h.names[:min(shown, len(h.names))])
	if len(h.names) > shown {
		list += fmt.Sprintf(" and %d more", len(h.names)-shown)
	}
	return list
}

// check refuses a layout that lacks a needed column or mixes length units.
func (l *Layout) check(h *header) error {
	c := l.Columns
	missing := ""
	switch {
	case c[X] == nil:
		missing = "x"
	case c[Y] == nil && c[Z] != nil:
		missing = "y"
	case c[Time] == nil && c[Frame] == nil:
		missing = "time or frame"
	}
	if missing != "" {
		return fmt.Errorf("no %s column found (%s); give names or positions, as in --columns track=1,t=2,x=3,y=4", missing, h.describe())
	}
	stated := slices.DeleteFunc(l.Axes(), func(c *Column) bool { return c.Unit == "" })
	for _, axis := range stated {
		if axis.Unit != stated[0].Unit {
			return fmt.Errorf("column %q is in %s but %q is in %s; choose columns of one unit with --columns",
				stated[0].Name, stated[0].Unit, axis.Name, axis.Unit)
		}
	}
	return nil
}
