package text

import (
	"bytes"
	"slices"
	"strings"
)

// groupMarks may stand between thousands whatever the decimal mark is.
var groupMarks = []string{" ", "'", "\u00A0", "\u202F", "\u2009", "\u2019", "\xA0"}

func otherMark(mark byte) byte { return '.' + ',' - mark }

func has(text []byte, c byte) bool { return bytes.IndexByte(text, c) >= 0 }

func hasPrefix(text []byte, prefix string) bool {
	return len(text) >= len(prefix) && string(text[:len(prefix)]) == prefix
}

func leadingDigits(text []byte) int {
	n := 0
	for n < len(text) && text[n]-'0' < 10 {
		n++
	}
	return n
}

// appendPlain appends the number in text as Go would write it, given its decimal
// mark. The other mark, spaces or apostrophes may separate thousands.
func appendPlain(dst, text []byte, mark byte) (_ []byte, ok bool) {
	dst, text = appendSign(dst, text)
	whole := leadingDigits(text)
	dst = append(dst, text[:whole]...)
	if 1 <= whole && whole <= 3 && text[0] != '0' {
		dst, text = appendGroups(dst, text[whole:], mark)
	} else {
		text = text[whole:]
	}
	if len(text) > 0 && text[0] == mark {
		n := leadingDigits(text[1:])
		if n == 0 && (whole == 0 || mark == ',') {
			return dst, false
		}
		dst, text = append(append(dst, '.'), text[1:1+n]...), text[1+n:]
	} else if whole == 0 {
		return dst, false
	}
	if len(text) > 0 && (text[0] == 'e' || text[0] == 'E') {
		dst, text = appendSign(append(dst, 'e'), text[1:])
		return append(dst, text...), len(text) > 0 && leadingDigits(text) == len(text)
	}
	return dst, len(text) == 0
}

func appendSign(dst, text []byte) (_, rest []byte) {
	for _, minus := range []string{"-", "\u2212", "\u2013"} {
		if hasPrefix(text, minus) {
			return append(dst, '-'), text[len(minus):]
		}
	}
	return dst, bytes.TrimPrefix(text, []byte{'+'})
}

// appendGroups appends the groups of three digits that start text, which must
// all follow the same mark.
func appendGroups(dst, text []byte, mark byte) (_, rest []byte) {
	if len(text) < 4 || text[0] == mark {
		return dst, text
	}
	size := 1
	if text[0] != otherMark(mark) {
		i := slices.IndexFunc(groupMarks, func(m string) bool { return hasPrefix(text, m) })
		if i < 0 {
			return dst, text
		}
		size = len(groupMarks[i])
	}
	for between := text[:size]; bytes.HasPrefix(text, between) && leadingDigits(text[size:]) == 3; text = text[size+3:] {
		dst = append(dst, text[size:size+3]...)
	}
	return dst, text
}

// readable reports whether text is a number under the given decimal mark.
func readable(text []byte, mark byte) bool {
	var buf [40]byte
	_, ok := appendPlain(buf[:0], text, mark)
	return ok
}

func isNumber(text []byte) bool { return readable(text, '.') || readable(text, ',') }

// errorValues are what spreadsheets show for a formula that failed.
var errorValues = []string{"#N/A", "#NV", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!"}

func startsWithErrorValue(text []byte) bool {
	return len(text) > 0 && text[0] == '#' && slices.ContainsFunc(errorValues, func(v string) bool { return hasPrefix(text, v) })
}

// cutHemisphere returns the number in degrees such as 10.5°W or N 50.1, and its
// sign. The letters are those of the positive and the negative side. Any other
// text is returned as it is.
func cutHemisphere(text []byte, letters string) (number []byte, sign float64) {
	if letters == "" || len(text) < 2 {
		return text, 1
	}
	number, letter := text, byte(0)
	if last := len(text) - 1; strings.IndexByte(letters, text[last]) >= 0 {
		number, letter = text[:last], text[last]
	} else if strings.IndexByte(letters, text[0]) >= 0 {
		number, letter = text[1:], text[0]
	}
	// The degree sign of Windows-1252 is trimmed as an invalid rune.
	number = bytes.Trim(number, " °º\uFFFD")
	switch {
	case !isNumber(number) || letter != 0 && leadingDigits(number) == 0:
		return text, 1
	case letter == letters[1]:
		return number, -1
	}
	return number, 1
}
