package ingest

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/levyfit/levyfit/ingest/internal/cell"
	"github.com/levyfit/levyfit/ingest/internal/dialect"
	"github.com/levyfit/levyfit/ingest/internal/points"
	"github.com/levyfit/levyfit/ingest/internal/table"
)

// collector turns the rows of a table into points, and counts those that give none.
type collector struct {
	layout  *dialect.Layout
	request table.Request
	// These are places in a batch, or absent. The ids are its first labels.
	clock, frame, unitColumn, spareID int
	conditions                        []int
	bodies                            []body
	minScore                          float64

	// stores holds the points by what they lack. The first that has any is the
	// data, and the points of the others are skipped.
	stores  [lacksID | lacksZ + 1]*points.Store
	seen    int
	skipped Skipped
	// excluded counts by id the points that failed a condition, and excludedUnnamed
	// those of them that lacked an optional id.
	excluded, excludedUnnamed map[string]int
	// unnamed is set by finish if all points lacked it.
	unnamed bool
	// rowsOf counts the rows of each id, where rows count frames.
	rowsOf map[string]float64
	// timeIsFrame holds while every time has equalled its frame number, but for
	// frameOffset: one of the two may count from 1.
	timeIsFrame bool
	frameOffset *float64
	// unit is the value of the layout's UnitColumn.
	unit []byte

	// filled says which axes have had a value.
	filled [3]bool
	// views holds a collector for each value of the layout's Variant, which then do the work.
	views   map[string]*collector
	variant int
	newView func() *collector

	joined, bodyID []byte // scratch
}

// body has the places of a dialect.Body in a batch.
type body struct {
	id             []byte
	axes, opposite []int
	score          int
}

const absent = -1

// What a point may lack and still be used, if all the others lack it too.
const (
	lacksZ = 1 << iota
	lacksID
)

// soleTrack is the id of the one track in a table without an id column.
var soleTrack = []byte("1")

func newCollector(l *dialect.Layout, o Options) (*collector, error) {
	c := &collector{layout: l, excluded: map[string]int{}, excludedUnnamed: map[string]int{}, rowsOf: map[string]float64{}}
	c.request = table.Request{Skip: l.Skip, Width: l.Width, Workers: o.Workers, Caption: l.Caption}
	if l.Bodies[0].Score != nil {
		c.minScore = max(0, cmp.Or(o.MinLikelihood, l.MinScore))
	} else if o.MinLikelihood > 0 {
		return nil, errors.New("input.min_likelihood is set, but no column holds a likelihood or score; to test another column, use input.filter.rows")
	}
	c.requestBodies()
	c.requestClock(o)
	for i := range c.request.Numbers {
		c.request.Numbers[i].SkipBad = o.BadCells == "skip"
	}
	for _, id := range idColumns(l) {
		c.label(id)
	}
	if l.Variant != nil {
		c.variant, c.views = len(c.request.Labels)-1, map[string]*collector{}
		c.newView = func() *collector {
			view, _ := newCollector(l, o) // as it was sound here
			return view
		}
	}
	c.unitColumn, c.spareID = c.label(l.UnitColumn), c.label(l.SpareID)
	for _, condition := range l.Conditions {
		place := c.label
		if condition.Numeric() {
			place = c.number
		}
		c.conditions = append(c.conditions, place(condition.Column))
	}
	for lacks := range c.stores {
		dim := len(l.Axes())
		if lacks&lacksZ != 0 {
			dim = 2
		}
		c.stores[lacks] = points.NewStore(dim)
	}
	return c, nil
}

// idColumns returns the columns within whose values time runs on. They are the first labels of a batch.
func idColumns(l *dialect.Layout) []*dialect.Column {
	columns := slices.Concat(l.IDs, l.Scopes)
	if l.Variant != nil {
		columns = append(columns, l.Variant.Column)
	}
	return columns
}

func (c *collector) requestBodies() {
	for _, b := range c.layout.Bodies {
		places := body{id: []byte(b.ID), score: absent}
		for _, axis := range b.Axes {
			axis.Position = true
			places.axes = append(places.axes, c.number(axis))
		}
		for _, axis := range b.Opposite {
			axis.Position = true
			places.opposite = append(places.opposite, c.number(axis))
		}
		if c.minScore > 0 {
			places.score = c.number(b.Score)
		}
		c.bodies = append(c.bodies, places)
	}
}

// requestClock chooses the frame column if a frame interval is given or the
// user chose only that column, and otherwise the time column.
func (c *collector) requestClock(o Options) {
	columns := &c.layout.Columns
	if columns[dialect.Frame] != nil && (o.FrameInterval > 0 || o.Columns.Frame != "" && o.Columns.T == "") {
		columns[dialect.Time] = nil
	}
	c.clock, c.frame = c.number(columns[dialect.Time]), c.number(columns[dialect.Frame])
	c.timeIsFrame = c.clock != absent && c.frame != absent
	if c.clock == absent {
		c.clock = c.frame
	}
}

// number and label add a column to the request, and return its place.
func (c *collector) number(column *dialect.Column) int { return place(&c.request.Numbers, column) }
func (c *collector) label(column *dialect.Column) int  { return place(&c.request.Labels, column) }

func place(list *[]table.Column, column *dialect.Column) int {
	if column == nil {
		return absent
	}
	*list = append(*list, column.Column)
	return len(*list) - 1
}

