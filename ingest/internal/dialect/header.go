package dialect

import (
	"cmp"
	"math"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/levyfit/levyfit/ingest/internal/cell"
	"github.com/levyfit/levyfit/ingest/internal/table"
)

// header describes the columns of a table.
type header struct {
	// rows is the number of head rows before the data.
	rows int
	// names holds positions if the table has no header, and named is then false.
	names []string
	named bool
	// keys are the names without unit, case or punctuation.
	keys  []string
	units []string
	// labels is set where the header itself names individuals and body parts.
	labels []label
	// rowNames is set if the header has no cell for the first column.
	rowNames bool
	// head holds the rows of the header and the first of the data.
	head [][]string
}

func newHeader(names []string, rows int, head [][]string) *header {
	n := len(names)
	h := &header{rows: rows, names: slices.Clone(names), named: true, keys: make([]string, n), units: make([]string, n), head: head}
	for i, name := range names {
		h.keys[i], h.units[i] = splitName(name)
	}
	return h
}

// findHeader finds the names of the columns, and where the data start.
func findHeader(head table.Head) *header {
	rows := head.Rows
	if head.Units != nil {
		h := newHeader(rows[0], 1, rows)
		for i := range h.names {
			h.units[i] = cmp.Or(Unit(head.Units[i]), h.units[i])
		}
		return h
	}
	if h := poseHeader(rows); h != nil {
		return h
	}
	at := slices.IndexFunc(rows, namesTracks)
	if at < 0 {
		at = max(0, slices.IndexFunc(rows, func(row []string) bool { return len(trimEmpty(row)) > 1 || isData(row) }))
	}
	names := trimEmpty(rows[at])
	if isData(names) {
		h := newHeader(make([]string, len(names)), at, rows)
		for i := range h.names {
			h.names[i] = strconv.Itoa(i + 1)
		}
		h.named = false
		return h
	}
	rowNames := hasRowNames(len(names), rows[at+1:])
	if rowNames {
		names = append([]string{""}, names...)
	}
	h := newHeader(names, at+1, rows)
	h.rowNames = rowNames
	h.readUnitRow()
	h.forgetRowNumbers()
	return h
}

func trimEmpty(row []string) []string {
	for len(row) > 1 && row[len(row)-1] == "" {
		row = row[:len(row)-1]
	}
	return row
}

// namesTracks reports whether a row is surely the header, so that any above it
// are titles.
func namesTracks(row []string) bool {
	h := newHeader(slices.DeleteFunc(slices.Clone(row), isNumber), 0, nil)
	has := func(role Role) bool { return slices.ContainsFunc(generic.names[role], h.has) }
	return has(X) && (has(Y) || has(Time) || has(Frame)) || h.hasAll(cellProfiler.signature)
}

// isData tells a row of data from a header, which may name a few columns by number.
func isData(row []string) bool {
	return slices.ContainsFunc(row, isNumber) && !slices.ContainsFunc(row, func(name string) bool {
		key, _ := splitName(name)
		return slices.Contains(generic.names[X], key)
	})
}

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

// forgetRowNumbers takes the key from a column X that R made of the row names of
// an earlier file, so that it does not pass for the coordinate.
func (h *header) forgetRowNumbers() {
	i := slices.Index(h.names[:min(3, len(h.names))], "X")
	if i < 0 || slices.Contains(h.names, "Y") {
		return
	}
	others := h.where(func(k int) bool { return k != i && slices.Contains(generic.names[X], h.keys[k]) })
	seen := map[int]bool{}
	for _, text := range h.values(i) {
		n, err := strconv.Atoi(text)
		if err != nil || seen[n] {
			return
		}
		seen[n] = true
	}
	if others != nil {
		h.keys[i] = ""
	}
}

// readUnitRow reads what lies between the names and the data: a row of units,
// or, as from TrackMate 7 on, two more rows of names and then one of units.
// Unlike data, they hold no number.
func (h *header) readUnitRow() {
	x := slices.IndexFunc(h.keys, func(key string) bool { return slices.Contains(generic.names[X], key) })
	for end := min(h.rows+3, len(h.head)); h.rows < end; h.rows++ {
		row := h.head[h.rows]
		if slices.ContainsFunc(row, isNumber) {
			return
		}
		if x >= 0 && x < len(row) && slices.Contains(generic.names[X], normal(row[x])) {
			continue
		}
		if !slices.ContainsFunc(row, isUnit) {
			return
		}
		for i, text := range row[:min(len(row), len(h.units))] {
			if isUnit(text) {
				h.units[i] = Unit(strings.Trim(text, "()[]"))
			}
		}
	}
}

func isUnit(text string) bool {
	return units[strings.ToLower(text)] != "" || bracketed.FindString(text) == text && text != ""
}

// values returns the cells of a column in the first rows of data.
func (h *header) values(column int) []string {
	var values []string
	for _, row := range h.head[h.rows:] {
		if column < len(row) {
			values = append(values, row[column])
		}
	}
	return values
}

// index returns the first column whose key fits a pattern, or -1.
func (h *header) index(pattern string) int {
	return slices.IndexFunc(h.keys, func(key string) bool { return fits(pattern, key) })
}

func (h *header) has(pattern string) bool { return h.index(pattern) >= 0 }

func (h *header) hasAll(patterns []string) bool {
	return !slices.ContainsFunc(patterns, func(pattern string) bool { return !h.has(pattern) })
}

// fits matches a key with a pattern, in which * is any text. No key fits "".
func fits(pattern, key string) bool {
	if !strings.Contains(pattern, "*") {
		return key == pattern && key != ""
	}
	ok, _ := path.Match(pattern, key)
	return ok
}

var (
	bracketed = regexp.MustCompile(`[(\[][^()\[\]]+[)\]]$`)
	// unitSuffix matches the end of "X (µm)", "x [mm]", "time_s", "t/s" and "x in mm".
	unitSuffix = regexp.MustCompile(`(?i)^(.+?)(?:\s*[(\[]\s*(?:in )?([^()\[\]]+?)\s*[)\]]|(?:[_ ]in[_ ]|\s*/\s*|[_ .]+)([^_ ./]+)\.?)$`)
)

// cutUnit splits a column name from the unit that it states.
func cutUnit(name string) (bare, unit string) {
	if m := unitSuffix.FindStringSubmatch(name); m != nil {
		if u, known := units[strings.ToLower(m[2]+m[3])]; known {
			return m[1], u
		}
	}
	return name, ""
}

// splitName returns the key of a column name, and the unit that the name states.
func splitName(name string) (key, unit string) {
	name, unit = cutUnit(name)
	if key = normal(name); key == "seconds" {
		unit = "s"
	}
	return key, unit
}

// normal removes case and punctuation.
func normal(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}
