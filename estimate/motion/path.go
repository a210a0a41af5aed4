package motion

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// A box bounds some recorded points.
type box struct {
	low, high [3]float64
	// barred says that they meet a wall, or may have met an edge within a long gap.
	barred bool
}

// widen makes b take in c. It does without min and max, whose care for NaN is slow.
func (b *box) widen(c *box) {
	for axis := range b.low {
		if c.low[axis] < b.low[axis] {
			b.low[axis] = c.low[axis]
		}
		if c.high[axis] > b.high[axis] {
			b.high[axis] = c.high[axis]
		}
	}
	b.barred = b.barred || c.barred
}

// merged appends to boxes the union of every n+1 consecutive ones of parts, starting at every step-th.
func merged(boxes, parts []box, n, step int) []box {
	for from := 0; from+n < len(parts); from += step {
		b := parts[from]
		for i := from + 1; i <= from+n; i++ {
			b.widen(&parts[i])
		}
		boxes = append(boxes, b)
	}
	return boxes
}

const (
	// speedFrames is the chord over which speed is taken: longer than the noise of a
	// single step, and shorter than most runs.
	speedFrames = 2
	// Stretches start this many times a chord, whichever divides it. They overlap so much
	// that more would add time and little else.
	startsPerChord, startsPerOtherChord = 4, 3
	// A chord may end this far from a recorded point: half a frame and its rounding error, or
	// a share of the chord. More would keep more stretches, but interpolation makes them straighter.
	slackFrames, slackShare = 0.501, 1.0 / 8
)

// A path is one part of a film, with the frames beyond it that its stretches run into.
// One goroutine reuses it for part after part.
type path struct {
	part
	enclosure enclosure
	// weight is the part's own, by which that of each stretch is multiplied.
	weight float64
	// at holds the positions without the drift, and unseen the frames to the nearest recorded point.
	at     []r3.Vec
	unseen []float64
	// travelled is the running sum of speeds, and squaredSpeed their mean square.
	travelled    []float64
	squaredSpeed float64
	// In a bounded region, these hold the boxes of single frames, of strides, and of the chord from each stride.
	points, strides, chords []box
	stride                  int
}

func (p *path) load(f *film, of part, drift driftPath, r *region) {
	p.part = of
	p.enclosure = r.around(of.track)
	p.stride = 0
	end := min(of.frames, of.to+f.reach)
	p.at = slices.Grow(p.at[:0], end-of.from)
	p.unseen = slices.Grow(p.unseen[:0], end-of.from)
	p.points = p.points[:0]
	of.track.resample(f.frame, of.from, end, func(m moment) {
		p.at = append(p.at, r3.Sub(m.in(of.track.Track), drift.at(m.time)))
		p.unseen = append(p.unseen, m.unseen)
		if e := &p.enclosure; e.outline != nil {
			at := e.axes.local(m.in(of.track.recorded))
			p.points = append(p.points, box{low: components(at), high: components(at), barred: math.IsInf(m.unseen, 1) || e.atWall(at)})
		}
	})
	p.measureSpeeds()
}

// measureSpeeds sets travelled and squaredSpeed. Within a long gap, the mover is taken to keep its mean speed.
func (p *path) measureSpeeds() {
	last := len(p.at) - 1
	p.travelled = append(slices.Grow(p.travelled[:0], len(p.at)), 0)
	var sum, squares, seen float64
	for i := range last {
		from := max(0, min(i, last-speedFrames))
		to := min(last, from+speedFrames)
		speed := math.NaN()
		if p.unseen[from]+p.unseen[to] < math.Inf(1) {
			squared := r3.Norm2(r3.Sub(p.at[to], p.at[from])) / float64((to-from)*(to-from))
			speed = math.Sqrt(squared)
			sum += speed
			squares += squared
			seen++
		}
		p.travelled = append(p.travelled, speed)
	}
	seen = max(1, seen)
	p.squaredSpeed = squares / seen
	for i, speed := range p.travelled[1:] {
		if math.IsNaN(speed) {
			speed = sum / seen
		}
		p.travelled[i+1] = p.travelled[i] + speed
	}
}

// squaredRunningSpeed is for the speed at which most of the path is covered, which rests do not lower.
func (p *path) squaredRunningSpeed() float64 {
	last := len(p.at) - 1
	if p.travelled[last] == 0 {
		return 0
	}
	return math.Pow(p.squaredSpeed*float64(last)/p.travelled[last], 2)
}

// setChord spaces the stretches for chords of some frames.
func (p *path) setChord(frames int) {
	stride := max(1, frames/startsPerChord)
	if frames%startsPerOtherChord == 0 {
		stride = frames / startsPerOtherChord
	}
	if stride != p.stride {
		p.stride = stride
		p.strides = merged(p.strides[:0], p.points, stride, stride)
	}
	p.chords = merged(p.chords[:0], p.strides, frames/stride-1, 1)
}

// starts returns the frame before which stretches of a span start.
func (p *path) starts(span int) int { return min(p.to-p.from, len(p.at)-span) }

// stretch returns the weight of some consecutive chords, and the share of the region that they fill, and counts
// them in some sums. The weight is 0 if they meet a wall, or end too far from a recorded point.
func (p *path) stretch(counted *stretchSums, start, chord, chords int) (weight, filled float64) {
	counted.tried++
	slack := max(slackFrames, slackShare*float64(chord))
	for i := 0; i <= chords; i++ {
		if p.unseen[start+i*chord] > slack {
			return 0, 0
		}
	}
	counted.seen++
	if len(p.points) == 0 {
		return p.weight, 0
	}
	first := start / p.stride
	apart := chord / p.stride
	b := p.chords[first]
	for i := 1; i < chords; i++ {
		b.widen(&p.chords[first+i*apart])
	}
	if b.barred {
		return 0, 0
	}
	weight, filled = p.enclosure.fit(&b)
	return p.weight * weight, filled
}

// velocity returns the velocity of the n-th chord from a start.
func (p *path) velocity(start, chord, n int) r3.Vec {
	return r3.Scale(1/float64(chord), r3.Sub(p.at[start+(n+1)*chord], p.at[start+n*chord]))
}

// speed returns the mean speed along the same chord.
func (p *path) speed(start, chord, n int) float64 {
	return (p.travelled[start+(n+1)*chord] - p.travelled[start+n*chord]) / float64(chord)
}
