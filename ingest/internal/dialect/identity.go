package dialect

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/levyfit/levyfit/ingest/internal/cell"
	"github.com/levyfit/levyfit/internal/warning"
)

// distinct counts the different values that some columns have together in the first rows.
func (h *header) distinct(columns ...int) int {
	seen := map[string]bool{}
	for _, row := range h.head[h.rows:] {
		seen[rowKey(row, columns)] = true
	}
	return len(seen)
}

func rowKey(row []string, columns []int) (key string) {
	for _, i := range columns {
		if i < len(row) {
			key += row[i] + "\n"
		}
	}
	return key
}

// isDiscrete reports whether a column holds names or whole numbers, and some at least.
func (h *header) isDiscrete(i int) bool {
	values := h.filled(i)
	return len(values) > 0 && !slices.ContainsFunc(values, func(text string) bool {
		v, err := strconv.ParseFloat(text, 64)
		return err == nil && v != float64(int64(v)) || dateOrClock.MatchString(text) && strings.Contains(text, ":")
	})
}

func (h *header) filled(i int) []string {
	return slices.DeleteFunc(h.values(i), func(text string) bool { return cell.Missing([]byte(text)) })
}

// couldName reports whether a column could name tracks: its values repeat, or the rows go frame by frame.
func (a *assigner) couldName(i int) bool {
	rows, byFrame := len(a.h.head)-a.h.rows, false
	for _, c := range a.Columns[Time:X] {
		byFrame = byFrame || c != nil && 4*a.h.distinct(c.Index) <= rows
	}
	return a.free(i) && !a.h.isRowNames(i) && a.h.isDiscrete(i) && (byFrame || 4*a.h.distinct(i) <= 3*rows)
}

func (a *assigner) firstNaming(matches func(name string) bool) int {
	found := a.h.where(func(i int) bool { return matches(a.h.names[i]) && a.couldName(i) })
	return append(found, -1)[0]
}

func (a *assigner) replaceID(i int) {
	last := len(a.IDs) - 1
	if last >= 0 {
		delete(a.taken, a.IDs[last].Index)
		a.IDs = a.IDs[:last]
	}
	a.take(Track, i)
	a.Columns[Track] = a.IDs[0]
}

// These start the notes that the user settles by naming the id.
const (
	correctedIDs = "the corrected ids"
	gluedID      = `its name ends in "id"`
)

// identity improves on the id that the usual names gave: an animal's beats a tag's or none, a
// corrected one beats the raw one, and any is unique only within its arena, well or study.
func (a *assigner) identity() error {
	if a.w.Columns[Track] != "" || a.w.Wide || a.d.parents != nil || a.d.lone {
		return nil
	}
	if a.d.names[Track] == nil || a.d.signature == nil {
		a.preferAnimal()
	}
	if n := len(a.IDs); n > 0 {
		raw := words(a.IDs[n-1].Name)
		if i := a.firstNaming(func(name string) bool {
			return correctedWords.in(name) && slices.ContainsFunc(raw, vocabulary(words(name)).in)
		}); i >= 0 {
			warning.Add(&a.Notes, warning.ColumnsGuessed, correctedIDs+" of %.40q were used, and not those of %.40q; --columns track=NAME chooses", a.h.names[i], a.IDs[n-1].Name)
			a.replaceID(i)
		}
	}
	for i, name := range slices.Backward(a.h.names) {
		if scopeWords.names(name) && a.couldName(i) {
			a.taken[i], a.Scopes = Track, append([]*Column{a.h.column(i)}, a.Scopes...)
		}
	}
	return nil
}

func (a *assigner) preferAnimal() {
	if len(a.IDs) > 0 && !tagWords.in(a.IDs[0].Name) {
		return
	}
	i := a.firstNaming(animalWords.names)
	if i < 0 {
		i = a.firstNaming(func(name string) bool {
			return len(words(name)) == 2 && speak("id identifier").in(name) && !slices.Concat(tagWords, scopeWords, otherIDWords).in(name)
		})
	}
	if i < 0 && len(a.IDs) == 0 {
		i = a.firstNaming(tagWords[:len(tagWords)-2].names)
	}
	if i < 0 {
		i = a.guessGluedID()
	}
	if i >= 0 {
		a.replaceID(i)
	}
}

