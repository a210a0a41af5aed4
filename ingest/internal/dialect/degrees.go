package dialect

import (
	"errors"
	"slices"
	"strings"

	"github.com/levyfit/levyfit/internal/warning"
)

// Degrees is the unit of x and y when they are longitude and latitude. Tracks
// in this unit are projected to metres once they are read. A dialect need not
// set it: columns with the usual names, Movebank's too, are known as such.
const Degrees = "°"

// The header keys of longitude and latitude, the likeliest first.
var (
	longitudeNames = degreeNames("longitude", "lon", "long", "lng")
	latitudeNames  = degreeNames("latitude", "lat")
)

func degreeNames(words ...string) []string {
	var names []string
	for _, pattern := range strings.Fields("* location* decimal* gps* position* *dd *deg *degrees *decimal *wgs84 *e *n") {
		for _, word := range words {
			names = append(names, strings.Replace(pattern, "*", word, 1))
		}
	}
	return names
}

// inDegrees reports whether a column has one of the names, also as its last word
// (mu.lon), and no unit of length.
func (c *Column) inDegrees(names []string) bool {
	name := strings.TrimSpace(bracketed.ReplaceAllString(c.Name, ""))
	last := name[strings.LastIndexAny(name, " _.:-")+1:]
	return units[c.Unit] == "" && (slices.Contains(names, normal(name)) || slices.Contains(names, normal(last)))
}

// freeDegrees returns the first column without a role that has one of the names, or -1.
func (a *assigner) freeDegrees(names []string) int {
	for i := range a.h.names {
		if a.free(i) && a.h.column(i).inDegrees(names) {
			return i
		}
	}
	return -1
}

// pairDegrees keeps a stray x or y from being paired with a latitude or a
// longitude, and warns where x and y were preferred to both.
func (a *assigner) pairDegrees() {
	x, y := a.Columns[X], a.Columns[Y]
	if x == nil || y == nil || a.w.Columns[X]+a.w.Columns[Y] != "" {
		return
	}
	replace := func(role Role, i int) {
		delete(a.taken, a.Columns[role].Index)
		a.Columns[role] = nil
		a.take(role, i)
	}
	lon, lat := a.freeDegrees(longitudeNames), a.freeDegrees(latitudeNames)
	switch isLon, isLat := x.inDegrees(longitudeNames), y.inDegrees(latitudeNames); {
	case isLat && !isLon && lon >= 0:
		replace(X, lon)
	case isLon && !isLat && lat >= 0:
		replace(Y, lat)
	case !isLon && lon >= 0 && lat >= 0 && x.Unit == "" && a.w.Coordinates != "plane":
		warning.Add(&a.Notes, warning.DegreesUnused, "%.40q and %.40q were taken for the position, not %.40q and %.40q; --columns x=NAME,y=NAME settles it",
			x.Name, y.Name, a.h.names[lon], a.h.names[lat])
	}
}

// doubtHemispheres warns of a column such as N/S, which leaves degrees without a sign.
func (a *assigner) doubtHemispheres() {
	for i, name := range a.h.names {
		if key := normal(name); (key == "ns" || key == "ew") && slices.ContainsFunc(a.h.values(i), func(v string) bool { return v == "S" || v == "W" }) {
			warning.Add(&a.Notes, warning.HemisphereIgnored, "column %.40q was not read; unless south and west are negative, tracks are mirrored, and folded where they cross 0°", name)
			return
		}
	}
}

// degrees gives x and y the unit Degrees if they are longitude and latitude, and
// puts them in that order. Such tracks are 2D unless the user names a z, since
// receivers measure height badly and seldom state its unit.
func (a *assigner) degrees() error {
	for i := range a.Bodies {
		axes := a.Bodies[i].Axes
		switch {
		case len(axes) < 2 && a.w.Coordinates == "degrees":
			return errors.New("input.coordinates is degrees, which needs a longitude and a latitude; name them, as in --columns x=lon,y=lat")
		case len(axes) < 2:
			return nil
		case a.w.Coordinates == "plane":
			if axes[0].Unit == Degrees {
				axes[0].Unit, axes[1].Unit = "", ""
			}
			return nil
		case axes[0].inDegrees(latitudeNames) && axes[1].inDegrees(longitudeNames):
			axes[0], axes[1] = axes[1], axes[0]
		case axes[0].inDegrees(longitudeNames) && axes[1].inDegrees(latitudeNames):
		case a.w.Coordinates != "degrees" && axes[0].Unit != Degrees:
			return nil
		}
		axes[0].Unit, axes[1].Unit = Degrees, Degrees
		axes[0].Hemispheres, axes[1].Hemispheres = "EW", "NS"
		if len(axes) == 3 && a.w.Columns[Z] == "" {
			warning.Add(&a.Notes, warning.HeightIgnored, "tracks in longitude and latitude are 2D; if column %q is a height in metres, --columns z=NAME uses it", axes[2].Name)
			a.Bodies[i].Axes, a.Columns[Z] = axes[:2], nil
		} else if len(axes) == 3 && axes[2].Unit == "m" {
			axes[2].Unit = Degrees // as x and y will be in metres too
		}
		copy(a.Columns[X:], a.Bodies[0].Axes)
	}
	a.doubtHemispheres()
	return nil
}
