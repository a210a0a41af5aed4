package ingest

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/levyfit/levyfit/ingest/internal/dialect"
)

// metres has the size of each unit of length, and seconds that of each unit of time.
var (
	metres  = map[string]float64{"nm": 1e-9, "µm": 1e-6, "mm": 1e-3, "cm": 1e-2, "m": 1, "km": 1e3, "inch": 0.0254, "ft": 0.3048}
	seconds = map[string]float64{"ns": 1e-9, "µs": 1e-6, "ms": 1e-3, "s": 1, "min": 60, "h": 3600, "d": 86400}
)

// ValidateAsTarget reports the first unit that nothing can be converted to. An empty one converts nothing.
func (u Units) ValidateAsTarget() error {
	check := func(setting, unit string, sizes map[string]float64) error {
		if unit == "" || sizes[dialect.Unit(unit)] > 0 {
			return nil
		}
		return fmt.Errorf("%s is %q; it must be one of %s", setting, unit, strings.Join(slices.Sorted(maps.Keys(sizes)), ", "))
	}
	if err := check("length_unit", u.Length, metres); err != nil {
		return err
	}
	return check("time_unit", u.Time, seconds)
}

// convert puts the file's tracks into other units. All results then follow, whatever powers of length and time they hold.
func (s *source) convert(to Units) error {
	if unit := dialect.Unit(to.Length); unit != "" {
		if metres[s.units.Length] == 0 {
			return fmt.Errorf("the size of its unit of length is unknown, so it cannot be converted to %s; give --pixel-size, or name that unit with input.length_unit", unit)
		}
		for _, t := range s.tracks {
			for _, x := range t.Pos {
				scale(x, tidy(metres[s.units.Length]/metres[unit]))
			}
		}
		s.units.Length = unit
	}
	if unit := dialect.Unit(to.Time); unit != "" {
		if seconds[s.units.Time] == 0 {
			return fmt.Errorf("the length of its unit of time is unknown, so it cannot be converted to %s; give --frame-interval, or name that unit with input.time_unit", unit)
		}
		factor := seconds[s.units.Time] / seconds[unit]
		for _, t := range s.tracks {
			scale(t.T, factor)
		}
		s.summary.TimeRounding *= factor
		s.units.Time = unit
	}
	return nil
}
