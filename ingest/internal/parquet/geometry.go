package parquet

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/levyfit/levyfit/ingest/internal/dialect"
	"github.com/levyfit/levyfit/ingest/internal/geo"
	"github.com/levyfit/levyfit/ingest/internal/table"
)

// geometry describes the column of points in a GeoParquet file.
type geometry struct {
	column string
	// unit is that of x and y once they are multiplied by scale.
	unit        string
	scale       float64
	webMercator bool
	hasZ        bool
}

// findGeometry returns nil for a file without one.
func findGeometry(f *footer) (*geometry, error) {
	var meta struct {
		Primary string `json:"primary_column"`
		Columns map[string]struct {
			CRS   json.RawMessage `json:"crs"`
			Types []string        `json:"geometry_types"`
		} `json:"columns"`
	}
	if text := f.value("geo"); text != "" {
		if err := json.Unmarshal([]byte(text), &meta); err != nil {
			return nil, fmt.Errorf("its GeoParquet metadata is damaged: %w", err)
		}
	}
	g := &geometry{column: meta.Primary, scale: 1}
	if c, ok := meta.Columns[meta.Primary]; ok {
		g.setCRS(string(c.CRS))
		g.hasZ = slices.Contains(c.Types, "Point Z") && g.unit != dialect.Degrees
	} else if len(f.geometries) > 0 {
		g.column = f.geometries[0].name
		crs := f.geometries[0].crs
		g.setCRS(cmp.Or(f.value(strings.TrimPrefix(crs, "projjson:")), crs))
	} else {
		return nil, nil
	}
	return g, nil
}

// crs is what matters of a coordinate reference system in PROJJSON.
type crs struct {
	Name   string `json:"name"`
	System struct {
		Axes []struct {
			Unit json.RawMessage `json:"unit"`
		} `json:"axis"`
	} `json:"coordinate_system"`
	// A compound or bound system wraps the one that has x and y.
	Components []crs `json:"components"`
	Source     *crs  `json:"source_crs"`
}

// setCRS takes the unit from PROJJSON or a well-known name. No system at all
// means degrees; null or another name leaves the unit unknown.
func (g *geometry) setCRS(text string) {
	var c crs
	if json.Unmarshal([]byte(text), &c) != nil {
		c.Name = strings.Trim(text, `"`)
	}
	for c.Source != nil || len(c.Components) > 0 {
		if c.Source == nil {
			c.Source = &c.Components[0]
		}
		c = *c.Source
	}
	name := strings.ToUpper(c.Name)
	g.webMercator = strings.Contains(name, "PSEUDO-MERCATOR") || name == "EPSG:3857" || name == "SRID:3857"
	if text == "" || g.webMercator || slices.Contains([]string{"OGC:CRS84", "EPSG:4326", "SRID:4326"}, name) {
		g.unit = dialect.Degrees
	} else if len(c.System.Axes) > 0 {
		g.setUnit(c.System.Axes[0].Unit)
	}
}

func (g *geometry) setUnit(text json.RawMessage) {
	var unit struct {
		Type   string  `json:"type"`
		Factor float64 `json:"conversion_factor"`
	}
	if json.Unmarshal(text, &unit) != nil || unit.Factor <= 0 {
		g.unit = map[string]string{`"degree"`: dialect.Degrees, `"metre"`: "m"}[string(text)]
	} else if unit.Type == "AngularUnit" {
		g.unit, g.scale = dialect.Degrees, unit.Factor*180/math.Pi
	} else {
		g.unit, g.scale = "m", unit.Factor
	}
}

// fields presents the points as columns of coordinates, after the file's own.
func (g *geometry) fields(own []field) []field {
	var axes []field
	for axis, letter := range []string{"x", "y", "z"} {
		i := slices.IndexFunc(own, func(f field) bool { return f.name == g.column || f.name == g.column+"."+letter })
		if i < 0 || axis == 2 && !g.hasZ {
			break
		}
		f := own[i]
		f.geometry, f.axis = g, axis
		if f.name != g.column { // GeoArrow keeps each axis in a column already
			own[i].name = "stored " + f.name
		}
		f.name, f.unit = "geometry."+letter, g.unit
		axes = append(axes, f)
	}
	return append(own, axes...)
}

// coordinate returns a sink that passes one axis of each point to another.
func (f field) coordinate(to sink) sink {
	g := f.geometry
	float := func(row int, v float64) error {
		if g.webMercator {
			lon, lat := geo.FromWebMercator(v, v)
			v = [...]float64{lon, lat}[f.axis]
		}
		return to.float(row, v*g.scale)
	}
	point := func(row int, wkb []byte) error {
		if len(wkb) == 0 {
			return to.text(row, nil)
		}
		xyz, err := geo.Point(wkb)
		if err != nil {
			return table.Errorf(row, "the geometry in column %q is %w; write one point a row, or choose x and y with --columns", g.column, err)
		}
		return float(row, xyz[f.axis])
	}
	return sink{float: float, integer: func(row int, v int64) error { return float(row, float64(v)) }, text: point}
}
