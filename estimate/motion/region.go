package motion

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/levyfit/levyfit/internal/numeric"
)

// A region is where the tracks lie, and what bounds it. Both a view and walls are
// treated as a frame that a stretch must fit into: a stretch whose bounding box is
// w × h fits into W × H with the chance (1 − w/W)(1 − h/H), and is weighted by the
// inverse (Horvitz and Thompson 1952; in stereology, the Miles–Lantuéjoul correction).
// To first order a round dish acts as the square around it.
type region struct {
	// outlines has one element for each view or arena. of is indexed by track, and is nil for one that lies apart from all.
	outlines, of []*outline
	// bound is ByView, ByWalls or empty for each axis of the outlines.
	bound [3]Limit
}

const (
	// surveyPoints bounds the points that are looked at, and so the time that this takes.
	surveyPoints = 200_000

	// returnDepth is how many rims inside a track must get to have come back from the edge, so
	// that one that wavers along it counts once.
	returnDepth = 4
	// sparsestRim is how many times emptier than an even spread the rim of a real edge may be.
	sparsestRim = 5
	// fewestExits and fewestReturns are well above what the outermost of free walkers give. The latter is for each outline.
	fewestExits, fewestReturns = 5, 10
	// At a view's edge, tracks must end exitExcess times as often as their time there would
	// explain, and so often that chance does it with a probability under exitLevel.
	exitExcess, exitLevel = 1.5, 0.002
	// mostFilled keeps one stretch that just fits from outweighing all others: its weight is
	// at most 20 an axis.
	mostFilled = 0.95
)

// findRegion finds the outlines, and what bounds each axis. The outline of free walkers is only where
// the boldest of them got to, and is nearly empty. A real edge is about as populated as
// the rest: tracks either begin and end there, or come back from it.
func (f *film) findRegion(drift driftPath) *region {
	r := &region{of: make([]*outline, len(f.tracks))}
	var met [3]contacts
	for _, v := range findViews(f.tracks, 1+f.Points()/surveyPoints, f.Dim) {
		o := newOutline(v, f.Dim)
		r.outlines = append(r.outlines, o)
		for _, t := range v.tracks {
			r.of[t.index] = o
		}
		f.countContacts(v, o, drift, &met)
	}
	for axis, c := range met[:f.Dim] {
		switch {
		case !(c.inRim > c.evenlyInRim/sparsestRim):
		case c.endAtRim():
			r.bound[axis] = ByView
		// A flow that gathers the movers, or that bends their paths, turns them back without any wall.
		case c.returns >= fewestReturns*len(r.outlines) && f.shared.Field == nil:
			r.bound[axis] = ByWalls
		}
	}
	return r
}

// contacts counts how the tracks meet the rim of one axis.
type contacts struct {
	// evenlyInRim is how many of the points would lie in the rim if they were spread evenly.
	points, inRim, evenlyInRim float64
	// ends counts the first and last points of individuals within the film, and exits those in the rim.
	ends, exits, returns int
	// touching says that the track has met the rim since it was last far from it, and mayTouch that this would count.
	mayTouch, touching bool
}

func (f *film) countContacts(v view, o *outline, drift driftPath, met *[3]contacts) {
	outermost := map[int]bool{}
	for _, side := range o.faces {
		outermost[side.mover] = true
	}
	carried := components(o.axes.local(drift.at(f.end)))
	survey(v.tracks, v.stride, func(t *filmed, i int) {
		enters := i == 0 && t.isFirst && t.T[i] > f.begin+f.frame/2
		leaves := i == len(t.T)-1 && t.isLast && t.T[i] < f.end-f.frame/2
		isEnd := (enters || leaves) && !outermost[t.mover]
		depths := o.depths(o.axes.local(point(t.recorded, i)))
		for axis := range f.Dim {
			if i == 0 {
				met[axis].touching = false
				// A drift may carry tracks far from the rim that they began in, which is no return from a wall.
				met[axis].mayTouch = math.Abs(carried[axis]) < o.rim[axis]
			}
			met[axis].add(depths[axis], isEnd)
			met[axis].evenlyInRim += 2 * o.rim[axis] / o.width[axis]
		}
	})
}

// endAtRim reports whether tracks begin and end in the rim more often than elsewhere.
func (c *contacts) endAtRim() bool {
	share := c.inRim / c.points
	if c.exits < fewestExits || share >= 1 || float64(c.exits) <= exitExcess*share*float64(c.ends) {
		return false
	}
	return numeric.BinomialTail(c.exits, c.ends, share) < exitLevel
}

func (c *contacts) add(depth float64, isEnd bool) {
	c.points++
	if isEnd {
		c.ends++
	}
	switch {
	case depth < 1:
		c.inRim++
		c.touching = c.mayTouch
		if isEnd {
			c.exits++
		}
	case depth > returnDepth:
		if c.touching {
			c.returns++
		}
		c.mayTouch = true
		c.touching = false
	}
}

func (r *region) has(limit Limit) bool { return slices.Contains(r.bound[:], limit) }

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

// byAxis returns the bounds of the first outline, or nil if there are none.
func (r *region) byAxis(dim int) []Bound {
	if !r.bounded() {
		return nil
	}
	o := r.outlines[0]
	bounds := make([]Bound, dim)
	for axis := range bounds {
		bounds[axis] = Bound{By: r.bound[axis], From: o.low[axis], To: o.low[axis] + o.width[axis], Along: components(o.axes[axis])}
	}
	return bounds
}

// views returns the number of outlines, or 0 if nothing bounds them.
func (r *region) views() int {
	if !r.bounded() {
		return 0
	}
	return len(r.outlines)
}

// reportedOutlines returns every outline in the data's coordinates, or nil if nothing bounds them.
func (r *region) reportedOutlines(dim int) (outlines []Outline) {
	for _, o := range r.outlines[:r.views()] {
		outlines = append(outlines, o.reported(r.bound, dim))
	}
	return outlines
}

// withoutWalls returns the region in which meetings with walls are part of the motion.
func (r *region) withoutWalls() *region {
	open := *r
	for axis, bound := range open.bound {
		if bound == ByWalls {
			open.bound[axis] = ""
		}
	}
	return &open
}

// An enclosure is what bounds one track.
type enclosure struct {
	*outline
	bound [3]Limit
	// perRoom is one over the width that a stretch must fit into, or 0 where nothing bounds it.
	perRoom [3]float64
}

// around returns the enclosure of a track, whose outline is nil if nothing bounds it.
func (r *region) around(t *filmed) enclosure {
	if !r.bounded() || r.of[t.index] == nil {
		return enclosure{}
	}
	e := enclosure{outline: r.of[t.index], bound: r.bound}
	for axis, bound := range r.bound {
		switch bound {
		case ByView:
			e.perRoom[axis] = 1 / e.width[axis]
		case ByWalls:
			e.perRoom[axis] = 1 / (e.width[axis] - 2*e.rim[axis])
		}
	}
	return e
}

// atWall reports whether a point, given along the outline's axes, is within the rim of a wall.
func (e *enclosure) atWall(p r3.Vec) bool {
	if !slices.Contains(e.bound[:], ByWalls) {
		return false
	}
	for axis, depth := range e.depths(p) {
		if e.bound[axis] == ByWalls && depth < 1 {
			return true
		}
	}
	return false
}

// fit returns the weight of a stretch with a bounding box, and the largest share of
// the enclosure's width that it takes up.
func (e *enclosure) fit(b *box) (weight, filled float64) {
	chance := 1.0
	for axis, perRoom := range e.perRoom {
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
