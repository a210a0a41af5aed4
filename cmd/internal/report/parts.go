package report

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/levyfit/levyfit/cmd/internal/report/figure"
	"github.com/levyfit/levyfit/cmd/internal/words"
	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/internal/quantity"
	"github.com/levyfit/levyfit/internal/text"
)

// This file presents movers that change over the film, or that fall into groups.

// hasParts reports whether an average over all tracks and times would describe nobody.
func hasParts(m *motion.Motion) bool { return m.Change != nil || len(m.Subgroups) > 0 }

// parts says how the movers change and how they differ.
func (f finding) parts() string { return strings.TrimSpace(f.change() + " " + f.subgroups()) }

func (f finding) change() string {
	m := f.Motion
	c := m.Change
	if c == nil {
		return ""
	}
	if c.Onset == motion.Irregular || len(m.Periods) < 2 {
		return fmt.Sprintf("The movers change over the film, in no simple way: they get on %s times as fast from %s as from %s.",
			words.About(c.Ratio.Value), f.moments(c.Late), f.moments(c.Early))
	}
	how := between(m.Periods[0], m.Periods[len(m.Periods)-1], c)
	switch c.Onset {
	case motion.Sudden:
		return fmt.Sprintf("The movers change suddenly, at a time of about %s: %s.", f.moment(*c.Time), how)
	case motion.Ageing:
		return fmt.Sprintf("The movers age: they change throughout the film, and fastest at its start. From its first quarter to its last, %s.", how)
	}
	return fmt.Sprintf("The movers change gradually over the film. From its first quarter to its last, %s.", how)
}

// moment spells a time of the film, with the digits that tell it from the film's start.
func (f finding) moment(t float64) string {
	digits := 3
	if periods := f.Motion.Periods; len(periods) > 0 {
		digits += int(max(0, math.Log10(math.Abs(t)/(periods[len(periods)-1].To-periods[0].From))))
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(t, 'g', digits, 64), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64) + text.Suffix(f.Data.Units.Time)
}

func (f finding) moments(w motion.Window) string {
	return strings.TrimSuffix(f.moment(w.From), text.Suffix(f.Data.Units.Time)) + " to " + f.moment(w.To)
}

// between says in a clause how the movers change from one period to another.
func between(early, late motion.Period, c *motion.Change) string {
	course := func(name string, from, to *estimate.Quantity) string {
		verb := "falls"
		if to.Value > from.Value {
			verb = "rises"
		}
		return fmt.Sprintf("%s %s from %s to %s", name, verb, words.About(from.Value), amount(to))
	}
	s := course("their speed", early.Speed, late.Speed)
	if c.InTurning && early.TurningAngle != nil && late.TurningAngle != nil {
		s = course("their mean turning angle", early.TurningAngle, late.TurningAngle)
	}
	if early.D != nil && late.D != nil {
		s += ", and " + course("D", early.D, late.D)
	}
	return s
}

// ageing stands in for the stages of movers that age.
func (f finding) ageing() string {
	m := f.Motion
	return fmt.Sprintf("From the start of the tracks, their MSD grows with an exponent of %.2f. Averaged over the film it has an exponent of %.2f, "+
		"and a level that depends on how long the film lasts, so there is no steady D.", m.MSDExponentFromStart.Value, m.MSDExponent.Value)
}

func (f finding) subgroups() string {
	groups := f.Motion.Subgroups
	if len(groups) == 0 {
		return ""
	}
	var clauses []string
	for _, g := range groups {
		clause := fmt.Sprintf("%.0f%% do not move, apart from jitter", 100*g.Share.Value)
		if !g.Still {
			clause = fmt.Sprintf("%.0f%% travel at %s", 100*g.Share.Value, speedOf(g.Speed))
			if g.D != nil {
				clause += ", with D = " + amount(g.D)
			}
		}
		clauses = append(clauses, clause)
	}
	count := strconv.Itoa(len(groups))
	if names := []string{"two", "three", "four"}; len(groups)-2 < len(names) {
		count = names[len(groups)-2]
	}
	return fmt.Sprintf("The movers fall into %s separate groups: %s.", count, strings.Join(clauses, "; "))
}

