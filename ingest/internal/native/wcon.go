package native

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/levyfit/levyfit/ingest/internal/dialect"
	"github.com/levyfit/levyfit/ingest/internal/table"
)

// several is a JSON value that may be given alone or in an array.
type several[T any] []T

func (s *several[T]) UnmarshalJSON(text []byte) error {
	if bytes.HasPrefix(text, []byte("[")) {
		return json.Unmarshal(text, (*[]T)(s))
	}
	*s = make([]T, 1)
	return json.Unmarshal(text, &(*s)[0])
}

// A series has for each time one number, or the numbers along a worm's spine. A null is nil.
type series = several[several[*float64]]

// A wconRecord holds one worm at some times (github.com/openworm/tracker-commons).
type wconRecord struct {
	ID json.RawMessage   `json:"id"`
	T  several[*float64] `json:"t"`
	X  series            `json:"x"`
	Y  series            `json:"y"`
	// The centroid and the spine are measured from the origin.
	CX series `json:"cx"`
	CY series `json:"cy"`
	OX series `json:"ox"`
	OY series `json:"oy"`
}

// readWCON follows each worm's centroid or, where there is none, the mean of its spine.
func readWCON(r io.Reader) (table.Table, error) {
	var file struct {
		Units map[string]string   `json:"units"`
		Data  several[wconRecord] `json:"data"`
	}
	content, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	if err := json.Unmarshal(content, &file); err != nil || file.Units == nil {
		return nil, fmt.Errorf("the file is JSON, but not sound WCON (%w); export the tracks as WCON or CSV", cmp.Or(err, errors.New("it has no units")))
	}
	scales, units := map[string]float64{}, map[string]string{}
	for _, key := range []string{"t", "x", "y", "cx", "cy", "ox", "oy"} {
		scales[key], units[key] = wconUnit(cmp.Or(file.Units[key], file.Units[key[len(key)-1:]]))
		if key != "t" && units[key] != units["x"] {
			return nil, fmt.Errorf("%s is in %.20q but x is in %.20q; export the positions in one unit", key, units[key], units["x"])
		}
	}
	var rows []spot
	for k, record := range file.Data {
		if rows, err = record.appendTo(rows, scales); err != nil {
			return nil, fmt.Errorf("record %d of data: %w; export the file again", k+1, err)
		}
	}
	return spots(rows, "track", [numColumns]string{"x", "y", colTime: "t"}, [numColumns]string{units["x"], units["x"], colTime: units["t"]}), nil
}

func (w wconRecord) appendTo(rows []spot, scales map[string]float64) ([]spot, error) {
	n, keys, position := len(w.T), [2]string{"x", "y"}, [2]series{w.X, w.Y}
	if w.CX != nil && w.CY != nil {
		keys, position = [2]string{"cx", "cy"}, [2]series{w.CX, w.CY}
	}
	origin := [2]series{w.OX, w.OY}
	for axis, p := range position {
		if n == 1 { // a lone time has a bare spine
			position[axis] = series{slices.Concat(p...)}
		} else if len(p) != n {
			return nil, fmt.Errorf("there are %d times, and %d values of %s", n, len(p), keys[axis])
		}
		if o := len(origin[axis]); o > 1 && o != n {
			return nil, fmt.Errorf("there are %d times, and %d origins", n, o)
		}
	}
	for i := range n {
		s := spot{track: strings.Trim(string(w.ID), `"`), line: len(rows) + 1}
		s.values[colTime] = scales["t"] * mean(w.T[i:i+1])
		for axis, o := range origin {
			if s.values[axis] = scales[keys[axis]] * mean(position[axis][i]); len(o) > 0 {
				s.values[axis] += scales["o"+"xy"[axis:axis+1]] * mean(o[i%len(o)])
			}
		}
		rows = append(rows, s)
	}
	return rows, nil
}

// mean is NaN if any value is missing, since the rest of a spine has another centre.
func mean(values []*float64) (sum float64) {
	for _, v := range values {
		if v == nil {
			return math.NaN()
		}
		sum += *v
	}
	return sum / float64(len(values))
}

var scaledUnit = regexp.MustCompile(`^(?:([\d.eE+-]+)\*)?([^*/]*?)(?:\*([\d.eE+-]+))?(?:/([\d.eE+-]+))?$`)

// wconUnit splits a unit such as "0.04*s" or "in/72" into a factor and a name.
func wconUnit(text string) (factor float64, unit string) {
	m := scaledUnit.FindStringSubmatch(strings.ReplaceAll(text, " ", ""))
	if m == nil {
		return 1, text
	}
	part := func(s string) float64 {
		if v, err := strconv.ParseFloat(s, 64); err == nil && v > 0 {
			return v
		}
		return 1
	}
	return part(m[1]) * part(m[3]) / part(m[4]), dialect.Unit(strings.TrimPrefix(m[2], "1"))
}
