package text

import (
	"bytes"
	"slices"

	"github.com/levyfit/levyfit/ingest/internal/table"
)

const headRows = table.HeadRows

// headRow is a row of the head, and the offset after it in the first block.
type headRow struct {
	cells []string
	end   int
}

// comment is a comment line, and the offset after it in the first block.
type comment struct {
	text []byte
	end  int
}

// readHead takes the first rows that are neither empty nor comments. If they
// start with data, the header may be a comment, as NumPy writes it.
func (t *Table) readHead() error {
	s, all := t.blocks.syntax, t.first.data
	var rows []headRow
	var comments []comment // the last few above the first row
	var cells [][]byte
	for data := all; len(data) > 0 && len(rows) < headRows; {
		start := len(all) - len(data)
		if s.isComment(data) {
			var line []byte
			if line, data = cutLine(data); len(rows) == 0 {
				comments = append(comments[max(len(comments)-headRows, 0):], comment{line, len(all) - len(data)})
			}
			continue
		}
		if cells, data = s.record(cells[:0], data); len(cells) > maxColumns {
			return tooWide(t.lineAt(start))
		} else if filled(cells) == 0 {
			continue
		}
		if len(rows) == 0 && hasNumber(cells) {
			rows = s.commentedHeaders(comments, cells)
		}
		row := headRow{headCells(cells), len(all) - len(data)}
		if !hasNumber(cells) && slices.ContainsFunc(rows, func(r headRow) bool { return slices.Equal(r.cells, row.cells) }) {
			continue // the header of a second file would pass for values
		}
		rows = append(rows, row)
		t.describeRow(cells)
	}
	if len(rows) == 0 && !t.first.last {
		return table.Errorf(t.lineAt(len(all)), "no table has started yet; pass over what is above it with input.skip_lines")
	}
	t.setHead(rows)
	return nil
}

// describeRow records in the head how a row is written.
func (t *Table) describeRow(cells [][]byte) {
	bare := func(c []byte) bool { return isNumber(trim(c)) }
	h := &t.head
	h.FirstQuoted = hasPrefix(trim(cells[0]), `"`) && slices.ContainsFunc(cells, bare)
	h.CommasMayBeDecimal = t.blocks.syntax.sep == ',' && !t.grid && !h.FirstQuoted &&
		!slices.ContainsFunc(cells, func(c []byte) bool { return bare(c) && has(c, '.') })
}

func (t *Table) lineAt(offset int) int {
	return t.first.line + bytes.Count(t.first.data[:offset], newline)
}

func tooWide(line int) error {
	return table.Errorf(line, "the row has more than the limit of %d cells; check input.separator, or export fewer columns", maxColumns)
}

func (t *Table) setHead(rows []headRow) {
	width := 0
	if t.head.Padded = t.grid; t.grid {
		for _, row := range rows {
			width = max(width, len(row.cells))
		}
	}
	for _, row := range rows {
		padding := make([]string, max(width-len(row.cells), 0))
		t.head.Rows = append(t.head.Rows, append(row.cells, padding...))
		t.ends = append(t.ends, row.end)
	}
}

// commentedHeaders returns the comments that are as wide as the first row of data
// and hold no number.
func (s syntax) commentedHeaders(comments []comment, first [][]byte) (rows []headRow) {
	for _, c := range comments {
		// The mark may itself name a column of row numbers.
		for _, line := range [][]byte{bytes.TrimLeft(c.text, "#%/ "), c.text} {
			names, _ := s.record(nil, line)
			if n := filled(names); filled(first) <= n && n <= len(first) && !hasNumber(names) {
				rows = append(rows, headRow{headCells(names), c.end})
				break
			}
		}
	}
	return rows
}

func hasNumber(cells [][]byte) bool {
	var scratch []byte
	return slices.ContainsFunc(cells, func(c []byte) bool { return isNumber(content(c, &scratch)) })
}

// headCells returns cells as UTF-8, and numbers in plain form, so that the head
// looks the same in any notation.
func headCells(cells [][]byte) []string {
	row := make([]string, len(cells))
	var scratch, out []byte
	for i, c := range cells {
		text := content(c, &scratch)
		var ok bool
		if out, ok = appendPlain(out[:0], text, '.'); !ok || has(text, ',') && !has(text, '.') {
			out, ok = appendPlain(out[:0], text, ',')
		}
		if !ok {
			out = appendUTF8(out[:0], text)
		}
		row[i] = string(out)
	}
	return row
}
