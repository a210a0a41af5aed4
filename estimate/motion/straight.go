package motion

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// A window is straight if its chords stray from their mean direction by 8° or less. It is
// loosely so at 16°, tightly at 4° and exactly at 2°.
const (
	straightBend                    = 0.02
	looseBend, tightBend, exactBend = 4 * straightBend, straightBend / 4, straightBend / 16
)

// bending returns the mean square of three velocities across their mean, relative to
// that mean. Speed is free to vary, as long as each chord makes some headway; on a
// line, where nothing else could tell, it is not.
func bending(a, b, c r3.Vec, dim int) float64 {
	mean := r3.Scale(1.0/3, r3.Add(r3.Add(a, b), c))
	size := r3.Norm2(mean)
	x, y, z := r3.Dot(a, mean), r3.Dot(b, mean), r3.Dot(c, mean)
	if least := 0.1 * size; !(x > least && y > least && z > least) {
		return math.Inf(1)
	}
	squares := (r3.Norm2(a) + r3.Norm2(b) + r3.Norm2(c)) / (3 * size)
	if dim == 1 {
		return (squares - 1) / 2
	}
	return squares - (x*x+y*y+z*z)/(3*size*size)
}

// A straightness holds sums over windows of three chords. Most are levelled: they
// count slow and fast individuals nearly alike, which makes the most of a sample.
type straightness struct {
	// speeds sums the products of the outer chords' speeds, and correlated those of their
	// velocities. The next four are the parts of that from windows that are so straight, and
	// oblique is the part from those whose outer chords are 45° to 135° apart.
	speeds, correlated, loose, straight, tight, exact, oblique float64
	// plainSpeeds is speeds unlevelled. So is logSpeed: the products in straight windows
	// times 1, the logarithm of the middle chord's speed, and its square.
	plainSpeeds float64
	logSpeed    [3]float64
	// all counts every window, and opening the first of each track.
	all, opening count
	// pairs is indexed by whether the first and the second of two windows are straight.
	pairs [2][2]float64
}

// A count holds the weight of windows and its square, and the weight of those that are
// straight, and of those that would be with the last chord reversed.
type count struct{ weight, square, straight, reversed float64 }

func (c count) plus(d count) count {
	return count{c.weight + d.weight, c.square + d.square, c.straight + d.straight, c.reversed + d.reversed}
}

// share returns the share of straight windows beyond chance.
func (c count) share() float64 { return (c.straight - c.reversed) / c.weight }

// A heading is what a window leaves for comparison with later ones.
type heading struct {
	direction r3.Vec
	weight    float64
	straight  int
}

func (c *counter) addStraightness(s *straightness, start, chord int, weight float64, v [3]r3.Vec) {
	product, speeds := weight*r3.Dot(v[0], v[2]), weight*c.speed(start, chord, 0)*c.speed(start, chord, 2)
	h := heading{direction: r3.Add(r3.Add(v[0], v[1]), v[2]), weight: c.levelling * speeds}
	if dot := r3.Dot(v[0], v[2]); 2*dot*dot < r3.Norm2(v[0])*r3.Norm2(v[2]) {
		s.oblique += c.levelling * product
	}
	// Chords line up by chance too. They do so as often with the last one reversed, and
	// those windows, whose product is negative, take the chance ones out again.
	if product < 0 {
		v[2] = r3.Scale(-1, v[2])
	}
	window := count{weight: weight, square: weight * weight}
	bend := bending(v[0], v[1], v[2], c.dim)
	if bend < looseBend {
		s.loose += c.levelling * product
	}
	if bend < straightBend {
		ln := math.Log(r3.Norm2(v[1])) / 2
		s.logSpeed = [3]float64{s.logSpeed[0] + product, s.logSpeed[1] + product*ln, s.logSpeed[2] + product*ln*ln}
		if s.straight += c.levelling * product; bend < tightBend {
			s.tight += c.levelling * product
		}
		if bend < exactBend {
			s.exact += c.levelling * product
		}
		if product > 0 {
			h.straight, window.straight = 1, weight
		} else {
			window.reversed = weight
		}
	}
	s.plainSpeeds, s.speeds, s.correlated = s.plainSpeeds+speeds, s.speeds+h.weight, s.correlated+c.levelling*product
	if s.all = s.all.plus(window); c.from+start == 0 {
		s.opening = s.opening.plus(window)
	}
	c.headings = append(c.headings, h)
}

// addPairs compares windows that lie a whole window apart, and head 37° or more apart.
func (s *straightness) addPairs(headings []heading, apart int) {
	for i := 0; i+apart < len(headings); i++ {
		a, b := &headings[i], &headings[i+apart]
		if dot := r3.Dot(a.direction, b.direction); dot < 0 || dot*dot < 0.64*r3.Norm2(a.direction)*r3.Norm2(b.direction) {
			s.pairs[a.straight][b.straight] += math.Sqrt(a.weight * b.weight)
		}
	}
}
