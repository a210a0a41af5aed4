package text

import (
	"math"
	"slices"
)

var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

// field is a cell of the record that the parser is at.
type field struct {
	numeric    bool
	start, end int
	// value is NaN unless the cell was read on the way.
	value float64
}

// quickRecord is the fast path of syntax.record. It cuts the record at data[at]
// into p.fields, reading short decimals in the same pass, and returns the offset
// of the next. It returns -1 for a record that is anything but plain: a comment, an
// empty one, one of another width, or one with more than text between quotes.
func (p *parser) quickRecord(data []byte, at int) int {
	sep, mark := p.syntax.sep, p.notation.mark
	if mark == 0 || mark == sep {
		mark = '0' // never ends a run of digits
	}
	if c := data[at]; c-'0' >= 10 && p.syntax.isComment(data[at:]) {
		return -1
	}
	numbers := 0
	for i := range p.fields {
		f := &p.fields[i]
		at = p.syntax.cellStart(data, at)
		f.start = at
		if data[at] == '"' {
			if at = plainQuoteEnd(data, at); at < 0 {
				return -1
			}
			f.value = math.NaN()
		} else if f.numeric {
			f.value, at = shortDecimal(data, at, mark)
			numbers += at - f.start
		}
		if c := data[at]; c == '\r' && data[at+1] == '\n' {
			at++
		} else if c != sep && c != '\n' {
			f.value, at = math.NaN(), p.syntax.cellEnd(data, at)
		}
		f.end = at
		if at++; data[f.end] == '\n' {
			if i < len(p.fields)-1 || numbers == 0 || sep == ' ' && len(trim(data[f.start:f.end])) == 0 {
				return -1
			}
			return at
		}
	}
	for data[at] == sep || data[at] == '\r' {
		at++
	}
	if data[at] != '\n' || numbers == 0 {
		return -1
	}
	return at + 1
}

// plainQuoteEnd returns the offset after the quote that closes data[at], or -1 if
// a newline or a doubled quote comes first.
func plainQuoteEnd(data []byte, at int) int {
	at += 1 + slices.IndexFunc(data[at+1:], func(c byte) bool { return c == '"' || c == '\n' })
	if data[at] == '\n' || data[at+1] == '"' {
		return -1
	}
	return at + 1
}

// shortDecimal reads a number such as -12.345 at data[at], and returns its end.
// With up to 15 digits, both they and the power of ten are exact, so one division
// rounds correctly. Other lengths give NaN.
func shortDecimal(data []byte, at int, mark byte) (value float64, end int) {
	sign := 1.0
	if data[at] == '-' {
		sign = -1
		at++
	}
	var digits int64
	start := at
	for ; data[at]-'0' < 10; at++ {
		digits = digits*10 + int64(data[at]-'0')
	}
	length, decimals := at-start, 0
	if data[at] == mark && data[at+1]-'0' < 10 {
		at++
		for start = at; data[at]-'0' < 10; at++ {
			digits = digits*10 + int64(data[at]-'0')
		}
		decimals = at - start
	}
	if length += decimals; length == 0 || length >= len(powersOfTen) {
		return math.NaN(), at
	}
	return sign * float64(digits) / powersOfTen[decimals], at
}
