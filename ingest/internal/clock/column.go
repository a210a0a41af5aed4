package clock

import (
	"bytes"
	"math"
	"time"

	"github.com/levyfit/levyfit/ingest/internal/cell"
	"github.com/levyfit/levyfit/ingest/internal/table"
	"github.com/levyfit/levyfit/internal/warning"
)

// Settings are the user's answers to what a column leaves open.
type Settings struct {
	// DateOrder is "dmy", "mdy", "ymd", or "" to work it out.
	DateOrder string
	// ShortClock says what 12:30 is: "h:m", "m:s", or "" if not known.
	ShortClock string
	// Zone is that of dates that state none. If nil, they are taken as written.
	Zone *time.Location
}

// Reading says how a column was read.
type Reading struct {
	// Unit is that of the times, or "" if the column's own stands.
	Unit string
	// Description is for people, and empty for plain numbers.
	Description string
	Warnings    []warning.Note
	// Origin is nil for plain numbers.
	Origin *Origin
}

// example is a cell that messages can quote.
type example struct {
	form form
	text string
	line int
}

const chunkRows = 1 << 12

// column gathers the stamps of a table.
type column struct {
	Settings
	name string
	// joined is set if the dates come from a column of their own.
	joined bool

	rows   int32
	chunks []*[chunkRows]stamp
	line   func(row int32) int
	// tracks lists the rows of each track that have a time, in file order.
	tracks [][]int32

	first example
	// zoned and zoneName describe the first stamp's zone.
	zoned    bool
	zoneName string
	// seen says which forms occur.
	seen [dotted + 1]bool

	// base is midnight of the first date; order is that of its fields, and
	// anyOrder says that another would have given the same steps.
	base     time.Time
	order    string
	anyOrder bool
	// wall is the storage of wallTimes.
	wall []time.Duration
	// checked starts the last track found to be in order.
	checked  *int32
	warnings []warning.Note
}

func (c *column) stamp(row int32) stamp { return c.chunks[row/chunkRows][row%chunkRows] }

// warn keeps the first warning of each code.
func (c *column) warn(code warning.Code, format string, args ...any) {
	if !warning.Any(c.warnings, code) {
		c.warnings = append(c.warnings, code.New(format, args...))
	}
}

// add appends the stamp of a row, which must be spelled like the first.
func (c *column) add(t stamp, zoneName, text []byte, line int) error {
	if c.rows == math.MaxInt32 {
		return table.Errorf(line, "too many rows; split the file")
	}
	if c.rows%chunkRows == 0 {
		c.chunks = append(c.chunks, new([chunkRows]stamp))
	}
	c.chunks[c.rows/chunkRows][c.rows%chunkRows] = t
	c.rows++
	if t.form == missing {
		return nil
	}
	zoned := t.offset != noZone
	if c.first.form == missing {
		c.first, c.zoned, c.zoneName = example{t.form, string(text), line}, zoned, string(zoneName)
	}
	c.seen[t.form] = true
	fix := ""
	switch first := c.first.form; {
	case t.form.hasDate() != first.hasDate():
		fix = "write all times alike"
	case t.form != first && first.hasDate() && c.DateOrder == "":
		fix = "check that a spreadsheet has not swapped day and month in some, then set input.date_order"
	case (zoned != c.zoned || string(zoneName) != c.zoneName) && c.Zone == nil:
		fix = "name their zone with input.time_zone"
	}
	if fix != "" {
		return table.Errorf(line, "column %q holds %.40q, unlike %.40q on line %d; %s", c.name, text, c.first.text, c.first.line, fix)
	}
	return nil
}

// resolve returns the time of each row since the earliest.
func (c *column) resolve(ticks bool) ([]time.Duration, Reading, error) {
	resolve := c.resolveClock
	if c.first.form.hasDate() {
		resolve = c.resolveDates
	}
	times, err := resolve()
	if err != nil || len(c.tracks) == 0 {
		return times, Reading{}, err
	}
	start := times[c.tracks[0][0]]
	for _, rows := range c.tracks {
		for _, row := range rows {
			start = min(start, times[row])
		}
	}
	for row := range times {
		times[row] -= start
	}
	r := Reading{Unit: "s", Description: c.describe(start, ticks), Warnings: c.warnings}
	r.Origin = &Origin{sinceMidnight: start, zone: c.Zone}
	if ticks || c.first.form.hasDate() {
		r.Origin.day = new(c.base)
		r.Origin.inUTC = ticks || c.zoned || c.Zone != nil
		r.Origin.ambiguous = c.anyOrder
	}
	return times, r, nil
}

func (c *column) describe(start time.Duration, ticks bool) string {
	switch {
	case ticks:
		c.base = time.Unix(0, 0).UTC()
		return "counted since 1970, from " + c.format(start) + " UTC"
	case !c.first.form.hasDate():
		return "clock times, from " + start.String()
	case c.anyOrder:
		return "dates whose order of day and month changes no step"
	}
	kind, zone := "dates", ""
	if c.first.form != dated {
		kind += " (" + c.order + ")"
	}
	if c.zoned || c.Zone != nil {
		zone = " UTC"
	}
	return kind + ", from " + c.format(start) + zone
}

// trimmed returns a cell without its spaces, or nil if it is missing.
func trimmed(text []byte) []byte {
	if text = bytes.TrimSpace(text); cell.Missing(text) {
		return nil
	}
	return text
}
