package text

import (
	"bytes"
	"math"
	"slices"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/levyfit/levyfit/ingest/internal/cell"
	"github.com/levyfit/levyfit/ingest/internal/table"
)

// parser turns blocks into a batch, reusing its storage.
type parser struct {
	syntax   syntax
	notation notation
	grid     bool
	req      table.Request
	batch    *table.Batch
	doubts   doubts
	// header has the rows above the data, and breaks what lies between those of the batch.
	header [][]string
	breaks []rowBreak

	fields         []field
	cells          [][]byte
	scratch, plain []byte
}

func newParser(s syntax, grid bool, req table.Request) *parser {
	p := &parser{syntax: s, grid: grid, req: req, batch: table.NewBatch(req), fields: make([]field, req.Width)}
	for _, c := range req.Numbers {
		p.fields[c.Index].numeric = true
	}
	return p
}

func (p *parser) parse(b block) error {
	p.batch.Reset()
	p.doubts, p.breaks = doubts{}, p.breaks[:0]
	if b.last {
		p.doubts.foot = p.syntax.cutFoot(&b)
	}
	for at, line := 0, b.line; at < len(b.data); {
		if next := p.quickRecord(b.data, at); next >= 0 {
			if p.quickRow(b.data, line) == nil {
				at, line = next, line+1
				continue
			}
			p.dropPartialRow() // anyRecord tells a fault from a header
		}
		length, err := p.anyRecord(b.data[at:], line)
		if err != nil {
			return err
		}
		at, line = at+length, line+bytes.Count(b.data[at:at+length], newline)
	}
	return nil
}

// quickRow adds p.fields to the batch.
func (p *parser) quickRow(data []byte, line int) (err error) {
	b := p.batch
	for i := range p.req.Numbers {
		f := &p.fields[p.req.Numbers[i].Index]
		v := f.value
		if math.IsNaN(v) {
			if v, err = p.number(data[f.start:f.end], i, line); err != nil {
				return err
			}
		}
		b.Numbers[i] = append(b.Numbers[i], v)
	}
	for i := range p.req.Labels {
		f := &p.fields[p.req.Labels[i].Index]
		b.Labels[i].Append(p.label(data[f.start:f.end], line))
	}
	b.Lines = append(b.Lines, line)
	return nil
}

// anyRecord deals with the record at the start of data, and returns its length.
func (p *parser) anyRecord(data []byte, line int) (length int, err error) {
	if p.syntax.isComment(data) {
		comment, _ := cutLine(data)
		if text := bytes.TrimLeft(comment, "#%/ "); p.looksLikeRow(text) {
			p.doubts.commented.add(line)
		} else {
			p.cells, _ = p.syntax.record(p.cells[:0], text)
			p.addBreak(line, p.repeatsHeader())
		}
		return len(comment), nil
	}
	var rest []byte
	p.cells, rest = p.syntax.record(p.cells[:0], data)
	length = len(data) - len(rest)
	if filled(p.cells) == 0 || p.req.Caption != "" && hasPrefix(data, p.req.Caption) {
		p.addBreak(line, false)
		return length, nil
	}
	if err = p.checkShape(data[:length], line); err == nil {
		err = p.row(line)
	}
	if err != nil {
		p.dropPartialRow()
		err = p.excuseHeader(err, line)
	}
	return length, err
}

// dropPartialRow takes back the numbers of a row that failed.
func (p *parser) dropPartialRow() {
	for i, numbers := range p.batch.Numbers {
		p.batch.Numbers[i] = numbers[:len(p.batch.Lines)]
	}
}

