package motion

import (
	"context"
	"math"
	"math/bits"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/levyfit/levyfit/internal/parallel"
)

// A windows holds sums over one kind of window: of their weights, and of those times
// the track's pace and times the window's own measure.
type windows struct{ weight, pace, measure float64 }

// A tally holds one group's sums for one chord length.
type tally struct {
	// ones measures the squared length of one chord. threes and fours measure the
	// product of the first and last velocities of that many consecutive chords.
	ones, threes, fours windows
	// twos measures what a second step adds to the squared displacement, for single steps only.
	twos windows
	// filling is the part of ones.measure from windows that nearly fill the region.
	filling float64
	straightness
}

// An ages is the weight of windows by the octave of their start within their track, and
// that weight times the start.
type ages [32]struct{ weight, start float64 }

// tallies holds the sums of a film.
type tallies struct {
	chords []int
	// byGroup is indexed by group and then by chord, and so is ages.
	byGroup [][]tally
	ages    [][]ages
}

// of returns a sum over all groups.
func (t *tallies) of(chord int, sum func(*tally) float64) statistic {
	values := make([]float64, len(t.byGroup))
	for i, group := range t.byGroup {
		values[i] = sum(&group[chord])
	}
	return total(values)
}

// A kind picks one kind of window from a tally.
type kind func(*tally) windows

func ones(t *tally) windows   { return t.ones }
func twos(t *tally) windows   { return t.twos }
func threes(t *tally) windows { return t.threes }
func fours(t *tally) windows  { return t.fours }

// means returns the mean pace and measure of a kind of window. They are NaN if there is none.
func (t *tallies) means(chord int, of kind) (pace, measure statistic) {
	weight := t.of(chord, func(t *tally) float64 { return of(t).weight })
	return t.of(chord, func(t *tally) float64 { return of(t).pace }).over(weight),
		t.of(chord, func(t *tally) float64 { return of(t).measure }).over(weight)
}

// nearlyFilled is the share of the region's width beyond which a window tells that
// others did not fit.
const nearlyFilled = 0.8

// tally counts the windows of all movers alike, or mostly those of the slower ones.
func (f *film) tally(ctx context.Context, drift flow, r *region, slower bool, workers int) (*tallies, error) {
	t := &tallies{chords: doubling(f.reach), byGroup: make([][]tally, len(f.groups)), ages: make([][]ages, len(f.groups))}
	usualPace := f.usualPace(drift)
	err := parallel.ForWith(ctx, workers, len(f.groups), func() *counter { return &counter{dim: f.Dim} }, func(c *counter, group int) error {
		t.byGroup[group], t.ages[group] = make([]tally, len(t.chords)), make([]ages, len(t.chords))
		for _, of := range f.groups[group] {
			c.load(f, of, drift, r)
			// The share of the usual pace keeps a tracker's jitter on a still object from counting as motion.
			c.levelling = 1 / max(c.runningPace()+0.3*usualPace, math.SmallestNonzeroFloat32)
			if c.weight = 1; slower {
				slowness := c.levelling * usualPace
				c.weight = slowness * slowness
			}
			for k, chord := range t.chords {
				if chord >= len(c.at) {
					break
				}
				c.setChord(chord)
				c.addDisplacements(&t.byGroup[group][k], chord)
				if 3*chord <= f.reach {
					c.addCorrelations(&t.byGroup[group][k], &t.ages[group][k], chord)
				}
			}
		}
		return nil
	})
	return t, err
}

// usualPace returns the mean squared speed, in length a frame.
func (f *film) usualPace(drift flow) float64 {
	var squares, count float64
	for _, t := range f.Tracks {
		for i := 0; i+1 < len(t.T); i += 1 + len(t.T)/200 {
			j := min(len(t.T)-1, i+paceFrames)
			move := r3.Sub(r3.Sub(point(t, j), point(t, i)), r3.Sub(drift.at(t.T[j]), drift.at(t.T[i])))
			weight := float64(1 + len(t.T)/200)
			squares, count = squares+weight*r3.Norm2(r3.Scale(f.frame/(t.T[j]-t.T[i]), move)), count+weight
		}
	}
	return squares / count
}

// A counter adds a path's windows to tallies.
type counter struct {
	path
	dim       int
	levelling float64
	headings  []heading
}

func (c *counter) add(to *windows, weight, measure float64) {
	to.weight, to.pace, to.measure = to.weight+weight, to.pace+weight*c.pace, to.measure+weight*measure
}

func (c *counter) addDisplacements(t *tally, chord int) {
	for start, end := 0, c.starts(chord); start < end; start += c.stride {
		weight, filled := c.window(start, chord, 1)
		squared := r3.Norm2(r3.Sub(c.at[start+chord], c.at[start]))
		if c.add(&t.ones, weight, squared); filled > nearlyFilled {
			t.filling += weight * squared
		}
	}
	for start, end := 0, c.starts(2); chord == 1 && start < end; start++ {
		weight, _ := c.window(start, 1, 2)
		a, b := c.velocity(start, 1, 0), c.velocity(start, 1, 1)
		c.add(&t.twos, weight, (r3.Norm2(a)+r3.Norm2(b))/2+2*r3.Dot(a, b))
	}
}

func (c *counter) addCorrelations(t *tally, byAge *ages, chord int) {
	for start, end := 0, c.starts(4*chord); isPowerOfTwo(chord) && start < end; start += c.stride {
		weight, _ := c.window(start, chord, 4)
		c.add(&t.fours, weight, r3.Dot(c.velocity(start, chord, 0), c.velocity(start, chord, 3)))
	}
	c.headings = c.headings[:0]
	for start, end := 0, c.starts(3*chord); start < end; start += c.stride {
		weight, _ := c.window(start, chord, 3)
		v := [3]r3.Vec{c.velocity(start, chord, 0), c.velocity(start, chord, 1), c.velocity(start, chord, 2)}
		if c.add(&t.threes, weight, r3.Dot(v[0], v[2])); chord < paceFrames {
			continue
		}
		c.addStraightness(&t.straightness, start, chord, weight, v)
		age := &byAge[min(len(byAge)-1, bits.Len(uint(c.from+start)))]
		age.weight, age.start = age.weight+weight, age.start+weight*float64(c.from+start)
	}
	t.addPairs(c.headings, 6*chord/c.stride)
}

func isPowerOfTwo(n int) bool { return n&(n-1) == 0 }
