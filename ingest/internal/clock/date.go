package clock

import (
	"strings"
	"time"
)

// yearFollows stands for the year while it is still to come, after the clock.
const yearFollows = -1

var (
	months   = strings.Fields("january february march april may june july august september october november december")
	weekdays = strings.Fields("monday tuesday wednesday thursday friday saturday sunday")
)

// name reads one of the names, whole or shortened, and returns its position
// from 1. It reads nothing and returns 0 otherwise.
func (s *scanner) name(names []string) int {
	after := scanner{rest: s.rest}
	if word := after.word(); len(word) >= 3 {
		for i, name := range names {
			if len(word) <= len(name) && strings.EqualFold(name[:len(word)], string(word)) {
				s.rest = after.rest
				return i + 1
			}
		}
	}
	return 0
}

const dateSeparators = " ,./-"

// date reads a date. Whether the day exists is checked later.
func (s *scanner) date(t *stamp) bool {
	if s.name(weekdays) > 0 {
		s.skip(dateSeparators)
	}
	if month := s.name(months); month > 0 {
		return s.afterMonth(t, month)
	}
	a, n := s.number()
	if n == 8 {
		return t.setDate(dated, a/10000, a/100%100, a%100)
	}
	if n == 0 || n == 3 || n > 4 || len(s.rest) == 0 {
		return false
	}
	separator := s.rest[0]
	if separator == ':' && n == 4 { // as cameras write it
		s.take(':')
	}
	s.skip(dateSeparators)
	month := s.name(months)
	if month == 0 {
		return s.numericDate(t, a, n == 4, separator)
	}
	s.skip(dateSeparators)
	c, digits := s.number()
	if n == 4 {
		return digits <= 2 && t.setDate(dated, a, month, c)
	}
	if digits == 2 {
		c = fullYear(c)
	}
	return (digits == 2 || digits == 4) && t.setDate(dated, c, month, a)
}

// afterMonth reads the rest of "Jan 2, 2006", or the day of "Jan 2 15:04:05 2006".
func (s *scanner) afterMonth(t *stamp, month int) bool {
	s.skip(dateSeparators)
	d, n := s.number()
	after := scanner{rest: s.rest}
	after.skip(dateSeparators)
	year, digits := after.number()
	if digits == 4 {
		s.rest = after.rest
	} else {
		year = yearFollows
	}
	return n <= 2 && t.setDate(dated, year, month, d)
}

// numericDate reads the last two of three numbers.
func (s *scanner) numericDate(t *stamp, a int, yearFirst bool, separator byte) bool {
	b, n := s.number()
	if n > 2 || separator == ' ' || separator == ',' || !s.take(separator) {
		return false
	}
	if separator == '.' {
		s.take(' ')
	}
	c, n := s.number()
	if yearFirst {
		return n <= 2 && t.setDate(dated, a, b, c)
	}
	form := slashed
	if separator == '.' {
		form = dotted
	}
	t.shortYear = n == 2
	return (n == 2 || n == 4) && t.setDate(form, c, a, b)
}

func (t *stamp) setDate(f form, year, first, next int) bool {
	t.form, t.year, t.first, t.next = f, int16(year), uint8(first), uint8(next)
	return next >= 1 && next <= 31
}

// fullYear follows POSIX: 69 is 1969, and 68 is 2068.
func fullYear(short int) int { return 1969 + (short+31)%100 }

// The orders of a date's fields.
const (
	dayFirst   = "dmy"
	monthFirst = "mdy"
	yearFirst  = "ymd"
)

// days returns the days since 1970, and whether the date exists. The order
// applies only to a date that does not show its own.
func (t stamp) days(order string) (int64, bool) {
	y, m, d := int(t.year), int(t.first), int(t.next)
	switch {
	case t.form == dated:
	case order == dayFirst:
		m, d = d, m
	case order == yearFirst:
		if !t.shortYear {
			return 0, false
		}
		y, m, d = m, d, y
	}
	if t.shortYear {
		y = fullYear(y)
	}
	date := time.Date(y, time.Month(m), d, 0, 0, 0, 0, time.UTC)
	return date.Unix() / 86400, m >= 1 && m <= 12 && d >= 1 && (d <= 28 || date.Day() == d)
}

func (t stamp) sameDate(u stamp) bool {
	return t.year == u.year && t.first == u.first && t.next == u.next && t.form == u.form && t.shortYear == u.shortYear
}
