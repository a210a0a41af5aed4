// Package text reads delimited text as a table. It streams the file in blocks
// and parses them in parallel.
package text

import (
	"cmp"
	"context"
	"errors"
	"io"

	"github.com/levyfit/levyfit/ingest/internal/table"
)

// Table is an open delimited file.
type Table struct {
	blocks   *blockReader
	grid     bool
	notation notation
	first    block
	head     table.Head
	ends     []int // offset in first after each head row
	doubts   doubts
	order    order
}

// Open reads the start of r. The options must be valid.
func Open(r io.Reader, o Options) (*Table, error) {
	chosen, err := o.encoding()
	if err != nil {
		return nil, err
	}
	if r, err = decode(r, chosen); err != nil {
		return nil, err
	}
	blocks := &blockReader{r: r, line: 1}
	if err := blocks.findSyntax(o); err != nil {
		return nil, err
	}
	mark := decimalMarks[o.Decimal]
	t := &Table{blocks: blocks, grid: o.Grid, notation: notation{mark: mark, chosen: mark != 0}}
	if t.first, err = blocks.next(nil); errors.Is(err, io.EOF) {
		return t, nil
	} else if err != nil {
		return nil, err
	}
	return t, t.readHead()
}

// findSyntax moves to the start of the table, and learns how it is written.
func (b *blockReader) findSyntax(o Options) error {
	if err := b.skipLines(o.SkipLines); err != nil {
		return err
	}
	if err := b.readStart(); err != nil {
		return err
	}
	sep := separators[o.Separator]
	if m := sepLine.FindSubmatch(b.rest); m != nil {
		sep = cmp.Or(sep, m[1][0])
		b.rest = b.rest[len(m[0]):]
		b.line++
	}
	b.syntax = sniff(b.rest, sep)
	return nil
}

// Head implements table.Table.
func (t *Table) Head() table.Head { return t.head }

// job is a block on its way from the reader through a parser to the caller.
type job struct {
	block
	parser *parser
	done   chan error
}

// Scan implements table.Table.
func (t *Table) Scan(ctx context.Context, req table.Request, emit func(*table.Batch) error) error {
	if req.Skip > 0 {
		end := t.ends[req.Skip-1]
		t.first = block{t.first.data[end:], t.lineAt(end), t.first.last}
	}
	emit = table.Filling(req, emit)
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()

	// The fixed stock of jobs bounds memory; slots bounds the cores used.
	slots := make(chan struct{}, max(req.Workers, 1))
	stock := 2*cap(slots) + 2
	free, started := make(chan *job, stock), make(chan *job, stock)
	for range stock {
		p := newParser(t.blocks.syntax, t.grid, req)
		p.header = t.head.Rows[:req.Skip]
		free <- &job{parser: p, done: make(chan error, 1)}
	}
	go t.feed(ctx, free, started, slots)
	for {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case j := <-started:
			err := <-j.done
			if err == nil {
				t.doubts.merge(j.parser)
				t.order.follow(j.parser)
				err = emit(j.parser.batch)
			}
			if errors.Is(err, io.EOF) {
				return nil
			} else if err != nil {
				return err
			}
			free <- j
		}
	}
}

// feed reads blocks into free jobs and starts them. The last job carries the
// error that ended reading.
func (t *Table) feed(ctx context.Context, free <-chan *job, started chan<- *job, slots chan struct{}) {
	for first := true; ctx.Err() == nil; first = false {
		var j *job
		select {
		case <-ctx.Done():
			return
		case j = <-free:
		}
		var err error
		if first {
			j.block = t.first
		} else {
			j.block, err = t.blocks.next(j.data)
		}
		if t.notation.mark == 0 {
			t.notation = survey(t.blocks.syntax, j.parser.req, j.data)
		}
		j.parser.notation = t.notation
		started <- j
		if err != nil {
			j.done <- err
			return
		}
		go func() {
			slots <- struct{}{}
			j.done <- j.parser.parse(j.block)
			<-slots
		}()
	}
}
