package parquet

import (
	"encoding/binary"
	"slices"

	"github.com/apache/arrow/go/v15/arrow/memory"
	pq "github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/schema"
)

// plainPages rewrites BYTE_STREAM_SPLIT pages, which Arrow v15 cannot decode,
// as PLAIN.
type plainPages struct {
	file.PageReader
	column *schema.Column
}

func (p *plainPages) Page() file.Page {
	page := p.PageReader.Page()
	const byteStreamSplit = 9
	if page == nil || page.Encoding() != byteStreamSplit {
		return page
	}
	width := p.column.PhysicalType().ByteSize()
	switch d := page.(type) {
	case *file.DataPageV1:
		levels := 0
		if p.column.MaxDefinitionLevel() > 0 {
			if d.DefinitionLevelEncoding() != pq.Encodings.RLE {
				return page // Arrow refuses it
			}
			levels = 4 + int(binary.LittleEndian.Uint32(d.Data()))
		}
		return file.NewDataPageV1(interleave(d.Data(), levels, width), d.NumValues(), pq.Encodings.Plain,
			d.DefinitionLevelEncoding(), d.RepetitionLevelEncoding(), d.UncompressedSize())
	case *file.DataPageV2:
		levels := int(d.DefinitionLevelByteLen() + d.RepetitionLevelByteLen())
		return file.NewDataPageV2(interleave(d.Data(), levels, width), d.NumValues(), d.NumNulls(), d.NumRows(), pq.Encodings.Plain,
			d.DefinitionLevelByteLen(), d.RepetitionLevelByteLen(), d.UncompressedSize(), false)
	}
	return page
}

// interleave copies a page, gathering each value's bytes from the width
// streams that follow the levels.
func interleave(page []byte, levels, width int) *memory.Buffer {
	out := slices.Clone(page)
	streams, plain := page[levels:], out[levels:]
	n := len(streams) / width
	for b := range width {
		for i, v := range streams[b*n : (b+1)*n] {
			plain[i*width+b] = v
		}
	}
	return memory.NewBufferBytes(out)
}
