package clock

import (
	"cmp"
	"errors"
	"strings"
	"time"
)

// An Origin is the earliest time of a column, from which the others are counted.
type Origin struct {
	// day is the midnight of a date, or nil for clock times alone.
	day           *time.Time
	sinceMidnight time.Duration
	// inUTC says that the column's zone is known, and zone is that of times that state none.
	inUTC bool
	zone  *time.Location
	// ambiguous says that day and month could be swapped.
	ambiguous bool
}

// A Moment is a date, a time of day or both, as a setting gives it.
type Moment struct {
	// time has the year 0 if there is no date.
	time             time.Time
	hasTime, hasZone bool
}

// ParseMoment reads the forms of ISO 8601 that cannot be mistaken, with a space or a T before the time.
func ParseMoment(text string) (Moment, bool) {
	text = strings.Replace(strings.TrimSpace(text), " ", "T", 1)
	for _, date := range []string{time.DateOnly, "20060102"} {
		if t, err := time.Parse(date, text); err == nil {
			return Moment{time: t}, true
		}
	}
	for _, date := range []string{time.DateOnly + "T", ""} {
		for _, clock := range []string{time.TimeOnly, "15:04"} {
			for _, zone := range []string{"", "Z07:00"} {
				if t, err := time.Parse(date+clock+zone, text); err == nil {
					return Moment{time: t, hasTime: true, hasZone: zone != ""}, true
				}
			}
		}
	}
	return Moment{}, false
}

// HasDate reports whether the column has dates, and not only times of day.
func (o Origin) HasDate() bool { return o.day != nil }

// Until returns the time from the origin to a moment. A date alone means the start of that day, or its end if asked.
func (o Origin) Until(m Moment, endOfDay bool) (time.Duration, error) {
	t := m.time
	hasDate := t.Year() != 0
	switch {
	case o.day == nil && (hasDate || m.hasZone):
		return 0, errors.New("the file has times of day without dates; give one such as 13:05:00")
	case o.day == nil:
		return t.Sub(time.Date(0, time.January, 1, 0, 0, 0, 0, time.UTC)) - o.sinceMidnight, nil
	case !hasDate:
		return 0, errors.New("the file has dates; give one such as 2024-03-31 13:05")
	case o.ambiguous:
		return 0, errors.New("the file's dates could have the day or the month first; set input.date_order")
	case m.hasZone && !o.inUTC:
		return 0, errors.New("the file's dates state no zone; leave the zone out, or set input.time_zone")
	}
	if !m.hasZone {
		t = time.Date(t.Year(), t.Month(), t.Day(), t.Hour(), t.Minute(), t.Second(), t.Nanosecond(), cmp.Or(o.zone, time.UTC))
	}
	if !m.hasTime && endOfDay {
		t = t.AddDate(0, 0, 1).Add(-time.Millisecond)
	}
	return t.Sub(o.day.Add(o.sinceMidnight)), nil
}
