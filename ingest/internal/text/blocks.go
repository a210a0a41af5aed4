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
	// tailSize bytes are held back from each block, so that the last block has
	// the whole foot of the table.
	tailSize = 16 << 10

	maxRecord  = 16 << 20
	maxColumns = 100_000
)

// block is a stretch of whole records, each ending in a newline.
type block struct {
	data []byte
	line int // of the first byte
	last bool
}

// blockReader cuts a stream into blocks that can be parsed independently.
type blockReader struct {
	r      io.Reader
	syntax syntax
	rest   []byte // read, but not yet in a block
	line   int
	eof    bool
}

// fill appends up to n more bytes of the stream to buf. It does not use
// io.ReadFull, which reports a damaged stream just as it does a short one.
func (b *blockReader) fill(buf []byte, n int) ([]byte, error) {
	old := len(buf)
	buf = slices.Grow(buf, n+2)
	for !b.eof && len(buf) < old+n {
		got, err := b.r.Read(buf[len(buf) : old+n])
		buf = buf[:len(buf)+got]
		if b.eof = errors.Is(err, io.EOF); b.eof {
			buf = append(buf, '\n', '\n')
		} else if err != nil {
			return nil, err
		}
	}
	mendLineEnds(buf[max(old-2, 0):])
	return buf, nil
}

// skipLines discards n lines, whatever they hold.
func (b *blockReader) skipLines(n int) (err error) {
	for n > 0 {
		i := bytes.IndexByte(b.rest, '\n')
		switch {
		case i >= 0:
			b.rest = b.rest[i+1:]
			b.line++
			n--
		case b.eof:
			return errors.New("input.skip_lines is more than the file has lines")
		default:
			if b.rest, err = b.fill(b.rest[max(len(b.rest)-2, 0):], blockSize); err != nil {
				return err
			}
		}
	}
	return nil
}

// readStart reads far enough to hold the head, even of a very wide table.
func (b *blockReader) readStart() (err error) {
	for err == nil && !b.eof && len(b.rest) < maxRecord && (len(b.rest) < blockSize || bytes.Count(b.rest, newline) < 2*headRows) {
		b.rest, err = b.fill(b.rest, max(blockSize, len(b.rest)))
	}
	return err
}

// next returns the next block, stored in buf, or io.EOF.
func (b *blockReader) next(buf []byte) (block, error) {
	buf = append(buf[:0], b.rest...)
	for more := max(blockSize-len(buf), 0); ; more = max(min(len(buf), maxRecord+2*tailSize-len(buf)), tailSize) {
		var err error
		if buf, err = b.fill(buf, more); err != nil {
			return block{}, err
		}
		ready := buf
		if !b.eof {
			ready = buf[:len(buf)-tailSize]
		}
		end := b.syntax.lastRecordEnd(ready)
		switch {
		case end > 0:
			blk := block{buf[:end], b.line, b.eof && end == len(buf)}
			b.rest = append(b.rest[:0], buf[end:]...)
			b.line += bytes.Count(blk.data, newline)
			return blk, nil
		case len(buf) == 0:
			return block{}, io.EOF
		case len(ready) > maxRecord:
			return block{}, table.Errorf(b.line, "the row is longer than the limit of %d MiB; look for an unclosed quotation mark", maxRecord>>20)
		case b.eof:
			return block{}, table.Errorf(b.line, "a quotation mark opens a cell and is never closed; remove it, or if it is above the table, set input.skip_lines")
		}
	}
}
