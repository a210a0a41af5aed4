package motion

import (
	"context"
	"math"
	"math/bits"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/levyfit/levyfit/internal/parallel"
)

const (
	// stretchChords is the fewest chords of which the outer two share no point, and so no noise.
	// D(t) also needs stretches of longStretchChords, to get from one doubling to the next.
	stretchChords, longStretchChords = 3, 4
	// nearlyFilled is the share of the region's width beyond which a stretch tells that
	// others did not fit. Its weight is then 5 or more.
	nearlyFilled = 0.8
	// stillShare of the usual squared speed is added to a mover's own before dividing by it.
	// Less would count slow and fast movers more alike, but let a tracker's jitter on a still
	// object count as motion.
	stillShare = 0.3
	// speedSamples is about how many steps of each track give the usual speed, which only sets weights.
	speedSamples = 200
)

// stretchSums holds sums over one kind of stretch: of their weights, and of those times
// the track's mean squared speed and times the stretch's own measure along each axis.
type stretchSums struct {
	weight, squaredSpeed float64
	measure              r3.Vec
	// tried counts the stretches that the tracks are long enough for, and seen those whose chords end at recorded points.
	tried, seen int
}

func sumOfAxes(v r3.Vec) float64 { return v.X + v.Y + v.Z }

// A tally holds one group's sums for one chord length.
type tally struct {
	// oneChord measures the squared length of a chord. threeChords and fourChords measure
	// the product of the first and last velocities.
	oneChord, threeChords, fourChords stretchSums
	// twoSteps measures what a second step adds to the squared displacement, for single steps only.
	twoSteps stretchSums
	// filling is the part of oneChord.measure from stretches that nearly fill the region.
	filling float64
	straightness
}

// An ages is the weight of stretches by the octave of their start within their track, and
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

// A stretchKind picks one kind of stretch from a tally.
type stretchKind func(*tally) stretchSums

func oneChord(t *tally) stretchSums    { return t.oneChord }
func twoSteps(t *tally) stretchSums    { return t.twoSteps }
func threeChords(t *tally) stretchSums { return t.threeChords }
func fourChords(t *tally) stretchSums  { return t.fourChords }

// means returns the mean squared speed and measure of a kind of stretch. They are NaN if there is none.
// pick takes the measure from its parts along the axes.
func (t *tallies) means(chord int, of stretchKind, pick func(r3.Vec) float64) (squaredSpeed, measure statistic) {
	weight := t.of(chord, func(t *tally) float64 { return of(t).weight })
	squaredSpeed = t.of(chord, func(t *tally) float64 { return of(t).squaredSpeed }).over(weight)
	measure = t.of(chord, func(t *tally) float64 { return pick(of(t).measure) }).over(weight)
	return squaredSpeed, measure
}

// fallsInGaps reports whether the pattern of sampling leaves hardly any stretches of a kind, though the tracks are long enough.
func (t *tallies) fallsInGaps(chord int, of stretchKind) bool {
	tried := t.of(chord, func(t *tally) float64 { return float64(of(t).tried) })
	seen := t.of(chord, func(t *tally) float64 { return float64(of(t).seen) })
	return seen.value < leastShare*tried.value
}

// fillingShare returns the share of the MSD that comes from chords that nearly fill the region.
func (t *tallies) fillingShare(chord int) float64 {
	filling := t.of(chord, func(t *tally) float64 { return t.filling })
	all := t.of(chord, func(t *tally) float64 { return sumOfAxes(t.oneChord.measure) })
	return filling.value / all.value
}

// A weighting says whose stretches count.
type weighting int

const (
	allMovers weighting = iota
	// slowerMovers weights each by the inverse square of its squared speed.
	slowerMovers
)

// tally sums over the stretches of a film.
func (f *film) tally(ctx context.Context, drift driftPath, r *region, by weighting, workers int) (*tallies, error) {
	t := &tallies{chords: doubling(f.reach), byGroup: make([][]tally, len(f.groups)), ages: make([][]ages, len(f.groups))}
	usual := f.usualSquaredSpeed(drift)
	newCounter := func() *counter { return &counter{dim: f.Dim, curvesOnly: f.curvesOnly} }
	err := parallel.ForWith(ctx, workers, len(f.groups), newCounter, func(c *counter, group int) error {
		t.byGroup[group] = make([]tally, len(t.chords))
		t.ages[group] = make([]ages, len(t.chords))
		for _, of := range f.groups[group] {
			c.load(f, of, drift, r)
			c.setWeights(usual, by)
			for k, chord := range t.chords {
				if chord >= len(c.at) {
					break
				}
				c.setChord(chord)
				c.addDisplacements(&t.byGroup[group][k], chord)
				if stretchChords*chord <= f.reach {
					c.addCorrelations(&t.byGroup[group][k], &t.ages[group][k], chord)
				}
			}
		}
		return nil
	})
	return t, err
}

