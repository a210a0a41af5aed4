package tail

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A window is the set of values that a law can take: all from low to high, or
// the multiples of a step other than 0.
type window struct {
	low, high, step float64
	// pinned says that low is an xmin, and not just the least possible value.
	pinned bool
}

func newWindow(o Options, step float64) window {
	w := window{o.Xmin, o.Xmax, step, o.Xmin > 0}
	if o.Xmax == 0 {
		w.high = math.Inf(1)
	}
	if step > 0 {
		w.low = step * max(1, math.Ceil(w.low/step-offGrid))
		w.high = step * math.Floor(w.high/step+offGrid)
	}
	return w
}

// leeway returns how far a limit may be from the value that it quotes. Limits are
// often the least and largest values of an earlier fit, shortened for print, and
// losing those would bias the fit. A whole number, or one of under three digits, is
// taken as chosen and exact. Any other is good to one unit in its last digit, or in
// the fourth if it has three.
func leeway(limit float64) float64 {
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(limit, 'e', -1, 64), "e")
	digits := len(mantissa) - 1
	if digits < 3 || limit == math.Trunc(limit) {
		return 0
	}
	power, _ := strconv.Atoi(exponent)
	return math.Pow10(power + 1 - max(digits, 4))
}

// snap returns a function that moves a value onto the grid, or onto a limit that it misses by less than the leeway.
func (w window) snap() func(x float64) float64 {
	if w.step > 0 {
		return func(x float64) float64 { return w.step * math.Round(x/w.step) }
	}
	low, high := w.low-leeway(w.low), w.high+leeway(w.high)
	return func(x float64) float64 {
		if x < low || x > high {
			return x
		}
		return clamp(x, w.low, w.high)
	}
}

// tidy removes the rounding error from a multiple of the step.
func (w window) tidy(x float64) float64 {
	if w.step != math.Trunc(w.step) {
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 12, 64), 64)
	}
	return x
}

// offGrid is how far, in steps, the printing of a value may have moved it.
const offGrid = 0.02

// chooseStep returns the step of a discrete law or 0, and the reason.
func chooseStep(levels []level, discrete *bool) (step float64, reason string, err error) {
	step = findStep(levels)
	if rounded := findRoundedStep(levels); rounded > 2*step {
		step = rounded
	}
	switch {
	case discrete != nil && !*discrete:
		return 0, "as asked", nil
	case discrete != nil && step == 0:
		return 0, "", errors.New("a discrete law needs whole numbers, or repeated multiples of one step, and these values are neither")
	case discrete != nil:
		return step, "as asked", nil
	case step == 0:
		return 0, "the values are not multiples of one step", nil
	case step == 1:
		return step, "the values are whole numbers", nil
	}
	return step, fmt.Sprintf("the values are multiples of %.6g", step), nil
}

// findStep returns the step of which all values are multiples, or 0. A step other
// than 1, such as a frame interval, is believed only if most values are repeats.
func findStep(levels []level) float64 {
	var n, distinct, previous float64
	gap := math.Inf(1)
	for _, l := range levels {
		n += l.exact + l.censored
		if l.x-previous > 1e-9*l.x {
			distinct, gap = distinct+1, min(gap, l.x-previous)
		}
		previous = l.x
	}
	repeats := distinct <= n/2
	if !slices.ContainsFunc(levels, func(l level) bool { return l.x != math.Trunc(l.x) }) {
		if !repeats {
			return 1
		}
		return commonDivisor(levels)
	}
	if !repeats {
		return 0
	}
	for _, l := range levels {
		k := math.Round(l.x / gap)
		if !(math.Abs(l.x/gap-k) <= offGrid) {
			return 0
		}
		gap = l.x / k // larger values tell the step more exactly
	}
	return window{step: gap}.tidy(gap)
}

// findRoundedStep returns the step of values that were rounded for print, such as whole frames
// of 1/30 s in milliseconds, or 0. A difference of two rounded times is off by up to a whole digit.
func findRoundedStep(levels []level) float64 {
	digit := 1.0
	for slices.ContainsFunc(levels, func(l level) bool { return math.Abs(math.Remainder(l.x, digit)) > 1e-4*digit }) {
		digit /= 10
		if digit < 1e-7*levels[0].x {
			return 0
		}
	}
	for _, slack := range []float64{0.501 * digit, 1.001 * digit} {
		gap, previous := math.Inf(1), 0.0
		for _, l := range levels {
			if l.x-previous > 2*slack {
				gap = min(gap, l.x-previous)
			}
			previous = l.x
		}
		low, high, multiples, last := gap-2*slack, gap+4*slack, 0.0, 0.0
		for _, l := range levels {
			k := max(1, math.Round(2*l.x/(low+high)))
			low, high = max(low, (l.x-slack)/k), min(high, (l.x+slack)/k)
			if k > last && l.exact+l.censored > 1 {
				multiples, last = multiples+1, k
			}
		}
		// Values that are on no grid would have to fall this well by a chance of under 1 in 10⁴.
		if low <= high && (multiples-1)*math.Log(low/(2*slack)) > math.Log(1e4) && low > 3*slack {
			return (low + high) / 2
		}
	}
	return 0
}

func commonDivisor(levels []level) (divisor float64) {
	for _, l := range levels {
		for x := l.x; x > 0; {
			divisor, x = x, math.Mod(divisor, x)
		}
	}
	return divisor
}

// stepIsNegligible reports whether a continuous Pareto law would do for a discrete
// one. With a survival exponent a, it is biased by a²·step/(2·xmin), against a
// standard error of a/√n.
func (f *Fit) stepIsNegligible() bool {
	return math.Max(math.Abs(f.best.power()), f.best.shift()/2)*f.Step/(2*f.Xmin)*math.Sqrt(float64(f.Counts.Fitted)) < 0.1
}
