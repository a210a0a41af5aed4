package parquet

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/andybalholm/brotli"
	"github.com/apache/arrow/go/v15/parquet/compress"
	"github.com/golang/snappy"
	"github.com/klauspost/compress/zstd"
	"github.com/pierrec/lz4/v4"
)

// lz4Raw is the codec number of LZ4_RAW.
const lz4Raw = compress.Compression(7)

// decompress returns the size bytes that data holds. It takes no more memory
// than data could really fill.
func decompress(codec compress.Compression, data []byte, size int) (out []byte, err error) {
	const bestRatio = 256 // of snappy and LZ4
	if size == 0 {
		return nil, nil
	}
	switch codec {
	case compress.Codecs.Uncompressed:
		out = data
	case compress.Codecs.Snappy:
		if n, _ := snappy.DecodedLen(data); n == size && size/bestRatio <= len(data) {
			out, err = snappy.Decode(nil, data)
		}
	case lz4Raw, compress.Codecs.Lz4:
		if size/bestRatio <= len(data) {
			out, err = decodeLZ4(data, size, codec != lz4Raw)
		}
	case compress.Codecs.Gzip, compress.Codecs.Zstd, compress.Codecs.Brotli:
		out, err = decodeStream(codec, bytes.NewReader(data), size)
	default:
		return nil, fmt.Errorf("the codec %s is not supported", codec)
	}
	if err != nil || len(out) != size {
		return nil, errDamagedPage
	}
	return out, nil
}

func decodeStream(codec compress.Compression, stored io.Reader, size int) (out []byte, err error) {
	var r io.Reader
	switch codec {
	case compress.Codecs.Gzip:
		r, err = gzip.NewReader(stored)
	case compress.Codecs.Zstd:
		var z *zstd.Decoder
		if z, err = zstd.NewReader(stored, zstd.WithDecoderConcurrency(1), zstd.WithDecoderLowmem(true)); err == nil {
			defer z.Close()
		}
		r = z
	default:
		r = brotli.NewReader(stored)
	}
	if err != nil {
		return nil, err
	}
	if out, err = readExactly(r, size); err == nil {
		_, err = io.CopyN(io.Discard, r, 1) // checksums come last
		if errors.Is(err, io.EOF) {
			return out, nil
		}
	}
	return nil, errDamagedPage
}

// decodeLZ4 reads one LZ4 block. Under the older codec number, some writers put
// blocks in Hadoop's frames instead: each follows its two sizes.
func decodeLZ4(data []byte, size int, maybeFramed bool) ([]byte, error) {
	out := make([]byte, size)
	for rest, done := data, 0; maybeFramed && len(rest) >= 8; {
		stored := int64(binary.BigEndian.Uint32(rest[4:]))
		if stored > int64(len(rest)-8) {
			break
		}
		n, err := lz4.UncompressBlock(rest[8:8+stored], out[done:])
		if err != nil || int64(n) != int64(binary.BigEndian.Uint32(rest)) {
			break
		}
		if rest, done = rest[8+stored:], done+n; done == size {
			return out, nil
		}
	}
	n, err := lz4.UncompressBlock(data, out)
	return out[:max(n, 0)], err
}

// readExactly reads n bytes, taking memory only as they arrive.
func readExactly(r io.Reader, n int) ([]byte, error) {
	var b bytes.Buffer
	b.Grow(min(n, 1<<21) + bytes.MinRead)
	_, err := io.CopyN(&b, r, int64(n))
	return b.Bytes(), err
}