// A partTable has a row for each period or group, under a row of headings.
type partTable struct {
	Title string
	Head  []string
	Rows  [][]string
}

func heading(name, unit string) string { return labelled(name, unit).Label }

func (f finding) periodTable() *partTable {
	if len(f.Motion.Periods) == 0 {
		return nil
	}
	u := f.Data.Units
	t := &partTable{Title: "Periods of the film", Head: []string{"period", heading("speed", u.Length+"/"+u.Time), heading("D", u.Length+"²/"+u.Time), "turning angle (degrees)"}}
	for _, p := range f.Motion.Periods {
		t.Rows = append(t.Rows, []string{f.moments(p.Window), words.Interval(p.Speed), words.Interval(p.D), words.Interval(p.TurningAngle)})
	}
	return t
}

// partTables returns the tables that take the place of the numbers to quote.
func (f finding) partTables() (tables []*partTable) {
	if t := f.periodTable(); t != nil && f.Motion.Change != nil {
		tables = append(tables, t)
	}
	if len(f.Motion.Subgroups) == 0 {
		return tables
	}
	u := f.Data.Units
	t := &partTable{Title: "Groups of individuals", Head: []string{"group", "share", heading("speed", u.Length+"/"+u.Time), heading("D", u.Length+"²/"+u.Time)}}
	for i, g := range f.Motion.Subgroups {
		speed, d := words.Interval(g.Speed), words.Interval(g.D)
		if g.Still {
			speed += ", all jitter"
			d = "none: they stay in place"
		}
		t.Rows = append(t.Rows, []string{fmt.Sprintf("%d (%s)", i+1, words.Count(g.Tracks, "track")), words.Interval(g.Share), speed, d})
	}
	return append(tables, t)
}

// overTime shows the speed through the film, and the MSD from the tracks' start beside the averaged one.
func (s *subject) overTime() figure.Figure {
	m := s.Motion
	if len(m.SpeedOverTime) < 2 {
		return figure.Figure{}
	}
	band := figure.Series{Name: "95% band", Kind: figure.Band, Style: figure.Style{Color: figure.Tint(figure.Blue)}}
	dots := figure.Series{Name: "measured", Kind: figure.Dots, Style: observedStyle}
	for _, p := range m.SpeedOverTime {
		dots.Add(p.Time, p.Value)
		if p.Low != nil && p.High != nil {
			band.AddRange(p.Time, p.Value, *p.Low, *p.High)
		}
	}
	zero := figure.Series{Name: "zero", Unlisted: true, Kind: figure.Horizontal, Style: guideStyle, Y: []float64{0}}
	speed := figure.Panel{X: labelled("time in the film", s.units.Time), Y: labelled("speed", s.units.Length+"/"+s.units.Time), Series: []figure.Series{zero, band, dots}}
	if m.Change != nil && m.Change.Time != nil {
		speed.Series = append(speed.Series, figure.Series{Name: "sudden change", Kind: figure.Vertical, Style: fittedStyle, X: []float64{*m.Change.Time}})
	}

	msd, _, _ := CurvePanels(s.units)
	msd.Title = ""
	averaged := figure.Series{Name: "MSD averaged over time", Style: figure.Style{Color: figure.Black}}
	for _, p := range Curve(m.Curves.MSD) {
		averaged.Add(p.Time, p.Value)
	}
	fromStart := figure.Series{Name: "MSD from the start", Kind: figure.Rings, Style: figure.Style{Color: figure.Green}}
	for _, p := range Curve(m.Curves.MSDFromStart) {
		fromStart.Add(p.Time, p.Value)
	}
	if quantity.Known(m.MSDExponentFromStart) {
		fromStart.Name += ", exponent " + words.Interval(m.MSDExponentFromStart)
	}
	msd.Series = []figure.Series{averaged, fromStart}
	return figure.Figure{
		Title: "Over the course of the film",
		Caption: "The speed is that of the tracks present at each time, so it also falls if fast tracks end early. " +
			"For steady movers, the MSD from each track's first point follows the one that is averaged over time; a view lowers it at long times.",
		Rows: []figure.Row{{Height: 190, Panels: []figure.Panel{speed, msd}}},
	}
}
