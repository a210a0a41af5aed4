package motion

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/levyfit/levyfit/ingest"
)

// A face is one side of the convex outline of all points.
type face struct {
	normal r3.Vec
	// axis is the one that the normal is closest to.
	axis int
	// offset is how far the points reach along the normal, and track is the one that gets there.
	offset float64
	track  int
}

// A region is where the tracks lie, and what bounds it. Both a view and walls are
// treated as a frame that a window must fit into: a window whose bounding box is
// w × h fits into W × H with the chance (1 − w/W)(1 − h/H), and is weighted by the
// inverse (Horvitz and Thompson 1952; in stereology, the Miles–Lantuéjoul correction).
// To first order a round dish acts as the square around it.
type region struct {
	faces []face
	// bound is ByView, ByWalls or empty for each axis. Rim is the depth of the strip
	// along the outline in which tracks count as having met it.
	bound      [3]Limit
	width, rim [3]float64
	// perRoom is one over the width that a window must fit into, or 0 where nothing bounds it.
	perRoom [3]float64
}

const (
	// sides is the number of faces in the plane, which follow a circle to 1% of its width.
	sides = 16
	// fewestExits and fewestReturns are well above what the outermost of free walkers give.
	fewestExits, fewestReturns = 5, 10
)

func (f *film) findRegion() region {
	var r region
	add := func(normal r3.Vec, axis int) { r.faces = append(r.faces, face{normal, axis, math.Inf(-1), 0}) }
	for i := 0; i < sides; i++ {
		if y, x := math.Sincos(2 * math.Pi * float64(i) / sides); f.Dim > 1 && math.Abs(y) > math.Abs(x)+1e-9 {
			add(r3.Vec{X: x, Y: y}, 1)
		} else if f.Dim > 1 || i%(sides/2) == 0 {
			add(r3.Vec{X: x, Y: y}, 0)
		}
	}
	if f.Dim == 3 {
		add(r3.Vec{Z: 1}, 2)
		add(r3.Vec{Z: -1}, 2)
	}
	var steps [3]float64
	var count float64
	f.survey(func(track int, t ingest.Track, i int) {
		p := point(t, i)
		for k := range r.faces {
			if offset := r3.Dot(p, r.faces[k].normal); offset > r.faces[k].offset {
				r.faces[k].offset, r.faces[k].track = offset, track
			}
		}
		for axis, x := range t.Pos {
			step := x[i] - x[max(0, i-1)]
			steps[axis] += step * step
		}
		count++
	})
	for _, side := range r.faces {
		if math.Abs(components(side.normal)[side.axis]) > 1-1e-9 {
			r.width[side.axis] += side.offset
		}
	}
	for axis := range f.Dim {
		r.rim[axis] = min(0.02*r.width[axis]+2*math.Sqrt(steps[axis]/count), 0.1*r.width[axis])
	}
	r.classify(f)
	return r
}

// survey visits both ends of every track, and points between them up to a bounded number.
func (f *film) survey(visit func(track int, t ingest.Track, i int)) {
	var points int
	for _, t := range f.Tracks {
		points += len(t.T)
	}
	for track, t := range f.Tracks {
		for i := 0; i < len(t.T)-1; i += 1 + points/200_000 {
			visit(track, t, i)
		}
		visit(track, t, len(t.T)-1)
	}
}

// depths returns how far a point is inside the outline along each axis, in rims.
func (r *region) depths(p r3.Vec) [3]float64 {
	depths := [3]float64{math.Inf(1), math.Inf(1), math.Inf(1)}
	for _, side := range r.faces {
		if depth := side.offset - r3.Dot(p, side.normal); depth < depths[side.axis] {
			depths[side.axis] = depth
		}
	}
	for axis, rim := range r.rim {
		depths[axis] /= rim
	}
	return depths
}

// contacts counts how the tracks meet the rim of one axis.
type contacts struct {
	// ends counts the ends of tracks within the film, and exits those in the rim.
	points, inRim, ends, exits, returns float64
	touching                            bool
}

// classify finds what bounds each axis. The outline of free walkers is only where the
// boldest of them got to, and is nearly empty. A real edge is about as populated as
// the rest: tracks either begin and end there, or come back from it.
func (r *region) classify(f *film) {
	outermost := map[int]bool{}
	for _, side := range r.faces {
		outermost[side.track] = true
	}
	var met [3]contacts
	f.survey(func(track int, t ingest.Track, i int) {
		isEnd := i == 0 && t.T[0] > f.begin+f.frame/2 || i == len(t.T)-1 && t.T[i] < f.end-f.frame/2
		depths := r.depths(point(t, i))
		for axis := range f.Dim {
			met[axis].add(depths[axis], i == 0, isEnd && !outermost[track])
		}
	})
	for axis, c := range met[:f.Dim] {
		share := c.inRim / c.points
		switch even := 2 * r.rim[axis] / r.width[axis]; {
		case !(share > even/5):
		case c.exits >= fewestExits && share < 1 && c.exits > 1.5*share*c.ends && (distuv.Binomial{N: c.ends, P: share}).Survival(c.exits-1) < 0.002:
			r.bound[axis], r.perRoom[axis] = ByView, 1/r.width[axis]
		case c.returns >= fewestReturns:
			r.bound[axis], r.perRoom[axis] = ByWalls, 1/(r.width[axis]-2*r.rim[axis])
		}
	}
}

func (c *contacts) add(depth float64, isFirst, isEnd bool) {
	c.points++
	c.touching = c.touching && !isFirst
	if isEnd {
		c.ends++
	}
	switch {
	case depth < 1:
		c.inRim, c.touching = c.inRim+1, true
		if isEnd {
			c.exits++
		}
	case depth > 4 && c.touching:
		c.returns, c.touching = c.returns+1, false
	}
}

func (r *region) has(limit Limit) bool {
	return r.bound[0] == limit || r.bound[1] == limit || r.bound[2] == limit
}

func (r *region) bounded() bool { return r.has(ByView) || r.has(ByWalls) }

// byAxis returns the bounds, or nil if there are none.
func (r *region) byAxis(dim int) []Bound {
	if !r.bounded() {
		return nil
	}
	bounds := make([]Bound, dim)
	for _, side := range r.faces {
		if components(side.normal)[side.axis] > 1-1e-9 {
			bounds[side.axis] = Bound{r.bound[side.axis], side.offset - r.width[side.axis], side.offset}
		}
	}
	return bounds
}

// withoutWalls returns the region in which meetings with walls are part of the motion.
func (r *region) withoutWalls() region {
	open := *r
	for axis, bound := range open.bound {
		if bound == ByWalls {
			open.bound[axis], open.perRoom[axis] = "", 0
		}
	}
	return open
}

// atWall reports whether a point is within the rim of a wall.
func (r *region) atWall(p r3.Vec) bool {
	for axis, depth := range r.depths(p) {
		if r.bound[axis] == ByWalls && depth < 1 {
			return true
		}
	}
	return false
}

// fit returns the weight of a window with a bounding box, and the largest share of
// the region's width that it takes up.
func (r *region) fit(b *box) (weight, filled float64) {
	chance := 1.0
	for axis, perRoom := range r.perRoom {
		share := (b.high[axis] - b.low[axis]) * perRoom
		if share > filled {
			filled = share
		}
		// The limit keeps one window that just fits from outweighing all others.
		if share > 0.95 {
			share = 0.95
		}
		chance *= 1 - share
	}
	return 1 / chance, filled
}
