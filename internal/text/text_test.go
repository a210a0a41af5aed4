package text

import (
	"math"
	"testing"
)

func TestSpelling(t *testing.T) {
	for _, test := range [][2]string{
		{Cell("=SUM(A1)"), "'=SUM(A1)"}, {Cell(" @x"), "' @x"}, {Cell("-1+2"), "'-1+2"}, {Cell("-1.5"), "-1.5"}, {Cell("a=b"), "a=b"},
		{Number(0.1 + 0.2), "0.3"}, {Number(math.NaN()), ""},
		{Rounded(1154.39), "1154"}, {Rounded(0.49311), "0.493"}, {Rounded(math.Inf(1)), "∞"},
		{Printable("a\x1b[2Jb\n"), "a\uFFFD[2Jb\n"},
		{Wrap("one two three", 9, "  "), "one two\n  three"},
	} {
		if test[0] != test[1] {
			t.Errorf("got %q, want %q", test[0], test[1])
		}
	}
}

func TestUnitsWithoutANameAreLeftOut(t *testing.T) {
	for unit, want := range map[string]string{
		"µm/s": "2 µm/s", "px/frame": "2 px/frame", "units": "2 units", "": "2",
		"unit": "2", "unit/unit": "2", "µm²/unit": "2", "unit²/s": "2", "(unit/unit)^(1+α)": "2", "unit^(1+α)/s": "2",
	} {
		if got := Amount(2, unit); got != want {
			t.Errorf("2 in %q is spelled %q, want %q", unit, got, want)
		}
	}
}
