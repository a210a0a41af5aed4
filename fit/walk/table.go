package walk

import "math"

const (
	cellBits     = 6 // each octave of probability has 2^cellBits cells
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
		from := side * cellStart(0)
		fromValue := t.exact(from)
		for cell := range sideCells {
			to := side * cellStart(cell+1)
			toValue, line := t.exact(to), &t.slots[slot(from)]
			line.slope = (toValue - fromValue) / (to - from)
			line.offset = fromValue - line.slope*from
			from, fromValue = to, toValue
		}
	}
	return t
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
	return line.offset + line.slope*rank
}

// fill sets dst to the draws numbered from first onwards. A word gives two.
func (t *table) fill(dst *[batch]float64, s stream, first uint64) {
	var sum float64
	for i, words := 0, s.skip(first/2); i < batch-1; i, words = i+2, words.skip(1) {
		word := words.at(0)
		a, b := t.at(float64(int32(word))), t.at(float64(int64(word)>>32))
		dst[i], dst[i+1], sum = a, b, sum+(a+b)
	}
	if !math.IsNaN(sum) {
		return
	}
	// A second pass keeps the call, and the register spills that it brings, out of the loop above.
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
