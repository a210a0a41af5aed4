package walk

import "math"

const (
	cellBits     = 6 // each octave of probability has 2^cellBits cells
	octaveCells  = 1 << cellBits
	tableOctaves = 16
	// sideCells is the number of cells in use for each half of a law. Rarer draws,
	// with a probability under 2⁻¹⁷ on either side, are computed exactly.
	sideCells = tableOctaves << cellBits
	firstCell = (1023 + 31 - tableOctaves) << cellBits
	// sideSlots has room for every octave of a 31-bit rank.
	sideSlots = 32 << cellBits
)

// A table samples a law by inversion. A draw is a signed 32-bit rank: its sign
// picks the upper or the lower half of the law, and its size over 2³² is the
// probability beyond the value. Each half is cut into cells that shrink in
// proportion to that probability, so that the relative error of a draw is the
// same, a few parts in 10⁵, all the way along a power tail.
type table struct {
	// slots holds a straight line for each cell, and NaN for the ranks beyond them.
	slots           [2 * sideSlots]struct{ offset, slope float64 }
	inverseSurvival func(p float64) float64
}

// slot returns the place of a rank's cell, from the leading bits of the float.
func slot(rank float64) uint64 {
	bits := math.Float64bits(rank)
	return bits>>(52-cellBits)%sideSlots | bits>>63*sideSlots
}

// cellStart returns the size of the rank at which a cell of either half begins.
func cellStart(cell int) float64 {
	return math.Float64frombits(uint64(firstCell+cell) << (52 - cellBits))
}

func newTable(inverseSurvival func(p float64) float64) *table {
	t := &table{inverseSurvival: inverseSurvival}
	for i := range t.slots {
		t.slots[i].offset = math.NaN()
	}
	for _, side := range []float64{1, -1} {
		var values [octaveCells + 1]float64
		values[octaveCells] = t.exact(side * cellStart(0))
		for first := 0; first < sideCells; first += octaveCells {
			values[0] = values[octaveCells]
			tabulate(&values, func(i int) float64 { return t.exact(side * cellStart(first+i)) })
			for i := range octaveCells {
				from, to := side*cellStart(first+i), side*cellStart(first+i+1)
				line := &t.slots[slot(from)]
				line.slope = (values[i+1] - values[i]) / (to - from)
				line.offset = values[i] - line.slope*from
			}
		}
	}
	return t
}

// knots are the cells of an octave at which a law is computed, near the Chebyshev points.
var knots = [...]int{0, 3, 12, 25, 39, 52, 61, octaveCells}

// tabulate sets all but the first of an octave's values. Inverting a law is slow, so
// Newton's polynomial through the knots gives the others, if its last term is negligible.
func tabulate(values *[octaveCells + 1]float64, exact func(i int) float64) {
	const last, tolerance = len(knots) - 1, 4e-5
	c := [len(knots)]float64{values[0]}
	for k := 1; k <= last; k++ {
		c[k] = exact(knots[k])
	}
	end := c[last]
	for order := 1; order <= last; order++ {
		for k := last; k >= order; k-- {
			c[k] = (c[k] - c[k-1]) / float64(knots[k]-knots[k-order])
		}
	}
	// Over an octave, the best polynomial of a lower degree misses the seventh power by 2²⁹.
	smooth := 0x1p29*math.Abs(c[last]) < tolerance*min(math.Abs(values[0]), math.Abs(end))
	for i := 1; i < octaveCells; i++ {
		if !smooth {
			values[i] = exact(i)
			continue
		}
		v := c[last]
		for k := last - 1; k >= 0; k-- {
			v = c[k] + v*float64(i-knots[k])
		}
		values[i] = v
	}
	values[octaveCells] = end
}

// exact returns the law's value at a rank.
func (t *table) exact(rank float64) float64 {
	if rank < 0 {
		return t.inverseSurvival(1 + rank/(1<<32))
	}
	return t.inverseSurvival(rank / (1 << 32))
}

// at returns the table's value at a rank, or NaN if the rank is beyond its cells.
func (t *table) at(rank float64) float64 {
	line := &t.slots[slot(rank)]
	return line.offset + float64(line.slope*rank)
}

// fill sets dst to the draws numbered from first onwards. A word gives two.
func (t *table) fill(dst *[batch]float64, s stream, first uint64) {
	if !math.IsNaN(t.lookUp(dst, s.skip(first/2))) {
		return
	}
	for i, v := range dst {
		if math.IsNaN(v) {
			dst[i] = t.exact(fullRank(s, first+uint64(i)))
		}
	}
}

// fullRank returns the rank of draw n with a random fraction, which carries a
// tail on to a probability of 2⁻⁸⁵.
func fullRank(s stream, n uint64) float64 {
	return float64(int32(s.at(n/2)>>(n%2*32))) + uniform(s.child(0).at(n))
}

// sampleInverse returns the inverse survival function of sorted values.
func sampleInverse(sorted []float64) func(p float64) float64 {
	return func(p float64) float64 {
		return sorted[min(int((1-p)*float64(len(sorted))), len(sorted)-1)]
	}
}
