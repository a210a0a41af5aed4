package text

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

const utf8Mark = "\uFEFF"

var (
	utf16LE = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	utf16BE = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
)

// byteOrderMarks has UTF-32 first, since its mark starts like that of UTF-16.
var byteOrderMarks = []struct {
	mark     string
	encoding encoding.Encoding
}{
	{utf8Mark, nil},
	{"\xFF\xFE\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"\x00\x00\xFE\xFF", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"\xFF\xFE", utf16LE},
	{"\xFE\xFF", utf16BE},
}

// decode returns the text of r as UTF-8, going by its byte-order mark, or else
// by chosen. With neither, a code page passes unchanged: all the usual ones
// write digits and separators as ASCII does.
func decode(r io.Reader, chosen encoding.Encoding) (io.Reader, error) {
	br := bufio.NewReader(r)
	start, err := br.Peek(1024)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	for _, m := range byteOrderMarks {
		if bytes.HasPrefix(start, []byte(m.mark)) {
			_, err = br.Discard(len(m.mark))
			return decoded(br, m.encoding), err
		}
	}
	if chosen == nil {
		chosen = unmarkedUTF16(start)
	}
	if chosen == nil && isBinary(start) {
		return nil, errors.New("neither text nor a known format; save the tracks as CSV, or name the text's encoding with input.encoding")
	}
	return decoded(br, chosen), nil
}

func decoded(r io.Reader, e encoding.Encoding) io.Reader {
	if e == nil || e == unicode.UTF8 {
		return r
	}
	return transform.NewReader(r, e.NewDecoder())
}

// unmarkedUTF16 knows UTF-16 by the zero byte beside each ASCII character.
func unmarkedUTF16(start []byte) encoding.Encoding {
	var zeros [2]int
	for i, c := range start {
		if c == 0 {
			zeros[i%2]++
		}
	}
	switch most := len(start) / 4; {
	case zeros[1] > most && zeros[0] <= most/8:
		return utf16LE
	case zeros[0] > most+1 && zeros[1] <= most/8:
		return utf16BE
	}
	return nil
}

// isBinary allows for the odd control character, and for text padded with NULs.
func isBinary(start []byte) bool {
	controls := 0
	for _, c := range start {
		if 0 < c && c < '\t' || '\r' < c && c < 0x1A {
			controls++
		}
	}
	return controls > len(start)/50 || bytes.Count(start, []byte{0}) > len(start)/2
}

// appendUTF8 appends text, reading each byte that is not UTF-8 as Windows-1252.
// The five bytes which that leaves out are kept as in Latin-1, so that different
// names stay different.
func appendUTF8(dst, text []byte) []byte {
	for len(text) > 0 {
		r, size := utf8.DecodeRune(text)
		if r == utf8.RuneError && size == 1 {
			if r = charmap.Windows1252.DecodeByte(text[0]); r == utf8.RuneError {
				r = rune(text[0])
			}
		}
		dst, text = utf8.AppendRune(dst, r), text[size:]
	}
	return dst
}

// mendLineEnds turns each CR that ends a line by itself into LF. CR CR LF, which
// Windows makes of CR LF in text mode, stays one line end. The last two bytes
// are left for the next call, since their meaning depends on what follows.
func mendLineEnds(data []byte) {
	for at := 0; ; at++ {
		i := bytes.IndexByte(data[at:], '\r')
		if at += i; i < 0 || at+2 >= len(data) {
			return
		}
		if data[at+1] != '\n' && (data[at+1] != '\r' || data[at+2] != '\n') {
			data[at] = '\n'
		}
	}
}
