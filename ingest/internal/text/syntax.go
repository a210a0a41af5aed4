package text

import (
	"bytes"
	"unicode"
	"unicode/utf8"
)

var newline = []byte{'\n'}

// syntax says how records are written. A cell may be quoted, and can then hold
// separators, newlines and doubled quotes; a quote elsewhere is ordinary text.
type syntax struct {
	// sep separates cells. A space stands for any run of spaces and tabs.
	sep byte
	// hashIsData is set where the rows of data themselves start with #.
	hashIsData bool
}

func (s syntax) separates(c byte) bool { return c == s.sep || s.sep == ' ' && c == '\t' }

// isComment reports whether the record at the start of data is a comment line.
func (s syntax) isComment(data []byte) bool {
	data = data[skipSpaces(data, 0):]
	if len(data) < 2 {
		return false
	}
	switch data[0] {
	case '#':
		return !s.hashIsData && !startsWithErrorValue(data)
	case '%':
		return true
	case '/', '`': // the second is the fence around text copied from Markdown
		return data[1] == data[0]
	}
	return false
}

func skipSpaces(data []byte, at int) int {
	for at < len(data) && data[at] == ' ' {
		at++
	}
	return at
}

// cutLine splits data, which ends in a newline, after its first.
func cutLine(data []byte) (line, rest []byte) {
	end := bytes.IndexByte(data, '\n') + 1
	return data[:end], data[end:]
}

// lastRecordEnd returns the offset after the last newline outside quotes, or 0.
func (s syntax) lastRecordEnd(data []byte) int {
	end := 0
	for at := 0; ; {
		open := s.openingQuote(data, at)
		i := bytes.LastIndexByte(data[at:open], '\n')
		if i >= 0 {
			end = at + i + 1
		}
		if open == len(data) {
			return end
		}
		var length int
		if (i >= 0 || at == 0) && s.isComment(data[end:]) {
			length = bytes.IndexByte(data[open:], '\n') - 1
		} else {
			length = closingQuote(data[open:])
		}
		if length < 0 {
			return end
		}
		at = open + length + 1
	}
}

// openingQuote returns the offset of the first quote from at on that starts a
// cell, perhaps after spaces, or len(data).
func (s syntax) openingQuote(data []byte, at int) int {
	for ; ; at++ {
		i := bytes.IndexByte(data[at:], '"')
		if i < 0 {
			return len(data)
		}
		at += i
		before := at - 1
		for before >= 0 && data[before] == ' ' && s.sep != ' ' {
			before--
		}
		if before < 0 || data[before] == '\n' || s.separates(data[before]) {
			return at
		}
	}
}

// closingQuote returns the offset of the quote that closes data[0], or -1.
func closingQuote(data []byte) int {
	for at := 1; ; at += 2 {
		i := bytes.IndexByte(data[at:], '"')
		if i < 0 {
			return -1
		}
		if at += i; at+1 == len(data) || data[at+1] != '"' {
			return at
		}
	}
}

// record appends the cells of the first record of data, which ends in a newline,
// and returns what follows it. Cells keep their quotes. A record that is too wide
// gives maxColumns+1 cells.
func (s syntax) record(cells [][]byte, data []byte) (_ [][]byte, rest []byte) {
	for at := 0; ; at++ {
		at = s.cellStart(data, at)
		start := at
		if data[at] == '"' {
			at += max(closingQuote(data[at:]), 0)
		}
		at = s.cellEnd(data, at)
		text, last := data[start:at], data[at] == '\n'
		if padding := last && s.sep == ' ' && len(trim(text)) == 0; !padding && len(cells) <= maxColumns {
			cells = append(cells, text)
		}
		if last {
			return cells, data[at+1:]
		}
	}
}

// cellStart skips the padding before a cell.
func (s syntax) cellStart(data []byte, at int) int {
	for data[at] == ' ' || data[at] == '\t' && s.sep == ' ' {
		at++
	}
	return at
}

// cellEnd returns the offset of the next separator or newline.
func (s syntax) cellEnd(data []byte, at int) int {
	for data[at] != '\n' && !s.separates(data[at]) {
		at++
	}
	return at
}

// content returns the trimmed text of a cell, in scratch if it has to be rewritten.
func content(text []byte, scratch *[]byte) []byte {
	if text = trim(text); len(text) == 0 || text[0] != '"' {
		return text
	}
	closing := closingQuote(text)
	if closing < 0 {
		return text
	}
	out := (*scratch)[:0]
	for i := 1; i < closing; i++ {
		out = append(out, text[i])
		if text[i] == '"' {
			i++
		}
	}
	out = append(out, text[closing+1:]...)
	*scratch = out
	return trim(out)
}

// trim removes spaces and what is as invisible: NULs, the end-of-file mark of
// DOS, and the byte-order marks of files that were joined.
func trim(text []byte) []byte {
	if n := len(text); n == 0 || isVisibleASCII(text[0]) && isVisibleASCII(text[n-1]) {
		return text
	}
	return bytes.TrimFunc(text, func(r rune) bool { return r <= ' ' || r == '\uFEFF' || r == '\u200B' || unicode.IsSpace(r) })
}

func isVisibleASCII(c byte) bool { return ' ' < c && c < utf8.RuneSelf }

// filled returns the number of cells up to the last that is not empty.
func filled(cells [][]byte) int {
	for n := len(cells); n > 0; n-- {
		if text := trim(cells[n-1]); len(text) > 0 && string(text) != `""` {
			return n
		}
	}
	return 0
}
