package cell

import (
	"bytes"
	"regexp"
	"slices"

	"github.com/levyfit/levyfit/ingest/internal/table"
)

// angle matches degrees with a hemisphere, or with minutes.
var angle = regexp.MustCompile(`^-?\d.*(°|[\d '"′″][NSEW]$)|^[NSEW] ?\d+[.,° ]`)

// noNumber lists, beyond the words that mean no value anywhere, those that do so
// in a column of numbers: as people type them, and as C libraries print NaN.
var noNumber = []string{
	"-", "--", "---", "\u2013", "\u2014", ".", "n.a.", "nd", "n.d.", "missing", "NaT", `\N`,
	"-nan", "nan(ind)", "-nan(ind)", "1.#QNAN", "-1.#QNAN", "1.#IND", "-1.#IND",
}

var infinity = regexp.MustCompile(`(?i)^[-+]?(inf|infinity|∞|1\.#inf)$`)

// Invalid returns the error for a cell of column c that holds no number, or nil if it is to count as missing.
func Invalid(line int, c table.Column, text []byte) error {
	text = bytes.TrimSpace(text)
	if c.SkipBad || c.Position && infinity.Match(text) || slices.ContainsFunc(noNumber, func(word string) bool { return bytes.EqualFold(text, []byte(word)) }) {
		return nil
	}
	if !c.Time && angle.Match(text) {
		return table.Errorf(line, "column %q holds %.40q, which looks like degrees; write them as decimals such as -10.5, "+
			"or in a text file as 10.5W, and set input.coordinates to degrees if the columns are not named lon and lat", c.Name, text)
	}
	want := "a finite number"
	if c.Time {
		want = "a number, a date or a clock time like those before it"
	}
	return table.Errorf(line, "column %q holds %.40q, which is not %s; %s", c.Name, text, want, Remedy(c))
}

// Remedy says what to do about a cell of column c that cannot be read.
func Remedy(c table.Column) string {
	if c.Time || c.Position {
		return "correct it, choose another column with --columns, or leave such rows out with --set input.bad_cells=skip"
	}
	return "correct it, or choose another column with --columns"
}
