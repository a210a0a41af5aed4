package parquet

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"slices"

	"github.com/apache/arrow/go/v15/arrow/memory"
	pq "github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/compress"
	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/schema"
	"github.com/apache/thrift/lib/go/thrift"
)

// maxPageBytes limits a page, decompressed. Writers aim at 1 MiB, but some put
// a whole row group in one.
const maxPageBytes = 1 << 30

// The kinds of page.
const (
	dataPage       = 0
	dictionaryPage = 2
	dataPageV2     = 3
)

var errDamagedPage = errors.New("a page is damaged")

// pages feeds Arrow's column readers in place of Arrow's own page reader, which
// lacks LZ4_RAW and BYTE_STREAM_SPLIT and believes every size in a header.
// Each data page is handed over in one form: version 2, with definition levels,
// and its values plain or in a dictionary.
type pages struct {
	r      *bufio.Reader
	thrift walker
	codec  compress.Compression
	column *schema.Column
	// left counts the values still to come.
	left int64
	page file.Page
	err  error
}

func newPages(chunk io.Reader, codec compress.Compression, column *schema.Column, values int64) *pages {
	r := bufio.NewReaderSize(chunk, 1<<16)
	return &pages{r: r, thrift: newWalker(&thrift.StreamTransport{Reader: r}), codec: codec, column: column, left: values}
}

// These complete file.PageReader. Arrow's column readers need only Page and Err.
func (p *pages) Page() file.Page                                                           { return p.page }
func (p *pages) Err() error                                                                { return p.err }
func (p *pages) SetMaxPageHeaderSize(int)                                                  {}
func (p *pages) Reset(pq.BufferedReader, int64, compress.Compression, *file.CryptoContext) {}

func (p *pages) Next() bool {
	for p.page = nil; p.page == nil && p.left > 0 && p.err == nil; {
		p.page, p.err = p.read()
	}
	return p.page != nil
}

type pageHeader struct {
	kind, size, storedSize, checksum int32
	values, encoding, levelEncoding  int32
	// Version 2 keeps its levels uncompressed, and may keep its values so.
	levelBytes, repetitionBytes, compressed int32
}

func (p *pages) header() (pageHeader, error) {
	h, w := pageHeader{compressed: 1}, p.thrift
	own := w.integers(&h.kind, &h.size, &h.storedSize, &h.checksum)
	err := w.fields(func(id int16, kind thrift.TType) error {
		switch {
		case kind != thrift.STRUCT:
			return own(id, kind)
		case id == 5:
			return w.fields(w.integers(&h.values, &h.encoding, &h.levelEncoding))
		case id == 7:
			return w.fields(w.integers(&h.values, &h.encoding))
		case id == 8:
			return w.fields(w.integers(&h.values, nil, nil, &h.encoding, &h.levelBytes, &h.repetitionBytes, &h.compressed))
		}
		return errSkip
	})
	switch {
	case err != nil, min(h.size, h.storedSize, h.values, h.levelBytes, h.repetitionBytes) < 0,
		int64(h.levelBytes)+int64(h.repetitionBytes) > int64(min(h.size, h.storedSize)):
		return h, errDamagedPage
	case max(h.size, h.storedSize) > maxPageBytes:
		return h, fmt.Errorf("a page is larger than %d MiB", maxPageBytes>>20)
	}
	return h, nil
}

// read returns the next page, or nil for one that holds no values.
func (p *pages) read() (file.Page, error) {
	h, err := p.header()
	if err != nil {
		return nil, err
	}
	stored, err := readExactly(p.r, int(h.storedSize))
	if err != nil || h.checksum != 0 && uint32(h.checksum) != crc32.ChecksumIEEE(stored) {
		return nil, errDamagedPage
	}
	if h.kind != dictionaryPage && (h.values == 0 || h.kind != dataPage && h.kind != dataPageV2) {
		return nil, nil
	}
	plain := int(h.repetitionBytes + h.levelBytes)
	levels, data := stored[h.repetitionBytes:plain], stored[plain:]
	if h.compressed != 0 {
		if data, err = decompress(p.codec, data, int(h.size)-plain); err != nil {
			return nil, err
		}
	}
	if h.kind != dictionaryPage {
		return p.dataPage(h, levels, data)
	}
	if int(h.values) > len(data) {
		return nil, errDamagedPage
	}
	return file.NewDictionaryPage(memory.NewBufferBytes(data), h.values, pq.Encoding(h.encoding)), nil
}

func (p *pages) dataPage(h pageHeader, levels, data []byte) (file.Page, error) {
	if p.left -= int64(h.values); p.left < 0 {
		return nil, errors.New("a page has more values than the footer lists")
	}
	switch {
	case p.column.MaxDefinitionLevel() == 0:
		levels = append(binary.AppendUvarint(nil, uint64(h.values)<<1), 1) // one run: all present
	case h.kind == dataPage:
		if pq.Encoding(h.levelEncoding) != pq.Encodings.RLE {
			return nil, errors.New("its nulls are stored in the obsolete BIT_PACKED encoding")
		}
		if len(data) < 4 || int64(binary.LittleEndian.Uint32(data)) > int64(len(data)-4) {
			return nil, errDamagedPage
		}
		end := 4 + int(binary.LittleEndian.Uint32(data))
		levels, data = data[4:end], data[end:]
	}
	if !holdsRuns(levels, levelBits(p.column), int(h.values)) {
		return nil, errDamagedPage
	}
	data, encoding, err := simplify(data, pq.Encoding(h.encoding), p.column, int(h.values))
	if err != nil {
		return nil, err
	}
	page := slices.Concat(levels, data)
	return file.NewDataPageV2(memory.NewBufferBytes(page), h.values, 0, h.values, encoding, int32(len(levels)), 0, int32(len(page)), false), nil
}

// nullable describes a column as pages presents it.
func nullable(c *schema.Column) *schema.Column {
	return schema.NewColumn(c.SchemaNode().(*schema.PrimitiveNode), max(c.MaxDefinitionLevel(), 1), 0)
}
