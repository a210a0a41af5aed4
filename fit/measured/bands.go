package measured

import "math"

const degree = math.Pi / 180

// bands sorts turns by their angle into three bands of one width: gentle, middle and wide.
// The segmenter finds few of the gentle turns, and most of the others.
type bands struct{ width float64 }

// newBands returns the bands for a segmenter that looks for turns of so many degrees or more. A
// chord that straddles a turn shows only part of it, so the default of 25° finds turns from about
// 30°. Three bands of 60° hold every angle.
func newBands(turnDegrees float64) bands {
	return bands{width: max(30, min(60, turnDegrees)) * degree}
}

// index returns 0 for a gentle turn, 1 for a middle one, 2 for a wide one, and more for any other.
func (b bands) index(turn float64) int { return int(math.Abs(turn) / b.width) }

// size returns the share of all directions that lie in a band.
func (b bands) size(index, dim int) float64 {
	if dim < 3 {
		return b.width / math.Pi
	}
	from := float64(index) * b.width
	return (math.Cos(from) - math.Cos(from+b.width)) / 2
}

// densities returns the turns seen in each band over its size. They are equal if turns go anywhere.
func (b bands) densities(seen tally, dim int) (gentle, middle, wide float64) {
	return seen[gentleTurns] / b.size(0, dim), seen[middleTurns] / b.size(1, dim), seen[wideTurns] / b.size(2, dim)
}

// gentleCosine returns the mean cosine over the directions in the gentle band.
func (b bands) gentleCosine(dim int) float64 {
	if dim < 3 {
		return math.Sin(b.width) / b.width
	}
	return (1 + math.Cos(b.width)) / 2
}