// usualSquaredSpeed returns the mean over a sample of all steps.
func (f *film) usualSquaredSpeed(drift driftPath) float64 {
	var squares, count float64
	for _, t := range f.shared.Steady.Tracks {
		every := 1 + len(t.T)/speedSamples
		for i := 0; i+1 < len(t.T); i += every {
			j := min(len(t.T)-1, i+speedFrames)
			move := r3.Sub(r3.Sub(point(t, j), point(t, i)), r3.Sub(drift.at(t.T[j]), drift.at(t.T[i])))
			squares += float64(every) * r3.Norm2(r3.Scale(f.frame/(t.T[j]-t.T[i]), move))
			count += float64(every)
		}
	}
	return squares / count
}

// A counter adds a path's stretches to tallies.
type counter struct {
	path
	dim        int
	curvesOnly bool
	// speedWeight is about one over the mover's squared speed. With it, slow and fast
	// individuals count nearly alike, which makes the most of a sample.
	speedWeight float64
	headings    []heading
}

func (c *counter) setWeights(usualSquaredSpeed float64, by weighting) {
	c.speedWeight = 1 / max(c.squaredRunningSpeed()+stillShare*usualSquaredSpeed, math.SmallestNonzeroFloat32)
	c.weight = 1
	if by == slowerMovers {
		slowness := c.speedWeight * usualSquaredSpeed
		c.weight = slowness * slowness
	}
}

func (c *counter) add(to *stretchSums, weight float64, measure r3.Vec) {
	to.weight += weight
	to.squaredSpeed += weight * c.squaredSpeed
	to.measure = r3.Add(to.measure, r3.Scale(weight, measure))
}

func (c *counter) addDisplacements(t *tally, chord int) {
	for start, end := 0, c.starts(chord); start < end; start += c.stride {
		weight, filled := c.stretch(&t.oneChord, start, chord, 1)
		move := r3.Sub(c.at[start+chord], c.at[start])
		c.add(&t.oneChord, weight, byAxis(move, move))
		if filled > nearlyFilled {
			t.filling += weight * r3.Norm2(move)
		}
	}
	if chord > 1 {
		return
	}
	for start := range c.starts(2) {
		weight, _ := c.stretch(&t.twoSteps, start, 1, 2)
		a, b := c.velocity(start, 1, 0), c.velocity(start, 1, 1)
		squares := r3.Add(byAxis(a, a), byAxis(b, b))
		c.add(&t.twoSteps, weight, r3.Add(r3.Scale(1.0/2, squares), r3.Scale(2, byAxis(a, b))))
	}
}

func (c *counter) addCorrelations(t *tally, byAge *ages, chord int) {
	if isPowerOfTwo(chord) {
		for start, end := 0, c.starts(longStretchChords*chord); start < end; start += c.stride {
			weight, _ := c.stretch(&t.fourChords, start, chord, longStretchChords)
			c.add(&t.fourChords, weight, byAxis(c.velocity(start, chord, 0), c.velocity(start, chord, longStretchChords-1)))
		}
	}
	c.headings = c.headings[:0]
	for start, end := 0, c.starts(stretchChords*chord); start < end; start += c.stride {
		weight, _ := c.stretch(&t.threeChords, start, chord, stretchChords)
		v := [stretchChords]r3.Vec{c.velocity(start, chord, 0), c.velocity(start, chord, 1), c.velocity(start, chord, 2)}
		c.add(&t.threeChords, weight, byAxis(v[0], v[2]))
		if chord < speedFrames || c.curvesOnly {
			continue
		}
		c.addStraightness(&t.straightness, start, chord, weight, v)
		age := &byAge[min(len(byAge)-1, bits.Len(uint(c.from+start)))]
		age.weight += weight
		age.start += weight * float64(c.from+start)
	}
	t.addPairs(c.headings, 2*stretchChords*chord/c.stride)
}

func isPowerOfTwo(n int) bool { return n&(n-1) == 0 }
