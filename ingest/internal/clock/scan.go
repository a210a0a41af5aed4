package clock

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"github.com/levyfit/levyfit/ingest/internal/cell"
	"github.com/levyfit/levyfit/ingest/internal/table"
	"github.com/levyfit/levyfit/internal/warning"
)

// Job is the reading of one table.
type Job struct {
	Settings
	Table   table.Table
	Request table.Request
	// IDs is the number of Request.Labels, from the first, that name the track.
	IDs int
	// Unit is the time column's, or "" if nobody stated one.
	Unit string
	// Date is a column of dates that goes with the clock times, or nil.
	Date *table.Column
}

// Scan passes the rows of the table to emit, with the Time column of the request
// as numbers. A column of plain numbers is streamed as it is. With any other,
// the rows are held until the last one is known.
func (j Job) Scan(ctx context.Context, emit func(*table.Batch) error) (Reading, error) {
	at := slices.IndexFunc(j.Request.Numbers, func(c table.Column) bool { return c.Time })
	if at < 0 {
		return Reading{}, j.Table.Scan(ctx, j.Request, emit)
	}
	h := &holder{Job: j, at: at, column: column{Settings: j.Settings, name: j.Request.Numbers[at].Name, joined: j.Date != nil}, codes: map[string]int{}}
	h.held.codes = map[string]int32{}
	if !h.choose(Sample(j.Table, j.Request.Skip, j.Request.Numbers[at].Index)) {
		return Reading{}, j.Table.Scan(ctx, j.Request, emit)
	}
	if err := j.Table.Scan(ctx, h.request(), h.hold); err != nil {
		return Reading{}, err
	}
	h.column.line = h.held.line
	reclaim(h.column.rows)
	times, reading, err := h.column.resolve(h.tick > 0)
	if err != nil {
		return Reading{}, err
	}
	unit := time.Second
	if h.tick > 0 && j.Unit != "" {
		unit, reading.Unit = h.tick, ""
	} else if h.tick > 0 {
		warning.Add(&reading.Warnings, warning.EpochTime, "the times were taken for %s since 1970; if they count something else, name it with input.time_unit", h.tickUnit)
	}
	return reading, h.release(ctx, times, unit, emit)
}

// Sample returns the first cells of a column that are not missing.
func Sample(t table.Table, skip, index int) [][]byte {
	var sample [][]byte
	rows := t.Head().Rows
	for _, row := range rows[min(skip, len(rows)):] {
		if index < len(row) && trimmed([]byte(row[index])) != nil {
			sample = append(sample, trimmed([]byte(row[index])))
		}
	}
	return sample
}

// LacksDate reports whether a cell is a time of day without a date.
func LacksDate(text []byte) bool {
	t, _, ok := parse(text)
	return ok && (t.form == timeOfDay || t.form == twoFields)
}

// IsTime reports whether a cell is a number, a date or a clock time.
func IsTime(text []byte) bool {
	_, number := cell.Number(withPoint(text))
	_, _, ok := parse(text)
	return number || ok
}

// Order returns a number that rises with the date or clock time in a cell, within a month at least.
func Order(text []byte) (float64, bool) {
	t, _, ok := parse(text)
	if ok && t.form.hasDate() {
		for _, order := range []string{"ymd", "dmy", "mdy"} {
			if days, valid := t.days(order); valid {
				return float64(days)*day.Seconds() + t.clock.Seconds(), true
			}
		}
	}
	return t.clock.Seconds(), ok
}

// IsDate reports whether a cell is a date with no time of day but midnight.
func IsDate(text []byte) bool {
	t, _, ok := parse(text)
	if _, number := cell.Number(text); number {
		t, ok = parseDigits(text)
	}
	return ok && t.form.hasDate() && t.clock == 0
}

// holder keeps the rows of a table while its times are gathered.
type holder struct {
	Job
	// at is the place of the time in Request.Numbers.
	at     int
	column column
	// tick is set for a count since 1970, and digits for dates such as 20200131.
	tick     time.Duration
	tickUnit string
	digits   bool
	// undecided is set until a column that starts empty has shown a time, and
	// plain once that has proved to be a plain number.
	undecided, plain bool

	held  heldRows
	codes map[string]int
	id    []byte
}

