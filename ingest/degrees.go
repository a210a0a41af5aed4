package ingest

import (
	"math"
	"slices"

	"github.com/levyfit/levyfit/ingest/internal/dialect"
	"github.com/levyfit/levyfit/ingest/internal/geo"
	"github.com/levyfit/levyfit/ingest/internal/table"
	"github.com/levyfit/levyfit/internal/warning"
)

// checkingDegrees returns emit behind a check of the longitudes and latitudes.
func checkingDegrees(l *dialect.Layout, req table.Request, emit func(*table.Batch) error) func(*table.Batch) error {
	return func(b *table.Batch) error {
		for _, body := range l.Bodies {
			for axis, column := range body.Axes[:2] {
				limit := [...]float64{360, 90}[axis]
				values := b.Numbers[slices.IndexFunc(req.Numbers, func(c table.Column) bool { return c.Index == column.Index })]
				if row := slices.IndexFunc(values, func(v float64) bool { return math.Abs(v) > limit }); row >= 0 {
					return table.Errorf(b.Lines[row], "column %q holds %v, which is no %s in degrees; correct it, check --columns, "+
						"or set input.coordinates to plane if the positions are already projected",
						column.Name, values[row], [...]string{"longitude", "latitude"}[axis])
				}
			}
		}
		return emit(b)
	}
}

// project turns tracks in degrees into metres.
func (s *source) project() {
	if s.units.Length != dialect.Degrees {
		return
	}
	noFix := 0
	for _, t := range s.tracks {
		for i, lon := range t.Pos[0] {
			if lon == 0 && t.Pos[1][i] == 0 {
				noFix++
			}
		}
		geo.Project(t.Pos[0], t.Pos[1])
	}
	s.units.Length, s.summary.Projected = "m", true
	if noFix > 0 {
		warning.Add(&s.warnings, warning.ZeroPosition, "0°, 0° is what many receivers write without a fix, and is the position in %s; such rows were kept: "+
			"leave them out with input.filter.rows, as in lat!=0", count(noFix, "row"))
	}
}

// doubtPlane warns of dated tracks in no stated unit that would fit a small
// patch of the globe, far from its origin: degrees under the names x and y.
func (s *source) doubtPlane() {
	if s.units.Length != "" || s.summary.Time == "" || s.dim() < 2 {
		return
	}
	for _, t := range s.tracks {
		for axis, limit := range []float64{360, 90} {
			if low, high := slices.Min(t.Pos[axis]), slices.Max(t.Pos[axis]); max(-low, high) > limit || high-low > 5 {
				return
			}
		}
		if math.Hypot(t.Pos[0][0], t.Pos[1][0]) < 5 {
			return
		}
	}
	warning.Add(&s.warnings, warning.MaybeDegrees, "x and y look like longitude and latitude, but were not projected; set input.coordinates to degrees, or to plane")
}
