package dialect

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/levyfit/levyfit/ingest/internal/cell"
	"github.com/levyfit/levyfit/ingest/internal/table"
)

// findHeader finds the names of the columns, and where the data start.
func findHeader(head table.Head) *header {
	rows := head.Rows
	if head.Units != nil {
		if strings.Join(rows[0], "") == "" {
			return noHeader(rows, 1, len(rows[0]))
		}
		h := newHeader(rows[0], 1, rows)
		h.forgetRowNumbers()
		for i := range h.names {
			h.units[i] = cmp.Or(Unit(head.Units[i]), h.units[i])
		}
		return h
	}
	if h := poseHeader(rows); h != nil {
		return h
	}
	at := rowOfUsualNames(rows)
	if at >= 0 {
		return headerAt(head, at)
	}
	at = firstRowOfTable(rows)
	return belowTitles(headerAt(head, at), at)
}

// noHeader numbers the columns of a table whose data start at a row.
func noHeader(rows [][]string, at, width int) *header {
	h := newHeader(make([]string, width), at, rows)
	for i := range h.names {
		h.names[i] = strconv.Itoa(i + 1)
	}
	h.named = false
	return h
}

// headerAt returns the header of a table that starts at a row.
func headerAt(head table.Head, at int) *header {
	rows := head.Rows
	names := trimEmpty(rows[at])
	if isData(names) {
		return noHeader(rows, at, len(names))
	}
	if !head.CommasMayBeDecimal && endsUnnamed(rows[at], rows[at+1:], head.Padded) {
		names = rows[at]
	} else if len(names) > len(rows[len(rows)-1]) {
		names = joinUnits(names)
	}
	names = nameDate(nameGroups(names, rows[:at]), rows[at+1:])
	rowNames := !head.CommasMayBeDecimal && hasRowNames(len(names), rows[at+1:])
	if rowNames {
		names = append([]string{""}, names...)
	}
	h := newHeader(names, at+1, rows)
	h.rowNames, h.quotedNames = rowNames, rowNames && head.FirstQuoted
	h.readUnitRow()
	h.forgetRowNumbers()
	return h
}

// rowOfUsualNames returns the row that names tracks, or -1. A title may mention x
// and y too, so of those above the data it is the first with the most names.
func rowOfUsualNames(rows [][]string) int {
	at, run := -1, 0
	for i, row := range rows {
		if namesTracks(row) {
			if run = 0; at < 0 || countNames(row) > countNames(rows[at]) {
				at = i
			}
		} else if at >= 0 && isData(row) {
			if run++; run == 2 {
				break
			}
		}
	}
	return at
}

// firstRowOfTable returns the header of a table with unusual names, or else its
// first row of data. Narrower rows above a header are titles.
func firstRowOfTable(rows [][]string) int {
	widths := make([]int, len(rows))
	for i, row := range rows {
		widths[i] = len(trimEmpty(row))
	}
	usual := slices.Sorted(slices.Values(widths))[len(rows)/2]
	at := max(0, slices.IndexFunc(rows, func(row []string) bool { return len(trimEmpty(row)) > 1 || isNumber(row[0]) }))
	for i := at; i < len(rows) && (widths[i] < usual || !isData(rows[i])); i++ {
		if !isData(rows[i]) && widths[i] >= usual && countNames(rows[i]) > widths[at] {
			at = i
		}
	}
	return at
}

func countNames(row []string) int {
	return len(slices.DeleteFunc(slices.Clone(row), func(text string) bool { return isValue(text) || isFiller(text) || cell.Missing([]byte(text)) }))
}

func trimEmpty(row []string) []string {
	for len(row) > 1 && row[len(row)-1] == "" {
		row = row[:len(row)-1]
	}
	return row
}

// endsUnnamed reports whether the empty cells that end a header stand over columns
// that every row fills, and are no trailing separators. A sheet pads R's header just so, and
// there the column that would come under the first name must be whole numbers too.
func endsUnnamed(names []string, data [][]string, padded bool) bool {
	named := len(trimEmpty(names))
	shifted := padded && hasRowNames(named, data) && (!(&header{head: data}).isDiscrete(0) || (&header{head: data}).isDiscrete(1) || !slices.Concat(frameWords, idWords).in(names[0]))
	return named < len(names) && len(data) > 0 && !shifted &&
		!slices.ContainsFunc(data, func(row []string) bool { return len(trimEmpty(row)) != len(names) })
}

