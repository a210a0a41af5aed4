package dialect

import (
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/levyfit/levyfit/internal/warning"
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
	// rowNames is set if the header has no cell for the first column, and quotedNames
	// if that column is also written as R writes its row names.
	rowNames, quotedNames bool
	// head holds the rows of the header and the first of the data.
	head [][]string
	// notes are doubts about where the table starts.
	notes []warning.Note
}

func newHeader(names []string, rows int, head [][]string) *header {
	n := len(names)
	h := &header{rows: rows, names: slices.Clone(names), named: true, keys: make([]string, n), units: make([]string, n), head: head}
	for i, name := range names {
		h.keys[i], h.units[i] = splitName(name)
	}
	return h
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

// temperature matches the names of a column T that is no time.
var temperature = regexp.MustCompile(`(?i)^t\s*[(\[]\s*(\PL*[cfk]|deg.*|º.|â°.)\s*[)\]]$`)

// forgetTemperature takes the key from a column such as "T (°C)", and from a bare
// capital T beside another column of times, as loggers write it.
func (h *header) forgetTemperature() {
	timed := h.where(func(i int) bool {
		if values := h.values(i); h.keys[i] == "date" {
			return len(values) > 1 && values[0] != values[1] // not the day of the experiment
		}
		return h.keys[i] != "t" && slices.Contains(generic.names[Time], h.keys[i])
	})
	for i, name := range h.names {
		if temperature.MatchString(name) || name == "T" && h.units[i] == "" && timed != nil {
			h.keys[i] = ""
		}
	}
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
