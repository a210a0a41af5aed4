package clock

import (
	"bytes"
	"time"
	_ "time/tzdata" // Windows and small containers have no zone files

	"github.com/levyfit/levyfit/ingest/internal/table"
	"github.com/levyfit/levyfit/internal/warning"
)

// zoneHours has the offsets of common abbreviations. Some name several zones,
// but only the difference between a file's summer and winter time matters.
var zoneHours = map[string]int16{
	"Z": 0, "z": 0, "UT": 0, "UTC": 0, "GMT": 0, "BST": 1, "WET": 0, "WEST": 1, "CET": 1, "CEST": 2, "MEZ": 1, "MESZ": 2,
	"EET": 2, "EEST": 3, "AST": -4, "ADT": -3, "EST": -5, "EDT": -4, "CST": -6, "CDT": -5, "MST": -7, "MDT": -6,
	"PST": -8, "PDT": -7, "AKST": -9, "AKDT": -8, "AEST": 10, "AEDT": 11, "NZST": 12, "NZDT": 13,
}

// zone reads any of Z, CET, +01, +0100, +01:00 and GMT+1.
func (s *scanner) zone(t *stamp) {
	after := scanner{rest: s.rest}
	after.skip(" ")
	if name := after.word(); len(name) > 0 {
		hours, known := zoneHours[string(name)]
		switch {
		case known:
			t.offset = 60 * hours
		case len(name) < 3 || len(name) > 5 || !bytes.Equal(name, bytes.ToUpper(name)):
			return
		default:
			s.zoneName = name
		}
		s.rest = after.rest
	}
	sign := 1
	if after.take('-') {
		sign = -1
	} else if !after.take('+') {
		return
	}
	h, n := after.number()
	m := 0
	if n == 4 {
		h, m, n = h/100, h%100, 2
	} else if after.take(':') {
		m, n = after.number()
	}
	if n >= 1 && n <= 2 && h <= 14 && m < 60 && s.zoneName == nil && (t.offset == noZone || t.offset == 0) {
		t.offset, s.rest = int16(sign*(60*h+m)), after.rest
	}
}

// toUniversal turns the wall-clock times of a track's rows into universal time.
func (c *column) toUniversal(rows []int32, times []time.Duration) error {
	for i, row := range rows {
		if offset := c.stamp(row).offset; offset != noZone {
			times[row] -= time.Duration(offset) * time.Minute
			continue
		}
		if c.Zone == nil {
			continue
		}
		early, late, exists := c.instants(times[row])
		if !exists {
			return table.Errorf(c.line(row), "the clocks of %s skipped %s; check input.time_zone, or set it to UTC for a clock that ignores daylight saving",
				c.Zone, c.format(times[row]))
		}
		times[row] = early
		if early == late {
			continue
		}
		if !c.inOrder(rows) {
			return table.Errorf(c.line(row), "the time falls in the hour that %s repeats, and the rows are not in time order; sort them, or write times with their offsets", c.Zone)
		}
		if i > 0 && times[rows[i-1]] >= early {
			times[row] = late
		}
	}
	return nil
}

// instants returns when the clocks of c.Zone showed a time, which is twice in
// the hour after they are put back.
func (c *column) instants(wall time.Duration) (early, late time.Duration, exists bool) {
	offset := func(at time.Duration) time.Duration {
		_, seconds := c.base.Add(at).In(c.Zone).Zone()
		return time.Duration(seconds) * time.Second
	}
	before, after := offset(wall-day), offset(wall+day)
	early, late = wall-before, wall-after
	if before == after {
		return early, late, true
	}
	if offset(early) != before {
		return late, late, offset(late) == after
	}
	if offset(late) != after {
		late = early
	}
	return early, late, true
}

// inOrder reports whether the wall clock of the rows runs forward, but for one
// step back of under an hour a day.
func (c *column) inOrder(rows []int32) bool {
	if c.checked == &rows[0] {
		return true
	}
	lastBack := int32(-1)
	for i := 1; i < len(rows); i++ {
		a, b := c.stamp(rows[i-1]), c.stamp(rows[i])
		dayA, _ := a.days(c.order)
		dayB, _ := b.days(c.order)
		if back := a.clock - b.clock; dayB < dayA || dayB == dayA && back > 0 {
			if dayB < dayA || back > time.Hour || lastBack >= 0 && c.stamp(lastBack).sameDate(b) {
				return false
			}
			lastBack = rows[i]
		}
	}
	c.checked = &rows[0]
	return true
}

// doubtSummerTime looks, in a track without a zone, for a step that is an hour
// off the one before it, at a time when clocks are changed.
func (c *column) doubtSummerTime(rows []int32, times []time.Duration) error {
	for i := 2; i < len(rows); i++ {
		from, to := times[rows[i-1]], times[rows[i]]
		usual, step := from-times[rows[i-2]], to-from
		jumps := usual > 0 && ((step-usual).Abs()-time.Hour).Abs() <= min(usual/10, 5*time.Minute)
		repeats := step < 0 && step >= -time.Hour
		if !jumps && !repeats || !c.clocksChange(min(from, to), max(from, to)) {
			continue
		}
		const fix = "set input.time_zone to the clock's zone, such as Europe/Berlin, or to UTC if it ignores daylight saving"
		if repeats && len(rows) >= 10 && c.inOrder(rows) {
			return table.Errorf(c.line(rows[i]), "the time goes back to %s, as when daylight saving ends; %s", c.format(to), fix)
		}
		if jumps && step >= 0 {
			c.warn(warning.DaylightSaving, "the step to %s is an hour off, as when clocks are changed; %s", c.format(to), fix)
		}
	}
	return nil
}

// clocksChange reports whether a span of up to a day touches the night before
// a Sunday in spring or autumn. Some countries change at midnight, back into the Saturday.
func (c *column) clocksChange(from, to time.Duration) bool {
	date := c.base.Add(to + time.Hour).Truncate(day)
	switch date.Month() {
	case time.March, time.April, time.September, time.October, time.November:
		return date.Weekday() == time.Sunday && to-from <= day+time.Hour && c.base.Add(from).Sub(date) <= 4*time.Hour
	}
	return false
}
