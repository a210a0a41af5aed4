package dialect

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/levyfit/levyfit/internal/warning"
)

// Body is one set of coordinates in a row.
type Body struct {
	// ID names the individual in a wide table, and is otherwise "".
	ID   string
	Axes []*Column
	// Score, if not nil, is the tracker's confidence in the position.
	Score *Column

	// Opposite, if not nil, is the far corner of a box whose centre is the position.
	Opposite []*Column

	part string
}

// label says whose coordinate a column holds.
type label struct{ individual, part, coord string }

const (
	coordWords = `x|y|z|score|likelihood|confidence`
	joiner     = `[ _.:/-]`
)

var (
	// coordLast matches "nose.x", "fish1x" and "NoseX"; coordFirst "x1", "x_nose" and "xHead".
	coordLast  = regexp.MustCompile(`^(?:(.+?)` + joiner + `+((?i)` + coordWords + `)|(.*\d)([xyzXYZ])|(.*[a-z])([XYZ]))$`)
	coordFirst = regexp.MustCompile(`^((?i)` + coordWords + `)(?:` + joiner + `+(.+)|(\d+|(?i:min|max)|\p{Lu}\p{Ll}.*))$`)
	digits     = regexp.MustCompile(`\d+`)
	// numbered matches the individual in "3", "fish 3", "Arena0_Ind1", "B", "mass_B" and "inst0.nose".
	numbered = regexp.MustCompile(`^(\D*\d+(?:` + joiner + `+(?i:ind|individual|animal|subject|id)` + joiner + `*\d+)?|\pL|\pL{2,}[ _][A-K])(?:` + joiner + `+(\D.*))?$`)
)

// parseLabel reads a column name as a part and a coordinate.
func parseLabel(name string) label {
	if bare, unit := cutUnit(name); X.allows(unit) {
		name = bare
	}
	if short := strings.ToLower(name); len(short) == 2 && strings.Count(short, "c") == 1 { // cx or xc
		return label{part: "centre", coord: strings.Trim(short, "c")}
	}
	if m := coordLast.FindStringSubmatch(name); m != nil {
		return label{part: m[1] + m[3] + m[5], coord: strings.ToLower(m[2] + m[4] + m[6])}
	}
	if m := coordFirst.FindStringSubmatch(name); m != nil {
		return label{part: m[2] + m[3], coord: strings.ToLower(m[1])}
	}
	return label{}
}

// candidates returns each set of columns that has an x and a y, in file order.
func (a *assigner) candidates() ([]Body, error) {
	columns := map[label]int{}
	var owners []label
	for i, name := range a.h.names {
		l := parseLabel(name)
		if a.h.labels != nil {
			l = a.h.labels[i]
		}
		if l.coord == "likelihood" || l.coord == "confidence" {
			l.coord = "score"
		}
		if other, seen := columns[l]; seen && l.coord != "" && a.Columns[X] == nil {
			return nil, fmt.Errorf("columns %d (%.60q) and %d (%.60q) hold the same coordinate; choose x and y by position with --columns", other+1, a.h.names[other], i+1, name)
		}
		if columns[l] = i; l.coord == "x" {
			owners = append(owners, l)
		}
	}
	var bodies []Body
	for _, l := range owners {
		column := func(coord string) *Column {
			if i, ok := columns[label{l.individual, l.part, coord}]; ok {
				return a.h.column(i)
			}
			return nil
		}
		b := Body{ID: l.individual, part: l.part, Axes: []*Column{column("x"), column("y")}, Score: column("score")}
		if z := column("z"); z != nil && !strings.EqualFold(a.w.Columns[Z], "none") {
			b.Axes = append(b.Axes, z)
		}
		if b.Axes[1] != nil {
			bodies = append(bodies, b)
		}
	}
	return bodies, nil
}

// bodies finds the coordinates: those that already have their roles, or else
// sets of columns such as x1, y1, x2, y2 or snout.x, snout.y.
func (a *assigner) bodies() error {
	found, err := a.candidates()
	if err != nil {
		return err
	}
	asked := (a.w.BodyPart != "" || a.w.Wide) && a.w.Columns[X] == "" && len(found) > 0
	if a.Columns[X] != nil && !asked {
		return a.soleBody(found)
	}
	if len(found) == 0 || a.w.Columns[X]+a.w.Columns[Y] != "" {
		return a.missing("x")
	}
	for _, b := range found {
		for _, c := range append(slices.Clone(b.Axes), b.Score) {
			if c != nil && a.free(c.Index) {
				a.taken[c.Index] = X
			}
		}
	}
	if a.isBox(found) {
		warning.Add(&a.Notes, warning.ColumnsGuessed, "%.60q and %.60q were taken for the corners of a box, and the tracks follow its centre; if they are not, give --columns", found[0].Axes[0].Name, found[1].Axes[0].Name)
		a.Bodies = []Body{{Axes: found[0].Axes, Opposite: found[1].Axes}}
		copy(a.Columns[X:], found[0].Axes)
		return nil
	}
	a.nameIndividuals(found)
	if a.Bodies, err = a.choosePart(found); err != nil {
		return err
	}
	first := a.Bodies[0]
	for _, b := range a.Bodies {
		if len(b.Axes) != len(first.Axes) {
			return fmt.Errorf("only one of %.60q and %.60q has a z; give --columns z=none", first.Axes[0].Name, b.Axes[0].Name)
		}
	}
	clear(a.Columns[X:])
	copy(a.Columns[X:], first.Axes)
	if len(first.Axes) == 3 {
		a.d.lengthUnit = "" // triangulated
	}
	return nil
}

