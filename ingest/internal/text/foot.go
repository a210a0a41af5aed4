package text

import (
	"bytes"
	"slices"
	"strings"
)

// summaryWords start the rows that people and programs add below a table.
var summaryWords = []string{"total", "totals", "grand total", "sum", "mean", "average", "median", "sd", "min", "max", "count"}

// cutFoot removes the rows of totals and means that end the last block, and
// returns the line of the first, or 0. A word that also starts an earlier row is
// taken for data.
func (s syntax) cutFoot(b *block) (line int) {
	start := -1
	seen := map[string]bool{}
	var cells [][]byte
	var scratch []byte
	for data := b.data; len(data) > 0; {
		at := len(b.data) - len(data)
		if s.isComment(data) {
			_, data = cutLine(data)
			continue
		}
		if cells, data = s.record(cells[:0], data); filled(cells) == 0 {
			continue
		}
		first := cells[slices.IndexFunc(cells, func(c []byte) bool { return len(trim(c)) > 0 })]
		name := bytes.TrimSuffix(content(first, &scratch), []byte{':'})
		i := slices.IndexFunc(summaryWords, func(word string) bool { return len(word) == len(name) && strings.EqualFold(word, string(name)) })
		if i < 0 || seen[summaryWords[i]] {
			start = -1
			continue
		}
		if seen[summaryWords[i]] = true; start < 0 {
			start = at
		}
	}
	if start < 0 {
		return 0
	}
	b.data = b.data[:start]
	return b.line + bytes.Count(b.data, newline)
}