// joinUnits mends names such as "x (µm)" that were cut where spaces separate cells.
func joinUnits(cells []string) (names []string) {
	for i, text := range cells {
		if i > 0 && isBracketed(text) {
			names[len(names)-1] += " " + text
		} else {
			names = append(names, text)
		}
	}
	return names
}

// namesTracks reports whether a row has the usual names of a header.
func namesTracks(row []string) bool {
	h := newHeader(slices.DeleteFunc(slices.Clone(row), isValue), 0, nil)
	has := func(role Role) bool { return slices.ContainsFunc(generic.names[role], h.has) }
	return has(X) && (has(Y) || has(Time) || has(Frame)) || h.hasAll(cellProfiler.signature)
}

// isData tells a row of data from a header, which may name a few columns by number.
func isData(row []string) bool {
	return slices.ContainsFunc(row, isValue) && !slices.ContainsFunc(row, func(name string) bool {
		key, _ := splitName(name)
		return slices.Contains(generic.names[X], key)
	})
}

var dateOrClock = regexp.MustCompile(`^(\d+[-/.]\d+[-/.]\d+([ T]\d+:\d.*)?|\d+:\d\d[\d:.,]*)$`)

// isValue reports whether a cell is a number, a date in figures or a clock time.
func isValue(text string) bool { return isNumber(text) || dateOrClock.MatchString(text) }

func isNumber(text string) bool {
	v, ok := cell.Number([]byte(text))
	return ok && !math.IsNaN(v)
}

// hasRowNames recognises what R's write.table writes: every row has one cell
// more than the header, and starts with a name of its own.
func hasRowNames(width int, data [][]string) bool {
	seen, filled := map[string]bool{}, false
	for _, row := range data {
		used := len(trimEmpty(row))
		if len(row) <= width || used > width+1 || seen[row[0]] {
			return false
		}
		seen[row[0]], filled = true, filled || used == width+1
	}
	return filled
}

// isRowNames reports whether column i is the index that R or pandas writes.
func (h *header) isRowNames(i int) bool {
	return i == 0 && (h.names[0] == "" || h.names[0] == "Unnamed: 0")
}

// readUnitRow reads what lies between the names and the data: a rule, a row of
// units, or, as from TrackMate 7 on, two more rows of names and then one of units.
// Unlike data, they hold no value, but for the index of a table that was saved again.
func (h *header) readUnitRow() {
	x := slices.IndexFunc(h.keys, func(key string) bool { return slices.Contains(generic.names[X], key) })
	for end := min(h.rows+4, len(h.head)); h.rows < end; h.rows++ {
		row := slices.Clone(h.head[h.rows])
		if h.isRowNames(0) && x >= 0 {
			row[0] = ""
		}
		switch {
		case slices.ContainsFunc(row, isValue):
			return
		case x >= 0 && x < len(row) && slices.Contains(generic.names[X], normal(row[x])):
		case len(h.names) > 1 && isRule(h.head[h.rows]):
		case h.holdsUnits(row, x):
			for i, text := range row[:min(len(row), len(h.units))] {
				if isUnit(text) {
					h.units[i] = Unit(strings.Trim(text, "()[]"))
				}
			}
		default:
			return
		}
	}
}

// holdsUnits tells a row of units from one that lacks its numbers and has, say,
// the sex "m". Column x is -1 if it is not known.
func (h *header) holdsUnits(row []string, x int) bool {
	for i, text := range row[:min(len(row), len(h.keys))] {
		measured := x < 0 || i == x || slices.Contains(generic.names[Time], h.keys[i]) || slices.Contains(generic.names[Frame], h.keys[i])
		if isBracketed(text) || measured && (isUnit(text) || slices.Contains(otherUnits, strings.ToLower(text))) {
			return true
		}
	}
	return false
}

// otherUnits mark a row of units, but label nothing.
var otherUnits = []string{"a.u.", "au", "deg", "degree", "degrees", "°"}

func isUnit(text string) bool { return units[strings.ToLower(text)] != "" || isBracketed(text) }

func isBracketed(text string) bool { return text != "" && bracketed.FindString(text) == text }

// isFiller reports whether a cell is empty or only draws a line.
func isFiller(text string) bool { return strings.Trim(text, "-–—=_+:| ") == "" }

func isRule(row []string) bool {
	return !slices.ContainsFunc(row, func(text string) bool { return !isFiller(text) })
}
