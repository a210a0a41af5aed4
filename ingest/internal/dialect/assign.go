package dialect

import (
	"fmt"
	"slices"
	"strings"

	"github.com/levyfit/levyfit/ingest/internal/lineage"
	"github.com/levyfit/levyfit/ingest/internal/table"
	"github.com/levyfit/levyfit/internal/warning"
)

// assigner fills a Layout, step by step.
type assigner struct {
	*Layout
	h     *header
	d     dialect
	w     Wishes
	taken map[int]Role
	// byRow is set if the user asked for rows to count frames.
	byRow bool
	// hasLines is set for text and workbooks.
	hasLines bool
}

func (a *assigner) take(role Role, i int) {
	c := a.h.column(i)
	c.Time, a.taken[i] = role == Time, role
	if a.Columns[role] == nil {
		a.Columns[role] = c
	}
	if role == Track {
		a.IDs = append(a.IDs, c)
	}
}

func (a *assigner) free(i int) bool {
	_, used := a.taken[i]
	return !used
}

// chosenColumns gives roles the columns that the user named.
func (a *assigner) chosenColumns() error {
	for role := range numRoles {
		chosen := a.w.Columns[role]
		if chosen == "" || strings.EqualFold(chosen, "none") {
			continue
		}
		if role == Frame && strings.EqualFold(chosen, ByRow) && a.h.find(chosen) == nil {
			a.byRow = true
			continue
		}
		parts := []string{chosen}
		if role == Track && !slices.Contains(a.h.names, chosen) {
			parts = strings.Split(chosen, "+")
		}
		for _, part := range parts {
			if err := a.choose(role, strings.TrimSpace(part)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (a *assigner) choose(role Role, chosen string) error {
	found := a.h.find(chosen)
	switch {
	case found != nil:
	case role == Track && a.hasLines && strings.EqualFold(chosen, ByBlock):
		a.IDs = append(a.IDs, &Column{Column: table.Column{Name: ByBlock, Block: true}})
		return nil
	case role == Track && strings.EqualFold(chosen, "none"):
		return nil
	default:
		return fmt.Errorf("--columns asks for %s=%q, but %s", role, chosen, a.h.lacks(chosen))
	}
	i, err := a.h.only(role, found)
	if err != nil {
		return err
	}
	if other, used := a.taken[i]; used {
		return fmt.Errorf("--columns gives column %q to both %s and %s", a.h.names[i], other, role)
	}
	a.take(role, i)
	return nil
}

// usualColumns finds the other roles by the dialect's names.
func (a *assigner) usualColumns() error {
	a.h.forgetTemperature()
	if scope := a.h.index(a.d.scope); scope >= 0 && a.w.Columns[Track] == "" && a.free(scope) {
		a.take(Track, scope)
	}
	for role := range numRoles {
		if a.w.Columns[role] != "" || role == Track && (a.w.Wide || a.d.lone) || role == Time && a.byRow {
			continue
		}
		if found := a.usual(role); found != nil {
			i, err := a.h.only(role, found)
			if err != nil {
				return err
			}
			a.take(role, i)
		}
	}
	a.pairDegrees()
	return nil
}

// usual returns the free columns with the likeliest name for a role. Failing
// any, it overlooks a remark in brackets, as in "Time (hh:mm:ss)".
func (a *assigner) usual(role Role) []int {
	patterns := a.d.names[role]
	if patterns == nil {
		patterns = generic.names[role]
	}
	bare := make([]string, len(a.h.names))
	for i, name := range a.h.names {
		if remark := bracketed.FindString(name); remark != "" && a.h.keys[i] != "" {
			bare[i] = normal(strings.TrimSuffix(name, remark))
		}
	}
	for _, keys := range [][]string{a.h.keys, bare} {
		for _, pattern := range patterns {
			found := a.h.where(func(i int) bool { return fits(pattern, keys[i]) && a.free(i) && role.allows(a.h.units[i]) })
			if found != nil {
				return found
			}
		}
	}
	return nil
}

// extras finds the columns that only some trackers have.
func (a *assigner) extras() error {
	a.UnitColumn = a.h.column(a.h.index(a.d.unitColumn))
	for _, key := range a.d.spareID {
		if i := a.h.index(key); i >= 0 && a.free(i) && a.SpareID == nil && a.w.Columns[Track] == "" {
			a.SpareID = a.h.column(i)
		}
	}
	var links []table.Column
	for _, pattern := range a.d.parents {
		if found := a.h.where(func(i int) bool { return fits(pattern, a.h.keys[i]) }); len(found) == 1 {
			links = append(links, a.h.column(found[0]).Column)
		}
	}
	if a.d.caption != "" && len(a.IDs) == 0 {
		a.IDs = []*Column{{Column: table.Column{Name: ByBlock, Block: true}}}
	}
	if a.d.parents != nil && len(a.IDs) == 1 && a.w.Columns[Track] == "" {
		if len(links) == len(a.d.parents) {
			a.Parents = &lineage.Parents{Frame: links[0], Number: links[1], ParentFrame: links[2], ParentNumber: links[3]}
		} else {
			warning.Add(&a.Notes, warning.NoParentColumns, "without the columns of parent image and parent object, tracks of different movies that share a label are joined; "+
				"add the column of the movie to the id, as in --columns track=MOVIE+%s", a.IDs[0].Name)
		}
	}
	return nil
}

// leftOver lists the columns without a role.
func (a *assigner) leftOver() error {
	for i, name := range a.h.names {
		if a.free(i) && !a.h.isRowNames(i) {
			a.Unused = append(a.Unused, name)
		}
	}
	if !a.d.lone {
		a.otherIDs()
	}
	return nil
}

// clock settles what tells the time where no usual name does. Rows count frames
// unasked only if there is no other column that could.
func (a *assigner) clock() error {
	if c := a.Columns; c[Time] != nil || c[Frame] != nil {
		return nil
	}
	switch slice := a.h.index("slice*"); {
	case a.byRow:
	case slice >= 0 && a.free(slice) && a.w.Columns[Frame] == "":
		a.take(Frame, slice) // ImageJ's word for a frame of a plain stack
	case a.inferClock():
	case a.h.where(func(i int) bool { return a.free(i) && !a.h.isRowNames(i) }) == nil && a.h.named && a.Columns[Y] != nil:
		warning.Add(&a.Notes, warning.NoTimeColumn, "there is no time or frame column, so each row of a track was taken as its next frame")
	default:
		return a.missing("time or frame")
	}
	return nil
}

// doubtRowNames warns of a shift that nothing confirms: neither a tracker's habit,
// nor R's quotation marks.
func (a *assigner) doubtRowNames() error {
	role, used := a.taken[1]
	if a.h.rowNames && (used && (role == Time || role == Frame) || !a.h.quotedNames && a.d.signature == nil) {
		warning.Add(&a.Notes, warning.RowNames, "the header is one cell shorter than the rows, so the first column was taken for row names; if it is the last that lacks a name, give --columns by position")
	}
	return nil
}

// checkUnits refuses coordinates in different units, and steps in place of positions.
func (a *assigner) checkUnits() error {
	if x := a.Columns[X]; isStep(x.Name) && a.w.Coordinates != "plane" {
		return fmt.Errorf("column %.60q holds steps, not positions; export the positions, or sum the steps along each track; --set input.coordinates=plane takes it as it is", x.Name)
	}
	var first *Column
	for _, body := range a.Bodies {
		for _, axis := range body.Axes {
			switch {
			case axis.Unit == "":
			case first == nil:
				first = axis
			case axis.Unit != first.Unit:
				return fmt.Errorf("column %q is in %s but %q is in %s; choose columns of one unit with --columns",
					first.Name, first.Unit, axis.Name, axis.Unit)
			}
		}
	}
	return nil
}
