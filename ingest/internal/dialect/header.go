package dialect

import (
	"cmp"
	"math"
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
	// rows is the number of head rows up to and including the names: 0 if the
	// table has none, and names then holds positions.
	rows  int
	names []string
	// keys are the names without unit, case or punctuation.
	keys  []string
	units []string
}

// findHeader takes the first row for the names unless it is data.
func findHeader(head table.Head) *header {
	first := head.Rows[0]
	for len(first) > 1 && first[len(first)-1] == "" {
		first = first[:len(first)-1]
	}
	n := len(first)
	h := &header{names: slices.Clone(first), keys: make([]string, n), units: make([]string, n)}
	if head.Units == nil && isData(first) {
		for i := range h.names {
			h.names[i] = strconv.Itoa(i + 1)
		}
		return h
	}
	h.rows = 1
	for i, name := range h.names {
		h.keys[i], h.units[i] = splitName(name)
		if head.Units != nil {
			h.units[i] = cmp.Or(head.Units[i], h.units[i])
		}
	}
	return h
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

func (h *header) hasAll(keys []string) bool {
	return !slices.ContainsFunc(keys, func(key string) bool { return !slices.Contains(h.keys, key) })
}

// unitSuffix matches the end of "X (µm)", "x [mm]" and "time_s".
var unitSuffix = regexp.MustCompile(`^(.+?)(?:\s*[(\[]([^()\[\]]+)[)\]]|[_ .]([^_ .]+))$`)

// splitName returns the key of a column name, and the unit that the name states.
func splitName(name string) (key, unit string) {
	if m := unitSuffix.FindStringSubmatch(name); m != nil {
		if u, known := units[strings.ToLower(m[2]+m[3])]; known {
			name, unit = m[1], u
		}
	}
	key = strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
	if key == "seconds" {
		unit = "s"
	}
	return key, unit
}
