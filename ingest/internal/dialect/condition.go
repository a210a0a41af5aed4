package dialect

import (
	"bytes"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/levyfit/levyfit/ingest/internal/cell"
)

// Condition is a test of one column, such as "well=A1|A2" or "QUALITY>=30".
type Condition struct {
	// Column is set by Detect.
	Column *Column
	// Skips says that a row which fails is no point at all, rather than one that is filtered out.
	Skips bool

	name, operator string
	values         []string
	// numbers has each value as a number, or NaN.
	numbers []float64
}

var conditionSyntax = regexp.MustCompile(`^\s*([^<>=!\s][^<>=]*?)\s*(<=|>=|!=|==?|<|>)\s*([^<>=].*|)$`)

// ParseCondition reads COLUMN=A|B, COLUMN!=A|B, or COLUMN with <, <=, > or >=
// and a number.
func ParseCondition(text string) (Condition, error) {
	m := conditionSyntax.FindStringSubmatch(text)
	if m == nil {
		return Condition{}, fmt.Errorf("%q is not a condition such as well=A1|A2, well!=B1 or quality>=30", text)
	}
	c := Condition{name: m[1], operator: m[2]}
	for value := range strings.SplitSeq(m[3], "|") {
		c.values, c.numbers = append(c.values, string(cell.Visible([]byte(value)))), append(c.numbers, numberOrNaN([]byte(value)))
	}
	if c.Numeric() && (len(c.numbers) > 1 || math.IsNaN(c.numbers[0])) {
		return Condition{}, fmt.Errorf("%q needs one number after %s", text, c.operator)
	}
	return c, nil
}

// Names reports whether the condition is on a column of that name.
func (c *Condition) Names(column string) bool { return strings.EqualFold(c.name, column) }

func numberOrNaN(text []byte) float64 {
	if v, ok := cell.Number(text); ok {
		return v
	}
	return math.NaN()
}

// Numeric reports whether the condition is for HoldsFor rather than HoldsForText.
func (c *Condition) Numeric() bool { return c.operator[0] == '<' || c.operator[0] == '>' }

// HoldsFor compares a number. A missing one fails.
func (c *Condition) HoldsFor(v float64) bool {
	limit := c.numbers[0]
	return v == limit && len(c.operator) == 2 || v < limit && c.operator[0] == '<' || v > limit && c.operator[0] == '>'
}

// HoldsForText compares a cell as text, and as a number if it is one.
func (c *Condition) HoldsForText(text []byte) bool {
	text = cell.Visible(text)
	equal := false
	for i, value := range c.values {
		equal = equal || string(text) == value || !math.IsNaN(c.numbers[i]) && c.sameNumber(text, i)
	}
	return equal != (c.operator == "!=")
}

// sameNumber lets 3 match 3.0, but not one long id another that rounds like it.
func (c *Condition) sameNumber(text []byte, i int) bool {
	return math.Abs(c.numbers[i]) < 1e15 && numberOrNaN(bytes.Replace(text, []byte(","), []byte("."), 1)) == c.numbers[i]
}

// conditions finds the columns of the user's conditions, and adds the tracker's own.
func (a *assigner) conditions() error {
	for _, c := range a.w.Conditions {
		found := a.h.find(c.name)
		if found == nil {
			return fmt.Errorf("input.filter.rows asks for column %q, but %s", c.name, a.h.lacks(c.name))
		} else if len(found) > 1 {
			return fmt.Errorf("input.filter.rows asks for column %q, which could be %d or %d; give its position", c.name, found[0]+1, found[1]+1)
		}
		c.Column = a.h.column(found[0])
		a.Conditions = append(a.Conditions, c)
	}
	a.flags()
	return nil
}

// flags adds a condition for each column of true and false that marks rows as hidden, lost or
// rejected, unless the user has one on it. Movebank's visible sums up its marks of outliers.
func (a *assigner) flags() {
	const yes, no = "true|True|TRUE|T|yes|Yes|1", "false|False|FALSE|F|no|No|0"
	for i, name := range a.h.names {
		rule, visible := "flag!="+no, a.h.keys[i] == "visible" || a.h.keys[i] == "trackvisible"
		switch {
		case visible || goodWords.names(name):
		case badWords.names(name) || speak("outlier").in(name) && !a.h.has("visible"):
			rule = "flag!=" + yes
		default:
			continue
		}
		either, _ := ParseCondition("flag=" + yes + "|" + no) // these are sound
		c, _ := ParseCondition(rule)
		isFlag := !slices.ContainsFunc(a.h.filled(i), func(text string) bool { return !either.HoldsForText([]byte(text)) })
		if !a.free(i) || !isFlag || slices.ContainsFunc(a.Conditions, func(c Condition) bool { return c.Column.Index == i }) {
			continue
		}
		c.Column, c.Skips, a.taken[i] = a.h.column(i), !visible, Track
		a.Conditions = append(a.Conditions, c)
	}
}
