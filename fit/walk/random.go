package walk

import (
	"math"
	"math/bits"
	"sync"

	"gonum.org/v1/gonum/mathext"
)

// A stream is a sequence of random words that can be read at any position.
type stream uint64

// Each random part of a track has a stream of its own, so changing one
// parameter leaves the other parts' numbers where they were.
const (
	streamStart = iota
	streamRunTime
	streamTurn
	streamSide
	streamSpeed
	streamNoise
	streamReversal
	streamRanks
	streamRest
	streamMemory
	streamWobble
	streamFluctuation
)

const golden = 0x9e3779b97f4a7c15 // 2⁶⁴ divided by the golden ratio

// scramble is the SplitMix64 finaliser.
func scramble(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// child returns an independent stream.
func (s stream) child(n uint64) stream {
	return stream(scramble(scramble(uint64(s)+golden) + (n+1)*golden))
}

// The constants of the wyrand generator.
const wyStep, wyMix = 0xa0761d6478bd642f, 0xe7037ed1a0b428db

// skip returns the stream without its first n words.
func (s stream) skip(n uint64) stream { return s + stream(n*wyStep) }

// at returns the stream's word number i, by the wyrand generator.
func (s stream) at(i uint64) uint64 {
	x := uint64(s.skip(i))
	high, low := bits.Mul64(x, x^wyMix)
	return high ^ low
}

// uniform maps a random word into the open interval (0, 1).
func uniform(word uint64) float64 {
	return (float64(word>>12) + 0.5) / (1 << 52)
}

// normals holds 2¹⁶ equally likely values with unit variance, so that one word
// gives four Gaussian numbers. They reach 4.3 standard deviations.
var normals = sync.OnceValue(func() *[1 << 16]float32 {
	var table [1 << 16]float32
	var squares float64
	for i := range table {
		z := mathext.NormalQuantile((float64(i) + 0.5) / (1 << 16))
		table[i] = float32(z)
		squares += z * z
	}
	scale := float32(math.Sqrt((1 << 16) / squares))
	for i := range table {
		table[i] *= scale
	}
	return &table
})

// A heading falls into one of the circle's cells.
const (
	cellShift    = 22
	headingCell  = 1 << cellShift
	circlePoints = wholeTurn / headingCell
)

type unitVector struct{ cos, sin float64 }

// circle holds equally spaced directions, the first half a step from the x axis.
var circle = func() (table [circlePoints]unitVector) {
	for i := range table {
		table[i].sin, table[i].cos = math.Sincos(2 * math.Pi * (float64(i) + 0.5) / circlePoints)
	}
	return table
}()

// wholeTurn is 2π in the units of a 32-bit heading, which wraps by overflow.
const wholeTurn = 1 << 32

// direction returns the cosine and sine of a heading, to within 5·10⁻⁹.
func direction(heading uint32) (cos, sin float64) {
	near := &circle[heading/headingCell]
	d := float64(int32(heading%headingCell)-headingCell/2) * (2 * math.Pi / wholeTurn)
	even := 1 - float64(0.5*d*d)
	return float64(near.cos*even) - float64(near.sin*d), float64(near.sin*even) + float64(near.cos*d)
}

// addNormals adds independent Gaussian numbers of standard deviation sd to x.
func addNormals(x []float64, sd float64, s stream) {
	table := normals()
	var n uint64
	for ; len(x) >= 4; x, n = x[4:], n+1 {
		word := s.at(n)
		x[0] += sd * float64(table[uint16(word)])
		x[1] += sd * float64(table[uint16(word>>16)])
		x[2] += sd * float64(table[uint16(word>>32)])
		x[3] += sd * float64(table[uint16(word>>48)])
	}
	for i := range x {
		x[i] += sd * float64(table[uint16(s.at(n)>>(16*i))])
	}
}
