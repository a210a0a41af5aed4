package dialect

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/levyfit/levyfit/ingest/internal/cell"
	"github.com/levyfit/levyfit/ingest/internal/clock"
	"github.com/levyfit/levyfit/ingest/internal/table"
	"github.com/levyfit/levyfit/internal/warning"
)

// A course is how a column moves from each row to the next of the same track, in the first rows.
type course struct {
	// rising and falling are shares of the steps, and even is the share that equal the usual rise.
	rising, falling, even float64
	usual                 float64
	// whole is set for whole numbers, dated for dates and clock times, and counter for the numbers of the rows.
	whole, dated, counter bool
}

func (h *header) course(column int, ids []int) (c course) {
	var steps []float64
	last, before := map[string]float64{}, math.NaN()
	c.whole, c.counter = true, true
	for _, row := range h.head[h.rows:] {
		text := []byte(cellOf(row, h.column(column)))
		v, isNumber := cell.Number(text)
		if !isNumber {
			if v, c.dated = clock.Order(text); !c.dated {
				return course{}
			}
		}
		if math.IsNaN(v) {
			continue
		}
		key := rowKey(row, ids)
		if previous, seen := last[key]; seen {
			steps = append(steps, v-previous)
		}
		c.whole, c.counter = c.whole && v == math.Trunc(v), c.counter && !(math.Abs(v-before-1) > 0)
		last[key], before = v, v
	}
	slices.Sort(steps)
	for _, step := range steps {
		share := 1 / float64(len(steps))
		c.usual = steps[len(steps)/2]
		if step > 0 {
			c.rising += share
		} else if step < 0 {
			c.falling += share
		}
		if step > 0 && math.Abs(step-c.usual) < 0.1*c.usual {
			c.even += share
		}
	}
	return c
}

func (c course) isClock() bool { return c.rising > 0.9 && (c.even > 0.8 || c.dated) }

func (a *assigner) idIndices() (ids []int) {
	for _, c := range slices.Concat(a.Scopes, a.IDs) {
		if !c.Block {
			ids = append(ids, c.Index)
		}
	}
	if a.Variant != nil {
		ids = append(ids, a.Variant.Index)
	}
	return ids
}

// inferClock takes for the clock the column that rises within each track: one with a word for
// time in its name, or else the only one that rises evenly. It reports whether there is one.
func (a *assigner) inferClock() bool {
	ids := a.idIndices()
	named := a.h.where(func(i int) bool {
		c := a.h.course(i, ids)
		return a.free(i) && slices.Concat(timeWords, frameWords).in(a.h.names[i]) && !stepWords.in(a.h.names[i]) && c.rising > 4*c.falling && (c.rising > 0.5 || ids == nil)
	})
	found := named
	if found == nil {
		found = a.h.where(func(i int) bool {
			c := a.h.course(i, ids)
			return a.free(i) && a.h.named && c.isClock() && len(a.h.head) > a.h.rows+4 && (!c.counter || a.h.distinct(ids...) == 1 && !a.h.isRowNames(i))
		})
	}
	// A time says more than a count of frames.
	timed := slices.DeleteFunc(slices.Clone(found), func(i int) bool { return a.clockRole(i, ids) != Time })
	if len(timed) > 0 {
		found = timed
	}
	if len(found) == 0 || len(found) > 1 && named == nil || a.w.Columns[a.clockRole(found[0], ids)] != "" {
		return false
	}
	role := a.clockRole(found[0], ids)
	a.take(role, found[0])
	warning.Add(&a.Notes, warning.ColumnsGuessed, "%.60q rises within each track, and was taken for the %s; if it is not, give --columns", a.h.names[found[0]], map[Role]string{Time: "time", Frame: "frame number"}[role])
	return true
}

func (a *assigner) clockRole(i int, ids []int) Role {
	name := a.h.names[i]
	if c := a.h.course(i, ids); c.whole && !c.dated && Frame.allows(a.h.units[i]) && (frameWords.in(name) || !timeWords.in(name) && c.usual == 1) {
		return Frame
	}
	return Time
}

// Unrecognised is the error for a table that lacks a column by any name that is known.
type Unrecognised struct {
	problem string
	// Guesses are choices of columns by their values, the likeliest first. They are untried.
	Guesses []Choice
}

func (u *Unrecognised) Error() string { return u.problem }

