package motion

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
	"gonum.org/v1/gonum/stat"
)

// axes are three unit vectors at right angles.
type axes [3]r3.Vec

var dataAxes = axes{{X: 1}, {Y: 1}, {Z: 1}}

// local returns the coordinates of a point along the axes.
func (a *axes) local(p r3.Vec) r3.Vec {
	return r3.Vec{X: r3.Dot(p, a[0]), Y: r3.Dot(p, a[1]), Z: r3.Dot(p, a[2])}
}

// tightestAxes returns those of the smallest box around some points, the longest side first. A view's edges
// lie along them, however the camera was turned. It returns the data's own if those are about as tight.
func tightestAxes(points []r3.Vec, dim int) axes {
	// A box this much too large leaves the weights of stretches within a few per cent.
	const asTight = 1.05
	if dim == 1 {
		return dataAxes
	}
	best := dataAxes
	planes := [][2]int{{0, 1}}
	if dim == 3 {
		// The principal axes are nearly right, and two rounds of turning in each plane make them so.
		best = principalAxes(points)
		planes = slices.Repeat([][2]int{{0, 2}, {1, 2}, {0, 1}}, 2)
	}
	for _, plane := range planes {
		best[plane[0]], best[plane[1]] = tightestInPlane(points, best[plane[0]], best[plane[1]])
	}
	if !(volume(points, dataAxes[:dim]) > asTight*volume(points, best[:dim])) {
		return dataAxes
	}
	slices.SortStableFunc(best[:dim], func(a, b r3.Vec) int { return cmp.Compare(widthAlong(points, b), widthAlong(points, a)) })
	return best
}

func widthAlong(points []r3.Vec, direction r3.Vec) float64 {
	low, high := math.Inf(1), math.Inf(-1)
	for _, p := range points {
		along := r3.Dot(p, direction)
		low = min(low, along)
		high = max(high, along)
	}
	return high - low
}

func volume(points []r3.Vec, directions []r3.Vec) float64 {
	product := 1.0
	for _, direction := range directions {
		product *= widthAlong(points, direction)
	}
	return product
}

// principalAxes returns the directions in which 3D points vary most, less and least.
func principalAxes(points []r3.Vec) axes {
	rows := mat.NewDense(len(points), 3, nil)
	for i, p := range points {
		rows.SetRow(i, []float64{p.X, p.Y, p.Z})
	}
	var covariance mat.SymDense
	stat.CovarianceMatrix(&covariance, rows, nil)
	var eigen mat.EigenSym
	if !eigen.Factorize(&covariance, true) {
		return dataAxes
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	return axes{vector(mat.Col(nil, 2, &vectors)), vector(mat.Col(nil, 1, &vectors)), vector(mat.Col(nil, 0, &vectors))}
}

// tightestInPlane turns two axes within their plane to give the smallest rectangle. One side of that
// lies along a side of the convex hull (Freeman and Shapira 1975).
func tightestInPlane(points []r3.Vec, first, second r3.Vec) (r3.Vec, r3.Vec) {
	// mostSides bounds the work. A hull with more is round, and any of its sides will do.
	const mostSides = 200
	flat := make([]r2.Vec, len(points))
	for i, p := range points {
		flat[i] = r2.Vec{X: r3.Dot(p, first), Y: r3.Dot(p, second)}
	}
	var corners []r3.Vec
	for _, p := range convexHull(flat) {
		corners = append(corners, r3.Vec{X: p.X, Y: p.Y})
	}
	best, least := dataAxes[0], volume(corners, dataAxes[:2])
	for i := 1; i < len(corners); i += 1 + len(corners)/mostSides {
		along := r3.Unit(r3.Sub(corners[i], corners[i-1]))
		if area := volume(corners, []r3.Vec{along, {X: -along.Y, Y: along.X}}); area < least {
			best, least = along, area
		}
	}
	return r3.Add(r3.Scale(best.X, first), r3.Scale(best.Y, second)), r3.Add(r3.Scale(-best.Y, first), r3.Scale(best.X, second))
}

// convexHull returns its corners in order, ending with the first again (Andrew 1979). It sorts the points.
func convexHull(points []r2.Vec) (hull []r2.Vec) {
	slices.SortFunc(points, func(a, b r2.Vec) int {
		if a.X != b.X {
			return cmp.Compare(a.X, b.X)
		}
		return cmp.Compare(a.Y, b.Y)
	})
	for range 2 { // the lower half, and then the upper
		var half []r2.Vec
		for _, p := range points {
			for n := len(half); n > 1 && r2.Cross(r2.Sub(half[n-1], half[n-2]), r2.Sub(p, half[n-2])) <= 0; n-- {
				half = half[:n-1]
			}
			half = append(half, p)
		}
		hull = append(hull, half...)
		slices.Reverse(points)
	}
	return slices.Compact(hull)
}
