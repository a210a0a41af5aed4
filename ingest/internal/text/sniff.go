package text

import (
	"bytes"
	"maps"
	"regexp"
	"slices"
)

// sepLine is the first line by which a file tells Excel its separator.
var sepLine = regexp.MustCompile(`^"?(?i:sep)=([,;\t |])"?[,;\t]*\r*\n`)

// sniff returns the syntax under which the start of a file looks most like a
// table of numbers. A chosen separator is the only one tried.
func sniff(start []byte, chosen byte) syntax {
	candidates := []byte{',', '\t', ';', '|', ' '}
	if chosen != 0 {
		candidates = []byte{chosen}
	}
	best, bestScore := syntax{sep: candidates[0]}, 0.0
	for _, hashIsData := range []bool{false, true} {
		for _, sep := range candidates {
			s := syntax{sep, hashIsData}
			if score := s.score(start); score > bestScore {
				best, bestScore = s, score
			}
		}
		if !allHashed(start) {
			break
		}
	}
	if tabs := (syntax{'\t', best.hashIsData}); chosen == 0 && best.sep == ' ' && spacesAreText(tabs.commonest(start), best.commonest(start)) {
		return tabs
	}
	return best
}

// spacesAreText reports whether tabs make a table whose cells spaces would only cut up, as
// they would "cell 7". The score alone favours that, since it gains a number.
func spacesAreText(tabs, spaces shape) bool {
	switch {
	case tabs.rows < spaces.rows || tabs.numbers < tabs.rows || tabs.filled >= spaces.filled:
		return false
	case tabs.named && !spaces.named:
		return true
	case !tabs.named && (spaces.named || spaces.namedButOne):
		return false
	}
	return tabs.stuck == 0
}

// A shape is the rows of one width, and how a row of names fits them.
type shape struct {
	widthTally
	named, namedButOne bool
}

// commonest returns the shape with the most numbers.
func (s syntax) commonest(start []byte) (best shape) {
	tallies, names := s.tally(start[:s.lastRecordEnd(start)])
	for _, width := range slices.Sorted(maps.Keys(tallies)) {
		if t := tallies[width]; t.numbers > best.numbers {
			best = shape{t, names[width] || names[t.filled], names[t.filled-1]}
		}
	}
	return best
}

// allHashed reports whether every line with numbers, but for a few, starts with #,
// as when tracks are named #1, #2 and so on.
func allHashed(start []byte) bool {
	hashed, others := 0, 0
	for line := range bytes.Lines(start) {
		if len(line) > 1 && line[0] == '#' && line[1] != ' ' {
			hashed++
		} else if bytes.ContainsAny(line, "0123456789") {
			others++
		}
	}
	return others <= 1 && hashed > others
}

// widthTally sums up the rows of one width.
type widthTally struct {
	rows, numbers int
	filled        int // the most cells that a row uses
	stuck         int // the cells that hold several numbers and nothing else
}

// score counts the rows of the commonest width, weighted by the share of their
// cells that are numbers: a wrong separator leaves numbers stuck together. A row
// of names that fits counts double.
func (s syntax) score(start []byte) float64 {
	tallies, names := s.tally(start[:s.lastRecordEnd(start)])
	best := 0.0
	for width, t := range tallies {
		// Of two readings that give only numbers, the one with fewer cells has
		// not cut any at a decimal comma.
		score := (float64(t.numbers) + 0.1*float64(t.rows)) / float64(t.filled)
		if names[width] || names[t.filled] || names[t.filled-1] {
			score *= 2
		}
		best = max(best, score)
	}
	return best
}

// tally groups the first rows by width, and lists the widths of those without numbers.
func (s syntax) tally(data []byte) (tallies map[int]widthTally, names map[int]bool) {
	tallies, names = map[int]widthTally{}, map[int]bool{}
	var cells [][]byte
	var scratch []byte
	for rows := 0; rows < headRows && len(data) > 0; {
		if s.isComment(data) {
			_, data = cutLine(data)
			continue
		}
		cells, data = s.record(cells[:0], data)
		used := filled(cells)
		if used > 0 {
			rows++
		}
		if used < 2 {
			continue
		}
		numbers, stuck := 0, 0
		for _, c := range cells {
			// Names such as N2 are no degrees.
			if text, _ := cutHemisphere(content(c, &scratch), "NSEW"); isNumber(text) && (has(text, '.') || isNumber(content(c, &scratch))) {
				numbers++
			} else if areNumbers(bytes.Fields(c)) {
				stuck++
			}
		}
		t := tallies[len(cells)]
		tallies[len(cells)] = widthTally{t.rows + 1, t.numbers + numbers, max(t.filled, used), t.stuck + stuck}
		if numbers == 0 && len(data) > 0 && t.numbers == 0 {
			names[used] = true
		}
	}
	return tallies, names
}

func areNumbers(words [][]byte) bool {
	return len(words) > 1 && !slices.ContainsFunc(words, func(word []byte) bool { return !isNumber(word) })
}
