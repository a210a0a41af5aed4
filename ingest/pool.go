package ingest

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/levyfit/levyfit/ingest/internal/points"
	"github.com/levyfit/levyfit/internal/text"
	"github.com/levyfit/levyfit/internal/warning"
)

// nameSources orders the files by name and content, and makes their names unique.
func nameSources(sources []*source) {
	slices.SortStableFunc(sources, func(a, b *source) int {
		return cmp.Or(points.Compare(a.summary.Name, b.summary.Name), strings.Compare(a.inputs[0].SHA256, b.inputs[0].SHA256))
	})
	names := uniqueNames{}
	firstWith := map[string]string{}
	for _, s := range sources {
		s.summary.Name = names.claim(s.summary.Name)
		content := s.inputs[0].SHA256 + s.summary.Sheet
		if other, seen := firstWith[content]; seen {
			warning.Add(&s.warnings, warning.IdenticalFiles, "a copy of %s, so its tracks count twice and the intervals are too narrow", other)
		} else {
			firstWith[content] = s.summary.Name
		}
	}
}

// uniqueNames counts how often each name was asked for.
type uniqueNames map[string]int

// claim returns name, or name(2), name(3) and so on if it is taken.
func (u uniqueNames) claim(name string) string {
	if u[name]++; u[name] == 1 {
		return name
	}
	return u.claim(fmt.Sprintf("%s(%d)", name, u[name]))
}

// pool joins calibrated files into a Dataset.
func pool(sources []*source, passed []Warning, o Options) (*Dataset, error) {
	doubtParts(sources, o)
	d := &Dataset{Units: sources[0].units, Warnings: append(fileWarnings(sources), passed...)}
	groups := make([][]Track, len(sources))
	windows := make([]span, len(sources))
	for i, s := range sources {
		err := s.matches(sources[0])
		if err == nil {
			windows[i], err = s.window(o)
		}
		if err != nil {
			return nil, inFile(s.name(), err)
		}
		if len(sources) > 1 {
			for k := range s.tracks {
				s.tracks[k].ID = s.summary.Name + ":" + s.tracks[k].ID
			}
		}
		groups[i] = s.tracks
		if s.sheet == "" { // further sheets are of a file that is listed
			d.Inputs = append(d.Inputs, s.inputs...)
		}
		d.Summary.Files = append(d.Summary.Files, s.summary)
		d.Summary.Skipped.add(s.summary.Skipped)
		d.Summary.Filtered.ByValue.add(s.summary.Excluded)
	}
	if err := d.assemble(groups, windows, o); err != nil {
		if len(sources) == 1 {
			err = inFile(sources[0].name(), err)
		}
		return nil, err
	}
	return d, nil
}

// doubtParts warns where most tracks of a file carry on from those of the same ids in the file before.
func doubtParts(sources []*source, o Options) {
	for i := 1; i < len(sources) && o.Parts != "separate"; i++ {
		earlier, shared, continued := map[string]Track{}, 0, 0
		for _, t := range sources[i-1].tracks {
			earlier[t.ID] = t
		}
		for _, t := range sources[i].tracks {
			if before, ok := earlier[t.ID]; ok && len(before.T) > 1 && len(before.Pos) == len(t.Pos) {
				if shared++; before.leadsTo(t) {
					continued++
				}
			}
		}
		if 2*continued > shared {
			warning.Add(&sources[i].warnings, warning.MaybeParts, "its tracks carry on from those of the file before, but were kept apart; --set input.parts=join reads the files as one table, and separate confirms this")
			return
		}
	}
}

// leadsTo reports whether next starts within a few steps, in time and in space, of where t ends.
func (t Track) leadsTo(next Track) bool {
	const few = 5
	last, length, apart := len(t.T)-1, 0.0, 0.0
	pause := (next.T[0] - t.T[last]) / (t.T[last] - t.T[0]) * float64(last)
	for i := 0; i < last && pause > 0; i++ {
		length += t.Distance(i, i+1)
	}
	for axis, x := range t.Pos {
		apart = math.Hypot(apart, next.Pos[axis][0]-x[last])
	}
	return pause > 0 && pause < few && apart < few*length/float64(last)
}

// matches says why s cannot be pooled with first.
func (s *source) matches(first *source) error {
	switch other := first.name(); {
	case s.dim() != first.dim():
		return fmt.Errorf("the tracks are %dD, but those of %s are %dD; analyse them apart, or leave an axis out, as in --columns z=none",
			s.dim(), other, first.dim())
	case s.units.Length != first.units.Length:
		return unitClash("lengths", s.units.Length, first.units.Length, other, "length_unit")
	case s.units.Time != first.units.Time:
		return unitClash("times", s.units.Time, first.units.Time, other, "time_unit or --frame-interval")
	}
	return nil
}

func unitClash(what, unit, otherUnit, other, setting string) error {
	return fmt.Errorf("%s are in %q, but those of %s are in %q; analyse them apart, or set %s if they are really the same",
		what, unit, other, otherUnit, setting)
}

// fileWarnings states each warning once, with the first file that it concerns.
func fileWarnings(sources []*source) []Warning {
	warnings := []Warning{}
	files := map[Warning][]string{}
	for _, s := range sources {
		for _, w := range s.warnings {
			if files[w] == nil {
				warnings = append(warnings, w)
			}
			files[w] = append(files[w], s.summary.Name)
		}
	}
	for i, w := range warnings {
		where := files[w][0]
		if others := len(files[w]) - 1; others > 0 {
			where += " and " + count(others, "other file")
		}
		warnings[i].Message = text.Printable(where + ": " + w.Message)
	}
	return warnings
}
