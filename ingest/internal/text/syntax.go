package text

import "bytes"

var newline = []byte{'\n'}

// syntax says how records are written. A cell may be quoted, and can then hold
// separators, newlines and doubled quotes; a quote elsewhere is ordinary text.
type syntax struct {
	// sep separates cells. A space stands for any run of spaces and tabs.
	sep byte
}

// sniff picks the separator that cuts most of the first lines into the same
// number of cells.
func sniff(start []byte) syntax {
	best, bestLines := syntax{','}, 0
	for _, s := range []syntax{{'\t'}, {';'}, {','}, {' '}} {
		widths := map[int]int{}
		data := start[:s.lastRecordEnd(start)]
		var cells [][]byte
		for n := 0; n < headRows && len(data) > 0; n++ {
			cells, data = s.record(cells[:0], data)
			if len(cells) < 2 || blank(cells) {
				continue
			}
			widths[len(cells)]++
			// Spaces also occur within cells, so they are the last resort.
			if lines := widths[len(cells)]; lines > bestLines && (s.sep != ' ' || lines > 2*bestLines) {
				best, bestLines = s, lines
			}
		}
	}
	return best
}

func (s syntax) separates(c byte) bool { return c == s.sep || s.sep == ' ' && c == '\t' }

// lastRecordEnd returns the offset after the last newline outside quotes, or 0.
func (s syntax) lastRecordEnd(data []byte) int {
	end := 0
	for at := 0; ; {
		open := s.openingQuote(data, at)
		if i := bytes.LastIndexByte(data[at:open], '\n'); i >= 0 {
			end = at + i + 1
		}
		if open == len(data) {
			return end
		}
		closing := closingQuote(data[open:])
		if closing < 0 {
			return end
		}
		at = open + closing + 1
	}
}

// openingQuote returns the offset of the first quote from at on that starts a
// cell, or len(data).
func (s syntax) openingQuote(data []byte, at int) int {
	for ; ; at++ {
		i := bytes.IndexByte(data[at:], '"')
		if i < 0 {
			return len(data)
		}
		if at += i; at == 0 || data[at-1] == '\n' || s.separates(data[at-1]) {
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

// record appends the cells of the first record of data, which holds only whole
// records, and returns what follows it. Cells keep their quotes.
func (s syntax) record(cells [][]byte, data []byte) (_ [][]byte, rest []byte) {
	for at := 0; ; at++ {
		for s.sep == ' ' && s.separates(data[at]) {
			at++
		}
		start := at
		if data[at] == '"' {
			at += closingQuote(data[at:])
		}
		for data[at] != '\n' && !s.separates(data[at]) {
			at++
		}
		if data[at] != '\n' {
			cells = append(cells, data[start:at])
			continue
		}
		last := data[start:at]
		if n := len(last) - 1; n >= 0 && last[n] == '\r' {
			last = last[:n]
		}
		if len(last) > 0 || s.sep != ' ' {
			cells = append(cells, last)
		}
		return cells, data[at+1:]
	}
}

// unquote returns the text of a cell, in scratch if it has to be rewritten.
func unquote(text []byte, scratch *[]byte) []byte {
	if len(text) == 0 || text[0] != '"' {
		return text
	}
	closing := closingQuote(text)
	out := (*scratch)[:0]
	for i := 1; i < closing; i++ {
		out = append(out, text[i])
		if text[i] == '"' {
			i++
		}
	}
	*scratch = append(out, text[closing+1:]...)
	return *scratch
}

func blank(cells [][]byte) bool {
	for _, c := range cells {
		if len(c) > 0 && (c[0] > ' ' || len(bytes.TrimSpace(c)) > 0) {
			return false
		}
	}
	return true
}
