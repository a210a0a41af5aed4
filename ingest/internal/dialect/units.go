package dialect

import (
	"cmp"
	"slices"
	"strings"
)

// The units of uncalibrated input.
const (
	Pixels = "px"
	Frames = "frame"
)

// garbledMicrons are what µm becomes in the wrong encoding, and ImageJ's escape.
const garbledMicrons = " âµm ¬µm î¼m \uFFFDm ?m \\u00b5m"

// units maps each lower-case spelling to the one that results use.
var units = func() map[string]string {
	m := map[string]string{}
	for unit, spellings := range map[string]string{
		Pixels: "pixel pixels pix", "nm": "", "mm": "millimeter millimeters millimetre millimetres", "cm": "centimeter centimeters centimetre centimetres", "km": "",
		"inch": "inches", "ft": "",
		"µm": "μm um micron microns micrometer micrometers micrometre micrometres" + garbledMicrons,
		"m":  "meter meters metre metres",
		"µs": "μs us usec microsecond microseconds", "ns": "nsec nanosecond nanoseconds",
		Frames: "frames", "ms": "msec millisecond milliseconds", "s": "sec secs second seconds",
		"min": "mins minute minutes", "h": "hr hrs hour hours", "d": "day days",
	} {
		for _, s := range append(strings.Fields(spellings), unit) {
			m[s] = unit
		}
	}
	return m
}()

// Unit returns the usual spelling of a unit; an unknown one is kept as it is.
func Unit(name string) string {
	name = strings.TrimSpace(name)
	return cmp.Or(units[strings.ToLower(name)], name)
}

// allows reports whether a column in this unit can have the role, so that
// "x_min" is not taken for x in minutes.
func (r Role) allows(unit string) bool {
	isTime := slices.Contains([]string{Frames, "ns", "µs", "ms", "s", "min", "h", "d"}, unit)
	switch {
	case units[unit] == "":
		return true
	case r >= X:
		return !isTime
	case r == Time:
		return isTime
	}
	return r == Frame && unit == Frames
}
