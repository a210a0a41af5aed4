package motion

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// An Outline is the convex boundary of the tracks of one view or arena, in the data's coordinates.
// It has 2 sides on a line and 16 in the plane. In space those 16 are joined by a lid and a floor.
type Outline struct {
	Sides []Side
}

// A Side is one flat part of an Outline. Where the outline has a sharp corner, some have no width.
type Side struct {
	// By is empty if nothing stops the tracks there.
	By Limit
	// Normal is the unit vector that points outwards, in x, y and z.
	Normal [3]float64
	// Corners holds a point on a line, the two ends in the plane, and a polygon in space.
	Corners [][3]float64
}

// Outlines returns the outline of each of the Views. They are not stored, so a Motion that was read from JSON has none.
func (m *Motion) Outlines() []Outline { return m.outlines }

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

// reported returns the outline in the data's coordinates, given what bounds each of its axes.
func (o *outline) reported(bound [3]Limit, dim int) (out Outline) {
	inData := func(p r3.Vec) [3]float64 {
		inPlane := r3.Add(r3.Scale(p.X, o.axes[0]), r3.Scale(p.Y, o.axes[1]))
		return components(r3.Add(inPlane, r3.Scale(p.Z, o.axes[2])))
	}
	for k, f := range o.faces {
		side := Side{By: bound[f.axis], Normal: inData(f.normal)}
		for _, corner := range o.corners(k, dim) {
			side.Corners = append(side.Corners, inData(corner))
		}
		out.Sides = append(out.Sides, side)
	}
	return out
}

// corners returns those of the k-th face, along the outline's axes.
func (o *outline) corners(k, dim int) (corners []r3.Vec) {
	f := o.faces[k]
	switch {
	case dim == 1:
		return []r3.Vec{r3.Scale(f.offset, f.normal)}
	case dim == 2:
		return []r3.Vec{o.cornerAfter(k+sides-1, 0), o.cornerAfter(k, 0)}
	case k < sides:
		floor, lid := o.low[2], o.low[2]+o.width[2]
		return []r3.Vec{o.cornerAfter(k+sides-1, floor), o.cornerAfter(k, floor), o.cornerAfter(k, lid), o.cornerAfter(k+sides-1, lid)}
	}
	for i := range sides {
		corners = append(corners, o.cornerAfter(i, f.offset*f.normal.Z))
	}
	return corners
}

// cornerAfter returns where the k-th face in the plane meets the next, at a height. Every
// face touches the tracks, so no third one cuts that corner off.
func (o *outline) cornerAfter(k int, height float64) r3.Vec {
	a, b := o.faces[k%sides], o.faces[(k+1)%sides]
	sine := r3.Cross(a.normal, b.normal).Z
	return r3.Vec{
		X: (a.offset*b.normal.Y - b.offset*a.normal.Y) / sine,
		Y: (b.offset*a.normal.X - a.offset*b.normal.X) / sine,
		Z: height,
	}
}