// checkShape refuses a record in which cells may have shifted or rows have merged.
func (p *parser) checkShape(record []byte, line int) error {
	n, want := len(p.cells), p.req.Width
	switch first, rest := cutLine(record); {
	case n > maxColumns:
		return tooWide(line)
	case p.grid || p.req.Caption != "" && n < want:
		for len(p.cells) < want {
			p.cells = append(p.cells, nil)
		}
	case n < want:
		return table.Errorf(line, "the row has %d cells where the table has %d; look for a file cut short or a note among the rows, "+
			"and start any note with #%s", n, want, p.widthHint("an empty cell cannot be seen, so write every id, and NA for a missing value"))
	case filled(p.cells) > want:
		return table.Errorf(line, "the row has %d cells where the table has %d; look for a stray separator or an unquoted decimal comma, "+
			"and check input.separator%s", n, want, p.widthHint("a date, time or name with a space in it needs quotation marks"))
	case len(rest) > 0 && p.looksLikeRow(first) && p.looksLikeRow(rest[:bytes.IndexByte(rest, '\n')+1]):
		return table.Errorf(line, "a quotation mark opens a cell that swallows the next row; remove it")
	}
	return nil
}

// widthHint adds the causes of a wrong width that only some rows can have.
func (p *parser) widthHint(betweenSpaces string) (hint string) {
	if p.syntax.sep == ' ' {
		hint = "; where spaces separate cells, " + betweenSpaces
	}
	if len(p.batch.Lines) == 0 {
		hint += "; if a title was taken for the header, set input.skip_lines"
	}
	return hint
}

// looksLikeRow reports whether one line, with its quotes taken as text, has the
// table's width and a number where one belongs.
func (p *parser) looksLikeRow(line []byte) bool {
	cells, _ := p.syntax.record(nil, bytes.ReplaceAll(line, []byte{'"'}, nil))
	return len(cells) >= p.req.Width && filled(cells) <= p.req.Width &&
		slices.ContainsFunc(p.req.Numbers, func(c table.Column) bool { return isNumber(trim(cells[c.Index])) })
}

// row adds p.cells to the batch.
func (p *parser) row(line int) error {
	b := p.batch
	for i, c := range p.req.Numbers {
		v, err := p.number(p.cells[c.Index], i, line)
		if err != nil {
			return err
		}
		b.Numbers[i] = append(b.Numbers[i], v)
	}
	for i, c := range p.req.Labels {
		b.Labels[i].Append(p.label(p.cells[c.Index], line))
	}
	b.Lines = append(b.Lines, line)
	return nil
}

// number reads a cell of column p.req.Numbers[i].
func (p *parser) number(raw []byte, i, line int) (float64, error) {
	c, text := p.req.Numbers[i], content(raw, &p.scratch)
	text, sign := cutHemisphere(text, c.Hemispheres)
	mark := p.notation.mark
	if mark == '.' || !has(text, '.') {
		if v, ok := cell.Number(text); ok {
			return sign * v, nil
		}
	}
	if mark == 0 && !has(text, '.') && !has(text, ',') {
		mark = '.'
	}
	var ok bool
	if p.plain, ok = appendPlain(p.plain[:0], text, mark); ok && mark != 0 && p.notation.accepts(text, c.Index) {
		if v, ok := cell.Number(p.plain); ok {
			return sign * v, nil
		}
	} else if isNumber(text) {
		return 0, p.notation.refusal(line, c, text)
	}
	if startsWithErrorValue(text) {
		return math.NaN(), nil
	}
	return math.NaN(), cell.Invalid(line, c, text)
}

// label returns a cell as UTF-8, with its accents composed so that one name has
// one spelling.
func (p *parser) label(raw []byte, line int) []byte {
	if leadingDigits(raw) == len(raw) {
		return raw
	}
	text := content(raw, &p.scratch)
	switch {
	case startsWithErrorValue(text) && !p.req.KeepErrors:
		return nil
	case p.notation.mark == ',' && (has(text, ',') && !has(text, '.') || bytes.HasSuffix(text, []byte(".000"))) && readable(text, ','): // 1.000 is not the id 1
		p.plain, _ = appendPlain(p.plain[:0], text, ',')
		return p.plain
	case !utf8.Valid(text):
		p.doubts.notUTF8.add(line)
		p.plain = appendUTF8(p.plain[:0], text)
		return p.plain
	case norm.NFC.QuickSpan(text) < len(text):
		p.plain = norm.NFC.Append(p.plain[:0], text...)
		return p.plain
	}
	return text
}
