package text

import (
	"bytes"
	"errors"
	"io"
	"slices"

	"github.com/levyfit/levyfit/ingest/internal/table"
)

const (
	blockSize = 256 << 10
	maxRecord = 16 << 20
)

// block is a stretch of whole records, each ending in a newline.
type block struct {
	data []byte
	line int // of the first byte
}

// blockReader cuts a stream into blocks that can be parsed independently.
type blockReader struct {
	r      io.Reader
	syntax syntax
	rest   []byte // read, but not yet in a block
	line   int
	eof    bool
}

// fill appends up to n more bytes of the stream to buf.
func (b *blockReader) fill(buf []byte, n int) ([]byte, error) {
	if b.eof {
		return buf, nil
	}
	buf = slices.Grow(buf, n)
	got, err := io.ReadFull(b.r, buf[len(buf):len(buf)+n])
	buf = buf[:len(buf)+got]
	if !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF) {
		return buf, err
	}
	b.eof = true
	return append(buf, '\n'), nil
}

// next returns the next block, stored in buf, or io.EOF.
func (b *blockReader) next(buf []byte) (block, error) {
	buf = append(buf[:0], b.rest...)
	for {
		var err error
		if buf, err = b.fill(buf, max(blockSize, len(buf))); err != nil {
			return block{}, err
		}
		end := b.syntax.lastRecordEnd(buf)
		switch {
		case end > 0:
			blk := block{buf[:end], b.line}
			b.rest = append(b.rest[:0], buf[end:]...)
			b.line += bytes.Count(blk.data, newline)
			return blk, nil
		case len(buf) == 0:
			return block{}, io.EOF
		case b.eof:
			return block{}, table.Errorf(b.line, "a quotation mark opens a cell and is never closed")
		case len(buf) > maxRecord:
			return block{}, table.Errorf(b.line, "the row is longer than %d MiB; look for an unclosed quotation mark", maxRecord>>20)
		}
	}
}
