package parquet

import (
	"encoding/binary"
	"math/bits"

	pq "github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/schema"
)

const byteStreamSplit = pq.Encoding(9)

// simplify rewrites as PLAIN the encodings that Arrow v15 lacks or misreads. The
// page holds at most limit values.
func simplify(data []byte, encoding pq.Encoding, c *schema.Column, limit int) ([]byte, pq.Encoding, error) {
	width, ok := c.PhysicalType().ByteSize(), false
	if c.PhysicalType() == pq.Types.FixedLenByteArray {
		width = c.TypeLength()
	}
	switch kind := c.PhysicalType(); {
	case len(data) == 0: // all null
		ok = true
	case encoding == byteStreamSplit:
		if ok = kind != pq.Types.ByteArray && width > 0 && len(data)%width == 0; ok {
			data = interleave(data, width)
		}
	case encoding == pq.Encodings.DeltaBinaryPacked:
		if kind == pq.Types.Int32 || kind == pq.Types.Int64 {
			data, ok = plainIntegers(data, width, limit)
		}
	case encoding == pq.Encodings.DeltaLengthByteArray, encoding == pq.Encodings.DeltaByteArray:
		if kind == pq.Types.ByteArray || kind == pq.Types.FixedLenByteArray {
			data, ok = plainBytes(data, encoding == pq.Encodings.DeltaByteArray, kind == pq.Types.ByteArray, limit)
		}
	default:
		return data, encoding, nil
	}
	if !ok {
		return nil, 0, errDamagedPage
	}
	return data, pq.Encodings.Plain, nil
}

// interleave gathers each value's bytes from width streams.
func interleave(streams []byte, width int) []byte {
	plain := make([]byte, len(streams))
	n := len(streams) / width
	for b := range width {
		for i, v := range streams[b*n : (b+1)*n] {
			plain[i*width+b] = v
		}
	}
	return plain
}

func plainIntegers(data []byte, width, limit int) (plain []byte, ok bool) {
	values, _, ok := deltas(data, limit)
	plain = make([]byte, 0, width*len(values)+8)
	for _, v := range values {
		plain = binary.LittleEndian.AppendUint64(plain, uint64(v))[:len(plain)+width]
	}
	return plain, ok
}

// plainBytes reads the lengths of byte strings and then their bytes. If shared,
// the lengths of what each has in common with the one before come first.
func plainBytes(data []byte, shared, withLengths bool, limit int) (plain []byte, ok bool) {
	var prefixes []int64
	if shared {
		if prefixes, data, ok = deltas(data, limit); !ok {
			return nil, false
		}
	}
	lengths, data, ok := deltas(data, limit)
	if !ok || shared && len(prefixes) != len(lengths) {
		return nil, false
	}
	var last []byte
	for i, length := range lengths {
		prefix, n := 0, int(int32(length))
		if shared {
			prefix = int(int32(prefixes[i]))
		}
		if prefix < 0 || prefix > len(last) || n < 0 || n > len(data) || len(plain) > maxPageBytes {
			return nil, false
		}
		last, data = append(last[:prefix], data[:n]...), data[n:]
		if withLengths {
			plain = binary.LittleEndian.AppendUint32(plain, uint32(len(last)))
		}
		plain = append(plain, last...)
	}
	return plain, true
}

// cursor reads from the front of a page. Once it has failed, it returns zeros.
type cursor struct {
	rest   []byte
	failed bool
}

func (c *cursor) unsigned() uint64 {
	v, n := binary.Uvarint(c.rest)
	c.rest, c.failed = c.rest[max(n, 0):], c.failed || n <= 0
	return v
}

func (c *cursor) signed() int64 {
	v := c.unsigned()
	return int64(v>>1) ^ -int64(v&1)
}

func (c *cursor) bytes(n uint64) []byte {
	if c.failed = c.failed || n > uint64(len(c.rest)); c.failed {
		return nil
	}
	b := c.rest[:n]
	c.rest = c.rest[n:]
	return b
}

// deltas reads DELTA_BINARY_PACKED: a first value, then blocks of differences.
// A block has its least difference, and parts packed at their own bit widths.
func deltas(data []byte, limit int) (values []int64, rest []byte, ok bool) {
	c := cursor{rest: data}
	block, parts, total, v := c.unsigned(), c.unsigned(), c.unsigned(), c.signed()
	if c.failed || parts == 0 || block > 1<<16 || parts > block || block%(8*parts) != 0 || total > uint64(min(limit, maxPageBytes/8)) {
		return nil, nil, false
	}
	if total > 0 {
		values = append(values, v)
	}
	for uint64(len(values)) < total && !c.failed {
		least := c.signed()
		for _, width := range c.bytes(parts) {
			n := min(block/parts, total-uint64(len(values)))
			if n == 0 {
				break
			}
			// The last part should be padded to its full size, but need not be.
			packed := c.bytes(max((n*uint64(width)+7)/8, min(block/parts*uint64(width)/8, uint64(len(c.rest)))))
			if c.failed || width > 64 {
				return nil, nil, false
			}
			for i := range int(n) {
				v += least + int64(unpack(packed, i*int(width), int(width)))
				values = append(values, v)
			}
		}
	}
	return values, c.rest, !c.failed
}

// unpack returns width bits from a bit offset, the lowest first.
func unpack(packed []byte, offset, width int) (v uint64) {
	for got := 0; got < width; {
		at := offset + got
		v |= uint64(packed[at/8]>>(at%8)) << got
		got += 8 - at%8
	}
	return v & (1<<width - 1)
}

func levelBits(c *schema.Column) int { return bits.Len16(uint16(max(c.MaxDefinitionLevel(), 1))) }

// holdsRuns reports whether run-length encoded data holds n values. Arrow waits
// for ever on levels that end early.
func holdsRuns(data []byte, width, n int) bool {
	c := cursor{rest: data}
	for left := uint64(n); left > 0; {
		header := c.unsigned()
		run, size := header>>1, uint64(width+7)/8
		if c.failed || run == 0 || header >= 1<<32 {
			return false
		}
		if header&1 != 0 { // groups of eight, packed
			if run *= 8; run >= 1<<31 {
				return false
			}
			size = (min(run, left)*uint64(width) + 7) / 8
		}
		c.bytes(size)
		left -= min(run, left)
	}
	return !c.failed
}
