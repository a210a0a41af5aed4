package figure

import (
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
)

// shows reports whether the axis has a place for v.
func (a Axis) shows(v float64) bool { return math.Abs(v) < 1e150 && (!a.Log || v > 1e-150) }

// fitted returns the axis with a range, which holds the values unless it was fixed.
func (a Axis) fitted(values []float64) Axis {
	if a.Names != nil {
		a.Min, a.Max = -0.6, float64(len(a.Names))-0.4
	}
	if a.Min < a.Max && a.shows(a.Min) && a.shows(a.Max) {
		return a
	}
	low, high := math.Inf(1), math.Inf(-1)
	for _, v := range values {
		if a.shows(v) {
			if a.Log {
				v = math.Log(v)
			}
			low, high = min(low, v), max(high, v)
		}
	}
	if low > high {
		low, high = 0, 1
	}
	margin := 0.04 * (high - low)
	if size := max(math.Abs(low), math.Abs(high)); margin <= 1e-12*size {
		if margin = 0.1 * size; a.Log || size == 0 {
			margin = 1
		}
	}
	if a.Min, a.Max = low-margin, high+margin; a.Log {
		a.Min, a.Max = math.Exp(a.Min), math.Exp(a.Max)
	}
	return a
}

// ranges returns the panel's axes, fitted to its series.
func (p Panel) ranges() (x, y Axis) {
	var xs, ys []float64
	for _, s := range p.Series {
		switch s.Kind {
		case Horizontal:
			ys = append(ys, s.Y...)
		case Vertical, Span:
			xs = append(xs, s.X...)
		case Intervals:
			xs, ys = append(xs, s.reach(p.X, s.X)...), append(ys, s.Y...)
		case Bars:
			xs, ys = append(xs, s.X...), append(ys, s.reach(p.Y, s.Y)...)
		case Rose:
			for _, radius := range s.Y {
				xs, ys = append(xs, -radius, radius), append(ys, -radius, radius)
			}
		default:
			xs, ys = append(xs, s.X...), append(append(append(ys, s.Y...), s.Low...), s.High...)
		}
	}
	x, y = p.X.fitted(xs), p.Y.fitted(ys)
	if p.Square {
		dx, dy := x.Max-x.Min, y.Max-y.Min
		x.Min, x.Max = x.Min-max(0, dy-dx)/2, x.Max+max(0, dy-dx)/2
		y.Min, y.Max = y.Min-max(0, dx-dy)/2, y.Max+max(0, dx-dy)/2
	}
	return x, y
}

// reach returns the values of Intervals or Bars, and their ends. An end that is far from
// its value is drawn in, so that it does not squeeze all others into a point.
func (s Series) reach(a Axis, centres []float64) []float64 {
	var values []float64
	for i, v := range centres {
		low, high := v-4*math.Abs(v)-1, v+4*math.Abs(v)+1
		if a.Log {
			low, high = v/10, v*10
		}
		values = append(values, v, max(low, s.Low[i]), min(high, s.High[i]))
	}
	return values
}

// Ticks makes an Axis a plot.Ticker.
func (a Axis) Ticks(low, high float64) []plot.Tick {
	switch {
	case a.Hidden:
		return nil
	case a.Names != nil:
		ticks := make([]plot.Tick, len(a.Names))
		for i, name := range a.Names {
			ticks[i] = plot.Tick{Value: float64(i), Label: plain(name)}
		}
		return ticks
	case a.Log && high > 4*low:
		return logTicks(low, high)
	}
	step := a.Step
	if step == 0 {
		step = roundStep((high - low) / 5.9)
	}
	var ticks []plot.Tick
	for i, first := 0.0, math.Ceil(low/step); i < 20 && (first+i)*step <= high; i++ {
		v := (first + i) * step
		ticks = append(ticks, plot.Tick{Value: v, Label: spell(v)})
	}
	return ticks
}

// roundStep returns the least of 1, 2, 5, 10 … that is no less than x.
func roundStep(x float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(x)))
	for _, m := range []float64{1, 2, 5} {
		if m*power >= x {
			return m * power
		}
	}
	return 10 * power
}

func logTicks(low, high float64) []plot.Tick {
	decades := math.Log10(high) - math.Log10(low)
	every := int(math.Ceil(decades / 6))
	var ticks []plot.Tick
	for e := int(math.Floor(math.Log10(low))); math.Pow10(e) <= high; e++ {
		for m := 1; m < 10 && (m == 1 || every == 1); m++ {
			tick := plot.Tick{Value: float64(m) * math.Pow10(e)}
			if m == 1 && e%every == 0 || decades < 1.3 && (m == 2 || m == 5) || decades >= 1.3 && decades < 2 && m == 3 {
				tick.Label = spell(tick.Value)
			}
			if tick.Value >= low && tick.Value <= high {
				ticks = append(ticks, tick)
			}
		}
	}
	return ticks
}

// spell writes the value of a tick.
func spell(v float64) string {
	if v == 0 {
		return "0"
	}
	s := strconv.FormatFloat(v, 'g', 10, 64)
	if size := math.Abs(v); size < 0.00099 || size >= 1e5 {
		mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(v, 'e', 9, 64), "e")
		power, _ := strconv.Atoi(exponent)
		s = strings.TrimSuffix(strings.TrimRight(mantissa, "0"), ".") + "e" + strconv.Itoa(power)
	}
	return strings.ReplaceAll(s, "-", "−")
}
