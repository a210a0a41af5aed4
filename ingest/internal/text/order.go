package text

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/levyfit/levyfit/ingest/internal/table"
)

// rowBreak is an empty line, a comment or a repeated header before a row of a batch.
type rowBreak struct {
	row, line int
	header    bool
}

func (p *parser) addBreak(line int, header bool) {
	p.breaks = append(p.breaks, rowBreak{len(p.batch.Lines), line, header})
}

// repeatsHeader reports whether p.cells are one of the rows above the data.
func (p *parser) repeatsHeader() bool {
	cells := headCells(p.cells[:filled(p.cells)])
	return slices.ContainsFunc(p.header, func(row []string) bool {
		return len(cells) > 0 && len(row) >= len(cells) && slices.Equal(row[:len(cells)], cells) &&
			!slices.ContainsFunc(row[len(cells):], func(text string) bool { return text != "" })
	})
}

// excuseHeader returns the fault of p.cells, unless they repeat the header.
func (p *parser) excuseHeader(fault error, line int) error {
	if p.repeatsHeader() {
		p.addBreak(line, true)
		return nil
	}
	cells := headCells(p.cells)
	if !hasNumber(p.cells) && slices.ContainsFunc(p.req.Numbers, func(c table.Column) bool { return c.Name != "" && slices.Contains(cells, c.Name) }) {
		return table.Errorf(line, "a second header starts here, and differs from the first; if files were joined, give them one by one")
	}
	return fault
}

// Blocks describes the stretches of rows between empty lines, comments and
// repeated headers.
type Blocks struct {
	Count, Rows int
	// Second is the line at which the second starts, and Header that of the first
	// repeated header, or 0.
	Second, Header int
}

// Blocks returns those that Scan met.
func (t *Table) Blocks() Blocks { return t.order.Blocks }

// order does what depends on the rows above, and so cannot be done in parallel.
type order struct {
	Blocks
	// inBlock is set if no break has come since the last row.
	inBlock bool
}

// follow takes the next batch, counts its blocks, and writes their numbers as labels.
func (o *order) follow(p *parser) {
	b := p.batch
	for i, c := range p.req.Labels {
		if c.Block {
			b.Labels[i] = table.Labels{}
		}
	}
	from := 0
	for _, at := range p.breaks {
		o.addRows(p, from, at.row)
		if from, o.inBlock = at.row, false; at.header && o.Rows > 0 {
			o.Header = cmp.Or(o.Header, at.line)
		}
	}
	o.addRows(p, from, len(b.Lines))
}

// addRows takes rows that no break separates.
func (o *order) addRows(p *parser, from, end int) {
	if from == end {
		return
	}
	if !o.inBlock {
		if o.Count++; o.Count == 2 {
			o.Second = p.batch.Lines[from]
		}
	}
	o.inBlock, o.Rows = true, o.Rows+end-from
	for i, c := range p.req.Labels {
		if c.Block {
			number := []byte(strconv.Itoa(o.Count))
			for range end - from {
				p.batch.Labels[i].Append(number)
			}
		}
	}
}
