package walk

import "math"

const (
	cellBits     = 6 // each octave of probability has 2^cellBits cells
	tableOctaves = 16
	sideCells    = tableOctaves << cellBits
	// firstRank is the smallest 31-bit rank that the table covers. Rarer draws,
	// with a probability under 2⁻¹⁷ on either side, are computed exactly.
	firstRank = 1 << (31 - tableOctaves)
	firstCell = (1023 + 31 - tableOctaves) << cellBits
)

// A table samples a law by inversion. Each half of the law is cut into cells
// that shrink in proportion to the probability beyond them, so that the relative
// error of a draw is the same, a few parts in 10⁵, all the way along a power
// tail. A cell is found from the leading bits of a float.
type table struct {
	// cells holds the upper half of the law, then the lower half.
	cells           [2 * sideCells]struct{ offset, slope float64 }
	inverseSurvival func(p float64) float64
}

// cellStart returns the rank at which a cell of either half begins.
func cellStart(cell int) float64 {
	return math.Float64frombits(uint64(firstCell+cell) << (52 - cellBits))
}

func newTable(inverseSurvival func(p float64) float64) *table {
	t := &table{inverseSurvival: inverseSurvival}
	for side := range 2 {
		from, fromValue := cellStart(0), t.exact(side, cellStart(0)/(1<<32))
		for cell := range sideCells {
			to := cellStart(cell + 1)
			toValue := t.exact(side, to/(1<<32))
			c := &t.cells[side*sideCells+cell]
			c.slope = (toValue - fromValue) / (to - from)
			c.offset = fromValue - c.slope*from
			from, fromValue = to, toValue
		}
	}
	return t
}

// exact returns the value that has probability p beyond it on the given side.
func (t *table) exact(side int, p float64) float64 {
	if side == 1 {
		p = 1 - p
	}
	return t.inverseSurvival(p)
}

// fill sets dst to the draws numbered from first onwards.
func (t *table) fill(dst *[batch]float64, s stream, first uint64) {
	rare := false
	for i := range dst {
		word := s.at(first + uint64(i))
		rank := int64(word << 1 >> 33)
		x := float64(rank)
		c := &t.cells[(math.Float64bits(x)>>(52-cellBits)-firstCell+word>>63*sideCells)%(2*sideCells)]
		dst[i] = c.offset + c.slope*x
		if rank < firstRank {
			rare = true
		}
	}
	if !rare {
		return
	}
	// A second pass keeps the call, and the register spills that it brings, out of the loop above.
	for i := range dst {
		if word := s.at(first + uint64(i)); word<<1>>33 < firstRank {
			dst[i] = t.exact(int(word>>63), (float64(word<<1>>1)+0.5)/(1<<64))
		}
	}
}

// sampleInverse returns the inverse survival function of sorted values.
func sampleInverse(sorted []float64) func(p float64) float64 {
	return func(p float64) float64 {
		return sorted[min(int((1-p)*float64(len(sorted))), len(sorted)-1)]
	}
}
