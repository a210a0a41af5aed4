package cell

import (
	"regexp"

	"github.com/levyfit/levyfit/ingest/internal/table"
)

// angle matches degrees with a hemisphere, or with minutes.
var angle = regexp.MustCompile(`^-?\d.*(°|[\d '"′″][NSEW]$)|^[NSEW] ?\d+[.,° ]`)

// Invalid returns the error for a cell of column c that could not be read.
func Invalid(line int, c table.Column, text []byte) error {
	if !c.Time && angle.Match(text) {
		return table.Errorf(line, "column %q holds %.40q, which looks like degrees; write them as decimals such as -10.5, "+
			"or in a text file as 10.5W, and set input.coordinates to degrees if the columns are not named lon and lat", c.Name, text)
	}
	want := "a finite number"
	if c.Time {
		want = "a number, a date or a clock time like those before it"
	}
	return table.Errorf(line, "column %q holds %.40q, which is not %s; correct it, or choose another column with --columns",
		c.Name, text, want)
}
