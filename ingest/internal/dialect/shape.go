package dialect

import (
	"slices"
	"strconv"
	"strings"

	"github.com/levyfit/levyfit/ingest/internal/clock"
	"github.com/levyfit/levyfit/internal/warning"
)

// belowTitles returns h, which was found at a row, unless that is a title of several
// cells above a table without a header: it holds words, and does not fit the data.
func belowTitles(h *header, at int) *header {
	rows := h.head
	data := slices.DeleteFunc(slices.Clone(rows[at+1:]), func(row []string) bool { return !isData(row) })
	if len(data) == 0 {
		return h
	}
	slices.SortStableFunc(data, func(a, b []string) int { return len(trimEmpty(a)) - len(trimEmpty(b)) })
	usual := data[len(data)/2]
	width := len(trimEmpty(usual))
	if width <= len(h.names) && len(h.names) <= len(usual) {
		return h
	}
	start := at + slices.IndexFunc(rows[at:], func(row []string) bool { return !isTitle(row, usual) })
	if start <= at {
		return h
	}
	h = noHeader(rows, start, max(width, len(trimEmpty(rows[start]))))
	h.notes = []warning.Note{warning.TitleRows.New("%s does not fit the %d columns below, and was taken for a title; "+
		"if it is one, input.skip_lines says so, and if it is a header, look for unquoted decimal commas", list(trimEmpty(rows[at])), width)}
	return h
}

// isTitle tells a row such as "fps,25" from one like the usual row of data.
func isTitle(row, usual []string) bool {
	if !isData(row) || len(row) != len(usual) {
		return !isData(row) || countNames(row) > 0
	}
	return len(trimEmpty(row)) < len(trimEmpty(usual)) && countNames(row[:1]) > countNames(usual[:1])
}

// nameGroups tells repeated columns of x and y apart by the row above, where that has a name
// over the first column of each group, as Tracker writes it.
func nameGroups(names []string, above [][]string) []string {
	isX := func(name string) bool { key, _ := splitName(name); return key == "x" }
	groups := len(slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !isX(name) }))
	if groups < 2 || len(above) == 0 || countNames(above[len(above)-1]) != groups {
		return names
	}
	names, titles, group := slices.Clone(names), above[len(above)-1], ""
	for i, name := range names {
		if i < len(titles) && titles[i] != "" {
			group = titles[i]
		}
		if key, _ := splitName(name); group != "" && !slices.Contains(generic.names[Time], key) && !slices.Contains(generic.names[Frame], key) {
			names[i] = group + "." + name
		}
	}
	return names
}

// splitDate returns the place of a date that is followed by a time of day, or -1.
func splitDate(row []string) int {
	for i := 1; i < len(row); i++ {
		if clock.LacksDate([]byte(row[i])) && clock.IsDate([]byte(row[i-1])) {
			return i - 1
		}
	}
	return -1
}

// nameDate mends a header that has one name for a date and its time of day, which a
// space has made two cells. The time keeps the name, and the date goes by its position.
func nameDate(names []string, data [][]string) []string {
	first := slices.IndexFunc(data, func(row []string) bool { return splitDate(row) >= 0 })
	if first < 0 {
		return names
	}
	date, rowNames := splitDate(data[first]), len(trimEmpty(data[first]))-len(names)-1
	timed := func(name string) bool {
		key, _ := splitName(name)
		return key == "t" || strings.Contains(key, "time") || strings.Contains(key, "date")
	}
	at := date - rowNames
	if rowNames < 0 || rowNames > 1 || at < 0 || at >= len(names) || !timed(names[at]) ||
		at > 0 && timed(names[at-1]) || at+1 < len(names) && timed(names[at+1]) {
		return names
	}
	return slices.Insert(slices.Clone(names), at, strconv.Itoa(date+1))
}
