// Package clock reads times that are more than plain numbers: dates, clock
// times, durations and counts since 1970.
//
// What one cell means depends on the others: the order of day and month, and
// whether midnight has passed. So cells are parsed into stamps (stamp.go,
// date.go), the rows are held (scan.go), and the whole column is then resolved
// (calendar.go, midnight.go, zone.go) into the time since its earliest.
package clock

import (
	"bytes"
	"strings"
	"time"
)

const day = 24 * time.Hour

// form is the kind of time that a cell spells.
type form uint8

const (
	missing form = iota
	// timeOfDay has no date, as in 13:05:00. It may count hours past 24.
	timeOfDay
	// twoFields is 13:05, which could be h:m or m:s. It is parsed as h:m.
	twoFields
	// minutes is 13:05.2, which can only be m:s.
	minutes
	// elapsed counts days, as in "2 days 13:05:00".
	elapsed
	// dated has the fields year, month and day.
	dated
	// slashed and dotted have them as written, as in 1/2/2020 and 1.2.2020.
	slashed
	dotted
)

func (f form) hasDate() bool { return f >= dated }

// stamp is a parsed cell.
type stamp struct {
	clock time.Duration
	// offset is the zone's minutes east of Greenwich, or noZone.
	offset int16
	// The fields of a date. Only the last, which is the year, can be large.
	year        int16
	first, next uint8
	form        form
	// shortYear is set where the year has two digits.
	shortYear bool
}

const noZone = -1 << 15

// scanner consumes a cell from the left.
type scanner struct {
	rest []byte
	// zoneName is an abbreviation whose offset is not known.
	zoneName []byte
}

// parse reads a trimmed cell. It also returns any zone name that it does not know.
func parse(text []byte) (_ stamp, zoneName []byte, ok bool) {
	s, t := scanner{rest: text}, stamp{offset: noZone}
	whole := func(read bool) bool {
		if read && len(s.rest) == 0 {
			return true
		}
		s, t = scanner{rest: text}, stamp{offset: noZone}
		return false
	}
	ok = whole(s.dateFirst(&t)) || whole(s.clockFirst(&t)) || whole(s.duration(&t))
	return t, s.zoneName, ok
}

// dateFirst reads a date and any time of day after it.
func (s *scanner) dateFirst(t *stamp) bool {
	if !s.date(t) {
		return false
	}
	form := t.form
	if len(s.rest) > 0 {
		s.skip(" ,T_:-")
		if !s.clock(t, true) || t.form == minutes || t.clock > day {
			return false
		}
		s.zone(t)
	}
	t.form = form
	if t.year == yearFollows { // as in "Jan 2 15:04:05 UTC 2006"
		s.skip(" ")
		year, n := s.number()
		t.year = int16(year)
		return n == 4
	}
	return true
}

// clockFirst reads a time of day and any date after it.
func (s *scanner) clockFirst(t *stamp) bool {
	if !s.clock(t, false) {
		return false
	}
	if s.zone(t); len(s.rest) == 0 {
		return true
	}
	s.skip(" ,")
	return t.form != minutes && t.clock <= day && s.date(t) && t.year != yearFollows
}

// duration reads "2 days 03:04:05", as pandas and Python write it.
func (s *scanner) duration(t *stamp) bool {
	sign := time.Duration(1)
	if s.take('-') {
		sign = -1
	}
	days, n := s.number()
	s.skip(" ")
	if word := s.word(); n == 0 || n > 4 || string(word) != "days" && string(word) != "day" {
		return false
	}
	if s.skip(" ,+"); len(s.rest) > 0 && (!s.clock(t, false) || t.form != timeOfDay) {
		return false
	}
	t.form, t.clock = elapsed, t.clock+sign*time.Duration(days)*day
	return true
}

// clock reads a time of day. After a date it may be 130500 or 13-05-00 too.
func (s *scanner) clock(t *stamp, afterDate bool) bool {
	h, n := s.number()
	var m, sec int
	t.form = timeOfDay
	switch {
	case afterDate && n == 6:
		h, m, sec = h/10000, h/100%100, h%100
	case n == 0 || n > 5 || len(s.rest) == 0:
		return false
	case s.rest[0] == ':' || afterDate && (s.rest[0] == '-' || s.rest[0] == '.'):
		separator := s.rest[0]
		s.take(separator)
		if m, n = s.number(); n == 0 || n > 2 {
			return false
		}
		if !s.take(separator) {
			t.form = twoFields
		} else if sec, n = s.number(); n == 0 || n > 2 {
			return false
		}
		if t.form == twoFields && separator != ':' {
			return false
		}
	default:
		return false
	}
	t.clock = time.Duration(3600*h+60*m+sec) * time.Second
	if fraction, found := s.fraction(); found {
		if t.form == twoFields {
			t.form, t.clock = minutes, t.clock/60
		}
		t.clock += fraction
	}
	return m < 60 && sec <= 60 && s.halfOfDay(t)
}

// fraction reads a fraction of a second, to the nanosecond. After a colon it
// must be milliseconds, since two digits there count video frames.
func (s *scanner) fraction() (d time.Duration, found bool) {
	if len(s.rest) < 2 || !isDigit(s.rest[1]) {
		return 0, false
	}
	n, place := 1, time.Second
	for ; n < len(s.rest) && isDigit(s.rest[n]); n++ {
		place /= 10
		d += place * time.Duration(s.rest[n]-'0')
	}
	if c := s.rest[0]; c != '.' && c != ',' && (c != ':' || n != 4) {
		return 0, false
	}
	s.rest = s.rest[n:]
	return d, true
}

// halfOfDay applies any AM or PM, and reports whether it makes sense.
func (s *scanner) halfOfDay(t *stamp) bool {
	after := scanner{rest: s.rest}
	after.skip(" \u00a0\u202f")
	if len(after.rest) < 2 {
		return true
	}
	half := after.rest[0] | lower
	if half != 'a' && half != 'p' {
		return true
	}
	after.rest = after.rest[1:]
	if after.take('.'); !bytes.EqualFold(after.word(), []byte("m")) {
		return true // a zone such as PST
	}
	after.take('.')
	s.rest = after.rest
	if t.form == minutes || t.clock >= 13*time.Hour {
		return false
	}
	t.form, t.clock = timeOfDay, t.clock%(12*time.Hour)
	if half == 'p' {
		t.clock += 12 * time.Hour
	}
	return true
}

// lower makes an ASCII letter lower case when or-ed with it.
const lower = 0x20

func isDigit(c byte) bool { return c-'0' < 10 }

// number reads n digits. The value is meaningless if there are over 9.
func (s *scanner) number() (value, n int) {
	for ; n < len(s.rest) && isDigit(s.rest[n]); n++ {
		value = 10*value + int(s.rest[n]-'0')
	}
	s.rest = s.rest[n:]
	return value, n
}

func (s *scanner) word() []byte {
	n := 0
	for n < len(s.rest) && (s.rest[n]|lower)-'a' < 26 {
		n++
	}
	word := s.rest[:n]
	s.rest = s.rest[n:]
	return word
}

func (s *scanner) take(c byte) bool {
	if len(s.rest) == 0 || s.rest[0] != c {
		return false
	}
	s.rest = s.rest[1:]
	return true
}

// skip passes any of the bytes of set.
func (s *scanner) skip(set string) {
	for len(s.rest) > 0 && strings.IndexByte(set, s.rest[0]) >= 0 {
		s.rest = s.rest[1:]
	}
}
