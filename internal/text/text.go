// Package text spells numbers and users' text for tables and terminals.
package text

import (
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

// Cell keeps a spreadsheet from running s as a formula, by a leading apostrophe.
// Numbers are left as they are.
func Cell(s string) string {
	trimmed := strings.TrimSpace(s)
	if trimmed == "" || !strings.ContainsAny(trimmed[:1], "=+-@") {
		return s
	}
	if v, err := strconv.ParseFloat(trimmed, 64); err == nil && !math.IsInf(v, 0) {
		return s
	}
	return "'" + s
}

// Number spells x for a table, to 12 digits. NaN is an empty cell.
func Number(x float64) string {
	if math.IsNaN(x) {
		return ""
	}
	if math.IsInf(x, 1) {
		return "Inf" // without the plus sign, which a spreadsheet takes for a formula
	}
	return strconv.FormatFloat(x, 'g', 12, 64)
}

// Rounded spells x for people, to three digits, without an exponent where it is
// of a usual size.
func Rounded(x float64) string {
	size := math.Abs(x)
	switch {
	case math.IsInf(x, 0):
		return strings.Replace(strings.TrimPrefix(strconv.FormatFloat(x, 'g', 3, 64), "+"), "Inf", "∞", 1)
	case size >= 999.5 && size < 1e6:
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', 3, 64)
}

// unnamed matches a unit that is made of one that nobody named.
var unnamed = regexp.MustCompile(`(^|[/( ])unit($|[/)^²³])`)

// Unit returns a unit as people are shown it. That is nothing if any part of it has no name.
func Unit(unit string) string {
	if unnamed.MatchString(unit) {
		return ""
	}
	return unit
}

// Suffix returns what follows a number with a unit: a space and the unit, or nothing.
func Suffix(unit string) string {
	if Unit(unit) == "" {
		return ""
	}
	return " " + unit
}

// Amount spells x as Rounded does, with its unit if that has a name.
func Amount(x float64, unit string) string { return Rounded(x) + Suffix(unit) }

// Printable keeps control characters in users' text from reaching a terminal.
// Line breaks and tabs stay.
func Printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return unicode.ReplacementChar
		}
		return r
	}, s)
}

// WriteLines writes s for a terminal: printable, and without the blanks that end table rows.
func WriteLines(w io.Writer, s string) error {
	var b strings.Builder
	for line := range strings.Lines(Printable(s)) {
		b.WriteString(strings.TrimRight(line, " \n") + "\n")
	}
	_, err := io.WriteString(w, b.String())
	return err
}

// Wrap breaks s into lines of at most width characters, and starts all but the
// first with indent.
func Wrap(s string, width int, indent string) string {
	var b strings.Builder
	column := len(indent)
	for i, word := range strings.Fields(s) {
		n := len([]rune(word))
		if i > 0 && column+1+n > width {
			b.WriteString("\n" + indent)
			column = len(indent)
		} else if i > 0 {
			b.WriteByte(' ')
			column++
		}
		b.WriteString(word)
		column += n
	}
	return b.String()
}
