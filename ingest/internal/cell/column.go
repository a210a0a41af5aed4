package cell

import "github.com/levyfit/levyfit/ingest/internal/table"

// Invalid returns the error for a cell of column c that could not be read.
func Invalid(line int, c table.Column, text []byte) error {
	want := "a finite number"
	if c.Time {
		want = "a number, a date or a clock time like those before it"
	}
	return table.Errorf(line, "column %q holds %.40q, which is not %s; correct it, or choose another column with --columns",
		c.Name, text, want)
}
