package native

import (
	"math"
	"slices"

	"github.com/levyfit/levyfit/ingest/internal/dialect"
	"github.com/levyfit/levyfit/internal/warning"
)

func (a *array) holdsPositions() bool { return a.isPlain() && len(a.shape) == 3 && areAxes(a.shape[2]) }

// A grid lays out an array of positions as rows, one individual after the other.
type grid struct {
	*array
	// timeAxis is 0 or 1, and the other counts individuals.
	timeAxis int
}

func (g grid) frames() int { return g.shape[g.timeAxis] }

// index returns a row's place along one of the first two axes.
func (g grid) index(row, axis int) int {
	if axis == g.timeAxis {
		return row % g.frames()
	}
	return row / g.frames()
}

// positions returns the table of an array of positions, with the times, frame numbers and ids
// that are among the arrays beside it. It also returns those that it did not use.
func (a *array) positions(beside []member) (m *Table, unused []member) {
	m = &Table{rows: a.shape[0] * a.shape[1]}
	g := grid{array: a}
	g.timeAxis, m.notes = a.findTimeAxis(beside)
	m.columns = []column{
		{name: "track", number: func(row int) float64 { return float64(1 + row/g.frames()) }},
		{name: "frame", number: func(row int) float64 { return float64(row % g.frames()) }},
	}
	for axis, name := range axisNames[:a.shape[2]] {
		c := a.fields[0].through(func(row int) int { return a.place(g.index(row, 0), g.index(row, 1), axis) })
		c.name = name
		m.columns = append(m.columns, c)
	}
	taken := map[dialect.Role]bool{}
	for _, other := range beside {
		c, role, fits := g.companion(other)
		switch {
		case !fits || taken[role]:
			unused = append(unused, other)
			continue
		case role == dialect.Track:
			m.columns[0] = c
		case role == dialect.Frame:
			m.columns[1] = c
		default:
			m.columns = append(m.columns, c)
		}
		taken[role] = true
	}
	return m, unused
}

// companion returns the column of an array that has an id for each individual, or a time or frame number for each frame or point.
func (g grid) companion(other member) (c column, role dialect.Role, fits bool) {
	role, name, known := dialect.RoleOf(other.name)
	axis := g.timeAxis
	if role == dialect.Track {
		axis = 1 - axis
	}
	switch c = other.fields[0]; {
	case !known || role >= dialect.X || other.holdsRecords() || role == dialect.Track && other.repeats():
		return c, role, false
	case slices.Equal(other.shape, g.shape[axis:axis+1]):
		c = c.through(func(row int) int { return g.index(row, axis) })
	case slices.Equal(other.shape, g.shape[:2]) && role != dialect.Track:
		c = c.through(func(row int) int { return other.place(g.index(row, 0), g.index(row, 1)) })
	default:
		return c, role, false
	}
	c.name = name
	return c, role, true
}

// repeats reports whether a list has a value twice, as one of classes has and one of ids has not.
func (a *array) repeats() bool {
	if len(a.shape) != 1 || a.unread() != nil {
		return false
	}
	seen := map[string]bool{}
	for i := range a.shape[0] {
		seen[a.fields[0].spell(i)] = true
	}
	return len(seen) < a.shape[0]
}

// findTimeAxis goes by the length of a list of times, or else takes the axis along which steps are shorter.
// Only the first axis, with far shorter steps, is too usual to count as a guess.
func (a *array) findTimeAxis(beside []member) (axis int, notes []warning.Note) {
	for _, other := range beside {
		role, _, known := dialect.RoleOf(other.name)
		if known && (role == dialect.Time || role == dialect.Frame) && len(other.shape) == 1 && a.shape[0] != a.shape[1] {
			if axis := slices.Index(a.shape[:2], other.shape[0]); axis >= 0 {
				return axis, nil
			}
		}
	}
	// Independent walkers from one start are about this many steps apart after ten frames, and further later.
	const far = 3
	first, second := a.meanStep(1, 0), a.meanStep(0, 1)
	switch {
	case a.shape[0] == 1:
		return 1, nil
	case a.shape[1] == 1 || far*first < second:
		return 0, nil
	case second < first:
		axis = 1
	}
	warning.Add(&notes, warning.ColumnsGuessed, "the array was taken for %d individuals in %d frames, since steps are shorter that way; "+
		"if it is the other way round, give --columns track=frame,frame=track", a.shape[1-axis], a.shape[axis])
	return axis, notes
}

// meanStep returns the mean distance between neighbours along the first or the second axis, or +Inf if none is known.
func (a *array) meanStep(di, dk int) float64 {
	const samples = 100 // along each axis, which bounds the work
	at := func(indices ...int) float64 { return a.fields[0].number(a.place(indices...)) }
	var sum, n float64
	for i := 0; i+di < a.shape[0]; i += 1 + a.shape[0]/samples {
		for k := 0; k+dk < a.shape[1]; k += 1 + a.shape[1]/samples {
			step := math.Hypot(at(i+di, k+dk, 0)-at(i, k, 0), at(i+di, k+dk, 1)-at(i, k, 1))
			if step < math.Inf(1) {
				sum, n = sum+step, n+1
			}
		}
	}
	if n == 0 {
		return math.Inf(1)
	}
	return sum / n
}
