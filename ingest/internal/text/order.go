package text

import (
	"bytes"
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
	above   []carried // for each label
}

// follow takes the next batch, counts its blocks, and writes the labels that are
// not in their own row.
func (o *order) follow(p *parser) error {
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
	for i, c := range p.req.Labels {
		if !c.FillDown {
			continue
		}
		if err := o.above[i].fill(&b.Labels[i], b.Lines, c.Name); err != nil {
			return err
		}
	}
	return nil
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

// carried is the last label of a column, and whether the last row had it written.
type carried struct {
	label   []byte
	written bool
}

// fill gives each empty label the one above.
func (c *carried) fill(labels *table.Labels, lines []int, name string) error {
	var all table.Labels
	for row, line := range lines {
		label := labels.At(row)
		if c.written && bytes.Equal(label, c.label) {
			return table.Errorf(line, "column %q repeats an id here, but above has it only on a track's first row, "+
				"so an empty cell could mean the same track or none; write the id, or NA, in every row", name)
		}
		if c.written = len(label) > 0; c.written {
			c.label = append(c.label[:0], label...)
		}
		all.Append(c.label)
	}
	*labels = all
	return nil
}
