// Package geo turns longitudes and latitudes into metres.
package geo

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// The WGS 84 ellipsoid.
const (
	equatorRadius = 6378137.0
	flattening    = 1 / 298.257223563
	eccentricity2 = flattening * (2 - flattening)
	radians       = math.Pi / 180
)

// place is a point on the ellipsoid, and the direction of up there.
type place struct{ at, up r3.Vec }

func locate(lon, lat float64) place {
	sinLon, cosLon := math.Sincos(math.Remainder(lon, 360) * radians)
	sinLat, cosLat := math.Sincos(lat * radians)
	up := r3.Vec{X: cosLat * cosLon, Y: cosLat * sinLon, Z: sinLat}
	at := r3.Scale(equatorRadius/math.Sqrt(1-eccentricity2*sinLat*sinLat), up)
	at.Z *= 1 - eccentricity2
	return place{at, up}
}

// Project replaces the longitudes and latitudes of a track, in degrees and in
// time order, by metres east and north of its first point.
//
// It rolls the globe along the track over a plane. Unlike a map about one
// centre, this keeps every step's length and every turn's angle however far the
// track ranges, and knows no date line and no pole.
func Project(lon, lat []float64) {
	if len(lon) == 0 {
		return
	}
	from := locate(lon[0], lat[0])
	sin, cos := math.Sincos(lon[0] * radians)
	xAxis := r3.Vec{X: -sin, Y: cos}
	lon[0], lat[0] = 0, 0
	for i := 1; i < len(lon); i++ {
		to := locate(lon[i], lat[i])
		chord := r3.Sub(to.at, from.at)
		heading := math.Atan2(r3.Dot(chord, r3.Cross(from.up, xAxis)), r3.Dot(chord, xAxis))
		length := r3.Norm(chord)
		if sinHalf := min(r3.Norm(r3.Sub(to.up, from.up))/2, 1); sinHalf > 0 {
			length *= math.Asin(sinHalf) / sinHalf // from chord to arc
		}
		sin, cos := math.Sincos(heading)
		lon[i], lat[i] = lon[i-1]+length*cos, lat[i-1]+length*sin
		xAxis, from = carry(xAxis, from.up, to.up), to
	}
}

// carry moves a level direction from one place to another without turning it.
func carry(v, fromUp, toUp r3.Vec) r3.Vec {
	if middle := r3.Add(fromUp, toUp); r3.Norm2(middle) > 1e-12 {
		v = r3.Sub(v, r3.Scale(2*r3.Dot(v, toUp)/r3.Norm2(middle), middle))
	}
	return r3.Unit(r3.Sub(v, r3.Scale(r3.Dot(v, toUp), toUp)))
}

// FromWebMercator returns the degrees of a point of EPSG:3857, whose "metres"
// are too short by the cosine of the latitude.
func FromWebMercator(x, y float64) (lon, lat float64) {
	return x / equatorRadius / radians, math.Atan(math.Sinh(y/equatorRadius)) / radians
}
