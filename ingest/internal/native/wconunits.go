package native

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/levyfit/levyfit/ingest/internal/dialect"
)

// An amount is a multiple of a unit. The unit of a plain number is "".
type amount struct {
	factor float64
	unit   string
}

// standard gives each unit that results can be in as millimetres or seconds, which WCON recommends.
var standard = map[string]amount{
	"nm": {1e-6, "mm"}, "µm": {1e-3, "mm"}, "mm": {1, "mm"}, "cm": {10, "mm"}, "m": {1e3, "mm"}, "km": {1e6, "mm"},
	"inch": {25.4, "mm"}, "ft": {304.8, "mm"},
	"ns": {1e-9, "s"}, "µs": {1e-6, "s"}, "ms": {1e-3, "s"}, "s": {1, "s"}, "min": {60, "s"}, "h": {3600, "s"}, "d": {86400, "s"},
}

// These are the tables of the section "Units" in WCON_format.md. Short and long forms do not mix.
var (
	shortPrefixes = map[string]float64{"": 1, "c": 1e-2, "m": 1e-3, "u": 1e-6, "µ": 1e-6, "μ": 1e-6, "n": 1e-9, "k": 1e3, "K": 1e3, "M": 1e6, "G": 1e9}
	longPrefixes  = map[string]float64{"": 1, "centi": 1e-2, "milli": 1e-3, "micro": 1e-6, "nano": 1e-9, "kilo": 1e3, "mega": 1e6, "giga": 1e9}
	shortUnits    = map[string]string{"s": "s", "sec": "s", "min": "min", "h": "h", "d": "d", "m": "m", "in": "inch"}
	longUnits     = map[string]string{"second": "s", "minute": "min", "hour": "h", "day": "d", "metre": "m", "meter": "m", "inch": "inch", "micron": "µm"}
)

// inStandard leaves alone a unit that has no known size, such as pixels.
func (a amount) inStandard() amount {
	if size, known := standard[a.unit]; known {
		return amount{a.factor * size.factor, size.unit}
	}
	return a
}

// wconUnits has the units of a table, and what to multiply the values of each key by.
type wconUnits struct {
	length, time string
	scales       map[string]float64
}

// readWCONUnits keeps the file's unit of length if it has only one.
func readWCONUnits(stated object) (wconUnits, error) {
	t, err := statedUnit(stated, "t", amount{factor: 1})
	if err != nil {
		return wconUnits{}, err
	}
	keys := []string{"x", "y", "cx", "cy", "ox", "oy"}
	lengths := map[string]amount{"x": {factor: 1}, "y": {factor: 1}}
	mixed := false
	for _, key := range keys {
		axis := key[len(key)-1:]
		if lengths[key], err = statedUnit(stated, key, lengths[axis]); err != nil {
			return wconUnits{}, err
		}
		mixed = mixed || lengths[key].unit != lengths["x"].unit
	}
	u := wconUnits{time: t.unit, scales: map[string]float64{"t": t.factor}}
	for _, key := range keys {
		length := lengths[key]
		if length.inStandard().unit != lengths["x"].inStandard().unit {
			return u, fmt.Errorf("%s is in %.20q but x is in %.20q; export the positions in one unit", key, length.unit, lengths["x"].unit)
		}
		if mixed {
			length = length.inStandard()
		}
		u.length, u.scales[key] = length.unit, length.factor
	}
	return u, nil
}

// statedUnit returns the unit of a key, or else the one given.
func statedUnit(stated object, key string, otherwise amount) (amount, error) {
	const remedy = `write a unit such as "mm", "0.04*s" or "in/72"`
	var text string
	if err := stated.get(key, &text); err != nil {
		return amount{}, fmt.Errorf("%w; %s", err, remedy)
	} else if text == "" {
		return otherwise, nil
	}
	want, other := "length", "s"
	if key == "t" {
		want, other = "time", "mm"
	}
	a, ok := parseUnit(text)
	if !ok || a.inStandard().unit == other {
		return amount{}, fmt.Errorf("%s is %.40q, which is no %s; %s", key, text, want, remedy)
	}
	return a, nil
}

// unitTerm matches an operator, a number or a name or both, and a whole power.
var unitTerm = regexp.MustCompile(`^([*/])\s*((?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)?\s*([^*/^()\d\s.+-][^*/^()]*?)?\s*(?:\^\s*([-+]?\d+)\s*)?([*/].*)?$`)

// parseUnit works out a product such as "1/25*s" or "mm^2/um". It fails unless at most one unit is left.
func parseUnit(text string) (_ amount, ok bool) {
	factor, powers := 1.0, map[string]float64{}
	for rest := "*" + text; rest != ""; {
		m := unitTerm.FindStringSubmatch(rest)
		if m == nil || m[2]+m[3] == "" {
			return amount{}, false
		}
		number, _ := strconv.ParseFloat(cmp.Or(m[2], "1"), 64) // too large a number fails below
		power, _ := strconv.ParseFloat(cmp.Or(m[4], "1"), 64)
		if m[1] == "/" {
			power = -power
		}
		named := namedUnit(m[3])
		factor *= math.Pow(number*named.factor, power)
		powers[named.unit] += power
		rest = m[5]
	}
	delete(powers, "")
	if len(powers) > 1 {
		factor, powers = inStandardPowers(factor, powers)
	}
	maps.DeleteFunc(powers, func(_ string, power float64) bool { return power == 0 })
	product := amount{factor: factor}
	for unit, power := range powers {
		if product.unit = unit; power != 1 || len(powers) > 1 {
			return amount{}, false
		}
	}
	return product, factor > 0 && !math.IsInf(factor, 0)
}

func inStandardPowers(factor float64, powers map[string]float64) (float64, map[string]float64) {
	reduced := map[string]float64{}
	for _, unit := range slices.Sorted(maps.Keys(powers)) {
		size := amount{1, unit}.inStandard()
		factor *= math.Pow(size.factor, powers[unit])
		reduced[size.unit] += powers[unit]
	}
	return factor, reduced
}

// namedUnit reads a name as WCON does, and failing that as a table's header would.
func namedUnit(name string) amount {
	usual := dialect.Unit(name)
	singular := strings.TrimSuffix(strings.Replace(name, "inches", "inch", 1), "s")
	a := cmp.Or(prefixed(name, shortPrefixes, shortUnits), prefixed(singular, longPrefixes, longUnits))
	if a == (amount{}) {
		return amount{1, usual}
	}
	// The usual name ignores case, so it is right for mm, and wrong for Mm.
	const rounding = 1e-9
	size, usualSize := a.inStandard(), amount{1, usual}.inStandard()
	if size.unit == usualSize.unit && math.Abs(size.factor/usualSize.factor-1) < rounding {
		return amount{1, usual}
	}
	return a
}

// prefixed returns zero unless a name is one of the prefixes and one of the units.
func prefixed(name string, prefixes map[string]float64, units map[string]string) amount {
	for at := range name {
		if factor, unit := prefixes[name[:at]], units[name[at:]]; factor > 0 && unit != "" {
			return amount{factor, unit}
		}
	}
	return amount{}
}
