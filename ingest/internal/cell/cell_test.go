package cell

import (
	"math"
	"strconv"
	"testing"
)

func FuzzNumber(f *testing.F) {
	for _, s := range []string{"0.1", "-0", ".", "-", "1.", ".5", "1.2.3", "9007199254740993", ".123456789012345", "471.31204206684356", "1e3"} {
		f.Add(s)
	}
	f.Fuzz(func(t *testing.T, s string) {
		got, ok := shortDecimal([]byte(s))
		if want, err := strconv.ParseFloat(s, 64); ok && (err != nil || math.Float64bits(got) != math.Float64bits(want)) {
			t.Errorf("%q read as %v, want %v (%v)", s, got, want, err)
		}
	})
}

func TestNumberRefuses(t *testing.T) {
	for _, s := range []string{"1_2", "1,5", "-Inf", "1e999", "12 px", "-"} {
		if v, ok := Number([]byte(s)); ok {
			t.Errorf("%q read as %v", s, v)
		}
	}
}
