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
// treated as a frame that a stretch must fit into: a stretch whose bounding box is
// w × h fits into W × H with the chance (1 − w/W)(1 − h/H), and is weighted by the
// inverse (Horvitz and Thompson 1952; in stereology, the Miles–Lantuéjoul correction).
// To first order a round dish acts as the square around it.
type region struct {
	faces []face
	// bound is ByView, ByWalls or empty for each axis. Rim is the depth of the strip
	// along the outline in which tracks count as having met it.
	bound      [3]Limit
	width, rim [3]float64
	// perRoom is one over the width that a stretch must fit into, or 0 where nothing bounds it.
	perRoom [3]float64
}

const (
	// sides is the number of faces in the plane, which follow a circle to 1% of its width.
	sides = 16
	// normalRounding is above the rounding error in the sines and cosines of their normals.
	normalRounding = 1e-9
	// surveyPoints bounds the points that are looked at, and so the time that this takes.
	surveyPoints = 200_000

	// The rim is rimShare of the width plus rimSteps typical steps, since a mover is last seen
	// up to a step before it leaves. A deeper rim would catch more meetings with an edge, but
	// discard more stretches beside a wall, so it is at most deepestRim of the width.
	rimShare, rimSteps, deepestRim = 0.02, 2, 0.1
	// returnDepth is how many rims inside a track must get to have come back from the edge, so
	// that one that wavers along it counts once.
	returnDepth = 4
	// sparsestRim is how many times emptier than an even spread the rim of a real edge may be.
	sparsestRim = 5
	// fewestExits and fewestReturns are well above what the outermost of free walkers give.
	fewestExits, fewestReturns = 5, 10
	// At a view's edge, tracks must end exitExcess times as often as their time there would
	// explain, and so often that chance does it with a probability under exitLevel.
	exitExcess, exitLevel = 1.5, 0.002
	// mostFilled keeps one stretch that just fits from outweighing all others: its weight is
	// at most 20 an axis.
	mostFilled = 0.95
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

func (f *film) findRegion() *region {
	r := &region{faces: outlineFaces(f.Dim)}
	var squaredSteps [3]float64
	var count float64
	f.survey(func(track int, t ingest.Track, i int) {
		p := point(t, i)
		for k := range r.faces {
			if offset := r3.Dot(p, r.faces[k].normal); offset > r.faces[k].offset {
				r.faces[k].offset = offset
				r.faces[k].track = track
			}
		}
		for axis, x := range t.Pos {
			step := x[i] - x[max(0, i-1)]
			squaredSteps[axis] += step * step
		}
		count++
	})
	for _, side := range r.faces {
		if math.Abs(components(side.normal)[side.axis]) > 1-normalRounding {
			r.width[side.axis] += side.offset
		}
	}
	for axis := range f.Dim {
		step := math.Sqrt(squaredSteps[axis] / count)
		r.rim[axis] = min(rimShare*r.width[axis]+rimSteps*step, deepestRim*r.width[axis])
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
		for i := 0; i < len(t.T)-1; i += 1 + points/surveyPoints {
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
		evenShare := 2 * r.rim[axis] / r.width[axis]
		if !(c.inRim/c.points > evenShare/sparsestRim) {
			continue
		}
		switch {
		case c.endAtRim():
			r.bound[axis] = ByView
			r.perRoom[axis] = 1 / r.width[axis]
		case c.returns >= fewestReturns:
			r.bound[axis] = ByWalls
			r.perRoom[axis] = 1 / (r.width[axis] - 2*r.rim[axis])
		}
	}
}

// endAtRim reports whether tracks begin and end in the rim more often than elsewhere.
func (c *contacts) endAtRim() bool {
	share := c.inRim / c.points
	if c.exits < fewestExits || share >= 1 || c.exits <= exitExcess*share*c.ends {
		return false
	}
	return distuv.Binomial{N: c.ends, P: share}.Survival(c.exits-1) < exitLevel
}

func (c *contacts) add(depth float64, isFirst, isEnd bool) {
	c.points++
	c.touching = c.touching && !isFirst
	if isEnd {
		c.ends++
	}
	switch {
	case depth < 1:
		c.inRim++
		c.touching = true
		if isEnd {
			c.exits++
		}
	case depth > returnDepth && c.touching:
		c.returns++
		c.touching = false
	}
}

func (r *region) has(limit Limit) bool {
	return r.bound[0] == limit || r.bound[1] == limit || r.bound[2] == limit
}

func (r *region) bounded() bool { return r.has(ByView) || r.has(ByWalls) }

// edge returns ByView if there is a view, or else ByWalls if there are walls.
func (r *region) edge() Limit {
	switch {
	case r.has(ByView):
		return ByView
	case r.has(ByWalls):
		return ByWalls
	}
	return ""
}

// byAxis returns the bounds, or nil if there are none.
func (r *region) byAxis(dim int) []Bound {
	if !r.bounded() {
		return nil
	}
	bounds := make([]Bound, dim)
	for _, side := range r.faces {
		if components(side.normal)[side.axis] > 1-normalRounding {
			bounds[side.axis] = Bound{By: r.bound[side.axis], From: side.offset - r.width[side.axis], To: side.offset}
		}
	}
	return bounds
}

// withoutWalls returns the region in which meetings with walls are part of the motion.
func (r *region) withoutWalls() *region {
	open := *r
	for axis, bound := range open.bound {
		if bound == ByWalls {
			open.bound[axis] = ""
			open.perRoom[axis] = 0
		}
	}
	return &open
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

// fit returns the weight of a stretch with a bounding box, and the largest share of
// the region's width that it takes up.
func (r *region) fit(b *box) (weight, filled float64) {
	chance := 1.0
	for axis, perRoom := range r.perRoom {
		share := (b.high[axis] - b.low[axis]) * perRoom
		if share > filled {
			filled = share
		}
		if share > mostFilled {
			share = mostFilled
		}
		chance *= 1 - share
	}
	return 1 / chance, filled
}
