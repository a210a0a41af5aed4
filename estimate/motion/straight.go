package motion

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

const (
	// A stretch is straight if its chords stray from their mean direction by 8° or less, of which
	// this is the squared tangent. A wider angle lets gentle turns in, and a narrower one loses runs to jitter.
	straightBend = 0.02
	// It is loosely straight at twice that angle, tightly at half of it and exactly at a quarter.
	looseBend, tightBend, exactBend = 4 * straightBend, straightBend / 4, straightBend / 16
	// leastHeadway is the share of the mean velocity that each chord must make along it. It is
	// low so that speed may vary, and above 0 so that a reversal or a long stop is not straight.
	leastHeadway = 0.1
	// Two stretches head different ways if their cosine is under otherHeading, at 37°. That is
	// far beyond what one straight run allows, and keeps most pairs.
	otherHeading = 0.8
)

// bending returns the mean square of three velocities across their mean, relative to
// that mean. Speed is free to vary, as long as each chord makes some headway; on a
// line, where nothing else could tell, it is not.
func bending(a, b, c r3.Vec, dim int) float64 {
	mean := r3.Scale(1.0/stretchChords, r3.Add(r3.Add(a, b), c))
	size := r3.Norm2(mean)
	x, y, z := r3.Dot(a, mean), r3.Dot(b, mean), r3.Dot(c, mean)
	if least := leastHeadway * size; !(x > least && y > least && z > least) {
		return math.Inf(1)
	}
	squares := (r3.Norm2(a) + r3.Norm2(b) + r3.Norm2(c)) / (stretchChords * size)
	if dim == 1 {
		return (squares - 1) / 2
	}
	return squares - (x*x+y*y+z*z)/(stretchChords*size*size)
}

// A straightness holds sums over stretches of three chords.
type straightness struct {
	// speeds sums the products of the outer chords' speeds, and correlated those of their
	// velocities. The next four are the parts of that from stretches that are so straight, and
	// oblique is the part from those whose outer chords are 45° to 135° apart. All have the counter's speedWeight.
	speeds, correlated, loose, straight, tight, exact, oblique float64
	// plainSpeeds is speeds without that weight. So is logSpeed: the products in straight
	// stretches times 1, the logarithm of the middle chord's speed, and its square.
	plainSpeeds float64
	logSpeed    [3]float64
	// all counts every stretch, and opening the first of each track.
	all, opening count
	// pairs is indexed by whether the first and the second of two stretches are straight.
	pairs [2][2]float64
}

// A count holds the weight of stretches and its square, and the weight of those that are
// straight, and of those that would be with the last chord reversed.
type count struct{ weight, square, straight, reversed float64 }

func (c *count) add(d count) {
	c.weight += d.weight
	c.square += d.square
	c.straight += d.straight
	c.reversed += d.reversed
}

// share returns the share of straight stretches beyond chance.
func (c *count) share() float64 { return (c.straight - c.reversed) / c.weight }

// A heading is what a stretch leaves for comparison with later ones.
type heading struct {
	direction r3.Vec
	weight    float64
	straight  int
}

func (c *counter) addStraightness(s *straightness, start, chord int, weight float64, v [stretchChords]r3.Vec) {
	dot := r3.Dot(v[0], v[2])
	product := weight * dot
	weighted := c.speedWeight * product
	speeds := weight * c.speed(start, chord, 0) * c.speed(start, chord, 2)
	h := heading{direction: r3.Add(r3.Add(v[0], v[1]), v[2]), weight: c.speedWeight * speeds}
	s.plainSpeeds += speeds
	s.speeds += h.weight
	s.correlated += weighted
	if 2*dot*dot < r3.Norm2(v[0])*r3.Norm2(v[2]) { // cos² 45° is ½
		s.oblique += weighted
	}
	// Chords line up by chance too. They do so as often with the last one reversed, and
	// those stretches, whose product is negative, take the chance ones out again.
	if product < 0 {
		v[2] = r3.Scale(-1, v[2])
	}
	stretch := count{weight: weight, square: weight * weight}
	bend := bending(v[0], v[1], v[2], c.dim)
	if bend < looseBend {
		s.loose += weighted
	}
	if bend < straightBend {
		s.straight += weighted
		logSpeed := math.Log(r3.Norm2(v[1])) / 2
		s.logSpeed[0] += product
		s.logSpeed[1] += product * logSpeed
		s.logSpeed[2] += product * logSpeed * logSpeed
		if bend < tightBend {
			s.tight += weighted
		}
		if bend < exactBend {
			s.exact += weighted
		}
		if product > 0 {
			h.straight = 1
			stretch.straight = weight
		} else {
			stretch.reversed = weight
		}
	}
	s.all.add(stretch)
	if c.from+start == 0 {
		s.opening.add(stretch)
	}
	c.headings = append(c.headings, h)
}

// addPairs compares stretches that lie a whole stretch apart, and head different ways.
func (s *straightness) addPairs(headings []heading, apart int) {
	for i := 0; i+apart < len(headings); i++ {
		a, b := &headings[i], &headings[i+apart]
		dot := r3.Dot(a.direction, b.direction)
		if dot < 0 || dot*dot < otherHeading*otherHeading*r3.Norm2(a.direction)*r3.Norm2(b.direction) {
			s.pairs[a.straight][b.straight] += math.Sqrt(a.weight * b.weight)
		}
	}
}
