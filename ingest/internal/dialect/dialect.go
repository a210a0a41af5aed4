// Package dialect works out from the head of a table which columns hold the
// tracks, and in which units.
package dialect

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/levyfit/levyfit/ingest/internal/lineage"
	"github.com/levyfit/levyfit/ingest/internal/table"
	"github.com/levyfit/levyfit/internal/warning"
)

// Role is what a column is used for.
type Role int

// The roles. The axes are consecutive.
const (
	Track Role = iota
	Time
	Frame
	X
	Y
	Z
	numRoles
)

func (r Role) String() string { return [...]string{"track", "t", "frame", "x", "y", "z"}[r] }

// Choice holds the user's column for each role: a name, a position from 1,
// "none", or "" to leave it to the dialect. The track may be several columns
// joined by "+", and the frame may be ByRow.
type Choice [numRoles]string

// ByRow is the choice of frame that makes each row of a track its next frame.
const ByRow = "row"

// ByBlock is the choice of track, or of a part of it, that numbers the stretches of
// rows between empty lines, comments and repeated headers.
const ByBlock = "block"

// Wishes are what the user said about a table.
type Wishes struct {
	Columns Choice
	// BodyPart chooses among several sets of coordinates for one individual.
	BodyPart string
	// Wide makes each set of coordinates an individual.
	Wide bool
	// Coordinates is "degrees" or "plane" where names are not to decide.
	Coordinates string
	// Conditions choose rows.
	Conditions []Condition
}

// Column is a column that has a role.
type Column struct {
	table.Column
	// Unit is "" where the file does not say.
	Unit string
}

// Layout says where a table keeps its tracks.
type Layout struct {
	Dialect string
	// Skip counts the head rows before the data; Width the cells of a row.
	Skip, Width int
	// Columns is nil for a role that has no column. It has the first of IDs,
	// and the axes of the first of Bodies. Without a Time or a Frame, rows count
	// frames.
	Columns [numRoles]*Column
	// IDs are the columns that together name a track.
	IDs []*Column
	// Scopes are the columns, such as an arena's, within which ids may start again.
	Scopes []*Column
	// OtherIDs are unused columns that could tell individuals apart, the likeliest first.
	OtherIDs []*Column
	// Variant, if not nil, names the sensor or the body part of each row.
	Variant *Variant
	// Caption is that of a table.Request, and UTC says that dates without a zone are universal time.
	Caption string
	UTC     bool
	// OptionalID is set if a table whose ids are all empty is one track.
	OptionalID bool
	// SpareID, if not nil, names the tracks of such a table.
	SpareID *Column
	// Parents, if not nil, divide the tracks into branches.
	Parents *lineage.Parents
	// Bodies are the points in each row: one, unless the table is wide.
	Bodies   []Body
	BodyPart string
	// MinScore is the tracker's own cut-off for a Body's Score.
	MinScore float64
	// UnitColumn, if not nil, states the length unit in every row.
	UnitColumn *Column
	// Conditions are those that a row must meet, each with its Column.
	Conditions []Condition
	// Unused names the other columns.
	Unused []string
	Notes  []warning.Note
}

// Axes returns the coordinate columns.
func (l *Layout) Axes() []*Column {
	return slices.DeleteFunc(slices.Clone(l.Columns[X:]), func(c *Column) bool { return c == nil })
}

// dialect describes one tracker's export. Its keys may hold * for any text.
type dialect struct {
	name string
	// signature lists header keys that identify the dialect when all are present.
	signature []string
	// names lists each role's header keys, the likeliest first. A role that has
	// none takes the generic ones.
	names [numRoles][]string
	// lengthUnit is the unit of coordinates that state none.
	lengthUnit string
	// unitColumn is the key of a column that states the length unit.
	unitColumn string
	// scope is the key of a column within whose values the ids are unique.
	scope string
	// spareID lists the keys of a Layout's SpareID, the likeliest first.
	spareID []string
	// parents are the keys of the columns of a lineage.Parents.
	parents []string
	// pose is set if sets of coordinates are known to be body parts.
	pose       bool
	minScore   float64
	optionalID bool
	// lone is set if a file holds one individual, and utc if its times are universal.
	lone, utc bool
	// timeUnit is the unit of a time that states none.
	timeUnit string
	// caption starts the lines between blocks, each of which has its own individuals.
	caption string
	// refusal says why the table holds no tracks, and what to export instead.
	refusal string
	// prepare, if not nil, amends the header before columns are looked for.
	prepare func(*header)
}

// ErrNoRows is the error for a table that has only its header.
var ErrNoRows = errors.New("the table has a header but no rows; export the tracks again")

// Detect returns the layout of a table. To name the id that would be found anyway changes
// nothing: it still nests in its arena, film or lineage. NAME+none takes it alone.
func Detect(head table.Head, w Wishes) (*Layout, error) {
	if chosen := w.Columns[Track]; chosen != "" && len(head.Rows) > 0 {
		unaided := w
		unaided.Columns[Track] = ""
		if l, err := detect(head, unaided); err == nil && l.IDs != nil {
			if id := l.IDs[len(l.IDs)-1]; id.Block && chosen == ByBlock || !id.Block && slices.Equal(findHeader(head).find(chosen), []int{id.Index}) {
				l.Notes = slices.DeleteFunc(l.Notes, func(n warning.Note) bool {
					return strings.HasPrefix(n.Message, correctedIDs) || strings.HasPrefix(n.Message, gluedID)
				})
				return l, nil
			}
		}
	}
	return detect(head, w)
}

func detect(head table.Head, w Wishes) (*Layout, error) {
	if len(head.Rows) == 0 {
		return nil, errors.New("the file is empty")
	}
	h := findHeader(head)
	d := dialects[slices.IndexFunc(dialects, func(d dialect) bool { return h.hasAll(d.signature) })]
	if d.refusal != "" && w.Columns[X] == "" {
		return nil, errors.New(d.refusal)
	} else if len(head.Rows) == 1 && (head.Units != nil || !isData(head.Rows[0])) {
		return nil, ErrNoRows
	}
	if d.prepare != nil {
		d.prepare(h)
	}
	a := &assigner{
		Layout: &Layout{Dialect: d.name, Skip: h.rows, Width: len(h.names), MinScore: d.minScore, OptionalID: d.optionalID, Notes: h.notes, Caption: d.caption},
		h:      h, d: d, w: w, taken: map[int]Role{}, hasLines: head.Units == nil,
	}
	for _, step := range []func() error{
		a.chosenColumns, a.usualColumns, a.bodies, a.identity, a.variants, a.degrees, a.conditions, a.extras, a.clock, a.doubtT, a.doubtSlices,
		a.sparseIDs, a.doubtRowNames, a.checkUnits, a.leftOver,
	} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	for _, axis := range a.Axes() {
		axis.Unit = cmp.Or(axis.Unit, a.d.lengthUnit)
	}
	if t := a.Columns[Time]; t != nil {
		t.Unit, a.UTC = cmp.Or(t.Unit, d.timeUnit), d.utc || speak("utc gmt").in(t.Name)
	}
	return a.Layout, nil
}
