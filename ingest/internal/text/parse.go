package text

import (
	"bytes"

	"github.com/levyfit/levyfit/ingest/internal/cell"
	"github.com/levyfit/levyfit/ingest/internal/table"
)

// parser turns blocks into a batch, reusing its storage.
type parser struct {
	syntax  syntax
	req     table.Request
	batch   *table.Batch
	cells   [][]byte
	scratch []byte
}

func newParser(s syntax, req table.Request) *parser {
	return &parser{syntax: s, req: req, batch: table.NewBatch(req)}
}

func (p *parser) parse(b block) error {
	p.batch.Reset()
	quoted := bytes.IndexByte(b.data, '"') >= 0
	for data, line := b.data, b.line; len(data) > 0; line++ {
		var rest []byte
		p.cells, rest = p.syntax.record(p.cells[:0], data)
		if !blank(p.cells) {
			if err := p.row(line); err != nil {
				return err
			}
		}
		if quoted {
			line += bytes.Count(data[:len(data)-len(rest)], newline) - 1
		}
		data = rest
	}
	return nil
}

// row adds p.cells to the batch.
func (p *parser) row(line int) error {
	// Cells could have shifted in a row of another width, so none is trusted.
	if n, want := len(p.cells), p.req.Width; n < want || !blank(p.cells[want:]) {
		return table.Errorf(line, "the row has %d cells where the table has %d; look for a stray separator or a file cut short", n, want)
	}
	b := p.batch
	for i, c := range p.req.Numbers {
		text := unquote(p.cells[c.Index], &p.scratch)
		v, ok := cell.Number(text)
		if !ok {
			return cell.Invalid(line, c, text)
		}
		b.Numbers[i] = append(b.Numbers[i], v)
	}
	for i, c := range p.req.Labels {
		b.Labels[i].Append(unquote(p.cells[c.Index], &p.scratch))
	}
	b.Lines = append(b.Lines, line)
	return nil
}
