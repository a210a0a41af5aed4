package text

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// decode returns the text of r without its byte-order mark.
func decode(r io.Reader) (io.Reader, error) {
	br := bufio.NewReader(r)
	start, err := br.Peek(512)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if bytes.IndexByte(start, 0) >= 0 {
		return nil, errors.New("neither UTF-8 text nor Parquet; save the tracks as CSV")
	}
	if bom := []byte("\uFEFF"); bytes.HasPrefix(start, bom) {
		_, err = br.Discard(len(bom))
		return br, err
	}
	return br, nil
}

// toString returns a header cell as UTF-8, reading it as Windows-1252 if it is not.
func toString(text []byte) string {
	if !utf8.Valid(text) {
		if decoded, err := charmap.Windows1252.NewDecoder().Bytes(text); err == nil {
			return string(decoded)
		}
	}
	return string(text)
}
