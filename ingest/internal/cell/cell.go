// Package cell turns the text of one cell into a value, without allocating.
package cell

import (
	"bytes"
	"math"
	"strconv"
	"unsafe"
)

var missingWords = [][]byte{[]byte("NA"), []byte("NaN"), []byte("N/A"), []byte("#N/A"), []byte("<NA>"), []byte("null"), []byte("None"), []byte("ø")}

// Missing reports whether a trimmed cell stands for no value.
func Missing(text []byte) bool {
	if len(text) == 0 {
		return true
	}
	if len(text) > 4 || isDigit(text[0]) {
		return false
	}
	for _, word := range missingWords {
		if bytes.EqualFold(text, word) {
			return true
		}
	}
	return false
}

// Number returns the finite number in a cell, or NaN if the cell is Missing.
func Number(text []byte) (value float64, ok bool) {
	if v, ok := shortDecimal(text); ok {
		return v, true
	}
	text = bytes.TrimSpace(text)
	if Missing(text) {
		return math.NaN(), true
	}
	if bytes.IndexByte(text, '_') >= 0 { // Go would read 1_2 as 12
		return 0, false
	}
	v, err := strconv.ParseFloat(unsafe.String(&text[0], len(text)), 64) //nolint:gosec // the string does not outlive the call
	return v, err == nil && !math.IsInf(v, 0)
}

var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

// shortDecimal reads numbers such as -12.345 of up to 15 digits. Both the
// digits and the power of ten are then exact, so one division rounds correctly.
func shortDecimal(text []byte) (float64, bool) {
	negative := len(text) > 0 && text[0] == '-'
	if negative {
		text = text[1:]
	}
	if len(text) == 0 || len(text) > 16 {
		return 0, false
	}
	var digits int64
	point := -1
	for i, c := range text {
		switch {
		case isDigit(c):
			digits = digits*10 + int64(c-'0')
		case c == '.' && point < 0 && len(text) > 1:
			point = i
		default:
			return 0, false
		}
	}
	v := float64(digits)
	if point >= 0 {
		v /= powersOfTen[len(text)-1-point]
	}
	if negative {
		v = -v
	}
	return v, true
}

func isDigit(c byte) bool { return c-'0' < 10 }