func (a *assigner) missing(what string) error {
	if a.isLineage() {
		return errors.New("this is a lineage table of the Cell Tracking Challenge (label, first frame, last frame, parent), which has no positions; " +
			"measure the centroids of the label images, and export one row for each cell and frame")
	}
	u := &Unrecognised{problem: fmt.Sprintf("no %s column found (%s)", what, a.h.describe())}
	if !a.h.named {
		u.problem = fmt.Sprintf("no %s column found: the table has no header, and its %d columns start with %s", what, len(a.h.names), list(a.h.head[min(a.h.rows, len(a.h.head)-1)]))
	}
	if i := slices.IndexFunc(a.h.names, func(name string) bool {
		return isStep(name) && strings.HasSuffix(strings.TrimRight(normal(name), "0123456789"), "x")
	}); i >= 0 && what == "x" {
		u.problem += fmt.Sprintf("; %.60q holds steps, not positions", a.h.names[i])
	}
	if len(a.h.names) < 100 {
		u.Guesses = a.guesses()
	}
	return u
}

// isLineage recognises rows of a label, its first and last frame, and its parent or 0.
func (a *assigner) isLineage() bool {
	labels := a.h.values(0)
	return !a.h.named && len(a.h.names) == 4 && a.h.distinct(0) == len(labels) && slices.Contains(a.h.values(3), "0") && !slices.ContainsFunc(a.h.head[a.h.rows:], func(row []string) bool {
		var label, first, last, parent uint
		_, err := fmt.Sscan(rowKey(row, []int{0, 1, 2, 3}), &label, &first, &last, &parent)
		return err != nil || first > last || parent != 0 && !slices.Contains(labels, row[3]) && len(a.h.head) < table.HeadRows
	})
}

// guesses completes the roles that are known: an id whose values repeat, a clock that rises
// within it, and the moving numbers that follow.
func (a *assigner) guesses() (all []Choice) {
	idChoices := [][]int{a.idIndices()}
	if len(a.IDs) == 0 && a.w.Columns[Track] == "" {
		for _, i := range slices.Backward(a.h.where(func(i int) bool { return i < 3 && i+3 < len(a.h.names) && a.couldName(i) && !a.h.course(i, nil).dated })) {
			idChoices = slices.Insert(idChoices, 0, []int{i})
		}
	}
	for _, ids := range idChoices {
		choice, from := a.w.Columns, 0
		if len(a.IDs) == 0 && len(ids) == 1 && a.free(ids[0]) {
			choice[Track], from = strconv.Itoa(ids[0]+1), ids[0]+1
		}
		if a.Columns[Time] == nil && a.Columns[Frame] == nil && !a.byRow {
			from = a.guessClock(&choice, ids, from)
		}
		moving := a.h.where(func(i int) bool {
			c := a.h.course(i, ids)
			return i >= from && a.free(i) && !c.dated && (c.rising+c.falling > 0 || !a.h.named && isNumber(cellOf(a.h.head[len(a.h.head)-1], a.h.column(i)))) &&
				!isStep(a.h.names[i]) && !slices.Concat(idWords, timeWords, frameWords, measureWords).in(a.h.names[i])
		})
		for role := X; role <= Z && len(moving) > 0 && len(a.Bodies) == 0; role++ {
			if a.Columns[role] == nil && (role < Z || len(moving) == 1 && !a.h.named) {
				choice[role], moving = strconv.Itoa(moving[0]+1), moving[1:]
			}
		}
		if choice != a.w.Columns {
			all = append(all, choice)
		}
	}
	return all
}

// guessClock returns the column after the clock.
func (a *assigner) guessClock(choice *Choice, ids []int, from int) int {
	clocks := a.h.where(func(i int) bool {
		c := a.h.course(i, ids)
		return i >= from && i+2 < len(a.h.names) && a.free(i) && c.rising > 0.5 && c.falling < 0.1
	})
	if date := splitDate(a.h.head[len(a.h.head)-1]); date >= 0 {
		clocks = []int{date + 1}
	}
	if clocks == nil || a.h.named {
		choice[Frame] = ByRow
		return from
	}
	choice[Time] = strconv.Itoa(clocks[0] + 1)
	return clocks[0] + 1
}

// isStep reports whether a name is that of a change of position. CellProfiler calls that a trajectory.
func isStep(name string) bool {
	return stepWords.in(name) || fits("*trackobjectstrajectory*", normal(name))
}