// isBox recognises the two corners of a bounding box. Numbered ones could be two individuals, unless a column names those.
func (a *assigner) isBox(found []Body) bool {
	if len(found) != 2 || len(found[0].Axes) != len(found[1].Axes) || a.w.Wide || a.w.BodyPart != "" {
		return false
	}
	parts := normal(found[0].part) + " " + normal(found[1].part)
	return fits("*min *max", parts) || fits("*topleft *bottomright", parts) || len(a.IDs) > 0 && (parts == "1 2" || parts == "0 1")
}

func (a *assigner) soleBody(found []Body) error {
	if a.Columns[Y] == nil && a.Columns[Z] != nil {
		return a.missing("y")
	}
	body := Body{Axes: a.Axes()}
	if i := slices.IndexFunc(found, func(b Body) bool { return b.Axes[0].Index == a.Columns[X].Index }); i >= 0 {
		body.Score = found[i].Score
		if axes := found[i].Axes; len(body.Axes) == 2 && len(axes) == 3 && axes[1].Index == body.Axes[1].Index && a.free(axes[2].Index) && a.d.pose {
			a.take(Z, axes[2].Index)
			body.Axes, a.d.lengthUnit = a.Axes(), "" // triangulated
		}
	} else if i := slices.IndexFunc(a.h.keys, func(key string) bool { return key == "likelihood" || key == "confidence" || key == "score" }); i >= 0 {
		body.Score = a.h.column(i)
	}
	a.Bodies = []Body{body}
	return nil
}

// nameIndividuals recognises a wide table: one without an id column whose sets
// of coordinates are numbered or lettered alike.
func (a *assigner) nameIndividuals(found []Body) {
	if a.h.labels != nil {
		return
	}
	stems := map[string]bool{}
	for _, b := range found {
		m := numbered.FindStringSubmatch(b.part)
		if m == nil {
			clear(stems)
			break
		}
		stem := digits.ReplaceAllString(m[1], "")
		if stem == m[1] {
			stem = "letter"
		}
		stems[stem] = true
	}
	alike := len(stems) == 1
	if !a.w.Wide && (!alike || a.d.pose || len(a.IDs) > 0) {
		return
	}
	a.Dialect = "wide"
	for i, b := range found {
		found[i].ID, found[i].part = b.part, ""
		if alike {
			m := numbered.FindStringSubmatch(b.part)
			found[i].ID, found[i].part = m[1], m[2]
		}
	}
}

// centralParts sway least as an animal walks, the best first.
var centralParts = []string{"centroid", "center", "centre", "*centroid*", "*center*", "*centre*", "thorax", "torso", "trunk", "body", "midbody", "mid", "middle", "back", "spine*", "abdomen", "shoulder", "neck"}

const partChosen = "the tracks follow %.40q; choose among %s with --set input.body_part=NAME"

// landmarks is the individual that holds DeepLabCut's unique body parts, which
// are mostly fixed points of the arena.
const landmarks = "single"

// choosePart returns the bodies of one part.
func (a *assigner) choosePart(found []Body) ([]Body, error) {
	isLandmark := func(b Body) bool { return b.ID == landmarks }
	if a.w.BodyPart == "" && !isLandmark(found[0]) {
		found = slices.DeleteFunc(found, isLandmark)
	}
	var parts []string
	seen := map[string]bool{}
	for _, b := range found {
		if !seen[b.part] {
			parts, seen[b.part] = append(parts, b.part), true
		}
	}
	switch wish := a.w.BodyPart; {
	case seen[wish] && wish != "":
		a.BodyPart = wish
	case wish != "":
		i := slices.IndexFunc(parts, func(part string) bool { return normal(part) == normal(wish) })
		if i < 0 {
			return nil, fmt.Errorf("input.body_part is %q, but the parts are %s", wish, list(parts))
		}
		a.BodyPart = parts[i]
	case len(parts) == 1:
		a.BodyPart = parts[0]
		if !a.d.pose && found[0].ID == "" {
			warning.Add(&a.Notes, warning.ColumnsGuessed, "%.60q and %.60q were taken for the position; if they are not, give --columns", found[0].Axes[0].Name, found[0].Axes[1].Name)
		}
	case a.d.pose || found[0].ID != "" || slices.ContainsFunc(parts, speak("centroid center centre body").in):
		a.BodyPart = central(parts)
		warning.Add(&a.Notes, warning.BodyPartChosen, partChosen, a.BodyPart, list(parts))
	default:
		return nil, fmt.Errorf("there are x and y columns for %s; choose one with --set input.body_part=NAME, or give --set input.wide=true if each is an individual", list(parts))
	}
	return slices.DeleteFunc(found, func(b Body) bool { return b.part != a.BodyPart }), nil
}

func central(parts []string) string {
	for _, pattern := range centralParts {
		if i := slices.IndexFunc(parts, func(part string) bool { return fits(pattern, normal(part)) }); i >= 0 {
			return parts[i]
		}
	}
	return parts[0]
}
