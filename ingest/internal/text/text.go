// Package text reads delimited text as a table. It streams the file in blocks
// and parses them in parallel.
package text

import (
	"bytes"
	"context"
	"errors"
	"io"

	"github.com/levyfit/levyfit/ingest/internal/table"
)

const headRows = 64

// Table is an open delimited file.
type Table struct {
	blocks *blockReader
	first  block
	head   table.Head
	ends   []int // offset in first after each head row
}

// Open reads the start of r.
func Open(r io.Reader) (*Table, error) {
	r, err := decode(r)
	if err != nil {
		return nil, err
	}
	blocks := &blockReader{r: r, line: 1}
	if blocks.rest, err = blocks.fill(nil, blockSize); err != nil {
		return nil, err
	}
	blocks.syntax = sniff(blocks.rest)
	t := &Table{blocks: blocks}
	if t.first, err = blocks.next(nil); err != nil {
		return nil, err
	}
	t.readHead()
	return t, nil
}

func (t *Table) readHead() {
	var cells [][]byte
	var scratch []byte
	for data := t.first.data; len(data) > 0 && len(t.ends) < headRows; {
		if cells, data = t.blocks.syntax.record(cells[:0], data); blank(cells) {
			continue
		}
		row := make([]string, len(cells))
		for i, c := range cells {
			row[i] = toString(bytes.TrimSpace(unquote(c, &scratch)))
		}
		t.head.Rows = append(t.head.Rows, row)
		t.ends = append(t.ends, len(t.first.data)-len(data))
	}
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
		t.first = block{t.first.data[end:], 1 + bytes.Count(t.first.data[:end], newline)}
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()

	// The fixed stock of jobs bounds memory; slots bounds the cores used.
	slots := make(chan struct{}, max(req.Workers, 1))
	stock := 2*cap(slots) + 2
	free, started := make(chan *job, stock), make(chan *job, stock)
	for range stock {
		free <- &job{parser: newParser(t.blocks.syntax, req), done: make(chan error, 1)}
	}
	go t.feed(ctx, free, started, slots)
	for {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case j := <-started:
			err := <-j.done
			if err == nil {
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
