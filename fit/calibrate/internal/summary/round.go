package summary

import "math"

// These are the bits that are kept of what a design takes from the data. Time stamps keep the
// most, since they are filmed again; the rest only place thresholds and centres.
const timeBits, speedBits, noiseBits, centreBits = 12, 4, 3, 5

// Significant rounds x to a number of significant bits.
//
// A search through ragged simulated summaries magnifies the least change in its
// input up to the size of the simulation's error. So all that it takes from the
// data is rounded, well within the data's own error, and the same tracks in other
// units or on other axes give the same search.
func Significant(x float64, bits int) float64 {
	fraction, exponent := math.Frexp(x)
	return math.Ldexp(math.Round(math.Ldexp(fraction, bits)), exponent-bits)
}

// Fixed is Significant for values of a known size: it rounds x to a multiple of 2^−bits.
func Fixed(x float64, bits int) float64 { return math.Ldexp(math.Round(math.Ldexp(x, bits)), -bits) }