// guessGluedID returns the first column whose name may end in "id" and whose values repeat, or -1.
func (a *assigner) guessGluedID() int {
	for i, name := range a.h.names {
		if mayEndInID(name) && a.couldName(i) && a.h.distinct(i) < len(a.h.values(i)) {
			warning.Add(&a.Notes, warning.ColumnsGuessed, gluedID+", so %.40q was taken for the id; --columns track=NAME chooses, and track=none makes one track", name)
			return i
		}
	}
	return -1
}

// variants finds a column that says which sensor or which body part a row is of.
func (a *assigner) variants() error {
	for i, name := range a.h.names {
		if !a.free(i) || !a.h.isDiscrete(i) {
			continue
		}
		values := slices.Compact(slices.Sorted(slices.Values(a.h.filled(i))))
		known := slices.DeleteFunc(slices.Clone(values), func(v string) bool { return !anatomy.in(v) })
		named := !slices.ContainsFunc(values, isNumber) || !speak("part node marker").names(name)
		switch {
		case len(a.Bodies) == 1 && a.BodyPart == "" && (partWords.names(name) && named && (known != nil || !speak("part marker").names(name)) || len(known) > 1):
			a.Variant = &Variant{Column: a.h.column(i), wanted: a.w.BodyPart}
		case speak("sensor").names(name) && a.Variant == nil:
			a.Variant = &Variant{Column: a.h.column(i), IsSensor: true}
		default:
			continue
		}
		a.taken[i] = Track
	}
	if a.w.BodyPart != "" && a.BodyPart == "" && a.w.Columns[X] == "" && (a.Variant == nil || a.Variant.IsSensor) {
		return fmt.Errorf("input.body_part is %q, but there is one position a row; if a column names the part, choose its rows with input.filter.rows", a.w.BodyPart)
	}
	return nil
}

// Variant is a column whose values are different views of the same individuals. Only one is followed.
type Variant struct {
	*Column
	IsSensor bool
	wanted   string
}

// Choose returns the value to follow among some, the commonest first, and a note if there was a choice to make.
func (v *Variant) Choose(values []string) (chosen string, notes []warning.Note, err error) {
	note := func(code warning.Code, format string, args ...any) []warning.Note {
		if len(values) < 2 {
			return nil
		}
		return []warning.Note{code.New(format, args...)}
	}
	switch i := slices.IndexFunc(values, func(value string) bool { return normal(value) == normal(v.wanted) }); {
	case v.IsSensor:
		const movebankGPS = "653"
		chosen = values[max(0, slices.IndexFunc(values, func(value string) bool { return normal(value) == "gps" || value == movebankGPS }))]
		return chosen, note(warning.SensorChosen, "only the rows of %.40q are used; choose among %s with --set 'input.filter.rows=%d=NAME'", chosen, list(values), v.Index+1), nil
	case v.wanted == "":
		chosen = central(values)
		return chosen, note(warning.BodyPartChosen, partChosen, chosen, list(values)), nil
	case i >= 0:
		return values[i], nil, nil
	}
	return "", nil, fmt.Errorf("input.body_part is %q, but the parts are %s", v.wanted, list(values))
}

// otherIDs lists the unused columns that could tell individuals apart, the likeliest first.
func (a *assigner) otherIDs() {
	var likely, others []*Column
	for i, name := range a.h.names {
		switch {
		case !a.couldName(i) || measureWords.in(name):
		case slices.Concat(idWords, animalWords, scopeWords, otherIDWords).in(name):
			likely = append(likely, a.h.column(i))
		default:
			others = append(others, a.h.column(i))
		}
	}
	slices.SortStableFunc(others, func(x, y *Column) int { return min(2, a.h.distinct(y.Index)) - min(2, a.h.distinct(x.Index)) })
	a.OtherIDs = slices.Concat(likely, others)
}
