package native

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/levyfit/levyfit/ingest/internal/table"
)

// A series has for each time one number, or the numbers along a worm's spine. A null is nil.
type series = several[several[*float64]]

// A wconRecord holds one worm at some times (github.com/openworm/tracker-commons).
type wconRecord struct {
	ID   json.RawMessage
	T    several[*float64]
	X, Y series
	// The centroid and the spine are measured from the origin.
	CX, CY, OX, OY series
}

// readWCON follows each worm's centroid or, where there is none, the mean of its spine.
func readWCON(r io.Reader) (*Table, error) {
	content, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	stated, data, err := splitWCON(content)
	if err != nil {
		return nil, err
	}
	units, err := readWCONUnits(stated)
	if err != nil {
		return nil, fmt.Errorf("in units, %w", err)
	}
	var rows []spot
	for k, fields := range data {
		record, err := readWCONRecord(fields)
		if err == nil {
			rows, err = record.appendTo(rows, units.scales)
		}
		if err != nil {
			return nil, fmt.Errorf("record %d of data: %w; export the file again", k+1, err)
		}
	}
	return spots(rows, "track", [numColumns]string{"x", "y", colTime: "t"}, [numColumns]string{units.length, units.length, colTime: units.time}), nil
}

// splitWCON returns the two parts that every WCON file has.
func splitWCON(content []byte) (units object, data several[object], err error) {
	const remedy = "export the tracks as WCON or CSV"
	var file object
	err = json.Unmarshal(content, &file)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		line := 1 + bytes.Count(content[:max(syntax.Offset-1, 0)], []byte("\n"))
		return nil, nil, table.Errorf(line, "the file starts as JSON, but is not one sound JSON value (%w); %s", err, remedy)
	} else if err != nil {
		return nil, nil, fmt.Errorf("the file is JSON, but not WCON: it is no object with units and data; %s", remedy)
	}
	if err := cmp.Or(file.need("units", &units), file.need("data", &data)); err != nil {
		return nil, nil, fmt.Errorf("the file is JSON, but not WCON: %w; %s", err, remedy)
	}
	return units, data, nil
}

func readWCONRecord(o object) (w wconRecord, err error) {
	err = cmp.Or(o.get("id", &w.ID), o.need("t", &w.T), o.get("cx", &w.CX), o.get("cy", &w.CY), o.get("ox", &w.OX), o.get("oy", &w.OY))
	if err != nil || w.CX != nil && w.CY != nil {
		return w, err
	}
	err = cmp.Or(o.need("x", &w.X), o.need("y", &w.Y))
	return w, err
}

// track returns the id, which is a string or a number.
func (w wconRecord) track() string {
	var name string
	if json.Unmarshal(w.ID, &name) != nil {
		return string(w.ID)
	}
	return name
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
	track := w.track()
	for i := range n {
		s := spot{track: track, line: len(rows) + 1}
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
