package xlsx

import (
	"bytes"
	"io"
	"strings"

	"github.com/xuri/excelize/v2"
)

// sheetReader streams a sheet as CSV.
type sheetReader struct {
	// values has the cells as stored, not as rounded for display. marks runs
	// beside it to tell which are dates, and is nil if none can be.
	values, marks *excelize.Rows
	dates         dateSystem
	row, lastRow  int
	// respell, if set, may change the cells of a row.
	respell func(row int, cells []string)
	buf     bytes.Buffer
}

func (r *sheetReader) Read(p []byte) (_ int, err error) {
	defer recoverTo(&err)
	for r.buf.Len() == 0 {
		if r.row++; r.row > r.lastRow || !r.values.Next() {
			if err := r.values.Error(); err != nil {
				return 0, unreadable(err)
			}
			return 0, io.EOF
		}
		cells, err := r.cells()
		if err != nil {
			return 0, unreadable(err)
		}
		if r.respell != nil {
			r.respell(r.row, cells)
		}
		r.write(cells)
	}
	return r.buf.Read(p)
}

func (r *sheetReader) cells() ([]string, error) {
	cells, err := r.values.Columns(excelize.Options{RawCellValue: true})
	if err != nil || r.marks == nil || !r.marks.Next() {
		return cells, err
	}
	marks, err := r.marks.Columns()
	for i := range min(len(cells), len(marks)) {
		if marks[i] == dateMark {
			cells[i] = r.dates.format(cells[i])
		}
	}
	return cells, err
}

var quoter = strings.NewReplacer(`"`, `""`, "\r", " ", "\n", " ")

// write keeps a row to one line, so that line numbers are row numbers.
func (r *sheetReader) write(cells []string) {
	for i, c := range cells {
		if i > 0 {
			r.buf.WriteByte(',')
		}
		if strings.ContainsAny(c, "\"\r\n") || strings.Contains(c, ",") && (i > 0 || c[0] != '#') {
			c = `"` + quoter.Replace(c) + `"`
		}
		r.buf.WriteString(c)
	}
	r.buf.WriteByte('\n')
}
