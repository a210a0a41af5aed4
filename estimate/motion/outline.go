package motion

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// A face is one side of a convex outline.
type face struct {
	normal r3.Vec
	// axis is the one that the normal is closest to.
	axis int
	// offset is how far the points reach along the normal, and mover is the individual that gets there.
	offset float64
	mover  int
}

// An outline is the convex boundary of the tracks of one view or arena. Its faces, and all
// that is given by axis, are along its own axes.
type outline struct {
	axes  axes
	faces []face
	// low is where it begins, and rim is the depth of the strip along it in which tracks count as having met it.
	low, width, rim [3]float64
}

const (
	// sides is the number of faces in the plane, which follow a circle to 1% of its width.
	sides = 16
	// normalRounding is above the rounding error in the sines and cosines of their normals.
	normalRounding = 1e-9
	// The rim is rimShare of the width plus rimSteps typical steps, since a mover is last seen
	// up to a step before it leaves. A deeper rim would catch more meetings with an edge, but
	// discard more stretches beside a wall, so it is at most deepestRim of the width.
	rimShare, rimSteps, deepestRim = 0.02, 2, 0.1
)

// outlineFaces returns the faces of an outline that holds no point yet.
func outlineFaces(dim int) (faces []face) {
	add := func(normal r3.Vec, axis int) {
		faces = append(faces, face{normal: normal, axis: axis, offset: math.Inf(-1)})
	}
	for i := range sides {
		y, x := math.Sincos(2 * math.Pi * float64(i) / sides)
		switch {
		case dim > 1 && math.Abs(y) > math.Abs(x)+normalRounding:
			add(r3.Vec{X: x, Y: y}, 1)
		case dim > 1 || i%(sides/2) == 0:
			add(r3.Vec{X: x, Y: y}, 0)
		}
	}
	if dim > 2 {
		add(r3.Vec{Z: 1}, 2)
		add(r3.Vec{Z: -1}, 2)
	}
	return faces
}

func newOutline(v view, dim int) *outline {
	o := &outline{axes: v.axes, faces: outlineFaces(dim)}
	var squaredSteps r3.Vec
	var count float64
	survey(v.tracks, v.stride, func(t *filmed, i int) {
		p := o.axes.local(point(t.recorded, i))
		for k := range o.faces {
			if offset := r3.Dot(p, o.faces[k].normal); offset > o.faces[k].offset {
				o.faces[k].offset = offset
				o.faces[k].mover = t.mover
			}
		}
		if before := max(0, i-1); !t.gapAfter(before) {
			step := r3.Sub(p, o.axes.local(point(t.recorded, before)))
			squaredSteps = r3.Add(squaredSteps, byAxis(step, step))
			count++
		}
	})
	for _, side := range o.faces {
		along := components(side.normal)[side.axis]
		if math.Abs(along) > 1-normalRounding {
			o.width[side.axis] += side.offset
		}
		if along < normalRounding-1 {
			o.low[side.axis] = -side.offset
		}
	}
	for axis := range dim {
		step := math.Sqrt(components(squaredSteps)[axis] / count)
		o.rim[axis] = min(rimShare*o.width[axis]+rimSteps*step, deepestRim*o.width[axis])
	}
	return o
}

// depths returns how far a point, given along the outline's axes, is inside it along each of them, in rims.
func (o *outline) depths(p r3.Vec) [3]float64 {
	depths := [3]float64{math.Inf(1), math.Inf(1), math.Inf(1)}
	for _, side := range o.faces {
		if depth := side.offset - r3.Dot(p, side.normal); depth < depths[side.axis] {
			depths[side.axis] = depth
		}
	}
	for axis, rim := range o.rim {
		depths[axis] /= rim
	}
	return depths
}
