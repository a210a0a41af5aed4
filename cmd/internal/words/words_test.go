package words

import (
	"math"
	"testing"

	"github.com/levyfit/levyfit/estimate"
)

func TestIntervalsHaveTheDigitsThatTheyWarrant(t *testing.T) {
	inf := math.Inf(1)
	for want, q := range map[string][3]float64{
		"20 (no interval)": {20, 20, 20}, "20 (3 or more)": {20.4, 3, inf}, "20 (up to 30)": {20, -inf, 30},
		"20 (19.98 to 20.03)": {20, 19.98, 20.03}, "0.51 (0.44 to 0.58)": {0.5123, 0.4389, 0.5811}, "0.705 (0.696 to 0.715)": {0.7051, 0.6959, 0.7149},
		"5.7 (3.5 to 11)": {5.734, 3.51, 11.2}, "−0.10 (−0.20 to 0.00)": {-0.1004, -0.2, -0.0001},
		"1.5 (0.0023 to 940)": {1.46, 0.00227, 939}, "1.5 (1.0 to 2.5)": {1.52, 0.996, 2.46},
	} {
		if got := string(Typeset(Interval(estimate.Between(q[0], q[1], q[2], "")))); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	if got := Interval(&estimate.Quantity{Value: 99, Open: true}); got != Open {
		t.Errorf("an open value is spelled %q", got)
	}
}

func TestTimesAndUnits(t *testing.T) {
	for got, want := range map[string]string{
		Time(0.937, "s"): "0.94 s", Time(512, "s"): "8.5 min", Time(27000, "s"): "7.5 h", Time(512, "min"): "510 min", Time(3, "frame"): "3 frames",
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestNearestFindsWhatWasMeant(t *testing.T) {
	choices := []string{"input.pixel_size", "spread", "speed_mean", "segment.method"}
	for name, want := range map[string]string{"input.pixle_size": choices[0], "Pixel size": choices[0], "speed": choices[2], "input.method": choices[3]} {
		if got, letters := Nearest(name, choices); got != want || letters > 2 {
			t.Errorf("%q is %d letters from %q, want %q", name, letters, got, want)
		}
	}
}
