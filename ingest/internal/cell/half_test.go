package cell

import (
	"math"
	"testing"

	"github.com/levyfit/levyfit/internal/testutil"
)

func TestHalf(t *testing.T) {
	for bits, want := range map[uint16]float64{0x3c00: 1, 0xc100: -2.5, 0x7bff: 65504, 1: 0x1p-24, 0xfc00: math.Inf(-1)} {
		testutil.Near(t, "half", Half(bits), want, 0)
	}
}