func (c *collector) add(b *table.Batch) error {
	if c.seen += len(b.Lines) * len(c.bodies); c.seen > points.MaxPoints {
		return fmt.Errorf("more than %d points; split the file", points.MaxPoints)
	}
	if c.addWhole(b) {
		return nil
	}
	for row := range b.Lines {
		to, err := c.view(b, row)
		if err == nil && c.unitColumn != absent {
			err = to.checkUnit(b, row)
		}
		if err != nil {
			return err
		}
		id := to.rowID(b, row)
		t, failed := to.time(b, row, id), to.failedCondition(b, row)
		for i := range c.bodies {
			to.addPoint(b, row, &c.bodies[i], id, t, failed)
		}
	}
	return nil
}

func (c *collector) addPoint(b *table.Batch, row int, body *body, id []byte, t float64, failed *dialect.Condition) {
	var pos [3]float64
	for axis, place := range body.axes {
		if pos[axis] = b.Numbers[place][row]; body.opposite != nil {
			pos[axis] = (pos[axis] + b.Numbers[body.opposite[axis]][row]) / 2
		}
		c.filled[axis] = c.filled[axis] || !math.IsNaN(pos[axis])
	}
	lacks := 0
	if id == nil && c.layout.OptionalID {
		id, lacks = c.spare(b, row), lacksID
	}
	if math.IsNaN(pos[2]) {
		lacks |= lacksZ
	}
	switch {
	case math.IsNaN(pos[0]) || math.IsNaN(pos[1]):
		c.skipped.NoPosition++
	case body.score != absent && b.Numbers[body.score][row] < c.minScore:
		c.skipped.LowLikelihood++
	case id == nil:
		c.skipped.NoTrack++
	case math.IsNaN(t):
		c.skipped.NoTime++
	case failed != nil && failed.Skips:
		c.skipped.Flagged++
	case failed != nil && lacks&lacksID != 0:
		c.excludedUnnamed[string(c.trackID(b, row, id, body))]++
	case failed != nil:
		c.excluded[string(c.trackID(b, row, id, body))]++
	default:
		c.stores[lacks].Add(c.trackID(b, row, id, body), t, pos[:], b.Lines[row])
		c.timeIsFrame = c.timeIsFrame && c.countsFrames(t-b.Numbers[c.frame][row])
	}
}

// spare returns the id of a row that lacks an optional one.
func (c *collector) spare(b *table.Batch, row int) []byte {
	if c.spareID == absent {
		return soleTrack
	} else if id := cell.ID(b.Labels[c.spareID].At(row)); id != nil {
		return id
	}
	return []byte("unnamed")
}

// countsFrames reports whether a time less its frame number is 0, 1 or -1, as before.
func (c *collector) countsFrames(offset float64) bool {
	if c.frameOffset == nil {
		c.frameOffset = new(offset)
	}
	return offset == *c.frameOffset && (offset == 0 || math.Abs(offset) == 1)
}

// countsLines reports whether each line is a frame, so that an empty one is a lost frame.
func (c *collector) countsLines() bool { return c.clock == absent && len(idColumns(c.layout)) == 0 }

func (c *collector) time(b *table.Batch, row int, id []byte) float64 {
	if c.clock != absent {
		return b.Numbers[c.clock][row]
	}
	if c.countsLines() {
		return float64(b.Lines[row])
	}
	key := string(c.trackID(b, row, id, &body{}))
	c.rowsOf[key]++
	return c.rowsOf[key] - 1
}

// failedCondition returns the first that a row does not meet, or nil.
func (c *collector) failedCondition(b *table.Batch, row int) *dialect.Condition {
	for i, place := range c.conditions {
		var holds bool
		if condition := &c.layout.Conditions[i]; condition.Numeric() {
			holds = condition.HoldsFor(b.Numbers[place][row])
		} else {
			holds = condition.HoldsForText(b.Labels[place].At(row))
		}
		if !holds {
			return &c.layout.Conditions[i]
		}
	}
	return nil
}

func (c *collector) checkUnit(b *table.Batch, row int) error {
	switch unit := bytes.TrimSpace(b.Labels[c.unitColumn].At(row)); {
	case bytes.Equal(unit, c.unit) || cell.Missing(unit):
	case c.unit == nil:
		c.unit = bytes.Clone(unit)
	case dialect.Unit(string(unit)) != dialect.Unit(string(c.unit)):
		return table.Errorf(b.Lines[row], "the unit is %.20q here but %.20q above; export the positions in one unit", unit, c.unit)
	}
	return nil
}

// finish returns the store that holds the data.
func (c *collector) finish() *points.Store {
	best := 0
	last := len(c.stores) - 1
	if len(c.excluded) > 0 {
		last = lacksZ // some points had ids
	}
	for best < last && c.stores[best].Len() == 0 {
		best++
	}
	if c.unnamed = best&lacksID != 0; c.unnamed {
		c.excluded = c.excludedUnnamed
	} else {
		c.skipped.NoTrack += total(c.excludedUnnamed)
	}
	for lacks := best + 1; lacks < len(c.stores); lacks++ {
		if lacks&^best&lacksZ != 0 {
			c.skipped.NoPosition += c.stores[lacks].Len()
		} else {
			c.skipped.NoTrack += c.stores[lacks].Len()
		}
	}
	return c.stores[best]
}

func total(counts map[string]int) (n int) {
	for _, count := range counts {
		n += count
	}
	return n
}
