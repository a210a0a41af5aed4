package parquet

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/levyfit/levyfit/ingest/internal/cell"
	"github.com/levyfit/levyfit/ingest/internal/dialect"
	"github.com/levyfit/levyfit/ingest/internal/geo"
	"github.com/levyfit/levyfit/ingest/internal/table"
	"github.com/levyfit/levyfit/internal/warning"
)

// geometry describes the column of points in a GeoParquet file.
type geometry struct {
	column string
	// unit is that of x and y once they are multiplied by scale.
	unit        string
	scale       float64
	webMercator bool
	// A file need not list its types of geometry, and may then have a z too.
	listsZ, mayHaveZ bool
	// unstated is set if the file names no reference system, and unknown to one whose lengths may not be true.
	unstated bool
	unknown  string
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
	g := &geometry{column: meta.Primary, scale: 1, mayHaveZ: true}
	if c, ok := meta.Columns[meta.Primary]; ok {
		g.setCRS(string(c.CRS))
		g.listsZ = slices.Contains(c.Types, "Point Z")
		g.mayHaveZ = g.listsZ || len(c.Types) == 0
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
	Conversion struct {
		Method struct {
			Name string `json:"name"`
		} `json:"method"`
	} `json:"conversion"`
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
	name := strings.ToUpper(strings.TrimSpace(c.Name + " " + c.Conversion.Method.Name))
	g.unstated, g.webMercator = text == "", webMercator.MatchString(name)
	if g.unstated || g.webMercator || geographic.MatchString(name) {
		g.unit = dialect.Degrees
	} else if len(c.System.Axes) > 0 {
		g.setUnit(c.System.Axes[0].Unit)
	}
	if name != "" && (g.unit == "" || !g.webMercator && stretched.MatchString(strings.ToUpper(c.Conversion.Method.Name))) {
		g.unknown = c.Name
	}
}

var (
	webMercator = regexp.MustCompile(`PSEUDO.MERCATOR|WEB.MERCATOR|MERCATOR.AUXILIARY|^(EPSG|SRID|ESRI):(3857|3785|900913|102100|102113)$`)
	// geographic matches the common systems of longitude and latitude, and any such in well-known text.
	geographic = regexp.MustCompile(`^OGC:CRS(84H?|83|27)$|^(EPSG|SRID):(4326|4979|4269|4267|4258|4283|7844|4167|4617|4674|4490|6668)$|^GEOG(CRS|CS)\[`)
	// stretched matches the projections of the whole world, whose metres are true on few lines.
	stretched = regexp.MustCompile(`^MERCATOR|CYLINDRICAL|ROBINSON|MOLLWEIDE|SINUSOIDAL|EQUAL EARTH`)
)

func (g *geometry) setUnit(text json.RawMessage) {
	var unit struct {
		Type   string  `json:"type"`
		Factor float64 `json:"conversion_factor"`
	}
	switch {
	case json.Unmarshal(text, &unit) != nil || unit.Factor <= 0:
		g.unit = map[string]string{`"degree"`: dialect.Degrees, `"metre"`: "m"}[string(text)]
	case unit.Type == "AngularUnit":
		g.unit, g.scale = dialect.Degrees, unit.Factor*180/math.Pi
	default:
		g.unit, g.scale = "m", unit.Factor
	}
}

// fields presents the points as columns of coordinates. In well-known binary, x
// takes the place of the points and the other axes come last, so that the file's
// columns keep their positions. GeoArrow has a column for each axis already.
func (g *geometry) fields(fields []field) []field {
	wkb := slices.IndexFunc(fields, func(f field) bool { return f.name == g.column })
	for axis, letter := range []string{"x", "y", "z"} {
		i := slices.IndexFunc(fields, func(f field) bool { return f.name == g.column+"."+letter })
		switch {
		case axis == 2 && !g.mayHaveZ, wkb < 0 && i < 0:
			return fields
		case wkb >= 0 && axis == 0:
			i = wkb
		case wkb >= 0:
			i, fields = len(fields), append(fields, fields[wkb])
		}
		f := &fields[i]
		f.name, f.unit, f.geometry, f.axis = "geometry."+letter, g.unit, g, axis
		if axis == 2 && g.unit == dialect.Degrees {
			f.unit = "m"
		}
	}
	return fields
}

// dropEmptyZ removes a z that well-known binary might have held, if the first
// points have none.
func (t *Table) dropEmptyZ() {
	last := len(t.fields) - 1
	if last >= t.footer.Schema.NumColumns() && t.fields[last].axis == 2 && !slices.ContainsFunc(t.sample(last), func(text string) bool { return !cell.Missing([]byte(text)) }) {
		t.fields = t.fields[:last]
	}
}

// Doubts returns those about the reference system of a column.
func (t *Table) Doubts(column int) []warning.Note {
	switch g := t.fields[column].geometry; {
	case g != nil && g.unstated:
		return []warning.Note{warning.NoCRS.New("the points name no reference system, which in Parquet means longitude and latitude; set input.coordinates to plane if they are not, or to degrees")}
	case g != nil && g.unknown != "":
		return []warning.Note{warning.UnknownCRS.New("the reference system %.60q is not one whose lengths are known to be true, and the points were taken as they are; "+
			"save them in EPSG:4326, or set input.coordinates to degrees or plane", g.unknown)}
	}
	return nil
}

// coordinate returns a sink that passes one axis of each point to another.
func (f field) coordinate(to sink) sink {
	g := f.geometry
	float := func(row int, v float64) error {
		if f.axis == 2 && g.unit == dialect.Degrees {
			return to.float(row, v)
		} else if g.webMercator {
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