// choose decides from the first cells how to read the rest. It returns false
// for plain numbers.
func (h *holder) choose(sample [][]byte) bool {
	if h.undecided = len(sample) == 0; h.undecided {
		return true
	}
	if h.Request.Numbers[h.at].SkipBad && len(sample) > 1 && !IsTime(sample[0]) {
		return h.choose(sample[1:])
	}
	if _, number := cell.Number(withPoint(sample[0])); !number {
		_, _, ok := parse(sample[0])
		return ok
	}
	h.digits = h.Unit == "" && !slices.ContainsFunc(sample, func(text []byte) bool {
		_, ok := parseDigits(text)
		return !ok
	})
	if unit := epochUnit(sample[0]); unit != "" && cmp.Or(h.Unit, unit) == unit {
		h.tick, h.tickUnit = tickUnits[unit], unit
	}
	return h.digits || h.tick > 0
}

// request asks for the time, and any date, as the last labels.
func (h *holder) request() table.Request {
	req := h.Request
	req.Labels = append(slices.Clone(req.Labels), req.Numbers[h.at])
	req.Numbers = slices.Delete(slices.Clone(req.Numbers), h.at, h.at+1)
	if h.Date != nil {
		req.Labels = append(req.Labels, *h.Date)
	}
	return req
}

func (h *holder) hold(b *table.Batch) error {
	labels := len(h.Request.Labels)
	var plain []float64
	for row, line := range b.Lines {
		text := trimmed(b.Labels[labels].At(row))
		if h.undecided && text != nil {
			h.plain = !h.choose([][]byte{text})
		}
		if h.plain {
			if plain == nil {
				plain = slices.Repeat([]float64{math.NaN()}, len(b.Lines))
			}
			var ok bool
			if plain[row], ok = cell.Number(withPoint(text)); !ok {
				if err := cell.Invalid(line, h.Request.Numbers[h.at], text); err != nil {
					return err
				}
				plain[row] = math.NaN()
			}
			text = nil
		}
		if err := h.add(b, row, text); err != nil {
			return err
		}
	}
	h.held.add(b, labels, h.at, plain)
	return nil
}

// add parses the time of a row, and lists the row under its track.
func (h *holder) add(b *table.Batch, row int, text []byte) error {
	c, line := &h.column, b.Lines[row]
	if text == nil {
		return c.add(stamp{}, nil, nil, line)
	}
	bad := func(name string, text []byte, want string) error {
		if column := h.Request.Numbers[h.at]; cell.Invalid(line, column, text) != nil {
			return table.Errorf(line, "column %q holds %.40q, which is not %s; %s", name, text, want, cell.Remedy(column))
		}
		return c.add(stamp{}, nil, nil, line)
	}
	t, zoneName, ok := h.parse(text)
	if !ok {
		return bad(c.name, text, "a time like those before it")
	}
	if h.Date != nil {
		if t.form != timeOfDay && t.form != twoFields || t.clock > day {
			return bad(c.name, text, "a time of day to go with the date (input.date_column=none does without that)")
		}
		if text = trimmed(b.Labels[len(b.Labels)-1].At(row)); text == nil {
			return c.add(stamp{}, nil, nil, line)
		}
		date, _, ok := parse(text)
		if !ok || !date.form.hasDate() || date.clock != 0 {
			return bad(h.Date.Name, text, "a date (input.date_column chooses another column, or none)")
		}
		date.clock, date.offset = t.clock, t.offset
		t = date
	}
	h.id = h.id[:0]
	for i := range h.IDs {
		h.id = append(append(h.id, cell.ID(b.Labels[i].At(row))...), 0)
	}
	code, known := h.codes[string(h.id)]
	if !known {
		code, c.tracks = len(c.tracks), append(c.tracks, nil)
		h.codes[string(h.id)] = code
	}
	c.tracks[code] = append(c.tracks[code], c.rows)
	return c.add(t, zoneName, text, line)
}

func (h *holder) parse(text []byte) (t stamp, zoneName []byte, ok bool) {
	switch {
	case h.tick > 0:
		t = stamp{form: elapsed, offset: noZone}
		t.clock, ok = parseTicks(text, h.tick)
	case h.digits:
		t, ok = parseDigits(text)
	default:
		return parse(text)
	}
	return t, nil, ok
}

// release emits the held rows with their times.
func (h *holder) release(ctx context.Context, times []time.Duration, unit time.Duration, emit func(*table.Batch) error) error {
	for i := range h.held.batches {
		if b := &h.held.batches[i]; b.numbers[h.at] == nil {
			b.numbers[h.at] = make([]float64, b.rows)
			for k := range b.numbers[h.at] {
				row, v := b.first+int32(k), math.NaN()
				if h.column.stamp(row).form != missing {
					v = float64(times[row]) / float64(unit)
				}
				b.numbers[h.at][k] = v
			}
			clear(h.column.chunks[:(b.first+b.rows)/chunkRows])
			reclaimAt(b)
		}
	}
	h.column = column{}
	reclaim(h.held.rows)
	return h.held.release(ctx, emit)
}
